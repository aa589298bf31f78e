"""The verdict in words."""

from collections.abc import Iterable

from garboard.core.checks import Check
from garboard.hydro.criteria.category import OptionResult, Verdict
from garboard.hydro.criteria.design import Design
from garboard.hydro.criteria.formulas.common import Category


def standard(design: Design) -> str:
    """The part and edition that apply, such as "ISO 12217-1:2015"."""
    return f"ISO 12217-{design.part}:{design.spec.edition}"


def test_names(checks: Iterable[Check]) -> str:
    """The names of these checks' tests, each once and without its condition."""
    names = dict.fromkeys(check.name.split(",")[0].split(" (")[0] for check in checks)
    return ", ".join(name if name[1].isupper() else name[0].lower() + name[1:] for name in names)


def obstacles(attempt: OptionResult) -> str:
    """The tests of one option that fail or are not assessed, as sentences."""
    parts = [
        f"{word}: {test_names(checks)}."
        for word, checks in (
            ("Failed", attempt.having("fail")),
            ("Not assessed", attempt.having("not_assessed")),
        )
        if checks
    ]
    return " ".join(parts)


def _short_of(attempt: OptionResult) -> str:
    return (
        f"For {attempt.category}, option {attempt.option.number} is nearest. {obstacles(attempt)}"
    )


def summary(design: Design, verdict: Verdict, target: Category | None) -> str:
    """The category earned, and what bars the next one and the `target`."""
    if verdict.out_of_scope:
        return f"No category. {verdict.out_of_scope.check.note}"
    earned, provisional = verdict.earned, verdict.provisional
    parts = ["No category can be given yet." if provisional else "No category is earned."]
    if earned:
        parts = [
            f"Category {earned.category}, by option {earned.option.number} of {standard(design)}."
        ]
        if any(check.unconfirmed for check in earned.checks):
            parts.append("The verdict rests on unconfirmed values, which the checks list.")
    if provisional and provisional is not earned:
        parts.append(
            f"Nothing that could be computed fails category {provisional.category} (option "
            f"{provisional.option.number}). {obstacles(provisional)}"
        )
    above = verdict.above(provisional)
    if above:
        parts.append(_short_of(above))
    if target and above and target < above.category:
        parts.append(_short_of(verdict.best[target]))
    return " ".join(parts)


def overall_check(design: Design, verdict: Verdict, target: Category) -> Check:
    """Whether the boat earns the category that its file asks for."""
    name = f"Design category {target}"
    if verdict.out_of_scope:
        reason = verdict.out_of_scope.check
        return Check.not_assessed(name, reason.note, clause=reason.clause, edition=reason.edition)
    attempt, earned = verdict.towards(target), verdict.earned
    note = f"Earns {earned.category}." if earned else "Earns no category as it stands."
    advice = ""
    if attempt.status == "fail":
        advice = (
            f"Put right, for option {attempt.option.number}: {test_names(attempt.having('fail'))}."
        )
        untried = [
            str(each.option.number)
            for each in verdict.attempts
            if each.category == target and each.untried and each.status != "fail"
        ]
        if untried:
            advice += f" Or enter the test results or data for option {' or '.join(untried)}."
    elif attempt.status == "not_assessed":
        note += f" {obstacles(attempt)}"
    deciding = attempt.having("fail") or attempt.checks
    return Check(
        name=name,
        status=attempt.status,
        clause=f"option {attempt.option.number}",
        edition=standard(design),
        note=note,
        advice=advice,
        unconfirmed=tuple(dict.fromkeys(note for check in deciding for note in check.unconfirmed)),
    )


def notes(design: Design) -> list[str]:
    """The method's limits, as they apply to this boat."""
    found = [
        "Design guidance, not certification: the tests follow published worksheets, not the text "
        "of the standard. Clause numbers are unconfirmed.",
        "Curves are read as straight between their points, towards the worse side."
        + (" They come from the boat file's tables." if design.spec.curves else ""),
    ]
    if design.spec.edition == 2002:
        found.append("A test whose 2002 form is not known takes its 2015 form, and says so.")
    if not design.sailing and not design.spec.tests.offset_load and design.spec.edition == 2015:
        found.append(
            "The offset-load test takes the maximum load and the loaded arrival condition. The "
            "second is unconfirmed: set stability.conditions.offset_load to choose others."
        )
    if design.sailing and design.is_multihull:
        found.append(
            "The multihull figures are those of the 2002 edition, unconfirmed, and for information."
        )
    return found
