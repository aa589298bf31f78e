"""CSV and xlsx sheets, read as spreadsheets in any country save them."""

import csv
import io
import math
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from garboard.core.files import MAX_TEXT_BYTES, decode, read_bytes
from garboard.core.libraries import openpyxl
from garboard.errors import LimitError, SheetError, suggest

MAX_ROWS = 100_000
MAX_COLUMNS = 1_000
Cell = str | float


@dataclass(frozen=True)
class Sheet:
    """A grid of trimmed cells. Row i is line i + 1 of the file; only xlsx cells are floats."""

    place: str
    rows: Sequence[Sequence[Cell]]
    delimiter: str = ""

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


_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_NUMBER_LIKE = re.compile(r"[-+]?[.,]?\d[\d.,]*([eE][-+]?\d+)?", re.ASCII)
_GROUPED_OR_DECIMAL = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)


def _bare(text: str) -> str:
    text = text.strip().removeprefix("'").replace("\u2212", "-").replace("\u2013", "-")
    text = re.sub(r"^\(([\d.,]+)\)$", r"-\1", text)
    return re.sub(r"(?<=\d)[ \u00a0\u202f\u2009'\u2019](?=\d{3}(\D|$))", "", text)


def _sure_mark(text: str) -> str:
    if not _NUMBER_LIKE.fullmatch(text) or _GROUPED_OR_DECIMAL.fullmatch(text):
        return ""
    marks = re.findall(r"[.,]", text)
    return marks[-1] if marks and marks.count(marks[-1]) == 1 else ""


def read_sheet(path: Path) -> Sheet:
    """A CSV file with any common delimiter, or the first worksheet that has content."""
    data = read_bytes(path)
    if data.startswith(b"PK\x03\x04"):
        return Sheet(str(path), _read_xlsx(data, str(path)))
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
    return Sheet(str(path), rows, delimiter)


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


def _read_xlsx(data: bytes, place: str) -> list[list[Cell]]:
    try:
        unpacked = sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(data)).infolist())
        if unpacked > 10 * MAX_TEXT_BYTES:
            raise LimitError(f"{place}: the workbook is too large. Copy the table into a new one.")
        values, formulas = (_xlsx_cells(data, place, saved) for saved in (True, False))
    except LimitError:
        raise
    except Exception:  # openpyxl raises a dozen unrelated types on a damaged file
        raise SheetError(f"{place}: this is not a whole xlsx workbook. Save it again.") from None
    for sheet, typed in zip(values, formulas, strict=True):
        for line, (row, typed_row) in enumerate(zip(sheet, typed, strict=False), 1):
            if any(a is None and b is not None for a, b in zip(row, typed_row, strict=False)):
                raise SheetError(
                    f"{place}, line {line}: a formula has no saved value. "
                    "Open the workbook in a spreadsheet and save it."
                )
        if any(cell is not None for row in sheet for cell in row):
            return [[_xlsx_cell(cell) for cell in row] for row in sheet]
    raise SheetError(f"{place}: the workbook is empty. Put the table on its first sheet.")


def _xlsx_cells(data: bytes, place: str, saved_values: bool) -> list[list[list[object]]]:
    with warnings.catch_warnings(action="ignore"):  # about styles, which are not read
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=saved_values)
    sheets = []
    for worksheet in book.worksheets:
        if worksheet.sheet_state == "visible":
            worksheet.reset_dimensions()
            rows: list[list[object]] = []
            for row in worksheet.iter_rows():
                _check_size(place, len(rows) + 1, len(row))
                # A formula whose saved result is "" comes back as None, typed as text.
                rows.append(
                    ["" if c.value is None and c.data_type == "str" else c.value for c in row]
                )
            sheets.append(rows)
    return sheets


def _xlsx_cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else str(value).strip()


@dataclass(frozen=True)
class Record:
    """One row under a header, by column key."""

    sheet: Sheet
    line: int
    cells: Mapping[str, Cell]

    @property
    def place(self) -> str:
        """The file and line, for a message."""
        return f"{self.sheet.place}, line {self.line}"

    def text(self, key: str) -> str:
        """The cell in this column as text; "" if it is empty or the column is absent."""
        cell = self.cells.get(key, "")
        return cell if isinstance(cell, str) else f"{cell:.15g}"

    def optional(self, key: str) -> float | None:
        """The cell's number, or None if it is empty or the column is absent."""
        cell = self.cells.get(key, "")
        return None if cell == "" else self.sheet.number(cell, f"{self.place}, {key}")

    def number(self, key: str) -> float:
        """The number in this column. An empty cell is an error."""
        value = self.optional(key)
        if value is None:
            raise SheetError(f"{self.place}: {key} is empty. Fill it in, or delete the row.")
        return value


def header_key(cell: Cell) -> str:
    """A heading as a key: "Mass (kg)" gives `mass_kg`."""
    text = str(cell).lower().replace("²", "2").replace("³", "3").replace("°", " deg")
    return re.sub(r"[\W_]+", "_", text.replace("%", " pct")).strip("_")


def read_records(
    path: Path,
    required: Sequence[str],
    aliases: Mapping[str, str] | None = None,
    optional: Sequence[str] = (),
) -> list[Record]:
    """The rows under the first header that has every `required` key, and most `optional`.

    `aliases` maps other spellings, as `header_key` gives them, to keys. Title rows, empty rows,
    repeated headers and rows that start with # are passed over. Every column is kept.
    """
    sheet, aliases = read_sheet(path), aliases or {}
    start, keys = _find_header(sheet, required, optional, aliases)
    records = []
    for line, row in enumerate(sheet.rows[start + 1 :], start + 2):
        filled = [cell for cell in row if cell != ""]
        if not filled or re.match(r"#(\D|$)", str(row[0])) or row == sheet.rows[start]:
            continue
        if sheet.delimiter and any(cell != "" for cell in row[len(keys) :]):
            raise SheetError(
                f"{path}, line {line}: the row has more cells than the header. "
                f'Put quotation marks round any cell that holds a "{sheet.delimiter}".'
            )
        records.append(Record(sheet, line, {k: c for k, c in zip(keys, row, strict=False) if k}))
    if not records:
        raise SheetError(f"{path}: there are no rows under the header. Add at least one.")
    return records


def _find_header(
    sheet: Sheet, required: Sequence[str], optional: Sequence[str], aliases: Mapping[str, str]
) -> tuple[int, list[str]]:
    headers = [[aliases.get(k := header_key(cell), k) for cell in row] for row in sheet.rows[:200]]

    def merit(index: int) -> tuple[int, int, bool]:
        keys = set(headers[index]) - {""}
        return len(keys & set(required)), len(keys & set(optional)), len(keys) > 1

    start = max(range(len(headers)), key=merit, default=0)
    keys = headers[start] if headers else []
    place = f"{sheet.place}, line {start + 1}"
    if missing := [key for key in required if key not in keys]:
        nearest = suggest(missing[0], [key for key in keys if key and key not in required])
        hint = f" The nearest is {nearest[13:-1]}." if nearest.startswith("Did") else ""
        hint += "" if sheet.delimiter else " Only the first filled worksheet is read."
        raise SheetError(
            f'{place}: no column is headed "{missing[0]}".{hint} '
            f"The header needs: {', '.join(required)}."
        )
    for key, count in Counter(filter(None, keys)).items():
        if count > 1:
            raise SheetError(f'{place}: {count} columns are headed "{key}". Rename all but one.')
    return start, keys
