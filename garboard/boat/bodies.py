"""From a `Boat` to named bodies for CAD: its structure, compartments and tanks."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from garboard.boat.boat import Boat
from garboard.boat.lofting import cut_structure
from garboard.boat.structure import lacks_waterline
from garboard.core.files import beside
from garboard.errors import MissingDataError, warn
from garboard.fem.solids import structure_bodies
from garboard.geometry.bodies import Body
from garboard.geometry.compartments.exact import ExactCutError, exact_solid
from garboard.geometry.compartments.spec import CompartmentSpec, with_names_resolved
from garboard.geometry.hull import Hull
from garboard.geometry.plates.spec import SHARE_INSIDE


def boat_structure_bodies(boat: Boat) -> list[Body]:
    """Each panel and stiffener that [structure] cuts from the hull."""
    if (structure := cut_structure(boat)) is None or structure.layout is None:
        cause = "none is given. Add the zones of [structure], or leave out --structure."
        if boat.spec.structure_or_default.zones:
            cause = lacks_waterline(boat) or cause
        raise MissingDataError(f"{boat.source}: no structure is cut from the hull, since {cause}")
    for key, count in structure.layout.unsized.items():
        warn(f"structure.{key} is not given, so {count} members are left out. Name their section.")
    side = boat.spec.plates and boat.spec.plates.side
    return list(structure_bodies(structure, SHARE_INSIDE[side or "inside"]))


def boat_compartment_bodies(boat: Boat) -> list[Body]:
    """Each compartment and tank, as a solid."""
    specs = {spec.name: spec for spec in (*boat.spec.compartments, *boat.spec.tanks)}
    if not specs:
        raise MissingDataError(f"{boat.source}: there is no compartment. Add [[compartments]].")
    spaces = [("Compartments", s, boat.compartments[s.name]) for s in boat.spec.compartments]
    spaces += [("Tanks", s, boat.tanks[s.name].compartment) for s in boat.spec.tanks]
    bodies = []
    for layer, spec, space in spaces:
        bounds = with_names_resolved(spec, specs, f'"{spec.name}"')
        exact = partial(_exact, boat.hull, bounds, space.mesh.volume, partial(beside, boat.source))
        bodies.append(Body(spec.name, layer, mesh=space.mesh, exact=exact))
    return bodies


def _exact(
    hull: Hull, spec: CompartmentSpec, meshed_m3: float, locate: Callable[[str], Path]
) -> Any:
    if hull.brep is None:
        return None
    try:
        return exact_solid(hull, spec, meshed_m3, locate)[0]
    except ExactCutError as error:
        warn(
            f'"{spec.name}" is written in flat facets, since {error}. For smooth faces, close the '
            "hull as one solid, or move the bounds a little."
        )
        return None
