"""The conventions of a printed table of offsets, rewritten in the plain form that `tables` reads.

A book says in its title what a spreadsheet says in its headings: how far apart the stations are,
and where the load waterline lies.
"""

import re
from dataclasses import replace

from garboard.core.grids import Cell, Sheet
from garboard.geometry.offsets.cells import is_length, unit_in

_FIGURE = r"\d+(?:[.,]\d+)?"
_FEET_AND_INCHES = rf"""(\d+) ?(?:['’′]|ft)[- ]*(?:({_FIGURE}) ?(?:["”″]|in))?"""
_SPACING = re.compile(
    r"(?i)\b(?:station|frame)s?\W+"
    r"(?P<verb>(?:are )?(?:spacing|spaced|interval|every|at)\D{0,12}?)?"
    rf"""(?P<figure>{_FEET_AND_INCHES}|{_FIGURE} ?(?:["”″]|[a-z]+)?)"""
    r"(?P<apart> ?(?:apart|cent|o\.c))?"
)
_WATERLINE_HEIGHT = re.compile(rf"(?i)\b[ld]wl\b\D{{0,12}}({_FIGURE}) ?(?:mm|cm|m)? above")
_FROM_WATERLINE = re.compile(rf"(?i)(?:wl|waterline) ?({_FIGURE}) (above|below)")
_END = re.compile(r"(?i)stem|bow|transom|stern|[fa]\.?p\.?")
_SENTENCE = re.compile(r"(?i)\b(of|and|are|is|to|apart|spac(ed|ing)|offsets)\b")


def split_at_spaces(sheet: Sheet) -> Sheet:
    """Columns that are set out with spaces arrive as one cell a row. A title stays one cell."""
    if any(len(row) > 1 for row in sheet.rows[-3:]):
        return sheet
    rows: list[list[Cell]] = []
    for text in (" ".join(map(str, row)) for row in sheet.rows):
        words = text.split()
        figures = sum(is_length(sheet, word) for word in words)
        rows.append([text] if _SENTENCE.search(text) and 2 * figures < len(words) else [*words])
    return replace(sheet, rows=rows)


def in_plain_form(sheet: Sheet, warnings: list[str]) -> Sheet:
    """The sheet with its station spacing, end stations and waterlines given as plain figures."""
    rows = [list(row) for row in sheet.rows]
    titles = [row for row in rows if row and sum(is_length(sheet, cell) for cell in row) < 2]
    for row in titles:
        found = _SPACING.search(str(row[0]))
        if found and (found["verb"] or found["apart"]) and not re.search(r"\d-\d+-\d", str(row[0])):
            row[0] = f"Station spacing {_plain(found['figure'])} ; {row[0]}"
            for stations in (r for r in rows if r and re.match(r"(?i)sta(tion)?s?\W*$", str(r[0]))):
                _number_the_ends(sheet, stations, warnings)
    if height := _WATERLINE_HEIGHT.search(" ".join(str(cell) for row in titles for cell in row)):
        level = sheet.number(height[1], sheet.place)
        for row in (row for row in rows if row and row not in titles):
            if re.fullmatch(r"(?i)[ld]wl", str(row[0])):
                row[0] = f"WL {level:g}"
            elif other := _FROM_WATERLINE.fullmatch(str(row[0])):
                rise = sheet.number(other[1], sheet.place)
                row[0] = f"WL {level + (rise if other[2].lower() == 'above' else -rise):g}"
    return replace(sheet, rows=rows)


def _plain(figure: str) -> str:
    """A length as a figure and a unit: 2'-6" gives "30 inches"."""
    if found := re.fullmatch(_FEET_AND_INCHES, figure):
        return f"{12 * int(found[1]) + float((found[2] or '0').replace(',', '.')):g} inches"
    number, unit = re.split(r"(?<=\d)(?![\d.,])", figure, maxsplit=1)[0], unit_in(figure)
    return f"{number} {'inches' if unit == 'in' else unit or ''}".strip()


def _number_the_ends(sheet: Sheet, row: list[Cell], warnings: list[str]) -> None:
    """Give "Stem" and "Transom" the numbers next to those of the stations beside them."""
    filled = [index for index, cell in enumerate(row) if cell != ""][1:]
    for end, *inner in (filled[:3], filled[:-4:-1]) if len(filled) > 3 else ():
        if _END.fullmatch(str(row[end])) and all(sheet.is_number(row[each]) for each in inner):
            near, far = (sheet.number(row[each], sheet.place) for each in inner)
            warnings.append(
                f'"{row[end]}" was taken to lie one spacing beyond station {near:g}. If it does '
                'not, add a row headed "x" with the position of each station.'
            )
            row[end] = f"{2 * near - far:g}"
