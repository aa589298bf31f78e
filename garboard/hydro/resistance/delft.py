"""Sailing-yacht resistance from the Delft Systematic Yacht Hull Series, upright and heeled.

Each regression is evaluated at its table's rows, and the results are joined by a monotone cubic
that runs to zero at rest. No regression is extrapolated.
"""

import math
from dataclasses import asdict, dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from garboard.core.libraries import scipy
from garboard.core.units import GRAVITY_M_S2, KNOT_M_S
from garboard.errors import InputError
from garboard.hydro.resistance import delft_tables as tables
from garboard.hydro.resistance.curve import (
    Limits,
    ResistanceCurve,
    checked_speeds,
    froude_number,
    outside,
    outside_form,
    require_positive,
)
from garboard.hydro.resistance.water import SEA, Water

Edition = Literal[1998, 2008]
GREATEST_HEEL_DEG = 35.0


@dataclass(frozen=True, kw_only=True)
class CanoeBody:
    """The hull upright, with no keel or rudder.

    LCB and LCF are aft of the waterline's forward end.
    """

    length_m: float
    beam_m: float
    draft_m: float
    volume_m3: float
    waterplane_area_m2: float
    cp: float
    cm: float
    lcb_m: float
    lcf_m: float
    wetted_area_m2: float | None = None

    def __post_init__(self) -> None:
        for key, centre in (("lcb_m", self.lcb_m), ("lcf_m", self.lcf_m)):
            if not 0 < centre < self.length_m:
                raise InputError(
                    f"{key}: the centre lies outside the boat's waterline, {centre:.4g} m aft of "
                    "its forward end. Check it, and the centre of gravity."
                )
        require_positive(**asdict(self))

    @property
    def beam_to_draft(self) -> float:
        """Waterline beam over canoe draught."""
        return self.beam_m / self.draft_m

    @property
    def slenderness(self) -> float:
        """Waterline length over the cube root of the volume."""
        return self.length_m / self.volume_m3 ** (1 / 3)

    @property
    def area_m2(self) -> float:
        """The wetted area, or else the series' estimate of it."""
        shape = (1.97 + 0.171 * self.beam_to_draft) * (0.65 / self.cm) ** (1 / 3)
        return self.wetted_area_m2 or shape * math.sqrt(self.volume_m3 * self.length_m)


@dataclass(frozen=True, kw_only=True)
class Blade:
    """A keel or rudder. The wetted area is that of both sides."""

    wetted_area_m2: float
    mean_chord_m: float
    thickness_ratio: float

    def __post_init__(self) -> None:
        free = "taper_ratio", "centre_depth_m"
        require_positive(**{k: v for k, v in asdict(self).items() if k not in free})

    @property
    def form_factor(self) -> float:
        """1 + k, by Hoerner's formula for a foil."""
        return 1 + 2 * self.thickness_ratio + 60 * self.thickness_ratio**4

    def viscous_n(self, speed_m_s: np.ndarray, water: Water) -> np.ndarray:
        """Friction on the mean chord, times the form factor."""
        cf = water.friction(speed_m_s, self.mean_chord_m)
        return water.pressure_pa(speed_m_s) * self.wetted_area_m2 * cf * self.form_factor


@dataclass(frozen=True, kw_only=True)
class Keel(Blade):
    """A fin keel.

    `centre_depth_m` is that of its volume, below the canoe body. A skeg's is negative.
    """

    volume_m3: float
    centre_depth_m: float
    total_draft_m: float
    taper_ratio: float = 1.0


def hull_residuary(body: CanoeBody, edition: Edition) -> tuple[np.ndarray, np.ndarray]:
    """The table's Froude numbers, and the raw resistance over the canoe body's weight."""
    lcb, plan = body.lcb_m / body.length_m, body.volume_m3 ** (2 / 3)
    terms = [lcb, body.cp, plan / body.waterplane_area_m2, body.beam_m / body.length_m]
    if edition == 1998:
        table = tables.HULL_1998
        terms += [plan / body.area_m2, body.lcb_m / body.lcf_m, lcb**2, body.cp**2]
    else:
        table = tables.HULL_2008
        terms += [body.lcb_m / body.lcf_m, body.beam_to_draft, body.cm]
    return table[:, 0], table[:, 1] + table[:, 2:] @ terms / body.slenderness


def heeled_area_ratio(body: CanoeBody, heel_deg: float) -> float:
    """The wetted area at this heel, over that when upright."""
    table, flatness = tables.HEELED_AREA, body.beam_to_draft
    change_pct = table[:, 1:] @ [1, flatness, flatness**2, body.cm]
    return 1 + float(_through_zero(table[:, 0], change_pct, np.array(heel_deg))) / 100


def hull_heel_residuary(body: CanoeBody, heel_deg: float) -> tuple[np.ndarray, np.ndarray]:
    """As `hull_residuary`, for the change with heel."""
    table, flatness = tables.HULL_HEEL, body.beam_to_draft
    lcb_pct = 100 * (0.5 - body.lcb_m / body.length_m)
    terms = [1, body.length_m / body.beam_m, flatness, flatness**2, lcb_pct, lcb_pct**2]
    return table[:, 0], table[:, 1:] @ terms / 1000 * 6.0 * math.radians(heel_deg) ** 1.7


def keel_residuary(body: CanoeBody, keel: Keel) -> tuple[np.ndarray, np.ndarray]:
    """The table's Froude numbers, and the raw resistance over the keel's buoyancy."""
    depth = (body.draft_m + keel.centre_depth_m) / keel.volume_m3 ** (1 / 3)
    terms = [1, keel.total_draft_m / body.beam_m, depth, body.volume_m3 / keel.volume_m3]
    return tables.KEEL[:, 0], tables.KEEL[:, 1:] @ terms


