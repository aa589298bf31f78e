"""Every resistance method in one table: how it runs on a boat, its options and its error."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from garboard.errors import InputError, assume, warn
from garboard.hydro.resistance import additions, delft, holtrop, michell, southampton
from garboard.hydro.resistance.curve import ResistanceCurve, outside
from garboard.hydro.resistance.inputs import MethodInputs
from garboard.hydro.resistance.mercier import mercier_savitsky
from garboard.hydro.resistance.oortmerssen import TRIAL_ALLOWANCE, oortmerssen
from garboard.hydro.resistance.planing import ROUGHNESS_ALLOWANCE
from garboard.hydro.resistance.royce import royce
from garboard.hydro.resistance.savitsky import Flaps, savitsky

Run = Callable[[MethodInputs, np.ndarray], ResistanceCurve]


@dataclass(frozen=True)
class Entry:
    """One method.

    Parameters
    ----------
    title, about
        Its name in a sentence, and the note that goes with its results.
    run
        From a boat's inputs and speeds in knots to the resistance of all its bare hulls.
    error_pct
        Its least and greatest error against towing tanks; docs/resistance.md says which.
    options
        The keys of [resistance] that it uses, of those that not every method does.
    allowance
        What it adds to the friction coefficient unless `roughness_allowance` is typed, in words.
    extended
        Stands in for `run` in the default curve, where `run` leaves out something that the
        methods beside it have: an answer past its range, or the friction of the keel.
    variant
        Whether it is another edition or form of a method, and so is not plotted beside the rest.
    """

    title: str
    about: str
    run: Run
    error_pct: tuple[float, float]
    options: tuple[str, ...]
    allowance: str = "0"
    extended: Run | None = None
    variant: bool = False


def _for_all_hulls(curve: ResistanceCurve, count: int) -> ResistanceCurve:
    return replace(curve, parts={key: count * part for key, part in curve.parts.items()})


def _each_alone(curve: ResistanceCurve, count: int) -> ResistanceCurve:
    if count > 1:
        warn("Each hull is taken alone with an equal share of the weight: no interference counts.")
    return _for_all_hulls(curve, count)


def _planing(boat: MethodInputs, speeds: np.ndarray, *, method: str) -> ResistanceCurve:
    hull, spec, water = boat.planing_hull, boat.spec, boat.water
    if method == "royce":
        curve = royce(hull, speeds, **boat.friction)
    else:
        curve = savitsky(
            hull,
            speeds,
            short=method == "savitsky-short",
            bottom_velocity=spec.bottom_velocity,
            spray_length_ratio=spec.spray_length_ratio,
            flaps=Flaps(**dict(spec.flaps)) if spec.flaps else None,
            thrust_lift=spec.thrust_lift,
            **boat.friction,
        )
    if boat.is_round_bilged:
        warn("No chine was found, and the planing methods need one: they will read low.")
    curve = curve.plus(limits={"no chine": boat.is_round_bilged})
    curve = additions.with_porpoising_limit(curve, hull, water)
    if spec.hump_factor:
        curve = additions.with_hump(curve, hull, water)
    if spec.whisker_spray:
        curve = additions.with_spray(curve, hull, water)
    if spec.wave_height_m:
        length = boat.need("length_waterline_m")
        curve = additions.with_waves(curve, hull, length, spec.wave_height_m, water)
    return _each_alone(curve, boat.hulls)


def _with_foils(curve: ResistanceCurve, boat: MethodInputs) -> ResistanceCurve:
    """Add the friction of keel, skeg and rudder to a bare hull's, as Holtrop does."""
    area, factor = _appendages(boat)
    if not area:
        return curve
    speed, length = curve.speed_m_s, boat.need("length_waterline_m")
    cf = boat.water.friction(speed, length, boat.spec.friction_line or "ittc-57")
    return curve.plus({"appendage_friction_n": boat.water.pressure_pa(speed) * area * cf * factor})


def _appendages(boat: MethodInputs) -> tuple[float, float]:
    """Their wetted area, and 1 + k2."""
    area, factor = boat.spec.appendage_area_m2, boat.spec.appendage_factor
    area = boat.foil_area_m2 if area is None else area
    if area and factor is None:
        assume(
            f"Appendages have {holtrop.APPENDAGE_FACTOR:g} times a flat plate's friction "
            "(resistance.appendage_factor)."
        )
    return area, factor or holtrop.APPENDAGE_FACTOR


def _mercier(boat: MethodInputs, speeds: np.ndarray, *, foils: bool = False) -> ResistanceCurve:
    curve = _each_alone(mercier_savitsky(boat.transom_hull, speeds, **boat.friction), boat.hulls)
    return _with_foils(curve, boat) if foils or boat.spec.appendage_area_m2 else curve


