"""A result as files: tables, plots, meshes and documents."""

from __future__ import annotations

import csv
import io
import itertools
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from garboard.core.files import atomic, safe_name, write_text
from garboard.core.libraries import xlsxwriter
from garboard.core.results import Field, Result, Table, json_ready
from garboard.output.plots import save_figure
from garboard.output.us_units import for_display
from garboard.output.vtu import vtu_text

_CONTROL_CODES = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")  # XML cannot hold these


def csv_cell(value: Any) -> Any:
    """A cell that a spreadsheet will not run as a formula."""
    value = _flat(json_ready(value))
    return (
        f"'{value}" if isinstance(value, str) and re.match(r"\s*[=+\-@]|[\t\r]", value) else value
    )


def _flat(value: Any) -> Any:
    return "; ".join(map(str, value)) if isinstance(value, list | dict) else value


def table_csv(table: Table) -> str:
    """The table as CSV, with a byte-order mark, without which Excel misreads UTF-8."""
    stream = io.StringIO()
    csv.writer(stream).writerows(map(csv_cell, row) for row in [table.columns, *table.rows])
    return "\ufeff" + stream.getvalue()


def tables_xlsx(tables: Mapping[str, Table]) -> bytes:
    """A workbook with one worksheet a table."""
    stream, taken = io.BytesIO(), set[str]()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        for name, table in tables.items():
            stem = safe_name(name)[:28]  # Excel allows 31 letters, and a number may be added
            titles = (f"{stem}{number or ''}" for number in itertools.count())
            title = next(title for title in titles if title.lower() not in taken)
            taken.add(title.lower())
            sheet = book.add_worksheet(title)
            for row, values in enumerate([table.columns, *table.rows]):
                for column, value in enumerate(values):
                    _write_cell(sheet, row, column, _flat(json_ready(value)))
    return stream.getvalue()


def _write_cell(sheet: Any, row: int, column: int, value: Any) -> None:
    """Text is written as text, and never as a formula or a link."""
    if not isinstance(value, str):
        sheet.write(row, column, value)
        return
    text = _CONTROL_CODES.sub("?", value)
    if text.startswith("<r>"):  # in one piece, XlsxWriter would take it for its own XML
        sheet.write_rich_string(row, column, "<", "r", text[2:])
    elif text:
        sheet.write_string(row, column, text)


def write_field(field: Field, path: Path) -> None:
    """Write a field as a .vtu file, which ParaView reads."""
    write_text(path, vtu_text(field))


def write_fields(name: str, result: Result, folder: Path) -> None:
    """Write each field of the study `name` as a .vtu file."""
    for field in result.fields:
        if len(field.cells):
            write_field(field, folder / f"{file_stem(name, field.name)}.vtu")


def write_documents(result: Result, folder: Path) -> None:
    """Write the result's drawings and solver decks."""
    for document in result.documents:
        with atomic(folder / Path(document.file_name).name) as scratch:
            document.write(scratch)


def write_result(name: str, result: Result, folder: Path) -> None:
    """Everything in one study's result, a file each."""
    result = for_display(result)
    for table in result.tables:
        write_text(folder / f"{file_stem(name, table.name)}.csv", table_csv(table))
    for figure in result.figures:
        save_figure(figure, folder / f"{file_stem(name, figure.name)}.png")
    write_fields(name, result, folder)
    write_documents(result, folder)


def file_stem(study: str, item: str) -> str:
    """The name of the file for one table, figure or field of a study."""
    return safe_name(item if item == study else f"{study}_{item}")
