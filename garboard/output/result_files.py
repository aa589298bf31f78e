"""A result as files: tables, plots, meshes and documents."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from garboard.core.files import atomic, safe_name, write_text
from garboard.core.libraries import meshio, openpyxl
from garboard.core.results import Field, Result, Table, json_ready
from garboard.output.plots import save_figure
from garboard.output.us_units import for_display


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
    book = openpyxl.Workbook(write_only=True)

    def cell(sheet: Any, value: Any) -> Any:
        if not isinstance(value := _flat(value), str):
            return value
        made = openpyxl.cell.WriteOnlyCell(
            sheet, openpyxl.cell.cell.ILLEGAL_CHARACTERS_RE.sub("?", value)
        )
        made.data_type = "s"
        return made

    for name, table in tables.items():
        sheet = book.create_sheet(safe_name(name)[:28])
        for row in [table.columns, *table.rows]:
            sheet.append([cell(sheet, value) for value in row])
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def write_field(field: Field, path: Path) -> None:
    """Write a field as a .vtu file, which ParaView reads."""
    kind = {2: "line", 3: "triangle", 4: "quad"}[field.cells.shape[1]]
    mesh = meshio.Mesh(
        field.points_m,
        [(kind, np.asarray(field.cells, dtype=np.int64))],
        point_data={safe_name(k): np.asarray(v, float) for k, v in field.point_data.items()},
        cell_data={safe_name(k): [np.asarray(v, float)] for k, v in field.cell_data.items()},
    )
    with atomic(path) as scratch:
        meshio.write(scratch, mesh, file_format="vtu")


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
