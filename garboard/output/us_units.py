"""A result in feet and pounds, for people to read.

Studies work and write in metric units. Here a figure is converted by the unit that stands beside
it: in a key, a heading, a check, an axis label or a sentence. What is not recognised keeps both its
metric figure and its metric unit, so it is never wrong.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from garboard.core.checks import Check
from garboard.core.libraries import matplotlib
from garboard.core.quantities import UNITS, Unit, convert, is_unclear, quantity_of
from garboard.core.results import Figure, Result, Table, json_ready
from garboard.core.units import label

if TYPE_CHECKING:
    from garboard.boat.assessment import Assessment

_US = {
    "m": "ft", "cm": "in", "mm": "in", "m²": "ft²", "cm²": "in²", "mm²": "in²", "m³": "ft³",
    "cm³": "in³", "L": "US gal", "m⁴": "ft⁴", "cm⁴": "in⁴", "kg": "lb", "t": "lb", "kg·m": "lb·ft",
    "t·m": "lb·ft", "kg/m³": "lb/ft³", "kg/m²": "lb/ft²", "g/m²": "oz/yd²", "kg/m": "lb/ft",
    "t/cm": "lb/in", "t·m/cm": "lb·ft/in", "N": "lbf", "kN": "lbf", "N/mm": "lbf/in",
    "N·m": "lbf·ft", "kN·m": "lbf·ft", "N·mm/mm": "lbf·in/in", "N·mm²/mm": "lbf·in²/in",
    "kPa": "psi", "MPa": "psi", "GPa": "Msi", "kW": "hp", "m/s": "kn", "m/s²": "ft/s²",
    "m·deg": "ft·deg", "m·rad": "ft·deg", "1/m": "1/ft", "1/m²": "1/ft²", "m²/s": "ft²/s",
    "L/h": "US gal/h", "kg/h": "lb/h", "g/kWh": "lb/hp·h", "kg/kWh": "lb/hp·h", "°C": "°F",
    "N·mm²": "lbf·in²", "kN/m": "lbf/in",
}  # fmt: skip
_NUMBER = r"[-−]?(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?(?:e[-+]?\d+)?"
# After a figure, L and t may be a length and a thickness, as in "0.4 L".
_IN_SENTENCES = "|".join(map(re.escape, sorted(set(_US) - {"L", "t"}, key=len, reverse=True)))
# Figures that share one unit: "2 to 3 m", "90 × 5 + 40 × 5 mm", "4, 5 and 6 mm", "x = 1, y = 2 m".
_JOINED = (
    rf"(?:{_NUMBER}(?:, [xyz] = | to | × | \+ | x | by | ± |–)|-?\d+\.\d+, )*"
    rf"(?:(?:{_NUMBER}, )*{_NUMBER} (?:and|or) )?"
)
# After "4, " it is not clear how many figures the unit is of, so none is converted.
_MEASURE = (
    rf"(?<![\w.,/-])(?<!\d, )(?P<figures>{_JOINED}{_NUMBER}) "
    rf"(?P<unit>{_IN_SENTENCES})(?![\w/·²³⁴])"
)
# The columns of a table whose rows, not its headings, name the units.
_BY_ROW = ("value", "least", "most", "mesh", "stations")
_OF_A_CHECK = ("actual", "required", "margin")
# The columns whose text is Garboard's own, and not a name that the user gave.
_SENTENCE_COLUMNS = ("plies", "profile", "what", "what_to_do", "actual", "required")
# Offsets and Bonjean tables give their unit once, in the title, and a level in each heading.
_TITLE_UNIT, _LEVEL = r"(?<= in )(m²|m)(?=,|$)", rf"(WL|B) {_NUMBER}"
# While files are written in US units: the user's own names. Otherwise None.
_writing: ContextVar[Collection[str] | None] = ContextVar("writing_us_units", default=None)


@contextmanager
def writing_in(display_units: str, own_names: Collection[str]) -> Iterator[None]:
    """Within the block, plots and results are written in these units, wherever they come from."""
    token = _writing.set(own_names if display_units == "us" else None)
    try:
        yield
    finally:
        _writing.reset(token)


def for_display(result: Result) -> Result:
    """The result as people are to read it. Its `values` stay metric, as the JSON does."""
    if (own_names := _writing.get()) is not None:
        result = replace(result, display_units="us", own_names=list(own_names))
    if result.display_units != "us":
        return result
    cells = (
        cell
        for table in result.tables
        for key, column in table.columns.items()
        if key not in _SENTENCE_COLUMNS
        for cell in column
    )
    # A name such as "25 kg anchor" is the user's text.
    names = {c for c in cells if isinstance(c, str) and re.search(_MEASURE, c) and len(c) < 60}
    words = partial(in_sentences, kept=[*result.own_names, *names])
    return replace(
        result,
        summary=words(result.summary),
        tables=[_table(table, words) for table in result.tables],
        figures=[figure_for_display(figure, result) for figure in result.figures],
        documents=[replace(d, write=partial(_write, d.write, result)) for d in result.documents],
        checks=[_check(check, words) for check in result.checks],
        notes=[words(note) for note in result.notes],
        assumptions=[words(each) for each in result.assumptions],
        warnings=[words(message) for message in result.warnings],
    )


def assessment_for_display(assessment: Assessment) -> Assessment:
    """Every result of an assessment, as people are to read it."""
    return replace(assessment, results={n: for_display(r) for n, r in assessment.results.items()})


def figure_for_display(figure: Figure, result: Result) -> Figure:
    """A plot that belongs to `result`, in that result's display units."""
    if result.display_units != "us":
        return figure

    def draw(canvas: Any) -> None:
        figure.draw(canvas)
        _convert_canvas(canvas, result.own_names)

    return replace(
        figure, title=in_sentences(_heading(figure.title)[0], result.own_names), draw=draw
    )


