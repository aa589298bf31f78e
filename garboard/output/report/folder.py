"""The report's folder, written so that a failure leaves an earlier report whole."""

from __future__ import annotations

import json
import tempfile
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache, partial
from pathlib import Path

from garboard.boat.assessment import Assessment, assess_on_two_cores
from garboard.boat.boat import Boat
from garboard.boat.principal import principal_particulars
from garboard.core import progress
from garboard.core.files import write_text
from garboard.core.folders import scratch_folder
from garboard.core.results import Field, Result
from garboard.core.second_core import SecondCore
from garboard.errors import OutputError, collect_warnings
from garboard.geometry.child_process import stop_children
from garboard.output import result_files, scene, us_units
from garboard.output.report.page import Embedded, embed_later, packed_view, report_html

Files = dict[str, bytes]  # the content of each, by its path within the report's folder
# Many studies need each of these for their pictures and files.
_WRITERS = (
    "garboard.geometry.cuts",
    "matplotlib.figure",
    "matplotlib.backends.backend_svg",
    "matplotlib.backends.backend_pdf",
    "PIL.WebPImagePlugin",
    "ezdxf",
    "xlsxwriter",
)
# After this study the child process is ended, to free its memory for the drawing.
_LAST_TO_NEED_OPENCASCADE = "compartments"


def write_report(boat: Boat, folder: str | Path) -> Assessment:
    """Run every study; write report.html, results.json, .vtu files, tables and documents.

    The finite elements, the pictures and the files are shared with a second core.
    """
    folder = Path(folder)
    require_folder(folder)
    embedded: dict[str, Callable[[], Embedded]] = {}
    files: list[Callable[[], Files]] = []
    hull = cache(partial(_hull_field, boat))
    with SecondCore(_WRITERS) as jobs:

        def draw(name: str, result: Result | None) -> None:
            if name == _LAST_TO_NEED_OPENCASCADE:
                stop_children()
            if result is not None:
                shown = us_units.for_display(result)
                embedded[name] = embed_later(name, shown, hull(), jobs)
                files.append(jobs.add(partial(_study_files, name, shown)))

        with progress.also(jobs.share):  # a long study outlasts the jobs that were shared before it
            assessment = assess_on_two_cores(boat, jobs, draw)
        files.append(jobs.add(partial(_general_files, assessment, hull())))
        view = jobs.add(partial(packed_view, assessment, hull()))
        jobs.finish("Drawing the report")
    progress.report("Writing the report")
    pictures = {name: each() for name, each in embedded.items()}
    particulars = principal_particulars(boat)
    page = report_html(assessment, hull(), boat.spec.description, particulars, pictures, view())
    _write(boat, assessment, folder, page, [each() for each in files])
    return assessment


def require_folder(folder: Path) -> None:
    """Refuse a file as the place for a report."""
    if folder.exists() and not folder.is_dir():
        raise OutputError(f"{folder}: this is a file. Give a folder for the report.")


def write_assessment(boat: Boat, assessment: Assessment, folder: Path, page: str) -> None:
    """Write the report of studies that have been run, whose `page` of HTML is already made."""
    shown = us_units.assessment_for_display(assessment).results
    files = [_study_files(name, shown[name]) for name in progress.track(shown, "Writing files")]
    _write(boat, assessment, folder, page, [*files, _general_files(assessment, _hull_field(boat))])


def _write(boat: Boat, assessment: Assessment, folder: Path, page: str, files: list[Files]) -> None:
    try:
        with scratch_folder(folder) as scratch:
            names = _write_files(assessment, scratch / "new", page, files)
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


def _hull_field(boat: Boat) -> Field | None:
    with collect_warnings():  # the studies give the hull's own
        return scene.hull_field(boat.hull) if boat.has_hull else None


def _study_files(name: str, shown: Result) -> Files:
    def write(folder: Path) -> None:
        result_files.write_fields(name, shown, folder)
        result_files.write_documents(shown, folder / "documents")

    return _written_by(write)


def _general_files(assessment: Assessment, hull: Field | None) -> Files:
    """The hull's mesh, and every table."""
    tables = {
        result_files.file_stem(name, table.name): table
        for name, result in us_units.assessment_for_display(assessment).results.items()
        for table in result.tables
    }
    files = {f"tables/{stem}.csv": result_files.table_csv(t).encode() for stem, t in tables.items()}
    if tables:
        files["tables/tables.xlsx"] = result_files.tables_xlsx(tables)
    if hull:
        files |= _written_by(lambda folder: result_files.write_field(hull, folder / "hull.vtu"))
    return files


def _written_by(write: Callable[[Path], None]) -> Files:
    with tempfile.TemporaryDirectory(prefix="garboard-", ignore_cleanup_errors=True) as scratch:
        write(folder := Path(scratch))
        paths = filter(Path.is_file, folder.rglob("*"))
        return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def _write_files(assessment: Assessment, folder: Path, page: str, files: list[Files]) -> list[str]:
    write_text(folder / "report.html", page)
    for name, content in (entry for own in files for entry in own.items()):
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(content)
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
