"""Hull tools for CadQuery scripts. Each gives shapes that lie on the model, ready for CQ-editor.

Arguments and figures are in metres and in the boat's axes, as everywhere in Garboard. Shapes come
back in the model's own units and axes. `hull_options` are the keys of [hull], such as `units="mm"`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import wraps
from pathlib import Path
from typing import Any

import cadquery as cq
import numpy as np

from garboard.boat.boat import Boat, load_boat
from garboard.boat.bodies import boat_compartment_bodies, boat_structure_bodies
from garboard.boat.registry import run_study
from garboard.core.number_lists import round_steps
from garboard.core.results import Result
from garboard.core.spec import validate
from garboard.core.units import SEA_WATER_KG_M3
from garboard.errors import HullError, InputError, LimitError, warn
from garboard.geometry import kernel
from garboard.geometry.bodies import Body, designers_axes
from garboard.geometry.compartments.compartment import cut_compartment
from garboard.geometry.compartments.exact import ExactCutError, exact_solid
from garboard.geometry.compartments.spec import CompartmentSpec
from garboard.geometry.drawings.lines import cut_lines
from garboard.geometry.hull import Hull
from garboard.geometry.load import load_hull
from garboard.hydro import upright

__all__ = [
    "buttocks",
    "compartment",
    "compartments",
    "defect_markers",
    "fairness",
    "hydrostatics",
    "register",
    "stations",
    "structure",
    "underwater_body",
    "waterlines",
]
MAX_CUTS = 500
_AGREEMENT = 0.005  # with the mesh's volume: wider than an export's, which can fall back on facets
_SAME_POINT_M = 1e-6  # OpenCascade cannot make an edge between points that are closer


class _Model:
    """A CadQuery object as a hull, and the way back to its own units and axes."""

    def __init__(self, source: Any, options: dict[str, Any]) -> None:
        self.hull: Hull = load_hull(source, **options)
        self.matrix = designers_axes(self.hull, options.get("scale", 1))
        self.units_per_m = float(np.abs(self.matrix).max())

    def curves(self, axis: int, offsets_m: Iterable[float], name: str) -> cq.Compound:
        """Polylines, cut from the NURBS."""
        cuts: list[list[float]] = [[], [], []]
        low, high = self.hull.mesh.bounds[:, axis]
        slack = 1e-4 * (high - low)
        for count, offset in enumerate(offsets_m):
            if count == MAX_CUTS:
                raise LimitError(f"{name}: the limit is {MAX_CUTS} cuts. Ask for fewer.")
            if not low - slack <= offset <= high + slack:
                raise InputError(
                    f"{name}: {'xyz'[axis]} = {offset:g} m misses the hull, which spans {low:.4g} "
                    f"to {high:.4g} m. Give metres, whatever the model's units."
                )
            cuts[axis].append(float(offset))
        lines = cut_lines(self.hull, cuts[0], cuts[2], cuts[1], exact=True)
        wires = []
        for pieces in (lines.stations, lines.buttocks, lines.waterlines)[axis].values():
            for piece in pieces:
                apart = np.r_[True, np.linalg.norm(np.diff(piece, axis=0), axis=1) > _SAME_POINT_M]
                if apart.sum() > 1:
                    points = piece[apart] @ self.matrix.T
                    wires.append(cq.Wire.makePolygon([tuple(point) for point in points]))
        return cq.Compound.makeCompound(wires)

    def compartment(self, name: str, bounds: dict[str, Any]) -> cq.Shape:
        """The solid within these bounds, if it holds as much as the same cut of the mesh."""
        spec = validate(CompartmentSpec, {"name": name} | bounds, name)
        meshed = cut_compartment(self.hull, spec).mesh.volume
        try:
            solid = exact_solid(self.hull, spec, meshed, Path, _AGREEMENT)[0]
        except ExactCutError as error:
            raise HullError(
                f"{name}: OpenCascade's cut cannot be trusted, since {error}. Close the hull as "
                "one solid, or move the bounds a little."
            ) from None
        return cq.Shape.cast(kernel.transformed(solid, self.matrix))


def stations(model: Any, x_m: Iterable[float] | None = None, **hull_options: Any) -> cq.Compound:
    """Sections across the hull, as wires.

    Parameters
    ----------
    model
        A CadQuery shape, workplane or assembly.
    x_m
        Where to cut. Default: 21 stations, evenly spaced from end to end.
    """
    found = _Model(model, hull_options)
    aft, fwd = found.hull.mesh.bounds[:, 0]
    return found.curves(0, np.linspace(aft, fwd, 21) if x_m is None else x_m, "stations")


def waterlines(
    model: Any, drafts_m: Iterable[float] | None = None, **hull_options: Any
) -> cq.Compound:
    """Level sections, as wires.

    Parameters
    ----------
    model
        A CadQuery shape, workplane or assembly.
    drafts_m
        Heights above the baseline. Default: about 8, at round heights.
    """
    found = _Model(model, hull_options)
    base, (low, high) = found.hull.baseline_z_m, found.hull.mesh.bounds[:, 2]
    heights = round_steps(max(low - base, 0), high - base, 8) if drafts_m is None else drafts_m
    return found.curves(2, (base + height for height in heights), "waterlines")


def buttocks(model: Any, y_m: Iterable[float] | None = None, **hull_options: Any) -> cq.Compound:
    """Fore-and-aft sections, as wires.

    Parameters
    ----------
    model
        A CadQuery shape, workplane or assembly.
    y_m
        Where to cut. Default: about 4 a side, at round offsets.
    """
    found = _Model(model, hull_options)
    if y_m is None:
        centre, port = found.hull.centreline_y_m, found.hull.mesh.bounds[1, 1]
        y_m = [centre + side * y for y in round_steps(0, port - centre, 4) for side in (1, -1)]
    return found.curves(1, y_m, "buttocks")


def _draft(hull: Hull, draft_m: float | None, mass_kg: float | None, density: float) -> float:
    if draft_m is not None and mass_kg is None:
        return draft_m
    if mass_kg is not None and draft_m is None:
        return upright.level_draft(hull, mass_kg, density_kg_m3=density)
    raise InputError("The waterline is set in one way. Give draft_m or mass_kg.")


def _boat(hull: Hull, **tables: Any) -> Boat:
    return Boat(tables, Path("model"), hull)


def _run(study: str, boat: Boat, **options: Any) -> Result:
    """A script may look only at the figures, so its warnings are raised in Python too."""
    result = run_study(study, boat, **options)
    for message in result.warnings:
        if message not in boat.hull.record.warnings:
            warn(message)
    return result


def hydrostatics(
    model: Any,
    draft_m: float | None = None,
    *,
    mass_kg: float | None = None,
    density_kg_m3: float = SEA_WATER_KG_M3,
    **hull_options: Any,
) -> Result:
    """Upright, level hydrostatics, with the keys of `garboard hydrostatics`.

    Parameters
    ----------
    model
        A CadQuery shape, workplane or assembly.
    draft_m, mass_kg
        The waterline, by one or the other.
    density_kg_m3
        Of the water.
    """
    boat = _boat(load_hull(model, **hull_options), water_density_kg_m3=density_kg_m3)
    return _run("hydrostatics", boat, draft=_draft(boat.hull, draft_m, mass_kg, density_kg_m3))


def underwater_body(
    model: Any,
    draft_m: float | None = None,
    *,
    mass_kg: float | None = None,
    density_kg_m3: float = SEA_WATER_KG_M3,
    **hull_options: Any,
) -> cq.Shape:
    """The solid below a level waterline.

    Parameters
    ----------
    model
        A CadQuery shape, workplane or assembly.
    draft_m, mass_kg
        The waterline, by one or the other.
    density_kg_m3
        Of the water.
    """
    found = _Model(model, hull_options)
    hull = found.hull
    draft_m = _draft(hull, draft_m, mass_kg, density_kg_m3)
    upright.hydrostatics(hull, draft_m)  # refuses a draught that misses the hull
    keel = float(hull.mesh.bounds[0, 2])
    return found.compartment("underwater body", {"z_m": (keel, hull.baseline_z_m + draft_m)})


def compartment(
    model: Any,
    x_m: Sequence[float] | None = None,
    y_m: Sequence[float] | None = None,
    z_m: Sequence[float] | None = None,
    *,
    planes: Sequence[dict[str, Any]] = (),
    add: Sequence[dict[str, Any]] = (),
    subtract: Sequence[dict[str, Any]] = (),
    **hull_options: Any,
) -> cq.Shape:
    """The solid that the hull cuts from a region. The keys are those of [[compartments]].

    Parameters
    ----------
    model
        A CadQuery shape, workplane or assembly.
    x_m, y_m, z_m
        The region's least and greatest values. A missing range is unbounded.
    planes
        Bulkheads or decks at any angle, each with `through_m` and `keep`.
    add, subtract
        More regions, to join to it or leave out of it.
    """
    bounds = {
        "x_m": x_m,
        "y_m": y_m,
        "z_m": z_m,
        "planes": planes,
        "add": add,
        "subtract": subtract,
    }
    return _Model(model, hull_options).compartment("compartment", bounds)


def _assembly(
    name: str, bodies: Callable[[Boat], list[Body]], model: Any, boat: Any, options: dict[str, Any]
) -> cq.Assembly:
    given = Boat(boat) if isinstance(boat, Mapping) else load_boat(boat)
    found = _Model(model, options)
    whole, layers = cq.Assembly(name=name), dict[str, cq.Assembly]()
    for body in bodies(Boat(given.data, given.source, found.hull)):
        if (shape := body.shape_in(found.matrix)) is not None:
            layer = layers.setdefault(body.layer, cq.Assembly(name=body.layer))
            layer.add(cq.Shape.cast(shape), name=body.name)
    for layer in layers.values():
        whole.add(layer)
    return whole


def structure(model: Any, boat: str | Path | Mapping[str, Any], **hull_options: Any) -> cq.Assembly:
    """The panels and stiffeners of `garboard export --structure`: by layer, and then by name.

    Parameters
    ----------
    model
        A CadQuery shape, workplane or assembly, which takes the place of the boat's [hull].
    boat
        The path of a boat file, or its tables.
    """
    return _assembly("structure", boat_structure_bodies, model, boat, hull_options)


def compartments(
    model: Any, boat: str | Path | Mapping[str, Any], **hull_options: Any
) -> cq.Assembly:
    """The compartments and tanks of a `boat`, as solids. The arguments are as for `structure`."""
    return _assembly("compartments", boat_compartment_bodies, model, boat, hull_options)


def fairness(model: Any, limits: dict[str, float] | None = None, **hull_options: Any) -> Result:
    """The fairness study of a `model`. `limits` holds keys of [fairness], such as `batten_mm`."""
    return _run("fairness", _boat(load_hull(model, **hull_options), fairness=limits or {}))


def defect_markers(
    model: Any, limits: dict[str, float] | None = None, **hull_options: Any
) -> cq.Compound:
    """A ball on each fairness defect of a `model`, worst first. `limits` is as for `fairness`."""
    found = _Model(model, hull_options)
    result = _run("fairness", _boat(found.hull, fairness=limits or {}))
    for check in result.checks:
        if check.status == "not_assessed":
            warn(f"{check.name}: not assessed, and so not marked. {check.note}")
    ball = cq.Solid.makeSphere(found.hull.length_m / 150 * found.units_per_m, angleDegrees1=-90)
    places = (
        cq.Vector(*found.matrix @ (x, side, z))
        for defect in result["defects"]
        for x, y, z in [defect["at_m"]]
        for side in [y, 2 * found.hull.centreline_y_m - y][: 1 + defect["mirrored"]]
    )
    return cq.Compound.makeCompound([ball.translate(place) for place in places])


def _as_method(function: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(function)
    def method(self: cq.Workplane, *arguments: Any, **options: Any) -> Any:
        found = function(self, *arguments, **options)
        return self.newObject([found]) if isinstance(found, cq.Shape) else found

    return method


def register() -> None:
    """Add each function to `cq.Workplane`. Those that give shapes can then be chained."""
    methods = {name: globals()[name] for name in __all__ if name != "register"}
    for name in methods:
        present = getattr(cq.Workplane, name, None)
        if present is not None and getattr(present, "__module__", None) != __name__:
            raise InputError(
                f"Workplane already has a method {name}, from another plugin. Call Garboard's "
                "functions directly, without register()."
            )
    for name, function in methods.items():
        setattr(cq.Workplane, name, _as_method(function))
