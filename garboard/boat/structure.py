"""From a `Boat` to what `fem` takes: its structure, afloat, and the figures that the rules need."""

from dataclasses import replace
from typing import Any

import numpy as np

from garboard.boat.boat import Boat
from garboard.errors import MissingDataError, assume, warn
from garboard.fem.afloat import FloatingHull
from garboard.fem.rules.craft import PARTICULARS, Craft
from garboard.fem.rules.iso.pressures import is_light_sailing_craft
from garboard.fem.scantlings import Scantlings, check_structure
from garboard.fem.structure import Structure, build_structure
from garboard.fem.whole_boat.details import check_details
from garboard.fem.whole_boat.findings import Findings
from garboard.fem.whole_boat.hull_girder import check_hull_girder
from garboard.fem.whole_boat.joints import check_joints
from garboard.fem.whole_boat.keel import check_keel
from garboard.fem.whole_boat.rudder import check_rudder
from garboard.hydro.curves import gz_curve


def lacks_structure(boat: Boat) -> str | None:
    """What to add if the scantling rule has too little to work on, or else None."""
    spec, structure = boat.spec, boat.spec.structure
    typed = [*spec.panels, *spec.stiffeners]
    cut = structure and structure.zones and boat.has_hull
    listed = structure and (structure.panels_file or structure.stiffeners_file)
    if not (typed or cut or listed):
        return "there is no structure. Add [[panels]], or a hull and the zones of [structure]."
    is_iso = structure is None or structure.rule.startswith("iso")
    if spec.craft is None and is_iso and (cut or not all(m.pressure_kpa for m in typed)):
        return 'the rule\'s pressures need the type of boat. Add craft = "motor" or "sail".'
    return lacks_waterline(boat) if cut else None


def lacks_waterline(boat: Boat) -> str | None:
    """What to add if the hull cannot be floated to find its zones, or else None."""
    spec = boat.spec
    typed_load = spec.particulars and (spec.particulars.mass_kg or spec.particulars.draft_m)
    if not (spec.conditions or typed_load or boat.conditions):
        return "there is no load to find the waterline from. Add a [[conditions]] table."
    return None


def boat_structure(boat: Boat) -> Structure:
    """The boat's layout, laminates and sections, which need no rule."""
    return boat.once("structure", lambda: build_structure(boat.spec, _afloat(boat), boat.path))


def boat_scantlings(boat: Boat) -> Scantlings:
    """The boat's layout, laminates and sections, and what the rule finds for each member."""

    def find() -> Scantlings:
        structure = boat_structure(boat)
        return check_structure(structure, _craft(boat, structure))

    return boat.once("scantlings", find)


def whole_boat_findings(boat: Boat) -> list[Findings]:
    """The hull girder, the joints and details, the keel and the rudder."""
    found = boat_scantlings(boat)
    # Only a sailing boat's or a typed keel needs the load, which may be costly to weigh.
    may_have_keel = boat.spec.craft == "sail" or found.structure.spec.keel
    items = boat.condition().items if may_have_keel and boat.conditions else ()
    return [
        check_hull_girder(found),
        check_joints(found),
        check_details(found),
        check_keel(found, items),
        check_rudder(found),
    ]


def _afloat(boat: Boat) -> FloatingHull | None:
    if floating := boat.particulars.floating:
        return FloatingHull(boat.hull, np.asarray(floating.normal, float), floating.offset_m)
    if boat.has_hull and boat.spec.structure_or_default.zones:
        raise MissingDataError(
            f"{boat.source}: the hull's zones need a waterline. Add a [[conditions]] table."
        )
    return None


def _craft(boat: Boat, structure: Structure) -> Craft:
    spec, afloat = boat.spec, structure.afloat
    measured: dict[str, Any] = {key: boat.particulars.get(key) for key in PARTICULARS}
    craft = Craft(
        kind=spec.craft,
        category=spec.category,
        speed_kn=spec.speed_kn,
        gz60_m=structure.spec.gz60_m,
        **measured,
    )
    if afloat is None:
        return craft
    if structure.spec.rule.startswith("iso") and is_light_sailing_craft(craft) and not craft.gz60_m:
        craft = replace(craft, gz60_m=_gz60_m(boat))
    depth_m = None if craft.draft_m is None else afloat.midship_depth_m(craft.draft_m)
    return replace(craft, depth_m=depth_m)


def _gz60_m(boat: Boat) -> float | None:
    """The greatest GZ up to 60° in the heaviest condition. It is above 0, which means unknown."""
    if not boat.conditions:
        return None
    load = boat.condition()
    curve = gz_curve(boat.hull, mass_kg=load.mass_kg, cog_m=load.cog_m, heels_deg=range(5, 61, 5))
    assume(f'GZ60 is that of "{load.name}" as loaded (structure.gz60_m).')
    warn(
        f'kSLS uses the GZ curve of "{load.name}", with crew and ballast where they are listed. '
        "The rule wants them to windward, which raises the pressure: set structure.gz60_m."
    )
    return max(float(curve.gz_m.max()), 1e-3)