def scale_for_display(key: str, limits: list[float], display_units: str) -> tuple[str, list[float]]:
    """The heading and the limits of a colour scale, for the array `key`."""
    heading, units = _heading(label(key))
    if display_units != "us" or not units or is_unclear(key):
        return label(key), limits
    return heading, convert(limits, *units)


def finish_drawing(canvas: Any) -> None:
    """Convert a plot that is being drawn for a document, if its result is shown in US units."""
    if (own_names := _writing.get()) is not None:
        _convert_canvas(canvas, own_names)


def _write(write: Callable[[Path], None], result: Result, path: Path) -> None:
    with writing_in(result.display_units, result.own_names):
        write(path)


def in_sentences(text: str, kept: Collection[str] = ()) -> str:
    """The text with each figure that has a metric unit converted, but for quotations and `kept`."""

    def measure(found: re.Match[str]) -> str:
        if not found["unit"]:
            return found[0]
        units = UNITS[found["unit"]], UNITS[_US[found["unit"]]]
        # Only lengths are multiplied together. In "2 × 300 kW" the first figure is a count.
        start = 0 if units[0].kind == "length" else found["figures"].rfind("×") + 1
        count, figures = found["figures"][:start], found["figures"][start:]
        figures = re.sub(_NUMBER, lambda number: _figure(number[0], *units), figures)
        return f"{count}{figures} {units[1].symbol}"

    # A name that is only a figure and its unit, such as "6 mm", cannot be told from one.
    names = [re.escape(name) for name in kept if not re.fullmatch(_MEASURE, name)]
    pattern = "|".join(['"[^"]*"', *names, _MEASURE])
    sentences = re.split(r"(?<=[.?] )(?=[A-Z])", text)
    return "".join(s if _says_what_to_type(s) else re.sub(pattern, measure, s) for s in sentences)


def _says_what_to_type(sentence: str) -> bool:
    """Whether it names a metric key or a flag's figure, into which feet must not be typed."""
    keys = re.findall(r"\b[a-z]\w*_\w+\b(?!\))", sentence)  # one in brackets is only a reference
    return any(map(quantity_of, keys)) or bool(re.search(r"--[a-z-]+[ =]\d", sentence))


