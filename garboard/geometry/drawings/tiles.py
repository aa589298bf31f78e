"""Takes drawings, and writes them full size as a PDF of pages to be taped together.

A boat's frames fill hundreds of pages. So each drawing is stored once, as a form (ISO 32000-1,
8.10), and each page shows its own window on that. No plotting library can do so, and the little of
PDF that it takes is written here.
"""

from __future__ import annotations

import math
import zlib
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np

from garboard.core.files import atomic
from garboard.core.libraries import shapely
from garboard.errors import LimitError
from garboard.geometry.drawings.drawing import Drawing, Pen

PAPERS_MM = {
    "A4": (297.0, 210.0),
    "A3": (420.0, 297.0),
    "A2": (594.0, 420.0),
    "A1": (841.0, 594.0),
    "A0": (1189.0, 841.0),
    "letter": (279.4, 215.9),
    "tabloid": (431.8, 279.4),
}
MAX_PAGES = 20_000
_POINTS_PER_MM = 72 / 25.4
_MARGIN_MM, _FOOT_MM = 12.0, 20.0  # printers leave up to 7 mm blank; the foot holds the scale bar
_OVERLAP_MM = 4.0  # the drawing runs on so far past a tile's border, to line the next one up by
_BAR_MM = 100
_TALLEST_TEXT_MM = 8.0  # text that suits a whole frame on a screen would fill a page
_CAPITALS, _LETTER_WIDTH = 0.72, 0.53  # of Helvetica's size: the height of capitals, a mean width


def write_tiles(drawings: Mapping[str, Drawing], paper: str, path: Path) -> int:
    """Write the drawings, by name, on a size of `paper`. Gives the number of pages.

    Tiles that no line crosses are left out. Each page names its row and column, from the top left.
    """
    page = np.array(PAPERS_MM[paper])
    tile = page - (2 * _MARGIN_MM, _MARGIN_MM + _FOOT_MM)
    font = b"<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>"
    objects = [b"<</Type/Catalog/Pages 2 0 R/ViewerPreferences<</PrintScaling/None>>>>", b"", font]
    pages, size = [], f"/MediaBox[0 0 {_numbers(*page * _POINTS_PER_MM)}]"
    for name, drawing in drawings.items():
        box = _numbers(*(1000 * drawing.bounds + [[-1000], [1000]]).ravel())
        form = f"/Type/XObject/Subtype/Form/BBox[{box}]/Resources<</Font<</F 3 0 R>>>>"
        objects.append(_stream("\n".join(_strokes(drawing)), form))
        resources = f"/Resources<</Font<</F 3 0 R>>/XObject<</D {len(objects)} 0 R>>>>"
        for place, corner in _tiles(drawing, tile):
            objects.append(_stream(_page(f"{name}, {place}", corner, tile)))
            entry = f"<</Type/Page/Parent 2 0 R{size}{resources}/Contents {len(objects)} 0 R>>"
            objects.append(entry.encode())
            pages.append(f"{len(objects)} 0 R")
        if len(pages) > MAX_PAGES:
            raise LimitError(f"{path.name} would have over {MAX_PAGES:,} pages. Use larger paper.")
    objects[1] = f"<</Type/Pages/Count {len(pages)}/Kids[{' '.join(pages)}]>>".encode()
    content, index = bytearray(b"%PDF-1.6\n%\xe2\xe3\xcf\xd3\n"), "0000000000 65535 f \n"
    for number, body in enumerate(objects, start=1):
        index += f"{len(content):010d} 00000 n \n"
        content += b"%d 0 obj\n%b\nendobj\n" % (number, body)
    count = len(objects) + 1
    trailer = f"trailer\n<</Size {count}/Root 1 0 R>>\nstartxref\n{len(content)}\n%%EOF\n"
    with atomic(path) as scratch:
        scratch.write_bytes(content + f"xref\n0 {count}\n{index}{trailer}".encode())
    return len(pages)


