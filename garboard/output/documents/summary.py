"""The client's summary: the boat, her loads, category and speed, and what is still open."""

import textwrap
from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from garboard.boat.principal import principal_particulars
from garboard.core.checks import Check
from garboard.core.phrases import counted, listed
from garboard.core.results import Result, Table
from garboard.hydro.loads import heaviest_first
from garboard.output.documents.conditions import at_rest
from garboard.output.documents.sections import Findings, Section
from garboard.output.documents.verdicts import unconfirmed_values
from garboard.output.text import requirement

# These keep the summary to four pages.
_MOST_CONDITIONS = 8
_MOST_OPEN = 5
_MOST_OTHER_STUDIES = 6
_LONGEST_REMARK = 240
_LONGEST_DESCRIPTION = 700
_DRAUGHTS = (
    "These draughts are from the baseline, at the booklet's marks. They are not the depth of "
    "water that she needs."
)
_TOLD_ABOVE = (
    "todo", "loading", "equilibrium", "stability", "resistance", "powering", "polar", "scantlings"
)  # fmt: skip
_FOR_THE_BUILDER = ("fairness", "plates", "frames", "fem", "sizing")  # the verdict is enough


def summary_sections(found: Findings) -> list[Section]:
    """The summary's sections, after the first page's title block and verdicts."""
    boat = Result(
        summary=_short(found.boat.spec.description, _LONGEST_DESCRIPTION),
        figures=found.portrait(),
        tables=[principal_particulars(found.boat)],
    )
    category = Result(summary=found.category())
    return [
        Section("The boat", boat),
        found.section("Loads", "loading", _loads(found)),
        found.section("Design category", "stability", category),
        _speed(found),
        found.section("Structure", "scantlings", _structure(found)),
        *_other_findings(found),
        _still_open(found),
    ]


def _short(text: str, most: int = _LONGEST_REMARK) -> str:
    return text if len(text) <= most else textwrap.shorten(text, most, placeholder=" …")


def _loads(found: Findings) -> Result:
    loading = found.result("loading")
    states = found.result("equilibrium").values.get("conditions", [])
    outcomes = {row["condition"]: row["outcome"] for row in states}
    loads = heaviest_first(found.boat.conditions.values())
    is_lost = any(row["outcome"] != "floats" for row in states)
    rows = [
        {"condition": load.name, "mass_kg": load.mass_kg}
        | ({"outcome": outcomes.get(load.name)} if is_lost else {})
        | {key: value for key, value in at_rest(found, load.name).items() if "Draught" in key}
        for load in loads[:_MOST_CONDITIONS]
    ]
    more = len(loads) - len(rows)
    note = _DRAUGHTS if states else ""
    note += f" The booklet has {counted(more, 'lighter condition')} as well." if more else ""
    table = Table.from_rows("loads", "", rows, note.strip()).explained("boat lost")
    return Result(summary=loading.summary, tables=[table])


def _structure(found: Findings) -> Result:
    """How many members pass which rule, with no member's name: the client has no drawing."""
    result = found.result("scantlings")
    words = [result.summary.partition(" The highest utilisation")[0]]
    if any(check.status != "pass" for check in result.checks):
        words.append("Not every check of the structure passes: see what is still open.")
    return Result(summary=" ".join(words))


def _speed(found: Findings) -> Section:
    """The polar of a boat that sails, and the power and range of one with an engine."""
    studies = [study for study in ("polar", "powering") if not found.lacks(study)]
    wanted = "polar" if found.boat.spec.craft == "sail" else "powering"
    if not studies and not found.lacks("resistance"):
        studies = ["resistance"]
    words = [found.result(study).summary for study in studies]
    powering = found.result("powering").values
    if powering.get("range_nmi"):
        words.append(
            f"At {powering['cruise_speed_kn']:.3g} kn the range is {powering['range_nmi']:,.0f} "
            "nautical miles."
        )
    figures = [figure for study in studies for figure in found.result(study).figures[:1]][:1]
    figures = [replace(f, size_in=(f.size_in[0], min(f.size_in[1], 4.6))) for f in figures]
    content = Result(summary=" ".join(words), figures=figures)
    return Section("Speed", content, lacks=found.lacks(wanted))


def _other_findings(found: Findings) -> list[Section]:
    """The finding of each other study that gives verdicts, an outside one too."""
    results = found.assessment.results
    items = [
        f"{result.title}: {_short(result.summary)}"
        for study, result in results.items()
        if result.checks and result.summary and study not in (*_TOLD_ABOVE, *_FOR_THE_BUILDER)
    ]
    return [Section("Other findings", items=_first(items, _MOST_OTHER_STUDIES))] if items else []


def _still_open(found: Findings) -> Section:
    """What bears on safety comes first, and no study crowds out another."""
    assessment = found.assessment
    studies = sorted(assessment.results, key=lambda study: study in _FOR_THE_BUILDER)
    results = [assessment[study] for study in studies]
    by_study = [[_failure(r, c) for c in r.checks if c.status == "fail"] for r in results]
    failed = [words for turn in zip_longest(*by_study) for words in turn if words]
    unknown = [words for result in results if (words := _not_assessed(result))]
    warnings = [_short(f"Warning: {message}") for message in assessment.warnings]
    items = [item for kind in (failed, unknown, warnings) for item in _first(kind, _MOST_OPEN)]
    rests = (
        f"The figures rest on {counted(len(assessment.assumptions), 'assumption')} and "
        f"{counted(len(unconfirmed_values(assessment)), 'unconfirmed value')}, which the "
        "technical file lists."
    )
    none = "" if items else "No check fails or is left unassessed, and there is no warning."
    return Section("What is still open", Result(summary=none, notes=[rests]), items=items)


def _failure(result: Result, check: Check) -> str:
    actual, required = requirement(check)
    figures = f": {actual}, where {required} is needed" if actual and required else ""
    return _short(f'{result.title}: "{check.name}" fails{figures}. {check.advice or check.note}')


def _not_assessed(result: Result) -> str:
    """The study's checks that were not assessed, with their reason if they share one."""
    if not (checks := [check for check in result.checks if check.status == "not_assessed"]):
        return ""
    if entries := result.values.get("todo"):  # the designer's own words, commas and all
        quoted = [f'"{entry}"' for entry in entries]
        return _short(f"The designer has still to do: {listed(quoted, 5)}.")
    names = list(dict.fromkeys(check.name.split(",")[0] for check in checks))
    reasons = {check.note for check in checks}
    reason = reasons.pop() if len(reasons) == 1 else "The technical file says what each needs."
    return _short(f"{result.title}, not assessed: {listed(names, 4)}. {reason}")


def _first(items: Sequence[str], most: int) -> list[str]:
    more = len(items) - most
    return [*items[:most], *[f"And {more} more like these, in the technical file."] * (more > 0)]