def keel_heel_coefficient(body: CanoeBody, keel: Keel) -> float:
    """CH, which gives the keel's added resistance with heel."""
    share, flatness = body.draft_m / keel.total_draft_m, body.beam_to_draft
    return (0.5958 * flatness - 3.5837) * share - 0.0518 * flatness + 0.2055 * body.slenderness


def effective_draft_m(
    body: CanoeBody, keel: Keel, heel_deg: float, froude: np.ndarray
) -> np.ndarray:
    """The span that sets the induced drag of hull and keel together."""
    table, share = tables.EFFECTIVE_DRAFT, body.draft_m / keel.total_draft_m
    shape = table[:, 1:5] @ [share, share**2, body.beam_to_draft, keel.taper_ratio]
    at_rest, slope = (np.interp(heel_deg, table[:, 0], shape * table[:, i]) for i in (5, 6))
    draft = keel.total_draft_m * (at_rest + slope * np.minimum(froude, 0.6))
    return np.where(draft > 0, draft, np.nan)


def delft(
    body: CanoeBody,
    speeds_kn: ArrayLike,
    *,
    edition: Edition = 2008,
    keel: Keel | None = None,
    rudder: Blade | None = None,
    heel_deg: float = 0.0,
    side_force_n: float = 0.0,
    water: Water = SEA,
    extend: bool = False,
) -> ResistanceCurve:
    """Every component of a yacht's resistance (Keuning and others, 1998 or 2008).

    Above the hull's table there is no solution; a shorter table is held at its last row. With
    `extend`, the hull's residuary resistance is held at its greatest instead, and flagged.
    """
    speeds, heel = checked_speeds(speeds_kn), abs(heel_deg)
    if not heel <= GREATEST_HEEL_DEG:
        raise InputError(f"heel: the series ends at 35°, and {heel_deg:g}° is beyond. Give less.")
    speed, froude = speeds * KNOT_M_S, froude_number(speeds, body.length_m)
    weight_n_m3, pressure = water.density_kg_m3 * GRAVITY_M_S2, water.pressure_pa(speed)
    rows, ratios = hull_residuary(body, edition)
    falls = np.flatnonzero((np.diff(ratios) < 0) & (rows[:-1] >= 0.45))
    if extend and len(falls):
        ratios[falls[0] :] = np.maximum.accumulate(ratios[falls[0] :])
    residuary = _through_zero(rows, np.maximum(ratios, 0), froude) * weight_n_m3 * body.volume_m3
    parts = {
        "hull_friction_n": pressure * body.area_m2 * water.friction(speed, 0.7 * body.length_m),
        "hull_residuary_n": np.where(extend | (froude <= rows[-1] * 1.005), residuary, np.nan),
    }
    limits = {**outside("Fn", froude, rows[0], rows[-1]), **_form_limits(body, edition)}
    if len(falls):
        limits["the fit falls with speed"] = froude > rows[falls[0]] + 1e-6
    if keel:
        rows, ratios = keel_residuary(body, keel)
        keel_n = weight_n_m3 * keel.volume_m3
        parts["keel_viscous_n"] = keel.viscous_n(speed, water)
        parts["keel_residuary_n"] = keel_n * _through_zero(rows, np.maximum(ratios, 0), froude)
        limits |= outside("keel: Fn", froude, -math.inf, rows[-1])
        limits["the keel is a skeg, not a fin"] = keel.centre_depth_m <= 0
    if rudder:
        parts["rudder_viscous_n"] = rudder.viscous_n(speed, water)
    if heel:
        rows, ratios = hull_heel_residuary(body, heel)
        change = weight_n_m3 * body.volume_m3 * _through_zero(rows, ratios, froude)
        parts["heel_friction_n"] = parts["hull_friction_n"] * (heeled_area_ratio(body, heel) - 1)
        parts["heel_residuary_n"] = change
        limits |= outside("heel: Fn", froude, -math.inf, rows[-1])
        limits |= outside("heel", heel, -math.inf, 30, "°")
    if keel and heel:
        factor = keel_heel_coefficient(body, keel) * math.radians(heel)
        parts["keel_heel_n"] = keel_n * factor * froude**2
    if side_force_n:
        if keel is None:
            raise InputError("side_force_n: there is no keel to carry it. Give the keel's sizes.")
        force = side_force_n / math.cos(math.radians(heel))
        draft = effective_draft_m(body, keel, heel, froude)
        parts["induced_n"] = force**2 / (math.pi * draft**2 * pressure)
    return ResistanceCurve(speeds, parts, {"froude_number": froude}, limits)


def _form_limits(body: CanoeBody, edition: Edition) -> Limits:
    early = edition == 1998
    loading = body.waterplane_area_m2 / body.volume_m3 ** (2 / 3)
    return {
        **outside_form("L/B", body.length_m / body.beam_m, 2.73, 5.0 if early else 5.88),
        **outside_form("B/T", body.beam_to_draft, 2.46, 19.38),
        **outside_form("L/∇^⅓", body.slenderness, 4.34, 8.5),
        **outside_form("LCB/L", body.lcb_m / body.length_m, 0.5, 0.582),
        **outside_form("LCF/L", body.lcf_m / body.length_m, 0.518, 0.595),
        **outside_form("Cp", body.cp, 0.52, 0.6),
        **outside_form("Cm", body.cm, 0.65, 0.78 if early else 0.79),
        **(outside_form("Aw/∇^⅔", loading, 3.78, 12.67) if early else {}),
    }


def _through_zero(rows: np.ndarray, values: np.ndarray, at: np.ndarray) -> np.ndarray:
    return scipy.interpolate.PchipInterpolator(np.r_[0, rows], np.r_[0, values])(
        np.minimum(at, rows[-1])
    )
