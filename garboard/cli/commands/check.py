"""`garboard check`."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from garboard.boat.assessment import Assessment, assess, assess_on_two_cores, load_results
from garboard.cli.hull_options import DETECT, HullOptions
from garboard.cli.options import Json, Source
from garboard.core.results import json_ready
from garboard.core.second_core import SecondCore
from garboard.errors import InputError, suggest
from garboard.output import console
from garboard.output.junit import write_junit
from garboard.output.us_units import assessment_for_display


def check(
    source: Source,
    /,
    *,
    study: list[str] | None = None,
    strict: bool = False,
    junit: Path | None = None,
    json: Json = False,
    hull_options: HullOptions = DETECT,
) -> int:
    """Every check that the file has data for. Exit status 1 if one fails.

    SOURCE may also be the results.json of a report.

    Parameters
    ----------
    study
        Run only this study; repeatable.
    strict
        Count a check that was not assessed as a failure.
    junit
        Also write the checks to this file, as JUnit XML.
    """
    with console.show_progress():
        if source.name.lower().endswith("results.json"):
            assessment = _only(load_results(source), study or (), source)
        elif study:
            assessment = assess(hull_options.open(source), only=study)
        else:
            with SecondCore() as jobs:
                assessment = assess_on_two_cores(hull_options.open(source), jobs)
    if junit:
        write_junit(assessment, junit, strict)
    if not json:
        assessment = assessment_for_display(assessment)
    checks = [
        replace(c, name=f"{assessment[name].title}: {c.name}") for name, c in assessment.checks
    ]
    if json:
        rows = [{"study": name, **check.as_dict()} for name, check in assessment.checks]
        found = {"checks": rows, "not_run": assessment.not_run, "warnings": assessment.warnings}
        console.show_json(json_ready(found | {"assumptions": assessment.assumptions}))
    else:
        console.show_checks(checks)
        console.show_warnings(assessment.warnings)
        if assessment.not_run:
            print(
                f"\nNot run, for want of data: {console.printable(', '.join(assessment.not_run))}."
            )
        print(console.tally(checks))
    found_statuses = {check.status for check in checks}
    # A study that broke must never let a build go green.
    if "fail" in found_statuses or assessment.broken:
        return 1
    return int(strict and found_statuses != {"pass"})


def _only(stored: Assessment, studies: Sequence[str], source: Path) -> Assessment:
    for name in studies:
        if name not in stored.results:
            raise InputError(
                f'{source}: it holds no study "{name}". {suggest(name, stored.results)}'
            )
    if not studies:
        return stored
    broken = [name for name in stored.broken if name in studies]
    return replace(stored, results={n: stored[n] for n in studies}, broken=broken, not_run={})