def _figure(text: str, metric: Unit, us: Unit) -> str:
    value = convert(float(text.replace(",", "").replace("−", "-")), metric, us)
    if not value or not math.isfinite(value):
        return f"{value:g}"
    digits = len(re.sub(r"\D", "", text).lstrip("0"))
    figures = 4 if digits > 3 else 3
    tens = round(value, -1)
    if digits > 3 and not re.search("[.e]", text) and abs(value - tens) < metric.size / us.size / 2:
        # It was rounded to a whole metric unit: 9,000 lb is 4,082 kg, and must not be 8,999 lb.
        value = tens
    elif decimals := re.fullmatch(r"[\d,]+\.(\d+)", text) if digits > 3 else None:
        # Likewise 20 hp is 14.91 kW, and must not come back as 19.99 hp.
        short = float(f"{value:.2g}")
        if abs(value - short) <= 0.5 * 10 ** -len(decimals[1]) * metric.size / us.size:
            value = short
    return f"{value:,.{max(0, figures - 1 - math.floor(math.log10(abs(value))))}f}"


def _heading(text: str) -> tuple[str, tuple[Unit, Unit] | None]:
    """A heading such as "Mass (kg)" with its unit changed, and the two units."""
    found = [each for each in re.finditer(r"(?<=\()[^()]+(?=\))|^mm$", text) if each[0] in _US]
    # "Cost per (kg)" is made from a key whose unit is not a mass.
    if len(found) != 1 or re.search(r"\b(per|kn|kg) \($", text[: found[0].start()]):
        return text, None
    (unit,) = found
    changed = text[: unit.start()] + _US[unit[0]] + text[unit.end() :]
    return changed, (UNITS[unit[0]], UNITS[_US[unit[0]]])


def _table(table: Table, words: Callable[[str], str]) -> Table:
    columns: dict[str, list[Any]] = {}
    metric = table
    if unit := re.search(_TITLE_UNIT, table.title):
        table = _with_unit_of_title(table, unit[0])
    plain = []  # the columns of figures whose headings give no unit
    for key, column in table.columns.items():
        cells = json_ready(column)
        heading, units = _heading(label(key))
        if key in _SENTENCE_COLUMNS:
            cells = [words(cell) if isinstance(cell, str) else cell for cell in cells]
        if units and not is_unclear(key) and words(heading) not in columns and not _has_text(cells):
            columns[words(heading)] = convert(cells, *units)
        else:
            columns[words(key)] = cells
            if "(" not in heading and any(isinstance(cell, float | list) for cell in cells):
                plain.append(key)
    if "quantity" in columns and set(plain) <= set(_BY_ROW):
        for row, text in enumerate(columns["quantity"]):
            heading, units = _heading(str(text))
            keys = [key for key in _BY_ROW if key in columns]
            if units and keys and not _has_text(columns[key][row] for key in keys):
                columns["quantity"][row] = heading
                for key in keys:
                    columns[key][row] = convert(columns[key][row], *units)
    if "unit" in columns and plain and set(plain) <= set(_OF_A_CHECK):
        _convert_by_unit_column(columns, plain)
    metric_keys = dict(zip(columns, metric.columns, strict=False))
    return replace(
        table,
        title=words(table.title),
        columns=columns,
        note=words(table.note),
        why_empty=lambda key, row: metric.reason(metric_keys[key], row),
    )


def _convert_by_unit_column(columns: dict[str, list[Any]], keys: list[str]) -> None:
    """A table of checks, in which each row has its own unit."""
    for row, unit in enumerate(columns["unit"]):
        if unit in _US and unit != "°C":  # a margin of temperature would not convert as one
            columns["unit"][row] = _US[unit]
            for key in keys:
                (columns[key][row],) = convert([columns[key][row]], UNITS[unit], UNITS[_US[unit]])


def _with_unit_of_title(table: Table, unit: str) -> Table:
    """The table with "WL 0.2" headed "WL 0.2 m (m²)", so that level and figures are converted."""
    columns = {
        f"{key} m ({unit})" if re.fullmatch(_LEVEL, key) else key: column
        for key, column in table.columns.items()
    }
    if list(columns) == list(table.columns):
        return table
    return replace(table, title=re.sub(_TITLE_UNIT, _US[unit], table.title), columns=columns)


