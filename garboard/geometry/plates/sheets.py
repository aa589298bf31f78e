"""Takes flat plates and a stock sheet's size, and gives parts that fit it, laid out on sheets.

Parts lie along the sheet, as plywood's face grain asks, and are never turned over. They are placed
largest first, each on the first sheet with room, as low as its outline will drop.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from garboard.core.libraries import shapely
from garboard.errors import LimitError
from garboard.geometry.plates.outlines import lengthwise_turn, moved, pieces_of, points_of

MAX_PARTS = 2000
_COLUMNS = 200  # along a sheet: parts are placed to the nearest of these
_LEAST_REST = 0.15  # of the sheet: a joint is moved back so as to leave no shorter end
_FITS_M = 1e-9


class Part(NamedTuple):
    """A piece of the `plate` of that name. Its `outline` is in the flat plate's own axes."""

    name: str
    plate: str
    outline: Any


class Placed(NamedTuple):
    """A part on a sheet, numbered from 1: its points are multiplied by `turn`, and shifted."""

    part: Part
    sheet: int
    turn: complex
    shift: complex

    def on_sheet(self, shape: Any) -> Any:
        """A shape in the flat plate's axes, moved as the part is."""
        return moved(shape, self.turn, self.shift)


def split_plate(name: str, outline: Any, sheet_m: Sequence[float], scarf_m: float) -> list[Part]:
    """A plate as parts that each fit a sheet (length, width), and overlap by `scarf_m`."""
    if outline.area > MAX_PARTS * sheet_m[0] * sheet_m[1] / 4:
        raise LimitError(f"{name} would make hundreds of parts. Give the sheet's size in mm.")
    pieces = list(_split(outline, 1, sheet_m, scarf_m))
    if len(pieces) == 1:
        return [Part(name, name, outline)]
    return [Part(f"{name}/{n}", name, piece) for n, piece in enumerate(pieces, start=1)]


def _fitting_turn(outline: Any, sheet_m: Sequence[float]) -> complex | None:
    """Of the turns that lay a side of the convex hull along the sheet, the snuggest that fits."""
    corners = points_of(outline.convex_hull)
    turns = np.exp(-1j * np.angle(np.diff(corners)))
    turns = np.r_[turns, 1j * turns]
    laid = np.outer(turns, corners)
    length, width = np.ptp(laid.real, axis=1), np.ptp(laid.imag, axis=1)
    fits = (length <= sheet_m[0] + _FITS_M) & (width <= sheet_m[1] + _FITS_M)
    return complex(turns[fits][(width**2 * length)[fits].argmin()]) if fits.any() else None


def _split(outline: Any, turn: complex, sheet_m: Sequence[float], scarf_m: float) -> Iterator[Any]:
    """Lengths are cut off first. Each is then squared up by itself, and ripped if too wide."""
    if _fitting_turn(outline, sheet_m) is not None:
        yield outline
        return
    laid = moved(outline, turn)
    low, high = np.reshape(laid.bounds, (2, 2))
    axis = 0 if high[0] - low[0] > sheet_m[0] + _FITS_M else 1
    if axis == 1:
        squared = lengthwise_turn(outline)
        length, width = np.ptp(np.reshape(moved(outline, squared).bounds, (2, 2)), axis=0)
        if length <= sheet_m[0] and sheet_m[1] < width < high[1] - low[1] - 1e-3:
            yield from _split(outline, squared, sheet_m, scarf_m)
            return
    joint = min(low[axis] + sheet_m[axis], high[axis] - _LEAST_REST * sheet_m[axis])
    for start, end in ((low[axis] - 1, joint), (joint - scarf_m, high[axis] + 1)):
        box = np.array([low - 1, high + 1])
        box[:, axis] = start, end
        for piece in pieces_of(laid & shapely.box(*box.ravel())):
            yield from _split(moved(piece, 1 / turn), turn, sheet_m, scarf_m)


def lay_out(parts: Sequence[Part], sheet_m: Sequence[float], gap_m: float) -> list[Placed]:
    """Place parts that `split_plate` gave on as few sheets as it can, `gap_m` apart or more."""
    if len(parts) > MAX_PARTS:
        raise LimitError(
            f"There are {len(parts)} parts; the limit is {MAX_PARTS}. Use larger sheets."
        )
    step = sheet_m[0] / _COLUMNS
    reach = math.ceil(gap_m / step)
    floors = np.zeros((0, _COLUMNS))  # on each sheet, the height above which each column is free
    placed = []
    for part in sorted(parts, key=lambda each: -each.outline.area):
        floors = np.r_[floors[floors.any(axis=1)], np.zeros((1, _COLUMNS))]
        turn, choices = _fitting_turn(part.outline, sheet_m) or 1, []
        for way in (turn, -turn):
            shift, under, over = _profile(moved(part.outline, way), step)
            windows = np.lib.stride_tricks.sliding_window_view(floors, len(under), axis=1)
            lifts = (windows - under).max(axis=2).clip(0)
            fits = lifts + over.max() <= sheet_m[1] + 2 * _FITS_M
            sheet = int(fits.any(axis=1).argmax())
            column = int(lifts[sheet].argmin())
            lift = lifts[sheet, column]
            choices.append(((sheet, lift + over.mean()), way, column, lift, shift, over))
        (sheet, _), way, column, lift, shift, over = min(choices, key=lambda choice: choice[0])
        for aside in range(-reach, reach + 1):
            columns = (column + aside + np.arange(len(over))).clip(0, _COLUMNS - 1)
            np.maximum.at(floors[sheet], columns, lift + over + gap_m)
        placed.append(Placed(part, sheet + 1, way, shift + complex(column * step, lift)))
    return placed


def _profile(outline: Any, step: float) -> tuple[complex, np.ndarray, np.ndarray]:
    """The shift that takes an outline to the origin; then its foot and top in each column."""
    left, foot, right, top = outline.bounds
    count = int(np.clip(math.ceil((right - left) / step - 1e-6), 1, _COLUMNS))
    points = points_of(outline.exterior) - complex(left, foot)
    x, y = points.real / step, points.imag
    # The extremes in a column are at corners within it, or where the outline crosses its sides.
    aft, fore = np.sort([x[:-1], x[1:]], axis=0)[..., None]
    edge, side = np.nonzero((aft < np.arange(count)) & (fore >= np.arange(count)))
    crossings = y[edge] + (side - x[edge]) * (y[edge + 1] - y[edge]) / (x[edge + 1] - x[edge])
    columns = np.r_[x.astype(int), side - 1, side].clip(0, count - 1)
    heights = np.r_[y, crossings, crossings]
    under, over = np.full(count, top - foot), np.zeros(count)
    np.minimum.at(under, columns, heights)
    np.maximum.at(over, columns, heights)
    return -complex(left, foot), under, over
