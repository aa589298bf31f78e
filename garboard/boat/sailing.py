"""From a `Boat` to what the sailing polar of `hydro` takes: its rig, and its hull under sail."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from garboard.boat.boat import Boat
from garboard.boat.resistance import methods_of
from garboard.boat.stability import tabulated_curves
from garboard.core.defaults import assume_defaults
from garboard.errors import ConvergenceError, InputError, MissingDataError, assume, suggest
from garboard.hydro.particulars import Particulars, find_particulars
from garboard.hydro.resistance.methods import ResistanceMethods
from garboard.hydro.sailing.rig import Rig
from garboard.hydro.sailing.sails import SPINNAKERS
from garboard.hydro.sailing.yacht import HEELS_DEG, Yacht, tabulate

_MAST_DIAMETER = 0.013  # of the waterline, as is usual for an aluminium spar with its rigging
_USUAL_FREEBOARD = 0.1  # of the hull's length
_MASTHEAD_M = 0.2  # above the mainsail's head
_FREEBOARD_STATIONS = np.linspace(0.1, 0.9, 9)  # of the waterline


def lacks_sails(boat: Boat) -> str | None:
    """What to add if the boat has no sails or no righting moment for a polar, or else None."""
    rig = boat.spec.rig
    if rig is None or rig.main_m2 is None:
        return "there are no sails. Set rig.main_m2, p_m and boom_height_m, and jib_m2 with i_m."
    needed = ["p_m", "boom_height_m", *["i_m"] * bool(rig.jib_m2 or rig.spinnaker_m2)]
    if missing := [f"rig.{key}" for key in needed if getattr(rig, key) is None]:
        return f"the sails' heights are not known. Set {' and '.join(missing)}."
    if not (boat.spec.stability.curves or (boat.has_hull and boat.conditions)):
        return "there is no GZ curve. Give a hull and [[conditions]], or [[stability.curves]]."
    if boat.particulars.get("hull_spacing_m"):
        return "the polar rests on the Delft series, which has no multihull."
    return None


def yacht_of(boat: Boat, condition: str | None) -> tuple[Yacht, ResistanceMethods, str]:
    """The hull's tables in this condition, or else the heaviest; its methods; and the one used."""
    particulars, mass_kg, gz_m = _loaded(boat, condition)
    methods = methods_of(boat, particulars)
    if methods.boat.keel is None:
        raise MissingDataError(
            f"{boat.source}: there is no keel to carry the sails' side force. Draw the keel or "
            "board with the hull, or set particulars.keel_wetted_area_m2 and its other sizes."
        )
    method = "delft-1998" if methods.spec.method == "delft-1998" else "delft-2008"
    hiking_kg_m = _hiking_kg_m(boat, mass_kg)
    return tabulate(methods, method, mass_kg, gz_m, hiking_kg_m), methods, method


def _loaded(boat: Boat, name: str | None) -> tuple[Particulars, float, np.ndarray]:
    """The particulars, the mass, and GZ at `HEELS_DEG` as the mean of both tacks."""
    spec, hull = boat.spec, boat.hull if boat.has_hull else None
    masses = {table.name: table.mass_kg for table in spec.stability.curves}
    if name is None and len(masses or boat.conditions) > 1:
        assume("The boat sails in its heaviest condition (--condition).")
    if masses:
        if name is not None and name not in masses:
            raise InputError(f'{boat.source}: there is no curve "{name}". {suggest(name, masses)}')
        name = name or max(masses, key=lambda key: masses[key])
        curves = tabulated_curves(boat, name)
        if (end := min(curve.end_deg for curve in curves)) < HEELS_DEG[-1]:
            raise InputError(
                f'{boat.source}: stability.curves["{name}"] ends at {end:g}°, and the polar needs '
                "30°. Lengthen it."
            )
        gz_m = np.mean([[curve.at(heel) for heel in HEELS_DEG] for curve in curves], axis=0)
        typed = boat.changed({"particulars.mass_kg": masses[name]}).spec.particulars
        return find_particulars(typed, hull, None, spec.water_density_kg_m3), masses[name], gz_m
    load = boat.condition(name)
    both = boat.gz(name, np.r_[-HEELS_DEG[:0:-1], HEELS_DEG]).gz_m
    if np.isnan(both).any():
        raise ConvergenceError(
            f'{boat.source}: "{load.name}" has no floating position at some heels up to 30°. See '
            "`garboard gz`, and check its load."
        )
    upright = len(HEELS_DEG) - 1
    particulars = boat.particulars
    if name is not None:
        particulars = find_particulars(spec.particulars, hull, load, spec.water_density_kg_m3)
    return particulars, load.mass_kg, (both[upright:] - both[upright::-1]) / 2


