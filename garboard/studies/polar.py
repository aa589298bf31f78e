"""Speed under sail, against the true wind's speed and angle."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from garboard.boat.boat import Boat
from garboard.boat.registry import study
from garboard.boat.sailing import lacks_sails, rig_of, yacht_of
from garboard.core.files import write_text
from garboard.core.libraries import matplotlib
from garboard.core.results import Document, Figure, Result, Table
from garboard.errors import InputError, LimitError, MissingDataError, warn
from garboard.hydro.sailing.polar import Polar, solve_polar
from garboard.hydro.sailing.validity import flags_of
from garboard.studies.resistance import method_notes

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

WINDS_KN = 6, 8, 10, 12, 14, 16, 20
ANGLES_DEG = 35, 40, 45, 52, 60, 75, 90, 110, 120, 135, 150, 165, 180
_WIND_LIMITS_KN = 1, 60
_MAX_WINDS, _MAX_POINTS = 100, 10_000
_STALLS = "cannot sail"  # no trim of the sails drives the boat on that course
_ABOUT = (
    "Hazen's model with the Offshore Racing Congress's sail coefficients, in flat water. The wind "
    "is the true one at 10 m, and its angle is to the track through the water. It was compared "
    "with ORC certificates, which are another program's predictions, and not with boats under "
    "sail. Its VMG to windward was about 4 % under theirs."
)


@study("Sailing polar", order=320, lacks=lacks_sails)
def polar(
    boat: Boat,
    *,
    winds: Sequence[float] | None = None,
    angles: Sequence[float] | None = None,
    condition: str | None = None,
) -> Result:
    """Speed and heel under sail, the best VMG, and the .pol table for routing programs.

    Parameters
    ----------
    winds
        True wind speeds at 10 m, in knots. Default: 6 to 20.
    angles
        True wind angles, in degrees from the bow. Default: 35 to 180.
    condition
        Default: the heaviest.
    """
    if reason := lacks_sails(boat):
        raise MissingDataError(f"{boat.source}: {reason}")
    wind_kn = _within("winds", WINDS_KN if winds is None else winds, *_WIND_LIMITS_KN, " kn")
    angle_deg = _within("angles", ANGLES_DEG if angles is None else angles, 0, 180, "°")
    if len(wind_kn) > _MAX_WINDS or len(wind_kn) * len(angle_deg) > _MAX_POINTS:
        raise LimitError(
            f"--winds and --angles: the limit is {_MAX_WINDS} winds and {_MAX_POINTS:,} points. "
            "Use larger steps."
        )
    yacht, methods, method = yacht_of(boat, condition)
    found = solve_polar(yacht, rig_of(boat, methods.particulars), wind_kn, angle_deg)
    flags, trim = flags_of(found, methods, method), found.trim
    sailing = found.speed_kn > 0
    in_range = np.array([[not own for own in row] for row in flags])
    _warn_of_flags(flags, sailing)
    points = {
        "speed_kn": found.speed_kn,
        "heel_deg": trim.heel_deg,
        "vmg_kn": found.speed_kn * np.cos(np.radians(angle_deg)),
        "sail": np.where(sailing, np.where(trim.with_spinnaker, "spinnaker", "jib"), ""),
        "flat": np.where(sailing, trim.flat, np.nan),
        "reef": np.where(sailing, trim.reef, np.nan),
    }
    best = {
        f"{course}_{key}": values
        for course, each in (("beat", found.beat), ("run", found.run))
        for key, values in vars(each).items()
    }
    by_wind = {f"In {wind:g} kn": row for wind, row in zip(wind_kn, found.speed_kn, strict=True)}
    listed = {
        "wind_kn": np.repeat(wind_kn, len(angle_deg)),
        "angle_deg": np.tile(angle_deg, len(wind_kn)),
        **{key: values.ravel() for key, values in points.items()},
        "out_of_range": ["; ".join(own) for row in flags for own in row],
    }
    pol = Document("polar.pol", "Polar table", lambda path: write_text(path, found.as_pol()))
    return Result(
        summary=_summary(found),
        values={
            "wind_kn": wind_kn,
            "angle_deg": angle_deg,
            **points,
            **best,
            "in_range": in_range,
            "flags": flags,
        },
        tables=[
            Table(
                "speeds",
                "Boat speed in knots",
                {"angle_deg": angle_deg, **by_wind},
                why_empty=_STALLS,
            ),
            Table("vmg", "Best VMG", {"wind_kn": wind_kn, **best}, why_empty=_STALLS),
            Table("points", "Heel and trim", listed).explained(
                lambda key, _: "no" if key == "out_of_range" else _STALLS
            ),
        ],
        figures=[Figure("polar", "Speed polar", partial(_plot, found, in_range), (6.0, 7.0))],
        documents=[pol],
        notes=[_ABOUT, *method_notes([method])],
    )


def _within(name: str, values: Sequence[float], low: float, high: float, unit: str) -> np.ndarray:
    found = np.asarray(values, dtype=float).ravel()
    wrong = found[~((found >= low) & (found <= high))]
    if len(wrong) or not len(found):
        cause = f"{wrong[0]:g}{unit} cannot be used" if len(wrong) else "there are none"
        raise InputError(f"--{name}: {cause}. Give {low:g} to {high:g}{unit}.")
    return found


def _warn_of_flags(flags: list[list[list[str]]], sailing: np.ndarray) -> None:
    """Two flags are no cause for a warning: head to wind, and so slow that all is friction."""
    grave = (
        [flag for flag in flags[i][j] if not flag.startswith("Fn below")]
        for i, j in np.argwhere(sailing)
    )
    if flagged := list(filter(None, grave)):
        reasons = "; ".join(dict.fromkeys(flag for own in flagged for flag in own))
        warn(
            f"The polar is outside its methods' range at {len(flagged)} of {sailing.size} points: "
            f"{reasons}. Take those speeds as rough."
        )


def _summary(found: Polar) -> str:
    if not found.speed_kn.any():
        return "The boat cannot sail at any of these winds and angles."
    wind, angle = np.unravel_index(found.speed_kn.argmax(), found.speed_kn.shape)
    words = (
        f"In {found.wind_kn[wind]:g} kn of wind, the boat is fastest at "
        f"{found.angle_deg[angle]:g}°, with {found.speed_kn[wind, angle]:.1f} kn."
    )
    if np.isnan(vmg := found.beat.vmg_kn[wind]):
        return f"{words} It cannot go to windward in that wind."
    return f"{words} It makes good {vmg:.1f} kn to windward, at {found.beat.angle_deg[wind]:.0f}°."


def _plot(found: Polar, in_range: np.ndarray, canvas: Canvas) -> None:
    axes = canvas.add_subplot(projection="polar", theta_offset=np.pi / 2, theta_direction=-1)
    order = found.angle_deg.argsort()
    angles, count = np.radians(found.angle_deg[order]), len(found.wind_kn)
    for i, wind in enumerate(found.wind_kn):
        speeds = np.where(found.speed_kn[i] > 0, found.speed_kn[i], np.nan)[order]
        colour = matplotlib.colormaps["viridis"](0.9 * i / max(count - 1, 1))
        axes.plot(angles, speeds, "--o", c=colour, mfc="white", ms=3.5, lw=0.8)
        sound = np.where(in_range[i][order], speeds, np.nan)
        axes.plot(angles, sound, "-o", c=colour, ms=3.5, label=f"{wind:g} kn")
    for best, name in ((found.beat, "best VMG"), (found.run, None)):
        axes.plot(np.radians(best.angle_deg), best.speed_kn, "x", c="#222222", ms=5, label=name)
    axes.set(xlim=(0, np.pi), ylim=(0, None))
    flagged = ((found.speed_kn > 0) & ~in_range).any()
    open_markers = "\nOpen markers are out of range" if flagged else ""
    axes.set_title(f"Boat speed (kn) against true wind angle{open_markers}", fontsize="medium")
    axes.legend(title="True wind", loc="center left", bbox_to_anchor=(-0.1, 0.5))
