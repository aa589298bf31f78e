"""From [powering] to a propeller on its engine, choosing whatever the boat file leaves out.

The propeller takes the engine's rated power at its rated revolutions, at the design speed. Of all
that do, have the blade area that cavitation asks for, and take the boat over its hump, it is the
one with most thrust [derived].
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from garboard.errors import InputError, MissingDataError, assume, warn
from garboard.hydro.particulars import Particulars
from garboard.hydro.propeller import behind_hull, cavitation
from garboard.hydro.propeller.matching import Installation, PropellerDrive
from garboard.hydro.propeller.open_water import GAWN, SERIES, WAGENINGEN, Propeller, Series
from garboard.hydro.resistance.curve import froude_number
from garboard.hydro.resistance.roots import find_roots
from garboard.hydro.resistance.spec import PoweringSpec, PropellerSpec
from garboard.hydro.resistance.under_power import Hump

_KEY = "powering.propeller"
_FAST_FROUDE = 2.0  # Fn∇: a planing boat has flat-faced blades, and lives with more cavitation
_BLADES = 3, 4, 5
_GEAR_RATIOS = 1.0, 6.0  # the span of stock marine gearboxes
# With no limit typed: a quarter of a diameter of water over the tips, no more than the draught, and
# no more than is usual for the displacement (0.6 m at 5 t, and 1.9 m at 165 t).
_DEPTH_OVER_DIAMETER, _DIAMETER_OVER_SIZE = 0.75, 0.35
_SMALLEST_DIAMETER = 0.15  # of the greatest
_DIAMETERS, _PITCH_STEP, _AREA_STEP = 35, 0.05, 0.05
_HUMP_RESERVE = 1.05  # thrust over resistance there: with none to spare, a boat never gets over
_MATCHED = 0.005  # of the rated torque


@dataclass(frozen=True)
class Afterbody:
    """What the choice of a propeller needs to know of the boat at its design speed."""

    speed_kn: float
    volume_m3: float
    density_kg_m3: float
    block_coefficient: float | None = None
    draft_m: float | None = None
    hulls: int = 1

    @classmethod
    def of(cls, particulars: Particulars, speed_kn: float, density_kg_m3: float) -> Afterbody:
        """From a boat's particulars."""
        mass, get = particulars.get("mass_kg"), particulars.get
        volume = mass / density_kg_m3 if mass else particulars["volume_m3"]
        draft = get("total_draft_m") or get("draft_m")
        sizes = [get("length_waterline_m"), get("beam_waterline_m"), get("draft_m")]
        known = [size for size in sizes if size]
        cb = get("cb") or (volume / math.prod(known) if known == sizes else None)
        return cls(speed_kn, volume, density_kg_m3, cb, draft, int(get("hulls") or 1))

    @property
    def volume_froude(self) -> float:
        """Fn∇, of one hull."""
        return float(froude_number(self.speed_kn, math.cbrt(self.volume_m3 / self.hulls)))


def fit_propeller(
    spec: PoweringSpec, rated_kw: float, boat: Afterbody, hump: Hump | None = None
) -> PropellerDrive:
    """The propeller of [powering], on an engine of `rated_kw`."""
    if spec.propeller is None or spec.rated_rpm is None:
        raise MissingDataError(
            "[powering]: a propeller is matched to the engine's revolutions. Set "
            "powering.rated_rpm."
        )
    typed, installation = spec.propeller.by_pitch_ratio(), _installation(spec, rated_kw, boat)
    series = _series(typed, boat.volume_froude > _FAST_FROUDE)
    return choose_propeller(
        installation,
        series,
        boat.speed_kn,
        hump=hump,
        blades=typed.blades,
        diameter_m=typed.diameter_m,
        max_diameter_m=typed.diameter_m or _greatest_diameter_m(typed, boat),
        pitch_ratio=typed.pitch_ratio,
        area_ratio=typed.area_ratio,
        gear_ratio=typed.gear_ratio,
    )


