"""What every document says of the verdicts: the first page's list, and all that they rest on."""

from collections.abc import Sequence

from garboard.boat.assessment import Assessment
from garboard.core.checks import Check, Status, overall
from garboard.core.phrases import listed
from garboard.core.results import Result, Table
from garboard.output.documents.sections import Section
from garboard.output.text import STATUS_WORDS

# So many checks are named on the first page. More would push the last studies off it.
_NAMED_ON_FIRST_PAGE = 24


def first_page_verdicts(assessment: Assessment, category: str | None) -> Table:
    """A row for each study that has checks, which names those that fail or were not assessed.

    `category` is the design category that the boat may claim.
    """
    judged = {study: result for study, result in assessment.results.items() if result.checks}
    earned = f"Meets category {category}. " if category else ""
    lists = sum(len({check.status for check in each.checks} - {"pass"}) for each in judged.values())
    most = max(1, _NAMED_ON_FIRST_PAGE // max(lists, 1))
    rows = [
        {
            "subject": result.title,
            "result": STATUS_WORDS[overall(result.checks)],
            "checks": earned * (study == "stability") + _in_brief(result.checks, most),
        }
        for study, result in judged.items()
    ]
    none = {"subject": "All", "result": "not assessed", "checks": "No check could be made."}
    return Table.from_rows("verdicts", "Verdicts", rows or [none])


def _in_brief(checks: Sequence[Check], most: int) -> str:
    def names(status: Status) -> list[str]:
        return list(dict.fromkeys(f'"{check.name}"' for check in checks if check.status == status))

    passed = [check for check in checks if check.status == "pass"]
    doubtful = sum(bool(check.unconfirmed) for check in passed)
    words = [f"Failed: {listed(names('fail'), most)}."] * bool(names("fail"))
    if unknown := names("not_assessed"):
        words.append(f"Not assessed: {listed(unknown, most)}.")
    doubt = f", {doubtful} on unconfirmed values" if doubtful else ""
    return " ".join([*words, f"{len(passed)} of {len(checks)} pass{doubt}."])


def open_checks(assessment: Assessment, status: Status) -> list[Check]:
    """The checks of this status, each named after its study."""
    return [
        check
        if check.name.startswith(title := assessment[study].title)
        else check.amended(name=f"{title}: {check.name}")
        for study, check in assessment.checks
        if check.status == status
    ]


def unconfirmed_values(assessment: Assessment) -> list[str]:
    """The unconfirmed values that any verdict rests on, each once."""
    return list(dict.fromkeys(text for _, check in assessment.checks for text in check.unconfirmed))


def what_it_rests_on(assessment: Assessment, earlier: Sequence[Section]) -> list[Section]:
    """The closing chapter: every warning, assumption, unconfirmed value and thing not assessed.

    Those last include the `earlier` sections that lack data.
    """

    def part(heading: str, items: Sequence[str], numbered: bool = False) -> Section:
        none = Result(summary="" if items else "None.")
        return Section(heading, none, level=2, items=items, numbered=numbered)

    by_study: dict[str, list[str]] = {}
    for assumption in assessment.assumptions:  # each under the first study that rests on it
        first = next(r for r in assessment.results.values() if assumption in r.assumptions)
        by_study.setdefault(first.title, []).append(assumption)
    assumed = Result(
        summary="A name in brackets is the key of the boat file that replaces the assumption."
        if by_study
        else "None."
    )
    unknown = [
        " ".join([f"{check.name}.", check.note, check.advice]).strip()
        for check in open_checks(assessment, "not_assessed")
    ]
    unknown += [f"{section.heading}. {section.lacks}" for section in earlier if section.lacks]
    return [
        Section("What the verdicts rest on", starts_page=True),
        part("Warnings", assessment.warnings),
        Section("Assumptions", assumed, level=2),
        *(Section(title, level=3, items=items) for title, items in by_study.items()),
        part("Unconfirmed values", unconfirmed_values(assessment), numbered=True),
        part("Not assessed", unknown),
    ]
