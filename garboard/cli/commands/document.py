"""`garboard document`."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from garboard.cli.hull_options import DETECT, HullOptions
from garboard.cli.options import Json, Source
from garboard.core.checks import count_statuses
from garboard.errors import collect_warnings
from garboard.output import console
from garboard.output.documents.typeset import Paper
from garboard.output.documents.write import Kind, write_document
from garboard.output.us_units import assessment_for_display


def document(
    source: Source,
    /,
    *,
    kind: Kind = "summary",
    output: Annotated[Path | None, Parameter(name=["--output", "-o"])] = None,
    paper: Paper | None = None,
    json: Json = False,
    hull_options: HullOptions = DETECT,
) -> None:
    """Write a PDF: the client's summary, the stability booklet or the technical file.

    The summary has a picture, particulars, loads, category, speed and range or the polar,
    structure, and what is still open. The booklet has compartments and openings; each condition on
    one page or a facing pair; hydrostatics and cross curves by trim, limiting KG and soundings; a
    form for other conditions; and the inclining report. The technical file has the drawings, the
    shell expansion, and the workings behind each check.

    Parameters
    ----------
    kind
        Which document.
    output
        The file to write. Default: the kind, as in summary.pdf.
    paper
        The size of the pages. Default: a4, or letter if display_units is "us".
    """
    path = output or Path(f"{kind}.pdf")
    with console.show_progress(), collect_warnings() as own:
        assessment = write_document(hull_options.open(source), kind, path, paper)
    if not json:
        assessment = assessment_for_display(assessment)
    warnings = list(dict.fromkeys([*assessment.warnings, *own]))
    checks = [check for _, check in assessment.checks]
    if json:
        counts = count_statuses(checks)
        console.show_json({"document": str(path), "counts": counts, "warnings": warnings})
        return
    console.show_warnings(warnings)
    print(console.printable(f"{console.tally(checks)} The document is {path}"))
