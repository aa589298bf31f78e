"""From a table's lines to patches: by chines, by waterlines, or through its sections."""

import re
from dataclasses import replace

import numpy as np

from garboard.core.libraries import scipy
from garboard.errors import HullError
from garboard.geometry.offsets import loft
from garboard.geometry.offsets.curves import DEGREE, fair_curves
from garboard.geometry.offsets.rounding import faired, rounding_of
from garboard.geometry.offsets.tables import Line, OffsetTable

_ON_CENTRELINE = r"keel|profile|stem|rabbet|fairbody|centre|center"
_NOT_HULL = (
    r"coaming|carlin|cockpit|cabin|house|trunk|crown|camber|thwart|seat|riser|\bsole\b|shaft|diag"
    r"|bearding|back rabbet|apex|keelson|cent(re|er) ?board|rudder|bulwark|deck (on |at )?cent"
)
_KNUCKLE = r"chine|knuckle|spray|rail|flat|sheer|gunwale|deck"


def patches_of(table: OffsetTable, repairs: list[str]) -> tuple[list[loft.Patch], bool]:
    """The surfaces through a table's lines, and whether its heights were measured downwards."""
    order = table.x.argsort()
    table = replace(table, lines=_of_the_hull(table.lines, repairs))
    x, lines = table.x[order], [line._replace(values=line.values[order]) for line in table.lines]
    loft.check_size(x, len(lines))
    step = rounding_of(x, np.array([line.values for line in lines]))
    for index, line in enumerate(lines):
        if line.kind == "breadth" and (line.values < 0).any():
            name = line.name if line.level is None else f"waterline {line.level:g}"
            raise HullError(f'"{name}" has a negative half-breadth. Measure from the centreline.')
        lines[index] = _without_gaps(x, line, lines, repairs)
    if step:
        lines = _within_rounding(x, lines, step, repairs)
    named = _named_lines(lines)
    planes = [line for line in lines if line.level is not None]
    if len({(line.kind, line.level) for line in planes}) < len(planes):
        raise HullError("two waterlines or buttocks have the same label. Correct one of them.")
    if not planes:
        return _by_chines(x, named)
    waterlines = sorted((p for p in planes if p.kind == "breadth"), key=lambda p: p.level or 0)
    grid = np.array([line.values for line in waterlines]).reshape(-1, len(x)).T
    reaches_top = len(waterlines) and ~np.isnan(grid[:, -1]) | np.isnan(grid).all(axis=1)
    if len(waterlines) == len(lines) and np.all(reaches_top):
        levels = np.array([line.level for line in waterlines])
        return loft.loft_waterlines(x, levels, np.nan_to_num(grid)), False
    sections = [_section(at, index, planes, named) for index, at in enumerate(x.tolist())]
    return loft.loft_sections([section for section in sections if len(section.points)]), False


def _of_the_hull(lines: list[Line], repairs: list[str]) -> list[Line]:
    """Leave out the rows that books print for the builder, but that are not on the skin."""
    kinds: dict[str, set[str]] = {}
    for line in lines:
        if line.level is None:
            kinds.setdefault(line.name, set()).add(line.kind)
    left = [name for name in kinds if re.search(_NOT_HULL, name)]
    # A deck with heights alone is its crown, on the centreline.
    left += [name for name in kinds if re.fullmatch("deck", name) and kinds[name] == {"height"}]
    rabbet = next(
        (n for n in kinds if "rabbet" in n and "breadth" in kinds[n] and n not in left), None
    )
    keels = [n for n in kinds if re.search("keel|profile", n) and kinds[n] == {"height"}]
    if rabbet and keels:  # the keel's sides run straight down from the rabbet
        siding = next(each for each in lines if (each.name, each.kind) == (rabbet, "breadth"))
        lines = [*lines, *(siding._replace(name=name) for name in keels)]
        lines = [each for each in lines if each.name != rabbet or "height" in kinds[rabbet]]
    if left:
        names = ", ".join(f'"{name}"' for name in left)
        repairs.append(f"Left out the offsets of {names}, which are not on the hull's skin.")
    return [line for line in lines if line.level is not None or line.name not in left]


