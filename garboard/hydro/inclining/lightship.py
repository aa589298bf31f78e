"""The lightship's mass and centre from an inclining experiment.

The mass and B come from the measured waterplane. GM is w d / (W tan φ), from the slope of the line.
KM changes as a small boat heels, most of all with a chine near the water, so KG is not taken as
KM − GM: it is the KG at which the hull's own righting levers balance the test moments.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from garboard.errors import InputError, assume, suggest
from garboard.geometry.hull import Hull
from garboard.hydro.flotation import Flotation
from garboard.hydro.inclining import line, waterline
from garboard.hydro.inclining.spec import IncliningSpec
from garboard.hydro.loads import Item, Liquid, Loading, Tank
from garboard.hydro.spec import ItemSpec

# Standard errors of what is not read more than once: a hydrometer, weighed test weights times their
# measured travel, and an item of the survey, which is often estimated.
_DENSITY_KG_M3, _MOMENT_SHARE, _ITEM_SHARE, _ITEM_PLACE_M = 1.0, 0.005, 0.02, 0.03
_COVERAGE = 2.0  # standard errors, for about 95 %
_GREATEST_TILT_DEG = 10.0


class Readings(NamedTuple):
    """Arrays of (step, pendulum). Step 0 is the start, and `moments_kg_m` has one for each step."""

    moments_kg_m: np.ndarray
    tangents: np.ndarray
    good: np.ndarray
    misses_m: np.ndarray


@dataclass(frozen=True, kw_only=True, eq=False)
class Experiment:
    """What an inclining experiment shows.

    `mass_kg`, `cog_m`, `gm_m` and `km_m` are as inclined, with GM as measured, so with its free
    surface. `km_change_m` is what the change of KM with heel adds to KG. Each `uncertainty` is two
    standard errors. `pendulum_gms_m` is the GM by each pendulum alone, and its standard error.
    """

    waterline: waterline.Waterline
    readings: Readings
    line: line.Line
    heel_deg: float
    trim_deg: float
    mass_kg: float
    cog_m: np.ndarray
    gm_m: float
    gm_uncertainty_m: float
    km_m: float
    km_change_m: float
    free_surface_m: float
    pendulum_gms_m: Sequence[tuple[float, float]]
    changes: Sequence[Item]
    lightship: Item
    mass_uncertainty_kg: float
    cog_uncertainty_m: np.ndarray


class _Inclined(NamedTuple):
    """The boat as inclined, for one waterplane and density."""

    mass_kg: float
    cog_m: np.ndarray
    km_z_m: float
    kg_error_m: float
    misses_m: np.ndarray
    good: np.ndarray


def _items(specs: Sequence[ItemSpec] | None, sign: int) -> list[Item]:
    return [
        Item(i.name, sign * i.mass_kg * i.count, i.at_m, free_surface_kg_m=i.free_surface_kg_m)
        for i in specs or ()
    ]


def _liquids(spec: IncliningSpec, tanks: Mapping[str, Tank]) -> list[Liquid]:
    for name in spec.tanks.keys() - tanks.keys():
        raise InputError(f'inclining.tanks: there is no tank "{name}". {suggest(name, tanks)}')
    if empty := [name for name in tanks if name not in spec.tanks]:
        assume(f"Empty in the experiment: {', '.join(empty)} (inclining.tanks).")
    return [tanks[name].filled(fill) for name, fill in spec.tanks.items() if fill > 1e-6]


class _Analysis:
    """The readings, and the boat that they give for any waterplane and density."""

    def __init__(self, hull: Hull, spec: IncliningSpec, free_surface_kg_m: float) -> None:
        self.hull, self.free_surface_kg_m = hull, free_surface_kg_m
        self.lengths_m = np.array(spec.pendulums_m)
        deflections = [np.zeros(len(self.lengths_m)), *(s.deflections_m for s in spec.shifts)]
        self.tangents = np.array(deflections) / self.lengths_m
        self.errors = np.broadcast_to(line.READING_M / self.lengths_m, self.tangents.shape)
        self.moments_kg_m = np.cumsum([0, *(s.mass_kg * s.distance_m for s in spec.shifts)])
        self.moments = np.broadcast_to(self.moments_kg_m[:, None], self.tangents.shape)
        if (
            not np.ptp(self.moments_kg_m)
            or self.slope(np.full(self.tangents.shape, True)).slope <= 0
        ):
            raise InputError(
                "inclining.shifts: the boat does not heel towards the weights. Give distance_m and "
                "deflections_m both positive to starboard, and each deflection from the start."
            )

    def slope(self, chosen: np.ndarray) -> line.Line:
        """tan φ against the moment."""
        return line.fit_line(self.moments[chosen], self.tangents[chosen], self.errors[chosen])

    def inclined(
        self, plane: np.ndarray, density: float, good: np.ndarray | None = None
    ) -> _Inclined:
        """Without `good`, the bad readings are found too."""
        hull, (up, offset) = self.hull, waterline.normal_and_offset(plane)
        cut = hull.tree.cut(up, offset)
        if not 1e-6 < cut.volume / hull.volume_m3 < 0.999 or up[2] < np.cos(
            np.radians(_GREATEST_TILT_DEG)
        ):
            raise InputError(
                "inclining.freeboards: they give no waterline at which the hull could float. Give "
                "them in metres, down from the sheer or from z_m."
            )
        mass, heels = density * cut.volume, np.arctan2(up[1], up[2]) + np.arctan(self.tangents)
        metacentre = cut.centroid + cut.inertia_t / cut.volume * up
        gm = 1 / (mass * self.slope(np.full(heels.shape, True) if good is None else good).slope)
        trial = metacentre - gm * up
        afloat = Flotation(hull, Loading.point(mass, trial.tolist()), density)
        righting = afloat.curve(np.degrees(heels).ravel()).gz_m.reshape(heels.shape)
        # With G higher than the trial by dz and to port by dy, this equals dz tan φ − dy.
        spare, tangents = righting / np.cos(heels) - self.moments / mass, np.tan(heels)
        if not np.isfinite(spare).all():
            raise InputError(
                "inclining: the hull finds no trim at these heels. Check the readings."
            )
        if good is None:
            # A curve that the hull's own form explains is no fault of the readings.
            off_trial = (spare / gm).ravel()
            good = line.good_readings(self.moments.ravel(), off_trial, self.errors.ravel())
            good = good.reshape(heels.shape)
        fit = line.fit_line(tangents[good], spare[good], gm * self.errors[good])
        misses = (spare - fit.slope * tangents - fit.intercept) / gm * self.lengths_m
        rise = fit.slope - self.free_surface_kg_m / mass
        cog = trial + np.array([rise * up[0] / up[2], -fit.intercept, rise])
        return _Inclined(mass, cog, float(metacentre[2]), fit.slope_error, misses, good)


def analyse(
    hull: Hull, spec: IncliningSpec, tanks: Mapping[str, Tank], density_kg_m3: float
) -> Experiment:
    """Work up the experiment, leaving out its bad readings.

    `density_kg_m3` stands in if the water's was not measured.
    """
    if spec.water_density_kg_m3 is None:
        assume(f"The water weighed {density_kg_m3:g} kg/m³ (inclining.water_density_kg_m3).")
    if spec.add is None:
        assume("The boat was complete (inclining.add).")
    density, liquids = spec.water_density_kg_m3 or density_kg_m3, _liquids(spec, tanks)
    removed = [
        Item(q.name, -q.mass_kg, q.at_m, free_surface_kg_m=q.free_surface_kg_m) for q in liquids
    ]
    removed += _items(spec.remove, -1)
    changes, free_surface = removed + _items(spec.add, 1), sum(i.free_surface_kg_m for i in removed)
    analysis, water = (
        _Analysis(hull, spec, free_surface),
        waterline.fit_waterline(hull, spec.freeboards),
    )
    good = analysis.inclined(water.plane, density).good
    found = analysis.inclined(water.plane, density, good)

    def light(mass_kg: float, cog_m: np.ndarray) -> np.ndarray:
        """The lightship's mass, then its centre."""
        mass = mass_kg + sum(item.mass_kg for item in changes)
        if mass <= 0:
            raise InputError(
                f"inclining.remove: it takes away more than the {mass_kg:,.0f} kg that the "
                "freeboards show. Check both."
            )
        return np.r_[
            mass, (mass_kg * cog_m + sum(i.mass_kg * np.array(i.at_m) for i in changes)) / mass
        ]

    best, fit = light(found.mass_kg, found.cog_m), analysis.slope(good)
    gm = 1 / (found.mass_kg * fit.slope)
    # Each independent error is followed through in turn, and their effects added as squares.
    varied = [analysis.inclined(water.plane + step, density, good) for step in water.errors.T]
    varied.append(analysis.inclined(water.plane, density + _DENSITY_KG_M3, good))
    effects = [light(each.mass_kg, each.cog_m) - best for each in varied]
    rise = float(np.hypot(found.kg_error_m, _MOMENT_SHARE * gm))
    effects.append(light(found.mass_kg, found.cog_m + np.array([0, 0, rise])) - best)
    for item in changes:
        share = item.mass_kg / best[0]
        effects.append(_ITEM_SHARE * np.r_[item.mass_kg, share * (item.at_m - best[1:])])
        effects.append(np.r_[0, np.full(3, share * _ITEM_PLACE_M)])
    spread = _COVERAGE * np.linalg.norm(effects, axis=0)
    shares = [
        fit.slope_error / fit.slope,
        _MOMENT_SHARE,
        *(v.mass_kg / found.mass_kg - 1 for v in varied),
    ]
    up = waterline.normal_and_offset(water.plane)[0]
    x, y, z = best[1:].tolist()
    return Experiment(
        waterline=water,
        readings=Readings(analysis.moments_kg_m, analysis.tangents, good, found.misses_m),
        line=fit,
        heel_deg=float(np.degrees(np.arctan2(up[1], up[2]))),
        trim_deg=float(np.degrees(np.arcsin(up[0]))),
        mass_kg=found.mass_kg,
        cog_m=found.cog_m,
        gm_m=gm,
        gm_uncertainty_m=_COVERAGE * gm * float(np.linalg.norm(shares)),
        km_m=found.km_z_m - hull.baseline_z_m,
        km_change_m=float(found.cog_m[2] - (found.km_z_m - gm - free_surface / found.mass_kg)),
        free_surface_m=free_surface / found.mass_kg,
        pendulum_gms_m=_by_each_pendulum(analysis, good, found.mass_kg),
        changes=changes,
        lightship=Item("lightship", float(best[0]), (x, y, z)),
        mass_uncertainty_kg=float(spread[0]),
        cog_uncertainty_m=spread[1:],
    )


def _by_each_pendulum(
    analysis: _Analysis, good: np.ndarray, mass_kg: float
) -> list[tuple[float, float]]:
    found = []
    for pendulum in np.eye(good.shape[1], dtype=bool):
        # One that is mostly wrong is judged on all of its readings.
        own = (
            good & pendulum
            if good[:, pendulum].mean() > 0.5
            else np.broadcast_to(pendulum, good.shape)
        )
        fit = analysis.slope(own)
        gm = 1 / (mass_kg * fit.slope) if fit.slope else np.inf
        found.append((gm, abs(gm) ** 2 * mass_kg * fit.slope_error))
    return found