def _hiking_kg_m(boat: Boat, mass_kg: float) -> float:
    rig, beam = boat.spec.rig, boat.particulars["beam_hull_m"]
    if rig is None or (rig.hiking_kg is None and not rig.hiking_arm_m):
        assume("Nobody moves to windward (rig.hiking_kg).")
        return 0.0
    if rig.hiking_kg is None or (rig.hiking_kg and rig.hiking_arm_m is None):
        key = "hiking_kg" if rig.hiking_kg is None else "hiking_arm_m"
        raise MissingDataError(f"{boat.source}: hiking needs a mass and an arm. Set rig.{key}.")
    if rig.hiking_kg >= mass_kg:
        raise InputError(
            f"{boat.source}: rig.hiking_kg: {rig.hiking_kg:g} kg is part of the condition's "
            f"{mass_kg:g} kg, so it must be less. Add the crew to the condition."
        )
    # A trapeze from a rack, or water moved across the boat, reaches about this far.
    if (arm := rig.hiking_arm_m or 0.0) > beam + 2:
        raise InputError(
            f"{boat.source}: rig.hiking_arm_m: nobody can move {arm:g} m to windward on a boat "
            f"{beam:.3g} m wide. Give it in metres."
        )
    return rig.hiking_kg * arm


def rig_of(boat: Boat, particulars: Particulars) -> Rig:
    """The boat's [rig], standing on its sheer at the waterline of these `particulars`."""
    rig = boat.spec.rig
    if not (rig and rig.main_m2 and rig.p_m and rig.boom_height_m):
        raise MissingDataError(f"{boat.source}: {lacks_sails(boat)}")
    top = max(rig.p_m + rig.boom_height_m, rig.i_m or 0)
    if rig.mast_height_m is None:
        assume(f"The mast stands {top + _MASTHEAD_M:.1f} m above the sheer (rig.mast_height_m).")
    elif rig.mast_height_m < top - 1e-9:
        raise InputError(
            f"{boat.source}: rig.mast_height_m: the sails reach {top:g} m above the sheer, which "
            f"is above a mast of {rig.mast_height_m:g} m. Check it, p_m, boom_height_m and i_m."
        )
    for key, area, luff in (("p_m", rig.main_m2, rig.p_m), ("i_m", rig.jib_m2, rig.i_m)):
        # Even a gaff sail is less broad than it is twice high.
        if area and luff and area > 2 * luff**2:
            raise InputError(
                f"{boat.source}: rig.{key}: no sail of {area:g} m² sets on a luff of {luff:g} m. "
                "Check both."
            )
    found = Rig(
        main_m2=rig.main_m2,
        jib_m2=rig.jib_m2 or 0.0,
        spinnaker_m2=rig.spinnaker_m2 or 0.0,
        p_m=rig.p_m,
        i_m=rig.i_m or 0.0,
        boom_height_m=rig.boom_height_m,
        mast_height_m=rig.mast_height_m or top + _MASTHEAD_M,
        mast_diameter_m=_MAST_DIAMETER * particulars["length_waterline_m"],
        freeboard_m=rig.freeboard_m or _freeboard_m(particulars),
        beam_m=particulars["beam_hull_m"],
    )
    for name in ("jib", "spinnaker"):
        if not getattr(found, f"{name}_m2"):
            assume(f"The boat sets no {name} (rig.{name}_m2).")
    if found.spinnaker_m2:
        assume_defaults(rig, "rig", "spinnaker")
    return replace(found, spinnaker=SPINNAKERS[rig.spinnaker])


def _freeboard_m(particulars: Particulars) -> float:
    """The mean height of the sheer above the water."""
    if (body := particulars.body) is None:
        freeboard = _USUAL_FREEBOARD * particulars["length_hull_m"]
        assume(f"The mean freeboard is {freeboard:.2f} m (rig.freeboard_m).")
        return freeboard
    waterline = [body.to_hull(body.aft_m + at * body.length_m, 0) for at in _FREEBOARD_STATIONS]
    return max(float(np.mean([body.hull.parts.sheer_z_m(x) - z for x, _, z in waterline])), 0.0)
