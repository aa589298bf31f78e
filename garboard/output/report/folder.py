"""The report's folder, written so that a failure leaves an earlier report whole."""

from __future__ import annotations

import json
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from garboard.boat.assessment import Assessment, assess
from garboard.boat.boat import Boat
from garboard.boat.principal import principal_particulars
from garboard.core import progress
from garboard.core.files import write_text
from garboard.core.folders import scratch_folder
from garboard.core.results import Table
from garboard.errors import OutputError
from garboard.output import result_files, scene, us_units
from garboard.output.report.page import report_html


def write_report(boat: Boat, folder: str | Path) -> Assessment:
    """Run every study; write report.html, results.json, .vtu files, tables and documents."""
    folder = Path(folder)
    require_folder(folder)
    assessment = assess(boat)
    write_assessment(boat, assessment, folder)
    return assessment


def require_folder(folder: Path) -> None:
    """Refuse a file as the place for a report."""
    if folder.exists() and not folder.is_dir():
        raise OutputError(f"{folder}: this is a file. Give a folder for the report.")


def write_assessment(
    boat: Boat, assessment: Assessment, folder: Path, page: str | None = None
) -> None:
    """Write the report of studies that have been run. `page` is its HTML, if that is made too."""
    try:
        with scratch_folder(folder) as scratch:
            names = _write_files(boat, assessment, scratch / "new", page)
            _check_targets(folder, names, boat.inputs)
            outdated = set(_earlier_files(folder)) - set(names)
            inputs = {path.resolve() for path in boat.inputs}
            outdated = {name for name in outdated if (folder / name).resolve() not in inputs}
            _swap(folder, scratch, names, outdated)
    except OSError as error:
        raise OutputError(
            f"{error.filename or folder}: it cannot be written ({error.strerror}). "
            "Close any program that has it open, or choose another folder."
        ) from None


def _write_files(boat: Boat, assessment: Assessment, folder: Path, page: str | None) -> list[str]:
    hull = scene.hull_field(boat.hull) if boat.has_hull else None
    if page is None:
        page = report_html(assessment, hull, boat.spec.description, principal_particulars(boat))
    write_text(folder / "report.html", page)
    if hull:
        result_files.write_field(hull, folder / "hull.vtu")
    tables: dict[str, Table] = {}
    for name in progress.track(assessment.results, "Writing files"):
        result = us_units.for_display(assessment[name])
        result_files.write_fields(name, result, folder)
        result_files.write_documents(result, folder / "documents")
        tables |= {result_files.file_stem(name, table.name): table for table in result.tables}
    for stem, table in tables.items():
        write_text(folder / "tables" / f"{stem}.csv", result_files.table_csv(table))
    if tables:
        (folder / "tables" / "tables.xlsx").write_bytes(result_files.tables_xlsx(tables))
    names = sorted(p.relative_to(folder).as_posix() for p in folder.rglob("*") if p.is_file())
    stored = assessment.as_dict()
    stored["about"]["files"] = names
    write_text(folder / "results.json", json.dumps(stored, allow_nan=False) + "\n")
    return [*names, "results.json"]


def _check_targets(folder: Path, names: Iterable[str], inputs: Iterable[Path]) -> None:
    kept = {path.resolve() for path in inputs}
    for target in (folder / name for name in names):
        if target.resolve() in kept or target.is_dir():
            what = "a folder" if target.is_dir() else "an input"
            raise OutputError(f"{target}: the report would replace {what}. Choose another folder.")


def _earlier_files(folder: Path) -> list[str]:
    """What the last report here wrote. Left in place, it would pass for this boat's."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        names = json.loads((folder / "results.json").read_bytes())["about"]["files"]
        ours = [*folder.glob("*.vtu"), *folder.glob("tables/*"), *folder.glob("documents/*")]
        found = (path.relative_to(folder).as_posix() for path in ours if path.is_file())
        return [name for name in found if name in names]
    return []


def _swap(folder: Path, scratch: Path, names: list[str], outdated: set[str]) -> None:
    """Move the old files out and the new ones in. If one is locked, move them all back."""
    moves = [
        (folder / name, scratch / "old" / name)
        for name in [*names, *outdated]
        if (folder / name).exists()
    ]
    moves += [(scratch / "new" / name, folder / name) for name in names]
    done = []
    try:
        for source, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
            source.replace(target)
            done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            target.replace(source)
        raise