def choose_propeller(
    installation: Installation,
    series: Series,
    speed_kn: float,
    *,
    max_diameter_m: float,
    hump: Hump | None = None,
    blades: int | None = None,
    diameter_m: float | None = None,
    pitch_ratio: float | None = None,
    area_ratio: float | None = None,
    gear_ratio: float | None = None,
) -> PropellerDrive:
    """The best propeller and gear at `speed_kn`. Each figure that is given is kept.

    If none has blade area enough, it is the one that comes nearest.
    """
    diameters = np.linspace(_SMALLEST_DIAMETER * max_diameter_m, max_diameter_m, _DIAMETERS)
    options = {
        "gear_ratio": np.array([gear_ratio] if gear_ratio else _GEAR_RATIOS),
        "pitch_ratio": _steps(pitch_ratio, series.pitch_ratio, _PITCH_STEP),
        "diameter_m": np.array([diameter_m]) if diameter_m else diameters,
        "area_ratio": _steps(area_ratio, series.area_ratio, _AREA_STEP),
    }
    counts = [blades] if blades else [z for z in _BLADES if z <= series.blades[1]]
    ranked = [_best(installation, series, count, speed_kn, hump, options) for count in counts]
    return max(ranked, key=lambda each: each[0])[1]


def _steps(typed: float | None, limits: tuple[float, float], step: float) -> np.ndarray:
    return np.array([typed]) if typed else np.arange(limits[0], limits[1] + 1e-9, step).round(2)


def _best(
    installation: Installation,
    series: Series,
    blades: int,
    speed_kn: float,
    hump: Hump | None,
    options: dict[str, np.ndarray],
) -> tuple[tuple[float, ...], PropellerDrive]:
    """The best with this many blades, and its rank.

    The first free figure is solved so that the engine is matched, for every mix of the others.
    """

    def drive(figures: dict) -> PropellerDrive:
        sizes = {key: value for key, value in figures.items() if key != "gear_ratio"}
        return PropellerDrive(
            Propeller(series, blades, **sizes), figures["gear_ratio"], installation
        )

    def overload(figures: dict) -> np.ndarray:
        return drive(figures).at_rated_rpm(speed_kn).torque_share - 1

    free = next((key for key in list(options)[:-1] if len(options[key]) > 1), None)
    tried = {key: values for key, values in options.items() if key != free}
    mixes = dict(zip(tried, (grid.ravel() for grid in np.meshgrid(*tried.values())), strict=True))
    if free:
        low, high = (np.full(len(mixes["area_ratio"]), end) for end in options[free][[0, -1]])
        solved = find_roots(lambda value: overload(mixes | {free: value}), low, high, 1e-6)
        off_low, off_high = (np.abs(overload(mixes | {free: end})) for end in (low, high))
        mixes[free] = np.where(np.isnan(solved), np.where(off_low < off_high, low, high), solved)
    drives = drive(mixes)
    running = drives.at_full_throttle(speed_kn)
    needed = np.maximum(drives.keller_area_ratio(running), drives.burrill_area_ratio(running))
    enough = np.minimum(mixes["area_ratio"] / np.maximum(needed, 1e-9), 1)
    # With only the blade area left to choose, a match is a coincidence, and no reason for an area.
    matched = (np.abs(overload(mixes)) < _MATCHED) & bool(free)
    climbs = np.zeros(len(enough), dtype=int)
    if hump:
        resistance_n = hump.resistance_n * (1 + installation.margin)
        # In steps, so that no speed is given up for a hump that cannot be climbed anyway.
        climbs = np.digitize(drives.net_thrust_n(hump.speed_kn) / resistance_n, [1, _HUMP_RESERVE])
    # If nothing matches, a propeller that idles clear of cavitation is still no use. So then any
    # will do that has area enough, or all the area that it can have.
    ample = (enough >= 1) | (mixes["area_ratio"] == options["area_ratio"][-1])
    ranks = np.array([matched, np.where(matched, enough, ample), climbs, running.thrust_n, enough])
    best = np.lexsort(ranks[::-1])[-1]
    return tuple(ranks[:, best]), drive({key: float(each[best]) for key, each in mixes.items()})


