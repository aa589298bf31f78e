"""The engines and drive that [powering] describes, or the smallest of its catalogue that serve."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from garboard.boat.boat import Boat
from garboard.errors import MissingDataError, warn
from garboard.hydro.propeller.matching import PropellerDrive
from garboard.hydro.propeller.selection import Afterbody, fit_propeller
from garboard.hydro.resistance.curve import ResistanceCurve
from garboard.hydro.resistance.machinery import catalogue, drive_of
from garboard.hydro.resistance.propulsion import Drive, smallest_rated
from garboard.hydro.resistance.spec import MachineSpec, PoweringSpec
from garboard.hydro.resistance.under_power import hump_of, speeds_below

# Below about this share of its rating, an engine's own friction takes most of its fuel.
_IDLING_LOAD = 0.05


@dataclass(frozen=True)
class Plant:
    """The drive and engine on each of `shafts`.

    `engine` and `jet` are the smallest of their catalogues that serve, if any does. `rating_kw` is
    what is installed or chosen, and `largest_kw` the most that the catalogue of engines offers.
    """

    drive: Drive | PropellerDrive
    shafts: int
    rating_kw: float | None
    largest_kw: float | None
    engine: MachineSpec | None
    jet: MachineSpec | None = None
    largest_jet_kw: float | None = None

    def brake_kw(self, curve: ResistanceCurve) -> np.ndarray:
        """The power of all engines, at each speed of the curve."""
        return self.drive.brake_power_kw(curve.effective_power_kw, curve.speed_kn)

    def brake_band_kw(self, curve: ResistanceCurve) -> tuple[np.ndarray, np.ndarray]:
        """The same at the least and the greatest resistance."""
        low, high = (self.drive.brake_power_kw(kw, curve.speed_kn) for kw in curve.power_band_kw)
        return low, high

    def efficiency(self, curve: ResistanceCurve) -> np.ndarray:
        """Effective over delivered power."""
        if isinstance(self.drive, Drive):
            return self.drive.efficiency_at(curve.speed_kn)
        fitted = self.drive.installation
        delivered = self.brake_kw(curve) * fitted.gear_efficiency
        return curve.effective_power_kw * (1 + fitted.margin) / delivered

    def is_idling(self, curve: ResistanceCurve) -> np.ndarray:
        """Whether each speed takes so little power that a rated fuel consumption is no guide."""
        return self.brake_kw(curve) < _IDLING_LOAD * self.shafts * (self.rating_kw or 0)

    @property
    def usable_kw(self) -> float | None:
        """On one shaft. A jet that is rated below its engine limits it."""
        return self.rating_kw and min(self.rating_kw, self.jet.power_kw if self.jet else np.inf)

    def engine_load(self, effective_power_kw: np.ndarray, speed_kn: np.ndarray) -> np.ndarray:
        """The share of the engines' capacity that each speed takes; NaN with no engine."""
        if isinstance(self.drive, PropellerDrive):
            return self.drive.engine_load(effective_power_kw, speed_kn)
        usable_kw = self.shafts * (self.usable_kw or np.nan)
        return self.drive.brake_power_kw(effective_power_kw, speed_kn) / usable_kw


def plant_of(
    boat: Boat,
    spec: PoweringSpec,
    design: ResistanceCurve,
    curve_at: Callable[[np.ndarray], ResistanceCurve],
) -> Plant:
    """The boat's plant. `design` is its resistance at the design speed, and `curve_at` at any."""
    engines = sorted(catalogue(spec.engines, boat.path), key=lambda engine: engine.power_kw)
    largest = engines[-1].power_kw if engines else None
    if spec.propeller:
        on_the_way = curve_at(speeds_below(design.speed_kn[0]))
        drive, engine = _with_propeller(boat, spec, design, on_the_way, engines)
        rating = spec.installed_kw or (engine.power_kw if engine else None)
        return Plant(drive, spec.shafts, rating, largest, engine)
    flat, jets = drive_of(spec), catalogue(spec.jets, boat.path)
    each = flat.brake_power_kw(design.effective_power_kw, design.speed_kn)[0] / spec.shafts
    engine = None if spec.installed_kw else smallest_rated(engines, each)
    rating = spec.installed_kw or (engine.power_kw if engine else None)
    largest_jet = max((jet.power_kw for jet in jets), default=None)
    return Plant(
        flat, spec.shafts, rating, largest, engine, smallest_rated(jets, each), largest_jet
    )


def _with_propeller(
    boat: Boat,
    spec: PoweringSpec,
    design: ResistanceCurve,
    on_the_way: ResistanceCurve,
    engines: list[MachineSpec],
) -> tuple[PropellerDrive, MachineSpec | None]:
    """Each engine needs its own propeller, so they are tried from the smallest up."""
    for key in ("efficiency", "jets"):
        if getattr(spec, key):
            warn(f"powering.{key} is left out, as the propeller is worked out. Remove one of them.")
    speed, density = float(design.speed_kn[0]), boat.spec.water_density_kg_m3
    afterbody, hump = Afterbody.of(boat.particulars, speed, density), hump_of(on_the_way)
    if spec.installed_kw:
        return fit_propeller(spec, spec.installed_kw, afterbody, hump), None
    if not engines:
        raise MissingDataError(
            f"{boat.source}: [powering]: a propeller is matched to an engine. Set "
            "powering.installed_kw, or give a catalogue of engines."
        )
    for engine in engines:
        # No propeller gives out more than it takes in.
        if engine is not engines[-1] and spec.shafts * engine.power_kw < design.effective_power_kw:
            continue
        drive = fit_propeller(spec, engine.power_kw, afterbody, hump)
        at_speed, before = (
            drive.engine_load(at.effective_power_kw, at.speed_kn) for at in (design, on_the_way)
        )
        if at_speed[0] <= 1 and not (before > 1).any():
            return drive, engine
    return drive, None
