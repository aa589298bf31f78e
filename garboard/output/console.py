"""Results, warnings and progress in the terminal."""

from __future__ import annotations

import codecs
import json
import re
import sys
import time
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from garboard.core import progress
from garboard.core.checks import Check, count_statuses
from garboard.core.libraries import rich
from garboard.output import text, us_units

if TYPE_CHECKING:
    from rich.console import Console

    from garboard.core.results import Result, Table

_SPELT = {
    "≥": ">=", "≤": "<=", "≈": "~", "±": "+/-", "×": "x", "·": ".", "°": " deg", "–": "-", "—": "-",
    "−": "-", "∞": "inf", "√": "sqrt ", "→": "->", "’": "'", "“": '"', "”": '"', "½": "1/2",
    "∇": "vol", "Δ": "delta", "σ": "sigma", "τ": "tau", "φ": "phi", "β": "beta", "η": "eta",
}  # fmt: skip
_COLOURS = {"pass": "green", "fail": "bold red", "not_assessed": "yellow"}


def printable(words: str) -> str:
    """The user's text with nothing in it that a terminal would obey."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", "?", words)


def prepare_streams() -> None:
    """Have a console or pipe that lacks a sign, as on Windows, spell it out."""
    codecs.register_error("garboard", _spelt_out)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="garboard")


def _spelt_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    sign = error.object[error.start]
    plain = unicodedata.normalize("NFKD", sign).encode("ascii", "ignore").decode()
    return _SPELT.get(sign) or plain or ascii(sign)[1:-1], error.start + 1


def _console() -> rich.console.Console:
    width = None if sys.stdout.isatty() else 160
    console = rich.console.Console(markup=False, highlight=False, emoji=False, width=width)
    console.on_broken_pipe = _closed  # its own way ends with status 1, that of a failed check
    return console


def _closed() -> None:
    raise BrokenPipeError


def show_json(data: Mapping[str, Any]) -> None:
    """Print one JSON object on standard output."""
    print(json.dumps(data, allow_nan=False))


def show_warnings(warnings: Iterable[str]) -> None:
    """Print warnings on standard error."""
    for message in warnings:
        print(f"Warning: {printable(message)}", file=sys.stderr)


def show_result(result: Result) -> None:
    """Print a result's summary, tables, checks, assumptions, notes and warnings."""
    console, result = _console(), us_units.for_display(result)
    console.print(printable(result.title), style="bold")
    if result.summary:
        console.print(printable(result.summary))
    for table in result.tables:
        _show_table(console, table)
    if result.checks:
        show_checks(result.checks)
    for assumption in result.assumptions:
        console.print(f"Assumed: {printable(assumption)}")
    for note in result.notes:
        console.print(f"Note: {printable(note)}", style="dim")
    show_warnings(result.warnings)


def _show_table(console: Console, table: Table) -> None:
    for index, block in enumerate(text.blocks(table, console.width)):
        console.print("" if index else f"\n{printable(table.title)}", style="bold")
        grid = rich.table.Table(box=rich.box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
        for column in block:
            grid.add_column(
                printable(column.heading),
                justify="right" if column.numeric else "left",
                overflow="fold",
                width=column.letters if len(block) > 4 else None,
            )
        for row in zip(*(column.cells for column in block), strict=True):
            grid.add_row(*map(printable, row))
        console.print(grid)
    if table.note:
        console.print(printable(table.note), style="dim")


def show_checks(checks: Sequence[Check]) -> None:
    """Print checks as a table."""
    grid = rich.table.Table(box=rich.box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for heading in ("Status", "Check", "Actual", "Required", "Remarks"):
        grid.add_column(heading, overflow="fold")
    for check in checks:
        remarks = [check.note, check.advice if check.status != "pass" else ""]
        if check.unconfirmed:
            remarks.append(f"Unconfirmed: {'; '.join(check.unconfirmed)}.")
        figures = text.check_figures(check)
        grid.add_row(
            rich.text.Text(text.STATUS_WORDS[check.status], _COLOURS[check.status]),
            printable(check.name),
            figures.actual or figures.why_none,
            figures.required,
            printable(" ".join(filter(None, remarks))),
        )
    console = _console()
    console.print()
    console.print(grid)


@contextmanager
def show_progress() -> Iterator[None]:
    """A bar on a terminal; elsewhere a line on standard error every few seconds."""
    if not sys.stderr.isatty():
        due = time.monotonic() + 2

        def line(what: str, done: int, total: int) -> None:
            nonlocal due
            if time.monotonic() > due:
                due = time.monotonic() + 2
                count = f" {done}/{total}" if total else ""
                print(f"... {printable(what)}{count}", file=sys.stderr)

        with progress.listen(line), progress.heeding_ctrl_c():
            yield
        return
    columns = (
        rich.progress.TextColumn("{task.description}", markup=False),
        rich.progress.BarColumn(),
        rich.progress.TimeElapsedColumn(),
    )
    with rich.progress.Progress(
        *columns, console=rich.console.Console(stderr=True), transient=True
    ) as bar:
        task = bar.add_task("Reading", total=None)

        def move(what: str, done: int, total: int) -> None:
            count = f" {done}/{total}" if total else ""
            bar.update(task, description=printable(what) + count, completed=done, total=total or 1)

        with progress.listen(move), progress.heeding_ctrl_c():
            yield


def tally(checks: Iterable[Check]) -> str:
    """How many checks pass, fail and are not assessed, as a sentence."""
    counts = count_statuses(checks)
    return f"{counts['pass']} pass, {counts['fail']} fail, {counts['not_assessed']} not assessed."