def _series(typed: PropellerSpec, fast: bool) -> Series:
    def beyond(series: Series) -> str | None:
        for key in ("blades", "pitch_ratio", "area_ratio"):
            value, (low, high) = getattr(typed, key), getattr(series, key)
            if value and not low <= value <= high:
                span = f"{low:g} to {high:g}" if low < high else f"{low:g}"
                return f"{_KEY}.{key}: {value:g} is outside {series.title}. Give {span}."
        return None

    if typed.series:
        series = SERIES[typed.series]
    else:
        series = GAWN if fast and not beyond(GAWN) else WAGENINGEN
        assume(f"The propeller is of {series.title} ({_KEY}.series).")
    if message := beyond(series):
        raise InputError(message)
    return series


def _greatest_diameter_m(typed: PropellerSpec, boat: Afterbody) -> float:
    if typed.max_diameter_m:
        return min(typed.max_diameter_m, 2 * (typed.shaft_depth_m or math.inf))
    by_depth = (typed.shaft_depth_m or math.inf) / _DEPTH_OVER_DIAMETER
    greatest = min(by_depth, _DIAMETER_OVER_SIZE * math.cbrt(boat.volume_m3))
    if boat.volume_froude <= _FAST_FROUDE and not typed.shaft_depth_m:
        greatest = min(greatest, boat.draft_m or math.inf)  # a fast boat's hangs below its hull
    assume(f"There is room for a propeller of {greatest:.2f} m ({_KEY}.max_diameter_m).")
    return greatest


def _installation(spec: PoweringSpec, rated_kw: float, boat: Afterbody) -> Installation:
    typed, single = spec.propeller, spec.shafts <= boat.hulls
    assert typed is not None and spec.rated_rpm is not None
    typical = behind_hull.typical_factors(boat.block_coefficient, boat.volume_froude, single)
    factors = {}
    for key, value in zip(("wake", "thrust_deduction"), typical, strict=True):
        factors[key] = value if getattr(typed, key) is None else getattr(typed, key)
        if getattr(typed, key) is None:
            assume(f"The {key.replace('_', ' ')} is a typical one, {value:z.2f} ({_KEY}.{key}).")
            if boat.volume_froude > behind_hull.GREATEST_VOLUME_FROUDE:
                warn(
                    "No wake or thrust deduction is known for so fast a boat, and a slower one's "
                    f"stands in. Set {_KEY}.wake and thrust_deduction."
                )
    line = typed.cavitation_line or ("fast" if boat.volume_froude > _FAST_FROUDE else "merchant")
    if typed.cavitation_line is None:
        assume(f'Cavitation is judged by Burrill\'s "{line}" line ({_KEY}.cavitation_line).')
    if typed.shaft_depth_m is None:
        assume(f"The blade tips are only just under water ({_KEY}.shaft_depth_m).")
    if typed.rotative_efficiency is None:
        assume(f"The relative rotative efficiency is 1 ({_KEY}.rotative_efficiency).")
    return Installation(
        rated_kw=rated_kw,
        rated_rpm=spec.rated_rpm,
        shafts=spec.shafts,
        shaft_depth_m=typed.shaft_depth_m,
        gear_efficiency=spec.gear_efficiency,
        rotative_efficiency=typed.rotative_efficiency or 1.0,
        margin=spec.margin,
        keller_constant=cavitation.KELLER_SINGLE if single else cavitation.KELLER_TWIN,
        burrill_line=line,
        density_kg_m3=boat.density_kg_m3,
        **factors,
    )
