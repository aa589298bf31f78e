"""`garboard report`."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from garboard.cli.hull_options import DETECT, HullOptions
from garboard.cli.options import Json, Source
from garboard.core.checks import count_statuses
from garboard.errors import collect_warnings
from garboard.output import console
from garboard.output.report.folder import write_report
from garboard.output.us_units import assessment_for_display

ReportFolder = Annotated[Path, Parameter(name=["--output", "-o"], help="The folder to write.")]


def report(
    source: Source,
    /,
    *,
    output: ReportFolder = Path("out"),
    json: Json = False,
    hull_options: HullOptions = DETECT,
) -> None:
    """Run every study, and write report.html, results.json and .vtu files.

    Files of an earlier report in the folder that no longer apply are removed. No others are
    touched. If the page would be over 5 MB, the xlsx links of its largest tables lead to
    tables/tables.xlsx.
    """
    with console.show_progress(), collect_warnings() as own:
        assessment = write_report(hull_options.open(source), output)
    if not json:
        assessment = assessment_for_display(assessment)
    page, warnings = output / "report.html", list(dict.fromkeys([*assessment.warnings, *own]))
    if json:
        console.show_json(
            {
                "report": str(page),
                "studies": list(assessment.results),
                "counts": count_statuses(check for _, check in assessment.checks),
                "warnings": warnings,
            }
        )
        return
    console.show_warnings(warnings)
    for result in assessment.results.values():
        print(console.printable(f"{result.title}: {result.summary}"))
    print(f"\n{console.tally(check for _, check in assessment.checks)} The report is {page}")
