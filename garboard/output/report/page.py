"""Results as HTML."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cache, partial
from itertools import groupby, zip_longest
from typing import Any, NamedTuple

from garboard.boat.assessment import Assessment
from garboard.core import progress
from garboard.core.checks import overall
from garboard.core.libraries import jinja2
from garboard.core.phrases import counted
from garboard.core.results import Field, Figure, Result, Table
from garboard.core.second_core import SecondCore
from garboard.output import plots, result_files, text, us_units
from garboard.output.report import embedding, turntable
from garboard.output.report.pictures import picture

_BLOCK_LETTERS = 130  # about what a printed page holds across
MOST_BYTES = 5_000_000  # what any mail server passes


def _image(figure: Figure) -> str | None:
    svg = plots.drawn_or_warned(figure, compact=True)
    return embedding.image_address(svg) if svg else None


def _figures(result: Result, hull: Field | None) -> list[Figure]:
    fields = [field for field in result.fields if len(field.cells)]
    pictures = [picture(field, array, hull) for field in fields for array in field.pictures]
    return [*result.figures, *(us_units.figure_for_display(each, result) for each in pictures)]


def _gist(summary: str) -> str:
    """Its first sentence, and the next if that says little."""
    end = summary.find(". ", 25)
    return summary if end < 0 else summary[: end + 1]


@cache
def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.globals |= {
        "blocks": lambda table: text.blocks(table, _BLOCK_LETTERS),
        "downloads": embedding.downloads,
        "check_figures": text.check_figures,
        "source": text.source,
        "counted": counted,
        "file_stem": result_files.file_stem,
        "gist": _gist,
        "overall": overall,
        "requirement": text.requirement,
        "cell": text.cell,
        "WORDS": text.STATUS_WORDS,
    }
    return templates


def _images(figures: list[Figure]) -> list[tuple[Figure, str]]:
    return [(figure, image) for figure in figures if (image := _image(figure))]


def notebook_html(result: Result) -> str:
    """One result as an HTML fragment, for Jupyter."""
    template = _templates().get_template("notebook.html")
    result = us_units.for_display(result)
    return template.render(result=result, files={}, images=_images(_figures(result, None)))


class Embedded(NamedTuple):
    """What is slow to make of a study's part of the page: its `images`, and its tables' `files`."""

    images: list[tuple[Figure, str]]
    files: dict[str, embedding.Downloads]


def embed(name: str, result: Result, hull: Field | None) -> Embedded:
    """Draw and pack the `result` of the study `name`, which is already in its display units."""
    return Embedded(_images(_figures(result, hull)), _downloads(name, result))


def embed_later(
    name: str, result: Result, hull: Field | None, jobs: SecondCore
) -> Callable[[], Embedded]:
    """As `embed`, with a job for each picture. Call what this gives when the `jobs` are done."""
    drawn = [(figure, jobs.add(partial(_image, figure))) for figure in _figures(result, hull)]
    files = jobs.add(partial(_downloads, name, result))
    return lambda: Embedded([(figure, image) for figure, of in drawn if (image := of())], files())


def _downloads(name: str, result: Result) -> dict[str, embedding.Downloads]:
    tables = {result_files.file_stem(name, table.name): table for table in result.tables}
    return {stem: embedding.downloads(table, stem) for stem, table in tables.items()}


def packed_view(assessment: Assessment, hull: Field | None) -> dict[str, Any]:
    """The data of the page's 3D view."""
    results = assessment.results.values()
    fields = [field for result in results for field in result.fields]
    units = next((result.display_units for result in results), "metric")
    return turntable.pack([hull, *fields] if hull else fields, units)


def report_html(
    assessment: Assessment,
    hull: Field | None,
    description: str,
    particulars: Table,
    embedded: Mapping[str, Embedded] | None = None,
    view: dict[str, Any] | None = None,
) -> str:
    """The whole report as one page. `hull` is drawn behind each 3D field.

    With `embedded`, which holds every study's pictures by its name, nothing is drawn here.
    The `view` is that of `packed_view`, if it is already made.
    """
    assessment = us_units.assessment_for_display(assessment)
    results = assessment.results
    embedded = embedded or {
        name: embed(name, results[name], hull)
        for name in progress.track(results, "Drawing the report")
    }
    images = {name: each.images for name, each in embedded.items()}
    # The picture of the parts opens the report, so that one look shows a misreading.
    portrait = next(
        (image for figure, image in images.get("inspect", ()) if figure.name == "parts"), None
    )
    units = next((result.display_units for result in results.values()), "metric")
    particulars = us_units.for_display(Result(tables=[particulars], display_units=units)).tables[0]
    by_status: dict[str, list[Any]] = {"pass": [], "fail": [], "not_assessed": []}
    for name, check in assessment.checks:
        by_status[check.status].append((name, check))
    for listed in by_status.values():
        # Each study's first, then each one's second, so that none is crowded off the first screen.
        studies = [list(group) for _, group in groupby(listed, key=lambda entry: entry[0])]
        listed[:] = [entry for turn in zip_longest(*studies) for entry in turn if entry]
    files = {stem: own for each in embedded.values() for stem, own in each.files.items()}
    render = partial(
        _templates().get_template("report.html").render,
        assessment=assessment,
        description=description,
        particulars=particulars,
        by_status=by_status,
        images=images,
        portrait=portrait,
        turntable=packed_view(assessment, hull) if view is None else view,
    )
    page = render(files=files)
    excess = len(page.encode()) + 1 - MOST_BYTES
    return render(files=embedding.cut_by(files, excess)) if excess > 0 else page
