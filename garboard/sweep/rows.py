"""The sweep's CSV file, which grows as rows finish and is all that a resumed sweep needs.

Each row is one line, so a line cut short by a kill is seen and dropped. A small file beside it
says which sweep the rows belong to.
"""

from __future__ import annotations

import codecs
import csv
import io
import json
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np

from garboard.core.files import atomic, write_text
from garboard.core.folders import wait_until_closed
from garboard.errors import InputError, warn
from garboard.output.result_files import csv_cell
from garboard.sweep.job import Job, Row

FORMAT = 1
_LAST = ["error", "warnings"]
_MOST_LETTERS = 20_000


def _line(cells: Iterable[Any]) -> bytes:
    stream = io.StringIO()
    csv.writer(stream, lineterminator="").writerow(cells)
    return re.sub(r"[\x00-\x1f]", " ", stream.getvalue()).encode(errors="replace") + b"\n"


def _cells(line: bytes) -> list[str]:
    return next(csv.reader([line.decode("utf-8-sig", errors="replace")]), [])


class RowFile:
    """A sweep's CSV file. Iterating gives its rows."""

    def __init__(self, path: Path, job: Job) -> None:
        """Take up this job's earlier rows. Any other file of that name is moved aside."""
        self.path = path
        self.header: list[str] = ["variant", *map(csv_cell, job.plan.keys), *_LAST]
        self._offsets = np.zeros(job.plan.count, dtype=np.int64)  # 0 until the row is saved
        self._marked = _needs_mark(str(self.header))
        label = path.with_name(f"{path.name}.sweep.json")
        if not (_belongs(label, job) and self._resume()):
            self._set_aside()
            write_text(label, json.dumps({"format": FORMAT, "fingerprint": job.fingerprint}) + "\n")
        self._rewrite(self.header)

    @property
    def saved(self) -> int:
        """How many variants have a row."""
        return int(np.count_nonzero(self._offsets))

    def missing(self) -> Iterator[int]:
        """The numbers of the variants that have none."""
        return map(int, np.flatnonzero(self._offsets == 0))

    def add(self, rows: Sequence[Row]) -> None:
        """Append rows, widening the header if they bring new columns."""
        cells = [{csv_cell(key): _cell(value) for key, value in row.items()} for row in rows]
        known = set(self.header)
        new = [key for key in {k: 0 for row in cells for k in row} if key not in known]
        if marking := not self._marked and _needs_mark(str(cells)):
            self._marked = True
        if new or marking:
            self._rewrite([*self.header[: -len(_LAST)], *new, *_LAST])
        wait_until_closed(self.path)
        with self.path.open("ab") as stream:
            for row in cells:
                self._offsets[row["variant"]] = stream.tell()
                stream.write(_line(row.get(key) for key in self.header))

    def sort(self) -> None:
        """Put the rows in the order of their variants."""
        self._rewrite(self.header)

    def __iter__(self) -> Iterator[dict[str, str]]:
        with self.path.open(encoding="utf-8-sig", newline="") as stream:
            yield from csv.DictReader(stream)

    def _resume(self) -> bool:
        with suppress(OSError, csv.Error), self.path.open("rb") as stream:
            header, own = _cells(stream.readline()), self.header[: -len(_LAST)]
            if header[: len(own)] != own or header[-len(_LAST) :] != _LAST:
                return False
            offset = stream.tell()
            for line in stream:
                cells = _cells(line)
                self._marked = self._marked or _needs_mark(str(cells))
                whole = line.endswith(b"\n") and len(cells) == len(header)
                if whole and cells[0].isdecimal() and int(cells[0]) < len(self._offsets):
                    self._offsets[int(cells[0])] = offset
                offset += len(line)
            self.header = header
            return True
        self._offsets[:] = 0
        return False

    def _set_aside(self) -> None:
        if self.path.is_file() and self.path.stat().st_size:
            names = (self.path.with_stem(f"{self.path.stem}.old{n}") for n in count(1))
            aside = next(name for name in names if not name.exists())
            self.path.replace(aside)
            warn(f"{self.path} held something other than this sweep, and is now {aside.name}.")

    def _rewrite(self, header: list[str]) -> None:
        """The saved rows in order, under a header that may have grown before its last columns."""
        padding = [""] * (len(header) - len(self.header))
        saved = np.flatnonzero(self._offsets)
        wait_until_closed(self.path)
        with atomic(self.path) as scratch, scratch.open("wb") as new:
            new.write(codecs.BOM_UTF8 * self._marked + _line(header))
            with self.path.open("rb") if len(saved) else io.BytesIO() as old:
                for number in saved:
                    old.seek(self._offsets[number])
                    line = old.readline()
                    if padding:
                        cells = _cells(line)
                        line = _line([*cells[: -len(_LAST)], *padding, *cells[-len(_LAST) :]])
                    self._offsets[number] = new.tell()
                    new.write(line)
        self.header = header


def _needs_mark(text: str) -> bool:
    """Whether it has letters that Excel misreads without a byte-order mark.

    Other files have none, as programs that read them would find it in the first heading.
    """
    return not text.isascii() and any(c.isalpha() and not c.isascii() for c in text)


def _cell(value: Any) -> Any:
    value = csv_cell(value)
    return value[:_MOST_LETTERS] if isinstance(value, str) else value


def _belongs(label: Path, job: Job) -> bool:
    try:
        stored = json.loads(label.read_bytes())
        newer, same = stored["format"] > FORMAT, stored["fingerprint"] == job.fingerprint
    except (OSError, ValueError, KeyError, TypeError):
        return False
    if newer:
        raise InputError(
            f"{label}: the sweep has format {stored['format']}, and this Garboard reads up to "
            f"format {FORMAT}. Upgrade Garboard, or write to another file."
        )
    return bool(same)
