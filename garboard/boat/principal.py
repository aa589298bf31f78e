"""The table of principal particulars, which opens the report and every document."""

from contextlib import suppress

from garboard.boat.boat import Boat
from garboard.core.results import Table
from garboard.core.units import METRES_PER_UNIT
from garboard.errors import ConvergenceError, MissingDataError, collect_warnings

# Each row's words, and its key in [particulars].
_DIMENSIONS = {
    "Length of hull (m)": "length_hull_m",
    "Length of waterline (m)": "length_waterline_m",
    "Beam of hull (m)": "beam_hull_m",
    "Beam of waterline (m)": "beam_waterline_m",
    "Draught of canoe body (m)": "draft_m",
    "Draught, greatest (m)": "total_draft_m",
    "Displacement, loaded (kg)": "mass_kg",
}
_NO_KEEL = (
    "Her greatest draught is not known, as no keel or board was found in her drawing "
    "(particulars.total_draft_m)."
)
_SMALL_M = 3  # a model's dimensions are given to the millimetre, and a boat's to the centimetre


def principal_particulars(boat: Boat) -> Table:
    """Main dimensions, masses, crew, sail area and speed. A figure that is not known has no row."""
    rows: dict[str, float] = {}
    note, in_feet = "", boat.spec.display_units == "us"
    # The studies tell of any trouble in floating the boat.
    with collect_warnings(), suppress(MissingDataError, ConvergenceError):
        particulars = boat.particulars
        decimals = 3 if (particulars.get("length_hull_m") or 0) < _SMALL_M else 2
        no_keel = "total_draft_m" not in particulars.typed and _keel_is_not_drawn(boat)
        for words, key in _DIMENSIONS.items():
            if key == "total_draft_m" and no_keel:
                continue
            if (value := particulars.get(key)) is not None:
                typed = boat.has_hull and key in particulars.typed
                # Rounded in the unit that is read, so that a 16 ft boat is not 16.01 ft long.
                step = METRES_PER_UNIT["ft"] if in_feet and key.endswith("_m") else 1
                rounded = step * round(float(value) / step, decimals)
                rows[words.replace(" (", ", as typed (") if typed else words] = rounded
        if boat.conditions and "mass_kg" not in particulars.typed:
            note = f'Loaded is the condition "{boat.condition().name}".'
        note += f" {_NO_KEEL}" * no_keel
    if len(masses := [load.mass_kg for load in boat.conditions.values()]) > 1:
        rows["Displacement, lightest condition (kg)"] = min(masses)
    if boat.spec.crew:
        rows["Persons, at most"] = boat.spec.crew.limit
    if boat.spec.rig and boat.spec.rig.sail_area_m2:
        rows["Sail area (m²)"] = boat.spec.rig.sail_area_m2
    if boat.spec.speed_kn:
        rows["Design speed (kn)"] = boat.spec.speed_kn
    columns = {"quantity": list(rows), "value": list(rows.values())}
    return Table("particulars", "Principal particulars", columns, note.strip())


def _keel_is_not_drawn(boat: Boat) -> bool:
    """Whether she reaches deeper than her drawing, whose draught would then run her aground.

    A weight that hangs under the hull shows it. So do sails on a hull with no foil at all.
    """
    if not boat.has_hull:
        return False
    hull = boat.hull
    if boat.spec.craft == "sail" and not hull.parts.foils:
        return True
    items = boat.condition().items if boat.conditions else ()
    return any(item.mass_kg > 0 and item.at_m[2] < hull.mesh.bounds[0, 2] for item in items)
