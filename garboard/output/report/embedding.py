"""Plots and tables as files within the report's page, packed so that it can be sent by mail."""

from __future__ import annotations

import base64
import re
import zlib
from collections.abc import Mapping
from typing import NamedTuple

from garboard.core.results import Table
from garboard.output import result_files

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_PLAIN_CSV_BYTES = 8000  # a larger table is deflated, and a script of the page unpacks it
# The attributes that hold places, within a tag: the user's text has its < and > escaped.
_PLACES = re.compile(r' (?:d|x|y|transform(?!="(?:matrix|scale)))="[^"<>]*"(?=[^<>]*>)')
# Figures beyond a hundredth of a point, and the spaces round a path's letters.
_NEEDLESS_IN_PLACES = re.compile(r"(?<=\.\d\d)\d+(?![\de])|\s+(?=[A-Za-z]\s)|(?<=\s[A-Za-z])\s+")


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()


def image_address(svg: bytes) -> str:
    """A plot as the address of an image, so that no text in it can become part of the page."""
    drawing = re.sub(r"<metadata>.*?</metadata>|<!DOCTYPE[^>]*>", "", svg.decode(), flags=re.S)
    drawing = _PLACES.sub(lambda places: _NEEDLESS_IN_PLACES.sub("", places[0]), drawing)
    drawing = re.sub(r'<g id="[\w.]+_\d+"', "<g", drawing)
    drawing = re.sub(r">\s*\n\s*<", "><", drawing)
    return f"data:image/svg+xml;base64,{_base64(_with_classes(drawing).encode())}"


def _with_classes(drawing: str) -> str:
    """Each style once, in a sheet: every panel's name would otherwise repeat its list of fonts."""
    styles: dict[str, int] = {}

    def named(tag: re.Match[str]) -> str:
        return f'{tag[1]} class="s{styles.setdefault(tag[2], len(styles))}"'

    drawing = re.sub(r'(<(?:text|path|use)\b[^<>]*?) style="([^"]*)"', named, drawing)
    sheet = "".join(f".s{number}{{{style}}}" for style, number in styles.items())
    return drawing.rstrip().removesuffix("</svg>") + f"<style>{sheet}</style></svg>"


class Downloads(NamedTuple):
    """The addresses of a table's two files. `packed_csv` is the CSV, deflated, if it is large."""

    csv: str
    xlsx: str
    packed_csv: str = ""


def downloads(table: Table, stem: str | None = None) -> Downloads:
    """A table's files. With the `stem` of its file beside the report, a large CSV is packed."""
    csv = result_files.table_csv(table).encode()
    xlsx = f"data:{_XLSX};base64,{_base64(result_files.tables_xlsx({table.name: table}))}"
    if stem is None or len(csv) <= _PLAIN_CSV_BYTES:
        return Downloads(f"data:text/csv;base64,{_base64(csv)}", xlsx)
    return Downloads(f"tables/{stem}.csv", xlsx, _base64(zlib.compress(csv)))


def cut_by(files: Mapping[str, Downloads], excess_bytes: int) -> dict[str, Downloads]:
    """The same by stem, but that the largest workbooks give way to the one beside the report."""
    kept = dict(files)
    for stem in sorted(files, key=lambda stem: -len(files[stem].xlsx)):
        if excess_bytes > 0:
            kept[stem] = files[stem]._replace(xlsx="tables/tables.xlsx")
            excess_bytes -= len(files[stem].xlsx) - len(kept[stem].xlsx)
    return kept
