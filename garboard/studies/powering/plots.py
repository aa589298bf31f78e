"""Power, thrust, fuel and range against speed, each with the resistance's error band."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from garboard.hydro.propeller.matching import PropellerDrive
from garboard.hydro.resistance.curve import ResistanceCurve
from garboard.studies.powering.plant import Plant
from garboard.studies.resistance import plot_band, plot_flagged

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_GREY = "#555555"


def power(plant: Plant, curve: ResistanceCurve, canvas: Canvas) -> None:
    """Brake and effective power, against that installed."""
    axes = canvas.subplots()
    plot_band(axes, curve.speed_kn, *plant.brake_band_kw(curve))
    plot_flagged(axes, curve, plant.brake_kw(curve), "brake")
    plot_flagged(axes, curve, curve.effective_power_kw, "effective")
    if plant.rating_kw:
        axes.axhline(plant.rating_kw * plant.shafts, color=_GREY, lw=1, label="installed")
    axes.set(ylabel="Power (kW)", ylim=(0, None))
    axes.legend()


def thrust(drive: PropellerDrive, curve: ResistanceCurve, canvas: Canvas) -> None:
    """Thrust at full throttle against resistance, from the bollard up."""
    axes, scale = canvas.subplots(), (1 + drive.installation.margin) / 1000
    plot_band(axes, curve.speed_kn, *(force * scale for force in curve.band_n))
    plot_flagged(axes, curve, curve.resistance_n * scale, "resistance, with the margin")
    speeds = np.linspace(0, curve.speed_kn.max(), 120)
    net = drive.net_thrust_n(speeds) / 1000
    doubtful = drive.thrust_breaks_down(drive.at_full_throttle(speeds))
    name = "thrust at full throttle, less the deduction"
    (line,) = axes.plot(speeds, np.where(doubtful, np.nan, net), label=name)
    if doubtful.any():
        axes.plot(speeds, net, ":", c=line.get_color(), label="overstated: heavy cavitation")
    axes.set(ylabel="Force (kN)", ylim=(0, None), xlim=(0, None))
    axes.legend()


def fuel(
    curve: ResistanceCurve,
    panels: dict[str, list[np.ndarray]],
    top_speed_kn: float | None,
    canvas: Canvas,
) -> None:
    """One panel for each axis label in `panels`, from its values and their two bounds."""
    row = canvas.subplots(1, len(panels), squeeze=False)[0]
    for axes, (name, (values, *bounds)) in zip(row, panels.items(), strict=True):
        plot_band(axes, curve.speed_kn, *bounds)
        plot_flagged(axes, curve, values, "estimate")
        if top_speed_kn and top_speed_kn < curve.speed_kn.max():
            axes.axvline(top_speed_kn, color=_GREY, lw=1, label="top speed")
        axes.set(ylabel=name, ylim=(0, None))
    row[0].legend()
