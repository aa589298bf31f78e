"""Michell's (1898) thin-ship wave resistance, for one hull or several, with friction.

Each hull is slender, symmetric about its own centreplane, and held at its trim and draught at rest.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike

from garboard.core import progress
from garboard.core.units import GRAVITY_M_S2, KNOT_M_S
from garboard.geometry.breadths import Sections, cell_centres
from garboard.hydro.form.body import ImmersedBody
from garboard.hydro.resistance.curve import ResistanceCurve, checked_speeds, froude_number, outside
from garboard.hydro.resistance.water import SEA, FrictionLine, Water

TAIL_BREADTHS = 3.0
SLENDER = 7.0  # the least length over beam
# A long hull with a full block is not thin. The tanks that check the theory reach Cb 0.51.
FULLEST_CB = 0.55
_STATIONS, _LAYERS, _SAMPLES = 121, 48, 8
_TAIL_STATIONS = 12
_WAVES = 500, 3000
_SUBSTEPS = 8


@dataclass(frozen=True, eq=False)
class ThinHull:
    """One slender hull, as a table of half-breadths.

    `half_breadths_m[i, j]` is the mean at `x_m[i]` between `z_m[j]` and `z_m[j + 1]`.

    Both ascend, and `z_m` ends at the water, 0. The breadth is linear between stations, and zero
    at both ends. `y_m` places the centreplane.
    """

    x_m: np.ndarray
    z_m: np.ndarray
    half_breadths_m: np.ndarray
    y_m: float = 0.0

    def amplitudes(self, k0: float, secants: np.ndarray) -> np.ndarray:
        """The integral of dy/dx exp(k0 λ² z + i k0 λ x), exact over each cell."""
        slopes = np.diff(self.half_breadths_m, axis=0) / np.diff(self.x_m)[:, None]
        decay, along = k0 * secants**2, k0 * secants
        layers = np.diff(np.exp(np.outer(decay, self.z_m)), axis=1) / decay[:, None]
        # Summed by parts: each station radiates as its change of slope.
        strengths = layers @ np.diff(slopes, axis=0, prepend=0, append=0).T
        phases = np.outer(along, self.x_m)
        real, imaginary = (np.einsum("ij,ij->i", strengths, f(phases)) for f in (np.cos, np.sin))
        return 1j * (real + 1j * imaginary) / along


def thin_hulls(body: ImmersedBody, tail_breadths: float = TAIL_BREADTHS) -> list[ThinHull]:
    """A floating body's hulls. A tail, so many transom breadths long, closes each wet transom."""
    (aft, fwd), (area, foot) = body.x_range_m, body.transom
    start = max(float(foot[0]), body.aft_m) if area else aft
    # Closer at the ends, where the slopes are greatest, and at the surface.
    even = np.linspace(0, 1, _STATIONS)
    shares = (even + (1 - np.cos(np.pi * even)) / 2) / 2
    inset = (2e-3 if area else 1e-5) * (fwd - start)
    x = start + inset + shares * (fwd - start - inset)
    z = -body.depth_m * np.linspace(1, 0, _LAYERS + 1) ** 1.5
    samples = (z[:-1, None] + np.outer(np.diff(z), cell_centres(0, 1, _SAMPLES))).ravel()
    sections = Sections.cut(body.corners, x)
    hulls = []
    for hull in body.hulls:
        breadths = sections.between(hull.y_range_m).breadths(samples)
        half = breadths.reshape(len(x), _LAYERS, _SAMPLES).mean(axis=2) / 2
        half[-1] = 0
        length = max(tail_breadths * 2 * half[0].max() if area else 0, inset)
        back = np.linspace(1, 0, _TAIL_STATIONS, endpoint=False)
        tail_x, tail = x[0] - length * back, np.outer(1 - back**2, half[0])
        hulls.append(ThinHull(np.r_[tail_x, x], z, np.vstack([tail, half]), hull.y_m))
    return hulls


def wave_resistance(
    hulls: Sequence[ThinHull], speed_m_s: float, water: Water = SEA
) -> tuple[float, float]:
    """The wave resistance in newtons: of the hulls together, and the sum for each alone."""
    k0 = GRAVITY_M_S2 / speed_m_s**2
    length, depth = max(np.ptp(hull.x_m) for hull in hulls), -hulls[0].z_m[0]
    # λ = cosh t. The spectrum falls as λ⁻⁴ once the waves are short beside the draught.
    end = math.acosh(20 * max(1, 1 / math.sqrt(4 * k0 * depth)))
    t = np.linspace(0, end, int(np.clip(8 * k0 * length * end, *_WAVES)))
    secants = np.cosh(t)
    waves = [hull.amplitudes(k0, secants) * secants for hull in hulls]
    alone = sum(np.trapezoid(np.abs(wave) ** 2, t) for wave in waves)
    together = alone
    edges = np.linspace(0, end, _SUBSTEPS * len(t))
    middles, across = (edges[1:] + edges[:-1]) / 2, k0 * np.sinh(2 * edges) / 2
    for (one, first), (other, second) in combinations(zip(hulls, waves, strict=True), 2):
        # The phase between hulls turns far faster than the spectrum, so it is averaged exactly.
        phase = across * (one.y_m - other.y_m)
        mean_cos = np.cos((phase[1:] + phase[:-1]) / 2) * np.sinc(np.diff(phase) / (2 * np.pi))
        product = np.interp(middles, t, (first * second.conj()).real)
        together = together + 2 * edges[1] * product @ mean_cos
    scale = 4 * water.density_kg_m3 * GRAVITY_M_S2 * k0 / math.pi
    return float(scale * together), float(scale * alone)


def michell(
    hulls: Sequence[ThinHull],
    speeds_kn: ArrayLike,
    *,
    length_m: float,
    wetted_area_m2: float,
    form_factor: float = 1.0,
    water: Water = SEA,
    roughness_allowance: float = 0.0,
    friction_line: FrictionLine = "ittc-57",
) -> ResistanceCurve:
    """Wave resistance, plus friction on the wetted area of all hulls times `form_factor`, 1 + k."""
    speeds = checked_speeds(speeds_kn)
    speed, froude = speeds * KNOT_M_S, froude_number(speeds, length_m)
    waves = [wave_resistance(hulls, u, water) for u in progress.track(speed, "Wave resistance")]
    together, alone = np.array(waves).T
    force, cf = (
        water.pressure_pa(speed) * wetted_area_m2,
        water.friction(speed, length_m, friction_line),
    )
    details = {"froude_number": froude, "wave_coefficient": together / force}
    if len(hulls) > 1:
        details["interference_factor"] = together / alone
    beam = 2 * max(hull.half_breadths_m.max() for hull in hulls)
    return ResistanceCurve(
        speeds,
        {
            "wave_resistance_n": together,
            "friction_n": force * (cf + roughness_allowance),
            "form_n": force * cf * (form_factor - 1),
        },
        details,
        {
            **outside("Fn", froude, 0.1, 1.0),
            **outside("hull's L/B", length_m / beam, SLENDER, math.inf),
        },
    )
