"""Where a design falls among similar boats."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from garboard.boat.boat import Boat
from garboard.boat.registry import study
from garboard.concept import fleet, halme
from garboard.concept.spec import FitSpec
from garboard.core.headings import header_key
from garboard.core.quantities import convert, in_other_unit
from garboard.core.results import Figure, Result, Table
from garboard.core.sheets import Record, read_records
from garboard.core.units import label
from garboard.errors import ConvergenceError, MissingDataError, SheetError, assume, suggest, warn
from garboard.studies.fastcraft import settled

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_LACKS = 'there is no sheet of similar boats. Add [fleet] file = "...".'
_SUMMARY = re.compile(r"(?i)((sub|grand )?totals?|sum|average|avg|mean|median|min|max)[.:]?")
_UNKNOWN = ("-", "\N{EN DASH}", "\N{EM DASH}", "?", "n/a", "na", "#n/a", "nan", "unknown")
# A fleet's usual headings, for each quantity that a design may know of itself.
_HEADINGS = {
    "length_waterline_m": ("lwl_m", "length_waterline_m", "lwl"),
    "length_hull_m": ("loa_m", "lh_m", "length_hull_m", "length_overall_m", "length_m", "loa"),
    "beam_hull_m": ("boa_m", "beam_m", "beam_hull_m", "beam_overall_m"),
    "beam_waterline_m": ("beam_waterline_m",),
    "draft_m": ("draught_m", "draft_m"),
    "mass_kg": ("mass_kg", "displacement_kg"),
    "sail_area_m2": ("sail_area_m2",),
    "power_kw": ("power_kw",),
    "speed_kn": ("speed_kn",),
}


@dataclass(frozen=True)
class _Trend:
    x: str
    y: str
    fit: fleet.Fit
    design: tuple[float | None, float | None]

    def row(self) -> dict[str, object]:
        x, y = self.design
        usable = x is not None and (self.fit.model == "linear" or x > 0)
        placed = usable and y is not None and (self.fit.model == "linear" or y > 0)
        return {
            "y": self.y,
            "x": self.x,
            "equation": self.fit.equation,
            "boats": len(self.fit.x),
            "r2": self.fit.r2,
            "grade": self.fit.grade,
            "design": y,
            "fleet_line": float(self.fit(x)) if usable and x is not None else None,
            "deviations": self.fit.deviations(x or 0.0, y or 0.0) if placed else None,
        }


@study("Similar boats", order=500, lacks=lambda boat: None if boat.spec.fleet else _LACKS)
def similar(boat: Boat) -> Result:
    """Fits to a fleet of similar boats, and where this design falls."""
    if (spec := boat.spec.fleet) is None:
        raise MissingDataError(f"{boat.source}: {_LACKS}")
    fits = [f.model_copy(update={"x": header_key(f.x), "y": header_key(f.y)}) for f in spec.fits]
    required = list(dict.fromkeys(key for fit in fits for key in (fit.x, fit.y)))
    path, any_of = boat.path(spec.file), [key for keys in _HEADINGS.values() for key in keys]
    records = read_records(path, required, optional=any_of, every_worksheet=True, any_column=True)
    records = [record for record in records if not _is_summary(record)]
    headings = list(dict.fromkeys(key for record in records for key in record.cells))
    fits = fits or _usual_fits(headings, str(path))
    columns = {
        key: np.array([_figure(record, key) for record in records], dtype=float)
        for key in dict.fromkeys(key for fit in fits for key in (fit.x, fit.y))
    }
    for row in fleet.summary_rows(np.array(list(columns.values())).T):
        warn(f"{records[row].place}: this row sums up the others, and is left out.")
        for values in columns.values():
            values[row] = np.nan
    unused = [k for k in headings if k not in columns and any(r.has_figure(k) for r in records)]
    boats = int(np.isfinite(list(columns.values())).any(axis=0).sum())
    design = _design_values(boat)
    for key, value in spec.design.items():
        if header_key(key) not in headings and (other := in_other_unit(header_key(key), headings)):
            key, value = other[0], convert(value, *other[1:])
        if header_key(key) not in headings:
            raise SheetError(
                f'{path}: fleet.design names no column "{key}". {suggest(key, headings)}'
            )
        design[header_key(key)] = value
    trends = []
    for wanted in fits:
        if found := fleet.fit(columns[wanted.x], columns[wanted.y], wanted.model):
            at = design.get(wanted.x), design.get(wanted.y)
            trends.append(_Trend(wanted.x, wanted.y, found, at))
            if at[0] is not None and not found.x.min() <= at[0] <= found.x.max():
                warn(f"The design's {wanted.x} of {at[0]:.4g} lies outside the fleet's range.")
        else:
            warn(f"{wanted.y} on {wanted.x} is not fitted: it needs four boats that differ.")
    rows = [trend.row() for trend in trends]
    ranges = [
        {"quantity": label(key), "boats": len(known), "least": min(known), "most": max(known)}
        for key, values in columns.items()
        if (known := values[np.isfinite(values)].tolist())
    ]
    coefficients = [{"model": t.fit.model, "a": t.fit.a, "b": t.fit.b} for t in trends]
    size = (9.0, 2.9 * -(-len(trends) // 3))
    return Result(
        summary=f"{boats} boats give {len(trends)} fits, of which "
        f"{sum(trend.fit.r2 >= fleet.USABLE_R2 for trend in trends)} show a usable trend.",
        values={
            "boats": boats,
            "fits": [r | c for r, c in zip(rows, coefficients, strict=True)],
        },
        tables=[
            Table.from_rows("fits", "Fits", rows, "Deviations are of the fleet about its line."),
            Table.from_rows("ranges", "The fleet", ranges),
        ],
        figures=[Figure("fits", "The fleet", partial(_plot, trends), size)] if trends else [],
        notes=[
            "Least squares. A power law is fitted on logarithms, and so is its R².",
            *([f"No fit uses the columns {', '.join(unused)}."] if unused else []),
        ],
    )


def _is_summary(record: Record) -> bool:
    """A row of totals or averages would pass for one more boat."""
    if found := any(_SUMMARY.fullmatch(record.text(key)) for key in record.cells):
        warn(f"{record.place}: this row sums up the others, and is left out.")
    return found


def _figure(record: Record, key: str) -> float | None:
    return None if record.text(key).lower() in _UNKNOWN else record.optional(key)


def _usual_fits(headings: list[str], place: str) -> list[FitSpec]:
    assume("Each column is fitted against length (fleet.fits).")
    known = [key for keys in _HEADINGS.values() for key in keys if key in headings]
    if (
        len(known) < 2
        or known[0] not in _HEADINGS["length_waterline_m"] + _HEADINGS["length_hull_m"]
    ):
        raise SheetError(
            f"{place}: no usual pair of columns, such as lwl_m and mass_kg, was found. "
            'Name the columns under [fleet], as in fits = [{ x = "...", y = "..." }].'
        )
    return [
        FitSpec(x=known[0], y=y, model="power" if re.search("_kg|_m2|_kw", y) else "linear")
        for y in known[1:]
    ]


def _design_values(boat: Boat) -> dict[str, float]:
    """By heading. The hull and particulars come before a brief."""
    known: dict[str, float | None] = {"speed_kn": boat.spec.speed_kn}
    if brief := boat.spec.catamaran:
        hulls = halme.hulls(brief)
        known |= {
            "length_hull_m": brief.length_hull_m,
            "length_waterline_m": brief.length_waterline_m,
            "beam_hull_m": hulls.beam_overall_m,
            "mass_kg": hulls.loaded_mass_kg,
            "power_kw": hulls.power_kw,
            "sail_area_m2": halme.sails(brief, hulls).sail_area_m2,
        }
    if craft := boat.spec.fastcraft:
        known |= {
            "length_hull_m": craft.length_overall_m,
            "length_waterline_m": craft.length_waterline_m,
            "beam_hull_m": craft.beam_m,
        }
        with suppress(ConvergenceError, MissingDataError):  # the fastcraft study says why
            last = settled(boat)[1][-1]
            known |= {"mass_kg": last.weight_kg, "power_kw": last.brake_power_kw}
    if (drive := boat.spec.powering) and drive.installed_kw:
        known["power_kw"] = drive.shafts * drive.installed_kw
    if boat.spec.rig:
        known["sail_area_m2"] = boat.spec.rig.sail_area_m2
    for key in (
        "length_hull_m",
        "length_waterline_m",
        "beam_hull_m",
        "beam_waterline_m",
        "mass_kg",
    ):
        known[key] = boat.particulars.get(key) or known.get(key)
    known["draft_m"] = boat.particulars.get("total_draft_m")
    return {name: value for key, value in known.items() if value for name in _HEADINGS[key]}


def _plot(trends: list[_Trend], canvas: Canvas) -> None:
    for index, trend in enumerate(trends):
        axes = canvas.add_subplot(-(-len(trends) // 3), min(3, len(trends)), index + 1)
        fit = trend.fit
        line = np.linspace(fit.x.min(), fit.x.max(), 50)
        axes.plot(fit.x, fit.y, ".", color="#7fa6c6")
        axes.plot(
            line, fit(line), "-" if fit.r2 >= fleet.USABLE_R2 else ":", label=f"R² = {fit.r2:.2f}"
        )
        if None not in trend.design:
            axes.plot(*np.array(trend.design), "*", color="#d1642a", ms=12, label="this design")
        axes.set(xlabel=label(trend.x), ylabel=label(trend.y))
        axes.legend()