def _without_gaps(x: np.ndarray, line: Line, lines: list[Line], repairs: list[str]) -> Line:
    """Fill a blank between figures, unless the line leaves the hull there, as under a low sheer."""
    known = ~np.isnan(line.values)
    if known.sum() < 2:
        return line
    gaps = ~known & (x > x[known][0]) & (x < x[known][-1])
    if line.level is not None:
        beyond = [o.values for o in lines if o.kind == line.kind and (o.level or 0) > line.level]
        lone = np.r_[False, known[:-2] & known[2:], False]
        gaps &= np.any(np.greater(beyond, 0), axis=0) | (lone & (line.kind == "breadth"))
    if not gaps.any():
        return line
    points, knots = fair_curves(x[known], line.values[known]).spline()
    values = np.where(gaps, scipy.interpolate.BSpline(knots, points, DEGREE)(x), line.values)
    name = line.name if line.level is None else f"{line.name} {line.level:g}".strip()
    repairs.append(f'Filled {gaps.sum()} blank offsets of "{name}" from their neighbours.')
    return line._replace(values=values)


def _within_rounding(
    x: np.ndarray, lines: list[Line], step: float, repairs: list[str]
) -> list[Line]:
    """The lines, faired by no more than half of the `step` that they were rounded to."""
    typed = np.array([line.values for line in lines])
    values = typed.copy()
    for kind in ("breadth", "height"):
        own = np.array([line.kind == kind for line in lines])
        values[own] = faired(x, typed[own], step)
    if moved := (np.abs(values - typed) > step / 100).sum():
        repairs.append(f"Faired {moved} offsets, each by no more than half of its last figure.")
    return [line._replace(values=own) for line, own in zip(lines, values, strict=True)]


def _named_lines(lines: list[Line]) -> dict[str, np.ndarray]:
    """Each as (station, 2): half-breadth and height."""
    given: dict[str, dict[str, np.ndarray]] = {}
    for line in lines:
        if line.level is None:
            if line.kind in given.setdefault(line.name, {}):
                raise HullError(f'"{line.name}" is there twice. Head each table Heights or Widths.')
            given[line.name][line.kind] = line.values
    for name, both in given.items():
        if "height" in both and re.search(_ON_CENTRELINE, name):
            both.setdefault("breadth", 0 * both["height"])
        if len(both) < 2:
            lacks = "half-breadths" if "height" in both else "heights"
            raise HullError(f'the line "{name}" has no {lacks}. Add them, or delete the line.')
    return {name: np.c_[both["breadth"], both["height"]] for name, both in given.items()}


def _by_chines(x: np.ndarray, named: dict[str, np.ndarray]) -> tuple[list[loft.Patch], bool]:
    offsets = np.stack(list(named.values()), axis=1)
    whole = ~np.isnan(offsets).any(axis=(1, 2))
    if len(named) < 2 or not whole.any():
        raise HullError("no station has two lines or more with all their offsets. Fill one in.")
    breadth, height = offsets[whole].mean(axis=0).T
    downwards = bool(height[breadth.argmax()] < height[breadth.argmin()])
    order = np.lexsort((breadth, np.round(-height if downwards else height, 9)))
    listed = np.arange(len(named))
    # A flat that slopes down outboard sorts wrongly by height, but is listed in its place.
    order = next((o for o in (listed, listed[::-1]) if (o[[0, -1]] == order[[0, -1]]).all()), order)
    offsets = offsets[:, order]
    # A line that has ended runs on along the one below it, or else the one above.
    for line, beside in [(j, j - 1) for j in listed[1:]] + [(j - 1, j) for j in listed[:0:-1]]:
        ended = np.isnan(offsets[:, line]).any(axis=1)
        offsets[ended, line] = offsets[ended, beside]
    kept = ~np.isnan(offsets).any(axis=(1, 2))
    return loft.loft_lines(x[kept], [list(named)[j] for j in order], offsets[kept]), downwards


def _section(x: float, at: int, planes: list[Line], named: dict[str, np.ndarray]) -> loft.Section:
    rows = [(*line[at], bool(re.search(_KNUCKLE, name))) for name, line in named.items()]
    for line in planes:
        point = line.values[at], line.level
        rows.append((*(point if line.kind == "breadth" else point[::-1]), False))
    points = np.array(rows, dtype=float)
    points = points[~np.isnan(points).any(axis=1)]
    points = points[np.lexsort((points[:, 0], points[:, 1]))]
    if (points[:, 0] > 0).any():
        first = int((points[:, 0] > 0).argmax())
        points = points[first - 1 :] if first else np.vstack([(0, points[0, 1], 0), points])
        points[1, 2] = points[1, 2] or points[1, 1] == points[0, 1]
    marked = any(re.search("chine|knuckle", name) for name in named)
    return loft.Section(x, points[:, :2], points[:, 2] if marked else None)