def _holtrop(
    boat: MethodInputs, speeds: np.ndarray, *, edition: holtrop.Edition
) -> ResistanceCurve:
    hull, count, (area, factor) = boat.displacement_hull, boat.hulls, _appendages(boat)
    if boat.spec.stern_shape is None:
        assume("The afterbody's sections are of normal shape (resistance.stern_shape).")
    if hull.transom_area_m2 is None:
        assume("The transom is dry at rest (particulars.transom_area_m2).")
    # A demihull is deeper than a ship, and the method keeps its error on the Southampton pairs.
    least = southampton.BEAM_TO_DRAFT_RANGE[0] if count == 2 else holtrop.LEAST_BEAM_TO_DRAFT
    curve = holtrop.holtrop(
        hull,
        speeds,
        edition=edition,
        appendage_area_m2=area / count,
        appendage_factor=factor,
        least_beam_to_draft=least,
        **boat.friction,
    )
    if count != 2:
        return _each_alone(curve, count).plus(limits={"more than two hulls": count > 2})
    # Molland, Turnock and Hudson (2011) hold that their τ carries over to other forms.
    curve, spacing = _for_all_hulls(curve, 2), boat.need("hull_spacing_m") / hull.length_m
    tau = southampton.interference_factor(hull.slenderness, spacing, curve["froude_number"])
    residuary = curve["wave_resistance_n"] + curve["form_n"] + curve.parts.get("transom_n", 0)
    return curve.plus(
        {"interference_n": (tau - 1) * residuary},
        {"interference_factor": tau},
        southampton.spacing_limits(spacing),
    )


def _oortmerssen(boat: MethodInputs, speeds: np.ndarray) -> ResistanceCurve:
    curve = oortmerssen(boat.displacement_hull, speeds, **boat.friction)
    return _with_foils(_each_alone(curve, boat.hulls), boat)


def _southampton(boat: MethodInputs, speeds: np.ndarray) -> ResistanceCurve:
    if boat.hulls > 2:
        raise InputError(
            f"southampton is for one hull or two, and this boat has {boat.hulls}. Set "
            'resistance.method = "michell".'
        )
    spacing = boat.need("hull_spacing_m") if boat.hulls == 2 else None
    curve = southampton.southampton(
        boat.displacement_hull, speeds, spacing_m=spacing, **boat.friction
    )
    return _with_foils(curve, boat)


def _delft(
    boat: MethodInputs, speeds: np.ndarray, *, edition: delft.Edition, extend: bool = False
) -> ResistanceCurve:
    body, foils = boat.canoe_body, {"keel": boat.keel, "rudder": boat.rudder}
    unknown = [name for name in foils if boat.particulars.get(f"{name}_wetted_area_m2") is None]
    if unknown:
        # A motor boat that is given this method by default may well have neither.
        (assume if extend and not boat.sail else warn)(
            f"The resistance includes no {' and no '.join(unknown)}: none was found or typed."
        )
    return delft.delft(
        body,
        speeds,
        edition=edition,
        keel=boat.keel,
        rudder=boat.rudder,
        heel_deg=boat.spec.heel_deg,
        side_force_n=boat.spec.side_force_n,
        water=boat.water,
        extend=extend,
    )


def _michell(boat: MethodInputs, speeds: np.ndarray, *, by_holtrop: bool) -> ResistanceCurve:
    hulls, factor, source = boat.thin_hulls, boat.spec.form_factor, "typed"
    if factor is None and by_holtrop:
        factor, source = holtrop.form_factor(boat.displacement_hull), "derived"
    elif factor is None:
        constant = southampton.FORM_FACTOR_TWO if len(hulls) > 1 else southampton.FORM_FACTOR_ONE
        factor = southampton.form_factor(boat.slenderness, constant)
        # It is confirmed for transom hulls only: on Wigley's it gives 1.26, against 1.07 measured.
        source = "derived" if boat.particulars["transom_area_m2"] else "unconfirmed"
    boat.used["form_factor"] = factor, source
    curve = michell.michell(
        hulls,
        speeds,
        length_m=boat.need("length_waterline_m"),
        wetted_area_m2=boat.need("wetted_area_m2") + boat.foil_area_m2,
        form_factor=factor,
        **boat.friction,
    )
    return curve.plus(limits=outside("Cb", boat.need("cb"), -math.inf, michell.FULLEST_CB))


