"""CSV and xlsx files as grids of cells, however a spreadsheet in any country saves them."""

import csv
import io
import math
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

from garboard.core.files import MAX_TEXT_BYTES, decode, read_bytes
from garboard.core.libraries import openpyxl
from garboard.errors import LimitError, SheetError

MAX_ROWS = 100_000
MAX_COLUMNS = 1_000
Cell = str | float


@dataclass(frozen=True)
class Sheet:
    """A grid of trimmed cells. Row i is line i + 1 of the file; only xlsx cells are floats.

    `title` is a worksheet's name. `unsaved_line` is the first with a formula that has no value.
    `struck_lines` have a figure that is struck through.
    """

    place: str
    rows: Sequence[Sequence[Cell]]
    delimiter: str = ""
    title: str = ""
    hidden: bool = False
    unsaved_line: int = 0
    struck_lines: frozenset[int] = frozenset()

    def require_values(self) -> None:
        """Refuse a worksheet whose formulas were never worked out: they would pass for blanks."""
        if self.unsaved_line:
            raise SheetError(
                f"{self.place}, line {self.unsaved_line}: a formula has no saved value. "
                "Open the workbook in a spreadsheet and save it."
            )

    @cached_property
    def _decimal_marks(self) -> set[str]:
        """The marks that some number in the sheet shows, beyond doubt, to be decimal."""
        texts = (_bare(cell) for row in self.rows for cell in row if isinstance(cell, str))
        return {mark for text in texts if (mark := _sure_mark(text))}

    def number(self, cell: Cell, place: str) -> float:
        """A cell's finite value. `place` names it in the message if it has none."""
        if not isinstance(cell, str):
            return cell
        text = _bare(cell)
        if _GROUPED_OR_DECIMAL.fullmatch(text):
            mark = self._settle(text, place)
        else:
            mark = _sure_mark(text) or "."
            for group in ",.":
                if re.fullmatch(rf"[-+]?\d{{1,3}}(\{group}\d{{3}}){{2,}}", text):
                    mark = "," if group == "." else "."
        group = "." if mark == "," else ","
        if re.fullmatch(rf"[-+]?\d{{1,3}}(\{group}\d{{3}})+(\{mark}\d*)?", text):
            text = text.replace(group, "")
        text = text.replace(mark, ".")
        if _PLAIN.fullmatch(text) and math.isfinite(value := float(text)):
            return value
        raise SheetError(f'{place}: "{cell[:40]}" is not a number. Type the figure alone.')

    def is_number(self, cell: Cell) -> bool:
        """Whether the cell holds a figure, in any country's notation."""
        return not isinstance(cell, str) or bool(_NUMBER_LIKE.fullmatch(_bare(cell)))

    def _settle(self, text: str, place: str) -> str:
        """The decimal mark of a number such as 1,250, which alone could be read either way."""
        if len(self._decimal_marks) == 1:
            return next(iter(self._decimal_marks))
        used = text[-4]
        usual = "," if self.delimiter == ";" else "."
        if used == usual and not self._decimal_marks:
            return usual
        raise SheetError(
            f'{place}: "{text}" could mean {text.replace(used, "")} or about {text[:-4]}. '
            f"Type it with no thousands mark, or with a fourth decimal: {text}0."
        )


_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，－＋", "0123456789.,-+")
_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_NUMBER_LIKE = re.compile(r"[-+]?[.,]?\d[\d.,]*([eE][-+]?\d+)?", re.ASCII)
_GROUPED_OR_DECIMAL = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)


@lru_cache(maxsize=4096)  # each cell is looked at several times
def _bare(text: str) -> str:
    text = text.strip().removeprefix("'").replace("\u2212", "-").replace("\u2013", "-")
    text = text.translate(_FULL_WIDTH)
    text = re.sub(r"^\(([\d.,]+)\)$|^([\d.,]*\d)-$", r"-\1\2", text)  # as accountants write it
    return re.sub(r"(?<=\d)[ \u00a0\u202f\u2009'\u2019](?=\d{3}(\D|$))", "", text)


def _sure_mark(text: str) -> str:
    if not _NUMBER_LIKE.fullmatch(text) or _GROUPED_OR_DECIMAL.fullmatch(text):
        return ""
    marks = re.findall(r"[.,]", text)
    return marks[-1] if marks and marks.count(marks[-1]) == 1 else ""