def _has_text(cells: Iterable[Any]) -> bool:
    """Figures within text, as in "2 to 3", would stay metric under the new heading."""
    return any(isinstance(cell, str) and re.search(r"\d", cell) for cell in cells)


def _check(check: Check, words: Callable[[str], str]) -> Check:
    check = replace(check, note=words(check.note), advice=words(check.advice))
    if check.unit not in _US:
        return check
    actual, required, margin = convert(
        [check.actual, check.required, check.margin], UNITS[check.unit], UNITS[_US[check.unit]]
    )
    if check.unit == "°C" and margin is not None:  # a difference has no zero point
        margin -= 32
    return replace(check, actual=actual, required=required, margin=margin, unit=_US[check.unit])


def _convert_canvas(canvas: Any, own_names: Collection[str]) -> None:
    """Mark each axis in US units. The data stay where they were drawn."""
    scaled: set[int] = set()
    for axes in canvas.findobj(matplotlib.axes.Axes):
        pair = (axes.xaxis, axes.yaxis)
        for axis, other in (pair, pair[::-1]):
            heading, units = _heading(axis.get_label_text())
            if not units or not (id(axis.major) in scaled or _is_plain(axis)):
                continue
            axis.set_label_text(heading)
            to_one_scale = axes.get_aspect() == 1 and not other.get_label_text()
            for each in (axis, other) if to_one_scale else (axis,):
                if id(each.major) not in scaled and _is_plain(each):
                    _mark(each, units[0].size / units[1].size)
                    scaled.add(id(each.major))  # axes that are shared have one set of marks
        _convert_unlabelled(axes, scaled)
    for text in canvas.findobj(matplotlib.text.Text):
        text.set_text(in_sentences(text.get_text(), own_names))


def _convert_unlabelled(axes: Any, scaled: set[int]) -> None:
    """An axis whose unit is given by the legend, or a colour bar's by the title."""
    bars = [each.colorbar for each in axes.collections if each.colorbar]
    if bars:
        texts = [axes.title]
        bare = [bar.ax.yaxis if bar.orientation == "vertical" else bar.ax.xaxis for bar in bars]
        bare = [axis for axis in bare if not axis.get_label_text()]
    else:
        texts = axes.get_legend().get_texts() if axes.get_legend() else []
        named = {
            id(axis.major)
            for each in axes.figure.axes
            for axis in (each.xaxis, each.yaxis)
            if axis.get_label_text()
        }
        bare = [axis for axis in (axes.xaxis, axes.yaxis) if id(axis.major) not in named]
    found = [_heading(text.get_text()) for text in texts]
    if len(bare) == 1 and len({units for _, units in found}) == 1 and (units := found[0][1]):
        if id(bare[0].major) not in scaled and not _is_plain(bare[0]):
            return
        _mark(bare[0], units[0].size / units[1].size)
        scaled.add(id(bare[0].major))
        for text, (heading, _) in zip(texts, found, strict=True):
            text.set_text(heading)


def _is_plain(axis: Any) -> bool:
    formatter = axis.get_major_formatter()
    return axis.get_scale() == "linear" and isinstance(formatter, matplotlib.ticker.ScalarFormatter)


def _mark(axis: Any, ratio: float) -> None:
    class RoundInUsUnits(matplotlib.ticker.AutoLocator):
        def tick_values(self, low: float, high: float) -> Any:
            return super().tick_values(low * ratio, high * ratio) / ratio

    if not isinstance(axis.get_major_locator(), matplotlib.ticker.FixedLocator):
        axis.set_major_locator(RoundInUsUnits())
        axis.set_major_formatter(lambda value, _: f"{round(value * ratio, 9) + 0.0:,.7g}")
    else:  # the marks stay at round metric figures
        axis.set_major_formatter(lambda value, _: f"{float(f'{value * ratio:.3g}'):,.7g}")
