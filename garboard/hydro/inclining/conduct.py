"""Whether an inclining experiment was a good one, by the practice of the IS Code 2008, annex 1."""

from collections.abc import Iterator

import numpy as np

from garboard.core.checks import Check
from garboard.core.phrases import listed
from garboard.geometry.hull import Hull
from garboard.hydro.criteria.contradictions import lowest_g_z_m
from garboard.hydro.inclining.lightship import Experiment
from garboard.hydro.inclining.spec import IncliningSpec

_EDITION = "IS Code 2008, annex 1"
_HEELS_DEG, _MOVEMENTS, _PENDULUMS, _STATIONS, _DEFLECTION_M = (1.0, 4.0), 8, 2, 5, 0.15
# Garboard's own limits. A freeboard further from the plane than this is misread, or the hull is
# not as drawn. Pendulums of the right length agree better than this, and so do points on a line.
_FREEBOARD_MISS_M, _PENDULUM_SHARE, _SCATTER_SHARE = 0.015, 0.02, 0.03
_GREATEST_TRAVEL = 1.5  # of the beam: a weight may hang over each side


def conduct_checks(
    spec: IncliningSpec, found: Experiment, hull: Hull, sailing: bool
) -> list[Check]:
    """The checks of the readings, of what they give against the hull, and of the procedure."""
    return [*_readings(spec, found), *_fit(spec, found, hull, sailing), *_procedure(spec, found)]


def _fit(spec: IncliningSpec, found: Experiment, hull: Hull, sailing: bool) -> Iterator[Check]:
    """A slip of units that is made throughout leaves the line straight, so only these show it."""
    (x, y, z), (low, high) = found.lightship.at_m, hull.mesh.bounds
    lowest = min(z, found.cog_m[2])
    yield Check.holds(
        "G lies within the boat",
        bool(
            low[0] < x < high[0] and low[1] < y < high[1] and lowest >= lowest_g_z_m(hull, sailing)
        ),
        advice="Give the pendulums, the shifts and the places of the items in metres. If a ballast "
        'keel is not drawn, set craft = "sail".',
        edition="Garboard",
    )
    if not sailing:  # a yacht's weights may hang from poles
        yield Check.at_most(
            "The shifts fit across the boat",
            max(abs(shift.distance_m) for shift in spec.shifts),
            _GREATEST_TRAVEL * hull.beam_hull_m,
            unit="m",
            advice="Give distance_m in metres.",
            edition="Garboard",
        )


def _readings(spec: IncliningSpec, found: Experiment) -> Iterator[Check]:
    readings = found.readings
    bad = [
        f"pendulum {pendulum + 1} {f'after shift {step}' if step else 'at the start'} "
        f"({1000 * readings.misses_m[step, pendulum]:+.0f} mm)"
        for step, pendulum in np.argwhere(~readings.good).tolist()
    ]
    yield Check.holds(
        "Every reading lies on the line",
        not bad,
        note=f"Off it, and left out: {listed(bad)}." if bad else "",
        advice="Correct or repeat it. Look for a gust, a taut line, or someone who moved.",
        edition="Garboard",
    )
    swing = float(np.abs(readings.tangents * spec.pendulums_m).max())
    yield Check.at_most(
        "Scatter about the line",
        100 * float(np.sqrt(np.mean(readings.misses_m[readings.good] ** 2))) / swing,
        100 * _SCATTER_SHARE,
        unit="%",
        note="Of the greatest deflection.",
        advice="Look for loose liquid, wind, or the boat touching the bottom or the quay.",
        edition="Garboard",
    )
    if len(found.pendulum_gms_m) > 1:
        gms, errors = np.array(found.pendulum_gms_m).T
        yield Check.at_most(
            "The pendulums agree",
            float(np.ptp(gms)),
            max(_PENDULUM_SHARE * found.gm_m, 3 * float(np.hypot(*np.sort(errors)[-2:]))),
            unit="m",
            note=f"GM by each: {', '.join(f'{gm:.3f}' for gm in gms)} m.",
            advice="Measure their lengths again, from pivot to batten.",
            edition="Garboard",
        )
    misses = np.abs(found.waterline.residuals_m)
    station, side = np.argwhere(misses == misses.max())[0].tolist()
    yield Check.at_most(
        "The freeboards lie in a plane",
        float(misses.max()),
        _FREEBOARD_MISS_M,
        unit="m",
        note=f"Worst: {('port', 'starboard')[side]} at x = {spec.freeboards[station].x_m:g} m.",
        advice="Read it again. If the sheer is not as drawn, give z_m.",
        edition="Garboard",
    )
    yield Check.at_least(
        "The test weights are taken off",
        sum(item.mass_kg * item.count for item in spec.remove or ()),
        max(shift.mass_kg for shift in spec.shifts),
        unit="kg",
        advice="List them under inclining.remove, where they stood at the start.",
        edition="Garboard",
    )


def _procedure(spec: IncliningSpec, found: Experiment) -> Iterator[Check]:
    # By the line, so that one bad reading is not also a fault of the procedure.
    tangents = found.line.slope * found.readings.moments_kg_m
    port, starboard = np.degrees(np.arctan([-tangents.min(), tangents.max()])).tolist()
    swings = min(-tangents.min(), tangents.max()) * np.array(spec.pendulums_m)
    least = {
        "Heel to each side": (min(port, starboard), _HEELS_DEG[0], "°", "Shift more weight."),
        "Deflection to each side": (
            float(swings.min()),
            _DEFLECTION_M,
            "m",
            "Use longer pendulums.",
        ),
        "Weight movements": (len(spec.shifts), _MOVEMENTS, "", "Make more."),
        "Pendulums": (len(spec.pendulums_m), _PENDULUMS, "", "Rig another."),
        "Freeboards on each side": (len(spec.freeboards), _STATIONS, "", "Read more."),
    }
    for name, (actual, required, unit, advice) in least.items():
        yield Check.at_least(name, actual, required, unit=unit, advice=advice, edition=_EDITION)
    yield Check.at_most(
        "Greatest heel",
        max(port, starboard),
        _HEELS_DEG[1],
        unit="°",
        advice="Shift less weight.",
        edition=_EDITION,
    )