_FRICTION = "roughness_allowance", "friction_line"
_FOILS = *_FRICTION, "appendage_area_m2", "appendage_factor"
_PLANING = *_FRICTION, "whisker_spray", "hump_factor", "wave_height_m"
_SAVITSKY = *_PLANING, "flaps", "spray_length_ratio", "thrust_lift"
_THRUST_LINE = "thrust_angle_deg", "thrust_below_cg_m"
_PRISM = "Savitsky (1964), for a prismatic bottom with wet chines"
_THIN_SHIP = "Michell's thin-ship theory at the trim of rest. It exaggerates humps and hollows."
_DELFT_EDITIONS: tuple[tuple[delft.Edition, str, tuple[float, float]], ...] = (
    (1998, "Keuning and Sonnenberg", (-12, 13)),
    (2008, "Keuning and Katgert", (-10, 11)),
)
_HOLTROP_EDITIONS: tuple[tuple[holtrop.Edition, str, tuple[float, float]], ...] = (
    (1982, "Holtrop and Mennen", (-22, 33)),
    (1984, "Holtrop", (-22, 33)),
)

METHODS: dict[str, Entry] = {
    "savitsky": Entry(
        "Savitsky's method",
        f"{_PRISM}.",
        partial(_planing, method="savitsky"),
        (-23, 10),
        (*_SAVITSKY, *_THRUST_LINE),
        f"{ROUGHNESS_ALLOWANCE:g}",
    ),
    "savitsky-short": Entry(
        "Savitsky's short form",
        f"{_PRISM}, with all forces through G.",
        partial(_planing, method="savitsky-short"),
        (-23, 11),
        _SAVITSKY,
        f"{ROUGHNESS_ALLOWANCE:g}",
        variant=True,
    ),
    "royce": Entry(
        "Royce's method",
        "Royce-type (reconstructed): the original charts were not available, so its lift is "
        "model-computed. Savitsky stands beside it.",
        partial(_planing, method="royce"),
        (-41, 6),
        (*_PLANING, *_THRUST_LINE),
        f"{ROUGHNESS_ALLOWANCE:g}",
    ),
    "mercier-savitsky": Entry(
        "Mercier and Savitsky's regression",
        "Mercier and Savitsky (1973). Its limits on hull form are recalled, and unconfirmed.",
        _mercier,
        (-26, 9),
        _FOILS,
        f"{ROUGHNESS_ALLOWANCE:g}",
        extended=partial(_mercier, foils=True),
    ),
    **{
        f"delft-{year}": Entry(
            f"the Delft series of {year}",
            f"The Delft Systematic Yacht Hull Series, {authors} ({year}), in calm water with no "
            "trimming moment. It was fitted to the hulls that test it.",
            partial(_delft, edition=year),
            error_pct,
            ("heel_deg", "side_force_n"),
            extended=partial(_delft, edition=year, extend=True),
            variant=year == 1998,
        )
        for year, authors, error_pct in _DELFT_EDITIONS
    },
    **{
        f"holtrop-{year}": Entry(
            f"Holtrop's method of {year}",
            f"{authors} ({year}), a regression on ships. Its limits on form are second-hand.",
            partial(_holtrop, edition=year),
            error_pct,
            (*_FOILS, "stern_shape"),
            "Holtrop's correlation allowance for a ship on trial",
            variant=year == 1982,
        )
        for year, authors, error_pct in _HOLTROP_EDITIONS
    },
    "oortmerssen": Entry(
        "van Oortmerssen's method",
        "Van Oortmerssen (1971), for tugs and trawlers. No tank test of one was found, so heavy "
        "yachts stand in.",
        _oortmerssen,
        (-35, 24),
        _FOILS,
        f"{TRIAL_ALLOWANCE:g}",
    ),
    "southampton": Entry(
        "the Southampton series",
        "The Southampton series (Molland, Turnock and Hudson 2011), with a model-computed fit "
        "below Fn 0.4. It was fitted to the hulls that test it.",
        _southampton,
        (-11, 15),
        _FOILS,
    ),
    "michell": Entry(
        "Michell's integral",
        f"{_THIN_SHIP} Its form factor is Molland's, for transom hulls.",
        partial(_michell, by_holtrop=False),
        (-40, 31),
        (*_FRICTION, "form_factor"),
    ),
    "michell-holtrop": Entry(
        "Michell's integral with Holtrop's form factor",
        f"{_THIN_SHIP} Its form factor is Holtrop's (1984).",
        partial(_michell, by_holtrop=True),
        (-45, 24),
        (*_FRICTION, "form_factor"),
        variant=True,
    ),
}
PLANING = "savitsky", "savitsky-short", "royce"
