"""Lengths and units as a loftsman writes them."""

import math
import re

from garboard.core.grids import Cell, Sheet

_EIGHTHS = re.compile(r"(-?)(\d{1,4})[-–](\d{1,2})[-–](\d)([+-]?)", re.ASCII)
_BLANK = re.compile(r"(?i)[-–—.*/x]*|n/?a|none|null")
_UNITS = {
    "mm": r"mm|millimet(re|er)s?",
    "cm": r"cm|centimet(re|er)s?",
    "ft": r"ft|feet|foot",
    "in": r'inch(es)?|(?<=[(\[_])in|(?<=\d )in|(?<=\d)(in|["″”])',
    "m": r"m|met(re|er)s?",
}


def is_comment(cell: Cell) -> bool:
    """Whether a cell starts a comment. A spreadsheet's error, such as #DIV/0!, does not."""
    return bool(re.match(r"#(?![A-Z/0]+[!?]$|N/A$)", str(cell)))


def is_eighths(cell: Cell) -> bool:
    """Whether a cell is in feet-inches-eighths, such as 2-6-4."""
    return isinstance(cell, str) and bool(_EIGHTHS.fullmatch(cell.lstrip("'")))


def is_length(sheet: Sheet, cell: Cell) -> bool:
    """Whether a cell holds a figure, plain or in feet-inches-eighths."""
    return is_eighths(cell) or sheet.is_number(cell)


def length(sheet: Sheet, cell: Cell, place: str) -> float:
    """A cell's length; NaN for a gap.

    Feet-inches-eighths give feet, and a last + or - is a sixteenth.
    """
    if isinstance(cell, str):
        if _BLANK.fullmatch(cell):
            return math.nan
        if found := _EIGHTHS.fullmatch(cell.lstrip("'")):
            sign, feet, inches, eighths, nudge = found.groups()
            if int(inches) < 12 and int(eighths) < 8:
                rest = int(inches) + (int(eighths) + {"+": 0.5, "-": -0.5, "": 0}[nudge]) / 8
                return (int(feet) + rest / 12) * (-1 if sign else 1)
    return sheet.number(cell, place)


def unit_in(text: str) -> str | None:
    """The unit that a heading or a title names."""
    for unit, words in _UNITS.items():
        if re.search(rf"(?i)(?<![a-z'’])({words})(?![a-z])", text):
            return unit
    return None
