"""Resistance against speed."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import cycle
from typing import TYPE_CHECKING, Any

import numpy as np

from garboard.boat.boat import Boat
from garboard.boat.registry import study
from garboard.boat.resistance import lacks_particulars, methods_of, usual_speeds
from garboard.core.checks import Check
from garboard.core.results import Figure, Result, Table
from garboard.core.units import label
from garboard.errors import InputError, LimitError, warn
from garboard.hydro.particulars import Particulars, find_particulars
from garboard.hydro.resistance.additions import PORPOISING_DEADRISE_DEG
from garboard.hydro.resistance.catalogue import METHODS, PLANING
from garboard.hydro.resistance.curve import (
    NO_SOLUTION,
    ResistanceCurve,
    checked_speeds,
    require_positive,
)
from garboard.hydro.resistance.methods import ResistanceMethods
from garboard.hydro.resistance.spec import MAX_SPEEDS, Method
from garboard.studies import afloat

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas

_BLEND = (
    "Where two methods meet, the gap between them is spread over the speeds beside it, as the part "
    '"blend".'
)
_OTHER_STYLES = ":^", "-.s", "--v", ":D"
_BAND = (
    "The band is where the true resistance lies if the method errs as it did against towing tanks. "
    "Out of range it is twice as wide, and is no bound."
)


@study("Resistance", order=300, lacks=lacks_particulars)
def resistance(
    boat: Boat,
    *,
    method: Method | None = None,
    speeds: Sequence[float] | None = None,
    heel: float | None = None,
    mass: float | None = None,
    cog: afloat.Cog | None = None,
    draft: float | None = None,
    condition: str | None = None,
) -> Result:
    """Resistance and effective power, with each speed's flags and error band.

    Parameters
    ----------
    method
        Default: by the hull and the speed.
    speeds
        In knots.
    heel
        In degrees, for the Delft methods.
    mass
        In kg, in place of the boat file's load. With no centre given, a hull floats level.
    cog
        x, y and z of the centre of gravity, in m, with --mass.
    draft
        In m above the baseline, in place of any load.
    condition
        Default: the heaviest.
    """
    methods = methods_of(boat, _particulars(boat, mass, cog, draft, condition))
    if heel is not None:
        methods = methods.with_spec(methods.spec.model_copy(update={"heel_deg": heel}))
    speeds_kn = checked_speeds(usual_speeds(boat, methods) if speeds is None else speeds)
    if len(speeds_kn) > MAX_SPEEDS:
        raise LimitError(f"--speeds: the limit is {MAX_SPEEDS:,} speeds. Use a larger step.")
    method = method or methods.spec.method
    names, reason = ([method] * len(speeds_kn), "") if method else methods.choose(speeds_kn)
    used = list(dict.fromkeys(names))
    curve = methods.curve(method, speeds_kn)
    methods.account_for_options(used)
    # Few methods cover a whole curve. Speeds that nobody asked for are no cause for a warning.
    design_kn, asked = boat.spec.speed_kn, speeds is not None or methods.spec.speeds_kn
    sound = not asked and design_kn and methods.curve(method, [design_kn]).in_range[0]
    if not sound:
        warn_of_flags(curve)
    beside = {"savitsky": methods.curve("savitsky", speeds_kn)} if method == "royce" else {}
    lead = {
        "speed_kn": speeds_kn,
        "resistance_n": curve.resistance_n,
        "effective_power_kw": curve.effective_power_kw,
        **{key: curve.details[key] for key in ("trim_deg",) if key in curve.details},
        **{f"savitsky_{k}": getattr(c, k) for c in beside.values() for k in ("resistance_n",)},
    }
    at_speed, checks = _at_design_speed(boat, methods, method)
    inputs = [
        {"quantity": label(key), "value": value, "source": source}
        for key, (value, source) in methods.boat.used.items()
    ]
    titles = ", then ".join(METHODS[name].title for name in used)
    band = dict(zip(("resistance_low_n", "resistance_high_n"), curve.band_n, strict=True))
    details = {key: values for key, values in curve.details.items() if key not in band}
    remarks = ["; ".join(flags) for flags in curve.flags]

    def why_empty(key: str, row: int) -> str:
        if key == "out_of_range":
            return "no"
        solved = np.isfinite(curve.resistance_n[row]) and not key.startswith("savitsky")
        return "not used" if solved else "no solution"

    return Result(
        summary=f"By {titles}{f', as {reason}' if reason else ''}.{at_speed}",
        values={
            "method": method or ", ".join(used),
            **lead,
            **curve.parts,
            **curve.details,
            "methods": list(names),
            "in_range": curve.in_range,
            "flags": curve.flags,
            "inputs": {key: value for key, (value, _) in methods.boat.used.items()},
        },
        tables=[
            Table(
                "curve", "Resistance", {**lead, **band, "method": names, "out_of_range": remarks}
            ).explained(why_empty),
            Table.from_rows("inputs", "Inputs", inputs, "Any can be typed under [particulars]."),
            Table("parts", "Components", {"speed_kn": speeds_kn, **curve.parts}, "", why_empty),
            Table(
                "details", "Intermediate figures", {"speed_kn": speeds_kn, **details}, "", why_empty
            ),
        ],
        figures=[
            Figure(
                "curve",
                "Resistance and its parts",
                partial(_plot, methods, curve, names, beside),
                (8.5, 3.8),
            )
        ],
        checks=checks,
        notes=[*filter(None, [flags_in_words(curve) if sound else ""]), *method_notes(used)]
        + [_BLEND] * ("blend_n" in curve.parts)
        + [_BAND],
    )


def _particulars(
    boat: Boat,
    mass: float | None,
    cog: afloat.Cog | None,
    draft: float | None,
    condition: str | None,
) -> Particulars:
    if [mass, draft, condition].count(None) < 2:
        raise InputError("--mass, --draft and --condition each set the load. Give one of them.")
    if cog is not None and mass is None:
        raise InputError("--cog is the centre of a mass. Give --mass too.")
    require_positive(mass=mass, draft=draft)
    if (mass, draft, condition) == (None, None, None):
        return boat.particulars
    changes = {"particulars.mass_kg": mass}
    if cog is not None:
        centre = boat.hull.centreline_y_m if boat.has_hull else 0.0
        if not abs(cog[1] - centre) < 0.01:
            warn(
                "The methods take the boat upright, so the y of its centre of gravity is left out."
            )
        changes |= {"particulars.lcg_m": cog[0], "particulars.vcg_m": cog[2]}
    typed = boat.changed(changes).spec.particulars
    load, hull = (
        boat.condition(condition) if condition else None,
        boat.hull if boat.has_hull else None,
    )
    return find_particulars(typed, hull, load, boat.spec.water_density_kg_m3, level_draft_m=draft)


def method_notes(names: Iterable[str]) -> list[str]:
    """The source and the known error of each method named."""
    entries = [METHODS[name] for name in dict.fromkeys(names)]
    return [
        f"{entry.about} Against towing tanks it erred by {entry.error_pct[0]:+g} to "
        f"{entry.error_pct[1]:+g} %."
        for entry in entries
    ]


def warn_of_flags(curve: ResistanceCurve) -> None:
    """Warn of the speeds at which the method is outside its range, and why."""
    if words := flags_in_words(curve):
        warn(words)


def flags_in_words(curve: ResistanceCurve) -> str:
    """The speeds at which the method is outside its range, and why; or ""."""
    flags = curve.flags
    if flagged := [speed for speed, own in zip(curve.speed_kn, flags, strict=True) if own]:
        reasons = list(dict.fromkeys(flag for own in flags for flag in own))
        where = ", ".join(f"{speed:.4g}" for speed in flagged)
        where = where if len(flagged) < 6 else f"{min(flagged):.4g} to {max(flagged):.4g}"
        return (
            f"The resistance method is outside its range at {len(flagged)} of {len(flags)} speeds "
            f"({where} kn): {'; '.join(reasons)}."
        )
    return ""


def _at_design_speed(
    boat: Boat, methods: ResistanceMethods, method: str | None
) -> tuple[str, list[Check]]:
    if (speed := boat.spec.speed_kn) is None:
        return "", []
    curve = methods.curve(method, [speed])
    force, caveat = (
        curve.resistance_n[0],
        "" if curve.in_range[0] else ", outside the method's range",
    )
    words = (
        f" At {speed:g} kn: {force / 1000:.3g} kN and {curve.effective_power_kw[0]:.4g} kW{caveat}."
    )
    if np.isnan(force):
        return f" There is no solution at {speed:g} kn.", []
    if (used := method or methods.choose(np.array([speed]))[0][0]) not in PLANING:
        return words, []
    if used == "royce":  # whose trim is lower, and would pass a chart that was drawn for Savitsky's
        curve = methods.curve("savitsky", [speed])
    trim, limit = curve["trim_deg"][0], curve["porpoising_trim_deg"][0]
    name = f"Porpoising at {speed:g} kn"
    more: dict[str, Any] = {"unit": "°", "edition": "Savitsky 1964"}
    if np.isnan(limit):
        reason = (
            "The lift coefficient is off Savitsky's chart: the boat is too fast or too slow for "
            "its weight and beam. The table of intermediate figures has the limiting trim at the "
            "speeds that the chart covers."
        )
        return words, [Check.not_assessed(name, reason, **more)]
    if trim > limit and methods.boat.planing_hull.deadrise_deg > PORPOISING_DEADRISE_DEG:
        reason = "The trim is above the limit for 20° of deadrise, where the chart ends."
        return words, [Check.not_assessed(name, reason, actual=float(trim), **more)]
    note = f"By Savitsky's trim. {range_note(curve, 0)}".strip()
    if trim <= limit and not curve.in_range[0]:
        return words, [Check.not_assessed(name, note, actual=float(trim), **more)]
    advice = "Move G forward, or fit flaps."
    return words, [Check.at_most(name, trim, limit, note=note, advice=advice, **more)]


def range_note(curve: ResistanceCurve, index: int) -> str:
    """Why the method is outside its range at one speed of a curve, or ""."""
    flags = "; ".join(curve.flags[index])
    return flags and f"The resistance method is outside its range: {flags}."


def plot_flagged(axes: Axes, curve: ResistanceCurve, values: np.ndarray, name: str) -> None:
    """Plot values against speed: dashed, with open markers, where the method is out of range."""
    order = curve.speed_kn.argsort()
    speeds, values, sound = curve.speed_kn[order], values[order], curve.in_range[order]
    (line,) = axes.plot(speeds, values, "--o", mfc="white", ms=4, lw=1)
    axes.plot(speeds, np.where(sound, values, np.nan), "-o", ms=4, c=line.get_color(), label=name)
    if not sound.all() or not axes.get_xlabel():
        axes.set_xlabel("Speed (kn)" + ("" if sound.all() else "; open markers are out of range"))


def plot_band(axes: Axes, speeds_kn: np.ndarray, low: np.ndarray, high: np.ndarray) -> None:
    """Shade an error band against speed."""
    order = speeds_kn.argsort()
    shading: dict[str, Any] = {"color": "#888888", "alpha": 0.18, "lw": 0, "label": "error band"}
    axes.fill_between(speeds_kn[order], low[order], high[order], **shading)


def _plot(
    methods: ResistanceMethods,
    curve: ResistanceCurve,
    names: Sequence[str],
    beside: dict[str, ResistanceCurve],
    canvas: Canvas,
) -> None:
    total, right = canvas.subplots(1, 2, sharex=True)
    order, unsolved = curve.speed_kn.argsort(), np.isnan(curve.resistance_n)
    speeds = curve.speed_kn[order]
    plot_band(total, curve.speed_kn, *(force / 1000 for force in curve.band_n))
    total.plot(speeds, curve.resistance_n[order] / 1000, c="#888888", lw=0.6)
    for name in dict.fromkeys(names):
        own = np.where(np.array(names) == name, curve.resistance_n / 1000, np.nan)
        plot_flagged(total, curve, own, "royce (reconstructed)" if name == "royce" else name)
    for name, each in beside.items():
        plot_flagged(total, each, each.resistance_n / 1000, name)
    others = methods.others_in_range(speeds, [names[index] for index in order])
    for name, style in zip([name for name in others if name not in beside], cycle(_OTHER_STYLES)):
        total.plot(speeds, others[name] / 1000, style, c="#333333", lw=0.8, ms=3, label=name)
    if unsolved.any():
        at = curve.speed_kn[unsolved]
        total.plot(at, 0 * at, "x", c="#555555", ms=5, clip_on=False, label=NO_SOLUTION)
    for index, (key, part) in enumerate(curve.parts.items()):
        style = "-" if index < 5 else "--"  # the colours soon repeat
        shown = np.where((part != 0) & ~unsolved, part / 1000, np.nan)[order]
        right.plot(speeds, shown, style, label=label(key)[:-4])
    total.set(ylabel="Resistance (kN)", ylim=(0, None))
    right.set(xlabel="Speed (kn)", ylabel="Components (kN)")
    total.legend()
    right.legend()
