"""The default: which method a hull gets at each speed, by its form.

It takes a boat's inputs, and gives its stages from rest upwards. The order of preference follows
each method's error against the towing tanks, in docs/resistance.md [derived].
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from garboard.errors import InputError, collect_assumptions, collect_warnings
from garboard.hydro.resistance import michell, oortmerssen
from garboard.hydro.resistance.catalogue import METHODS
from garboard.hydro.resistance.curve import outside_form, speed_at_froude
from garboard.hydro.resistance.inputs import MethodInputs

# The immersed transom over the greatest section. DTMB 5415 has 0.05, and is Holtrop's; the NPL hull
# has 0.53, and is Mercier's. Below the first figure a hull may be a yacht, and above the last it
# is no trawler.
_AWASH_TRANSOM, _DEEP_TRANSOM, _PLANING_TRANSOM = 0.04, 0.15, 0.6
# Every displacement method covers these Froude numbers, so a flag at one is a flag on the form.
_TRIAL_FROUDE = np.array([0.2, 0.25, 0.3, 0.35, 0.39])
_MERCIER_FROUDE = 1.0, 2.0  # on the cube root of the volume
# The Froude number on length to which each method's data go.
_LAST_FROUDE = {"oortmerssen": oortmerssen.GREATEST_FROUDE, "delft-2008": 0.6, "southampton": 1.0}
# Just outside the Southampton series, its fit still errs less than thin-ship theory, which reads
# up to 40 % low on a transom hull. This range of L/∇^⅓ counts as just outside.
_NEAR_SOUTHAMPTON_SLENDERNESS = 5.5, 11.0
_YACHT_SLENDERNESS, _YACHT_CP = 4.0, 0.66  # a heavier or fuller hull is nearer to a ship


@dataclass(frozen=True)
class Stage:
    """A method, and the speed in knots from which it serves.

    Where two stages meet, the one that is `trusted` stands, and the other is blended into it.
    """

    method: str
    from_kn: float = 0.0
    trusted: bool = False


def choose(boat: MethodInputs) -> tuple[list[Stage], str]:
    """The stages in rising order of speed, and the reason for them."""
    # On a copy, so that the methods that are tried leave no input, warning or assumption behind.
    trial = MethodInputs(boat.particulars, boat.spec.upright(), boat.water, boat.sail)
    with collect_warnings(), collect_assumptions():
        return _stages(trial)


def _stages(boat: MethodInputs) -> tuple[list[Stage], str]:
    if boat.sail and boat.hulls == 1 and not (boat.is_round_bilged and _is_slender(boat)):
        return [Stage("delft-2008")], "it is a sailing monohull"
    planing = "savitsky-short" if boat.particulars.get("vcg_m") is None else "savitsky"
    has_chine = not boat.is_round_bilged and boat.get("chine_beam_m") is not None
    first, reason = _at_displacement_speed(boat)
    size_m = math.cbrt(_displaced_m3(boat) / boat.hulls)
    hump_kn, planing_kn = speed_at_froude(_MERCIER_FROUDE, size_m).tolist()
    has_hump = first != "southampton" and boat.hulls == 1 and _transom_ratio(boat) >= _DEEP_TRANSOM
    hump_speeds = np.linspace(hump_kn, planing_kn, 11)
    has_hump = has_hump and _flags(boat, "mercier-savitsky", hump_speeds) is not None
    if first is None and not has_hump:
        # If this cannot run either, its message names the first key that is missing.
        is_planing = has_chine or boat.get("deadrise_deg") is not None or not boat.get("draft_m")
        return [Stage(planing if is_planing else "holtrop-1984")], "only it has its inputs"
    last_kn = None
    if first in _LAST_FROUDE:
        last_kn = float(speed_at_froude(_LAST_FROUDE[first], boat.need("length_waterline_m")))
    # A series stands to the end of its data, and the next method is blended into it.
    stages = [Stage(first, 0, trusted=bool(last_kn) and not has_hump)] if first else []
    reasons = [reason] if first else []
    if has_hump:
        stages.append(Stage("mercier-savitsky", max(hump_kn, last_kn or 0) * len(stages), True))
        reasons.append("its deep transom runs dry from Fn∇ 1")
    fast_kn = planing_kn if has_hump else last_kn or planing_kn
    if has_chine and not boat.sail:
        stages.append(Stage(planing, fast_kn, trusted=not has_hump))
        reasons.append(f"with a chine, it is taken to plane above {fast_kn:.3g} kn")
    elif (has_hump or first == "oortmerssen") and _flags(boat, "holtrop-1984") is not None:
        stages.append(Stage("holtrop-1984", fast_kn))
    return stages, "; ".join(reasons)


def _displaced_m3(boat: MethodInputs) -> float:
    mass_kg = boat.get("mass_kg")
    return mass_kg / boat.water.density_kg_m3 if mass_kg else boat.volume_m3()


def _at_displacement_speed(boat: MethodInputs) -> tuple[str | None, str]:
    """The first method whose data cover the hull; or else the nearest that can run at all."""
    transom, slender, alone = _transom_ratio(boat), _is_slender(boat), boat.hulls == 1
    deep, thin = transom >= _DEEP_TRANSOM, "the hull is thin, and has no deep transom"
    transom_unknown = boat.particulars.get("transom_area_m2") is None
    preferred = {
        "southampton": (deep or transom_unknown, "the hull is slender, with a transom"),
        "delft-2008": (alone and transom < _AWASH_TRANSOM, "the hull has a yacht's form"),
        "oortmerssen": (alone and transom < _PLANING_TRANSOM, "the hull is heavy and beamy"),
        "holtrop-1984": (boat.hulls <= 2, "the hull has a ship's proportions"),
        "michell-holtrop": (slender and not deep, thin),
    }
    for method, (applies, reason) in preferred.items():
        if applies and _flags(boat, method) == []:
            return method, reason
    nearest = {
        "southampton": slender and (deep or transom_unknown) and _is_near_southampton(boat),
        "michell": boat.hulls > 2,
        "delft-2008": alone and transom < _AWASH_TRANSOM and not slender and _is_near_yacht(boat),
        "holtrop-1984": True,
        "michell-holtrop": True,
    }
    for method in [
        *(name for name, applies in nearest.items() if applies),
        "michell",
        "delft-2008",
    ]:
        if _flags(boat, method) is not None:
            return method, "no method's data cover the hull at low speed, and this is the nearest"
    return None, ""


def _flags(
    boat: MethodInputs, method: str, speeds_kn: np.ndarray | None = None
) -> list[str] | None:
    """Why a method does not suit the hull: nothing if it does, and None if it has no answer."""
    try:
        if speeds_kn is None:
            speeds_kn = speed_at_froude(_TRIAL_FROUDE, boat.need("length_waterline_m"))
        curve = METHODS[method].run(boat, speeds_kn)
    except InputError:
        return None
    if np.isnan(curve.resistance_n).any():
        return None
    return [flag for flags in curve.flags for flag in flags]


def _transom_ratio(boat: MethodInputs) -> float:
    """The immersed transom over the greatest section; 0 if either is not known."""
    try:
        return boat.need("transom_area_m2") / boat.section_area_m2()
    except InputError:
        return 0.0


def _is_slender(boat: MethodInputs) -> bool:
    try:
        fineness = boat.need("length_waterline_m") / boat.beam_m()
    except InputError:
        return False
    return not any(outside_form("L/B", fineness, michell.SLENDER, math.inf).values())


def _is_near_southampton(boat: MethodInputs) -> bool:
    try:
        hull = boat.displacement_hull
    except InputError:
        return False
    low, high = _NEAR_SOUTHAMPTON_SLENDERNESS
    return boat.hulls <= 2 and low <= hull.slenderness <= high and hull.cb <= michell.FULLEST_CB


def _is_near_yacht(boat: MethodInputs) -> bool:
    try:
        body = boat.canoe_body
    except InputError:
        return False
    return body.slenderness >= _YACHT_SLENDERNESS and body.cp <= _YACHT_CP
