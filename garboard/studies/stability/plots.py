"""Righting and heeling moments, with the areas and angles that each test reads from them."""

from __future__ import annotations

import math
import re
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from garboard.core.results import Figure
from garboard.hydro.criteria.category import OptionResult, Verdict
from garboard.hydro.criteria.design import Design
from garboard.hydro.criteria.formulas.common import moment_nm
from garboard.hydro.criteria.worksheet import Diagram

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas


def figures(design: Design, verdict: Verdict, shown: OptionResult | None) -> list[Figure]:
    """The curves, the tests behind the checks, and the tests that bar the next category."""
    curves = {}
    for side in design.operating:
        heels, levers = side.curve.between(0, side.curve.end_deg)
        curves[side.title] = heels, levers
    found = {"gz": Figure.curves("gz", "Righting levers", "heel_deg", "gz_m", curves)}
    for attempt in filter(None, (shown, verdict.above(verdict.provisional))):
        for check, _, _, diagram in attempt.findings:
            if diagram and (attempt is shown or check.status == "fail"):
                title = f"{check.name}, category {attempt.category}"
                name = re.sub(r"[^a-z0-9]+", "_", title.lower())
                found[name] = Figure(name, title, partial(_draw, diagram))
    return list(found.values())


def _draw(diagram: Diagram, canvas: Canvas) -> None:
    curve, per_metre = diagram.curve, moment_nm(diagram.mass_kg, 1) / 1000
    areas = {name: span for name, span in diagram.areas_deg.items() if span[0] < span[1]}
    start = max(
        min([0, *(span[0] - 5 for span in areas.values() if span[0] < 0)]), curve.heel_deg[0]
    )
    stop = min(curve.end_deg, 60 if diagram.heeling_nm else 180)

    def heeling(heels: np.ndarray) -> np.ndarray:
        return diagram.heeling_nm / 1000 * np.abs(np.cos(np.radians(heels))) ** diagram.cosine_power

    axes = canvas.subplots()
    axes.axhline(0, color="0.4", linewidth=0.8)
    heels, levers = curve.between(start, stop)
    axes.plot(heels, per_metre * levers, color="C0", label="Righting moment")
    if diagram.heeling_nm > 0:
        axes.plot(heels, heeling(heels), color="C1", label="Heeling moment")
    for (name, span), colour in zip(reversed(areas.items()), ("C2", "C4"), strict=False):
        heels, levers = curve.between(*span)
        area = abs(np.trapezoid(levers - heeling(heels) / per_metre, heels))
        words = f"{name} = {area:.2f} m·deg"
        axes.fill_between(
            heels, per_metre * levers, heeling(heels), color=colour, alpha=0.25, label=words
        )
    for (name, heel), dashes in zip(diagram.marks_deg.items(), ("--", "-.", ":"), strict=False):
        if math.isfinite(heel) and start <= heel <= stop:
            words = f"{name.capitalize()}, {heel:.1f}°"
            axes.axvline(heel, color="0.3", linestyle=dashes, linewidth=1, label=words)
    axes.set(xlabel="Heel (°)", ylabel="Moment (kN·m)")
    axes.legend()