def _tiles(drawing: Drawing, tile: np.ndarray) -> Iterator[tuple[str, np.ndarray]]:
    """Each tile's place in words, and its lower left corner in the drawing, in mm."""
    (left, foot), (right, top) = 1000 * drawing.bounds + [[-1], [1]]
    columns, rows = math.ceil((right - left) / tile[0]), math.ceil((top - foot) / tile[1])
    lines = shapely.MultiLineString([1000 * points for _, points in drawing.lines])
    shapely.prepare(lines)
    row, column = np.indices((rows, columns)).reshape(2, -1)
    corners = np.array([left, top]) + tile * np.c_[column, -row - 1]
    for n in np.flatnonzero(
        shapely.intersects(lines, shapely.box(*corners.T, *(corners + tile).T))
    ):
        yield f"row {row[n] + 1} of {rows}, column {column[n] + 1} of {columns}", corners[n]


def _strokes(drawing: Drawing) -> Iterator[str]:
    """The drawing in mm."""
    for layer, points in drawing.lines:
        pen = drawing.pens.get(layer, Pen())
        colour = _numbers(*(byte / 255 for byte in bytes.fromhex(pen.colour[1:])))
        first, *rest = (_numbers(*point) for point in (1000 * points).tolist())
        yield f"{colour} RG {pen.width_pt / _POINTS_PER_MM:.3f} w {first} m {' l '.join(rest)} l S"
    for label in drawing.labels:
        size = min(1000 * label.height_m, _TALLEST_TEXT_MM) / _CAPITALS
        way = np.exp(1j * np.radians(label.angle_deg))
        start = 1000 * complex(*label.at)
        start -= label.centred * way * _LETTER_WIDTH * size * len(label.text) / 2
        yield _text(label.text, start, size, way)


def _page(title: str, corner: np.ndarray, tile: np.ndarray) -> str:
    width, height = tile.tolist()
    left, foot = corner.tolist()
    window = _numbers(
        _MARGIN_MM - _OVERLAP_MM,
        _FOOT_MM - _OVERLAP_MM,
        width + 2 * _OVERLAP_MM,
        height + 2 * _OVERLAP_MM,
    )
    steps = [
        f"{_POINTS_PER_MM:.6f} 0 0 {_POINTS_PER_MM:.6f} 0 0 cm 1 j",
        f"q {window} re W n 1 0 0 1 {_numbers(_MARGIN_MM - left, _FOOT_MM - foot)} cm /D Do Q",
        _border(width, height),
        _text(
            f"{_BAR_MM} mm. Print at 100 %: the border is {width:g} × {height:g} mm. {title}",
            complex(_MARGIN_MM + _BAR_MM + 3, 10),
            3.0,
        ),
    ]
    return "\n".join(steps)


@cache
def _border(width: float, height: float) -> str:
    """What every page has: the tile's border, its corner marks and the scale bar."""
    corners = product((_MARGIN_MM, _MARGIN_MM + width), (_FOOT_MM, _FOOT_MM + height))
    steps = [
        f"0.6 G 0.1 w {_numbers(_MARGIN_MM, _FOOT_MM, width, height)} re S 0 G",
        *(
            f"{_numbers(x - 4, y)} m {_numbers(x + 4, y)} l {_numbers(x, y - 4)} m "
            f"{_numbers(x, y + 4)} l S"
            for x, y in corners
        ),
        f"{_MARGIN_MM} 10 {_BAR_MM} 2 re S",
        *(f"{_MARGIN_MM + mm} 10 10 2 re f" for mm in range(0, _BAR_MM, 20)),
    ]
    return "\n".join(steps)


def _text(text: str, start: complex, size_mm: float, way: complex = 1) -> str:
    """In hexadecimal, so that no character of the text can be taken for an operator."""
    matrix = _numbers(way.real, way.imag, -way.imag, way.real, start.real, start.imag)
    return f"BT /F {size_mm:.2f} Tf {matrix} Tm <{text.encode('cp1252', 'replace').hex()}> Tj ET"


def _numbers(*values: float) -> str:
    return " ".join(f"{value:.3f}" for value in values)


def _stream(text: str, keys: str = "") -> bytes:
    data = zlib.compress(text.encode())
    return b"<<%b/Filter/FlateDecode/Length %d>>\nstream\n%b\nendstream" % (
        keys.encode(),
        len(data),
        data,
    )