def read_sheets(path: Path) -> list[Sheet]:
    """A CSV file with any common delimiter, or each filled worksheet, with hidden ones last."""
    data = read_bytes(path)
    if data.startswith(b"PK\x03\x04"):
        return _read_xlsx(data, str(path))
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise SheetError(f"{path}: this is the old .xls format. Save it as .xlsx or CSV.")
    text = decode(data, str(path))
    if declared := re.match(r'(?i)"?sep=(.)"?\n', text):
        delimiter, text = declared[1], "\n" + text[declared.end() :]
    else:
        delimiter = _find_delimiter(text)
    rows: list[list[Cell]] = []
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            _check_size(str(path), reader.line_num, len(row))
            rows += [[] for _ in range(reader.line_num - 1 - len(rows))]
            rows.append([cell.strip() for cell in row])
    except (csv.Error, ValueError) as error:
        if isinstance(error, LimitError):
            raise
        raise SheetError(
            f"{path}, line {reader.line_num}: {error}. Close each quotation mark."
        ) from None
    return [Sheet(str(path), rows, delimiter)]


def _find_delimiter(text: str) -> str:
    """The mark that splits most lines alike. A comma loses ties, as it may be decimal."""
    unquoted = re.sub(r'"[^"]*"', "", text[:200_000])
    lines = [line for line in unquoted.split("\n") if not line.lstrip().startswith("#")]
    present = {mark: sum(mark in line for line in lines) for mark in "\t;|,"}
    alike = {
        mark: max(Counter(line.count(mark) for line in lines if mark in line).values(), default=0)
        for mark in present
    }
    best = max("\t;|", key=lambda mark: present[mark])
    return best if present[best] and present[best] >= 0.75 * alike[","] else ","


def _check_size(place: str, rows: int, columns: int) -> None:
    if rows > MAX_ROWS or columns > MAX_COLUMNS:
        raise LimitError(
            f"{place}: a sheet may have {MAX_ROWS:,} rows and {MAX_COLUMNS:,} columns. "
            "Copy the table alone into a new sheet."
        )


def _read_xlsx(data: bytes, place: str) -> list[Sheet]:
    try:
        unpacked = sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(data)).infolist())
        if unpacked > 10 * MAX_TEXT_BYTES:
            raise LimitError(f"{place}: the workbook is too large. Copy the table into a new one.")
        values, formulas = (_xlsx_cells(data, place, saved) for saved in (True, False))
    except LimitError:
        raise
    except Exception:  # openpyxl raises a dozen unrelated types on a damaged file
        raise SheetError(f"{place}: this is not a whole xlsx workbook. Save it as one.") from None
    sheets = []
    for (title, hidden, rows, struck), (_, _, typed, _) in zip(values, formulas, strict=True):
        unsaved = (
            line
            for line, pair in enumerate(zip(rows, typed, strict=False), 1)
            if any(a is None and b is not None for a, b in zip(*pair, strict=False))
        )
        if any(cell is not None for row in typed for cell in row):
            where = f'{place}, worksheet "{title}"' if len(values) > 1 else place
            cells = [[_xlsx_cell(cell) for cell in row] for row in rows]
            sheets.append(
                Sheet(where, cells, "", title, hidden, next(unsaved, 0), frozenset(struck))
            )
    if all(sheet.hidden for sheet in sheets):
        raise SheetError(f"{place}: the workbook is empty. Put the table on its first sheet.")
    return sorted(sheets, key=lambda sheet: sheet.hidden)


def _xlsx_cells(
    data: bytes, place: str, saved_values: bool
) -> list[tuple[str, bool, list[list[object]], list[int]]]:
    """Each worksheet's title, whether it is hidden, its rows, and the lines struck through."""
    sheets = []
    with warnings.catch_warnings(action="ignore"):  # about styles that do not matter here
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=saved_values)
        for worksheet in book.worksheets:
            worksheet.reset_dimensions()
            rows: list[list[object]] = []
            struck = []
            for row in worksheet.iter_rows():
                _check_size(place, len(rows) + 1, len(row))
                rows.append([_as_shown(cell) for cell in row])
                if any(isinstance(c.value, int | float) and c.font.strike for c in row):
                    struck.append(len(rows))
            sheets.append((worksheet.title, worksheet.sheet_state != "visible", rows, struck))
    return sheets


def _as_shown(cell: Any) -> object:
    if cell.value is None:  # a formula whose saved result is "" comes back so, typed as text
        return "" if cell.data_type == "str" else None
    if cell.data_type == "n" and re.fullmatch(r"[0#.,]+%", cell.number_format):
        return f"{100 * cell.value:.10f}%"  # the cell that shows 5% holds 0.05
    return cell.value


def _xlsx_cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else str(value).strip()
