"""The verdicts of the scantlings study: the worst member for each zone and criterion."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from garboard.core.checks import WORST_FIRST, Check
from garboard.core.phrases import counted, listed, place
from garboard.errors import warn
from garboard.fem.cures import least_cure
from garboard.fem.members import UPRIGHT_ZONES, Member, Stiffener
from garboard.fem.rules.base import Rule
from garboard.fem.rules.outcome import Criterion, Outcome, PanelOutcome
from garboard.fem.scantlings import Scantlings

Entry = tuple[Outcome, Criterion]


def part_name(member: Member) -> str:
    """The kind of member and its zone, such as "Bottom frames"."""
    kind = "panels"
    if isinstance(member, Stiffener):
        upright = member.zone in UPRIGHT_ZONES
        kind = "stiffeners" if upright else "frames" if member.transverse else "longitudinals"
    return f"{member.zone.replace('_', ' ').capitalize()} {kind}"


def governing_checks(found: Scantlings, older: Mapping[str, Outcome]) -> Iterator[Check]:
    """One check for each criterion and kind of member, from the member that comes off worst.

    `older` has the 2008 outcomes that stand beside those of 2019.
    """
    title = found.rule.title
    if caveat := found.rule.out_of_scope:
        yield Check.not_assessed(
            "Scope of the scantling rule", caveat, clause="scope", edition=title
        )
    groups: dict[str, list[Entry]] = defaultdict(list)
    for outcome in found.outcomes:
        for criterion in outcome.criteria:
            if not criterion.advisory:
                groups[f"{part_name(outcome.member)}: {criterion.name}"].append(
                    (outcome, criterion)
                )
    cures: dict[str, str] = {}
    yield from (_check(name, entries, found.rule, older, cures) for name, entries in groups.items())
    yield from _unplated(found)


def _unplated(found: Scantlings) -> Iterator[Check]:
    """A "not assessed" for each piece of skin that is in no panel, which says where it is."""
    structure = found.structure
    pieces = structure.layout.unplated if structure.layout else ()
    counts, typed = Counter(piece.zone for piece in pieces), {p.zone for p in structure.panels}
    for piece in pieces:
        where = place(piece.at_m)
        name = f"{piece.zone.replace('_', ' ').capitalize()} panels"
        if counts[piece.zone] > 1 or piece.zone in structure.spec.zones:
            name += f" near {where}"
        reason = f"{piece.area_m2:.2f} m² near {where} is in no panel. {piece.reason}"
        if piece.zone in typed - structure.spec.zones.keys():
            reason += " If the typed panels cover it, box it in structure.typed_regions."
        yield Check.not_assessed(name, reason, edition=found.rule.title)


def _severity(entry: Entry) -> tuple[int, float, float]:
    criterion = entry[1]
    factor = math.inf if criterion.factor is None else criterion.factor
    return WORST_FIRST.index(criterion.status), factor, -(criterion.demand or 0)


def _check(
    name: str,
    entries: Sequence[Entry],
    rule: Rule,
    older: Mapping[str, Outcome],
    cures: dict[str, str],
) -> Check:
    entries = sorted(entries, key=_severity)
    outcome, worst = entries[0]
    failing = [entry[0].name for entry in entries if entry[1].status == "fail"]
    note = f"{outcome.name} governs, of {len(entries)}." if len(entries) > 1 else f"{outcome.name}."
    if len(failing) > 1:
        note = f"{len(failing)} of {len(entries)} fail, worst first: {listed(failing, 8)}."
    actual, required = worst.demand, worst.capacity
    if worst.minimum:
        actual, required = required, actual
    unconfirmed = outcome.unconfirmed_in(worst)
    notes = [note, worst.ply and f"In {outcome.name} the limit is set by {worst.ply}.", worst.note]
    if isinstance(outcome.member, Stiffener):
        notes.append(outcome.member.span_note)
    if unconfirmed and outcome.name in older:
        notes.append(_beside(older[outcome.name], worst))
    both_known = worst.capacity is not None and worst.demand is not None
    return Check(
        name=name,
        status=worst.status,
        clause=rule.cite(outcome, worst),
        edition=rule.title,
        required=required,
        actual=actual,
        margin=(worst.capacity or 0) - (worst.demand or 0) if both_known else None,
        sense=">=" if worst.minimum else "<=",
        unit=worst.unit,
        note=" ".join(filter(None, notes)),
        advice=_cure(rule, outcome, worst, cures) if failing else "",
        unconfirmed=unconfirmed,
    )


def _beside(old: Outcome, criterion: Criterion) -> str:
    """What the 2008 edition finds for the same member and criterion, or ""."""
    twin = next((c for c in old.criteria if c.name == criterion.name), None)
    if twin is None or not twin.factor:
        return ""
    return f"By 2008 it is at {100 / twin.factor:.0f} %: {twin.status.replace('_', ' ')}."


def _cure(rule: Rule, outcome: Outcome, criterion: Criterion, cures: dict[str, str]) -> str:
    """For a panel, the least change that mends all its failures; or else this one's own advice.

    `cures` keeps each panel's, as the search is long and one panel often fails several checks.
    """
    if isinstance(outcome, PanelOutcome) and outcome.name not in cures:
        cures[outcome.name] = least_cure(rule, outcome)
    return cures.get(outcome.name) or criterion.advice


def warn_of_advice(found: Scantlings) -> None:
    """Warn of members below a minimum that the rule only advises."""
    short = (
        o for o in found.outcomes if any(c.advisory and c.status == "fail" for c in o.criteria)
    )
    if parts := list(dict.fromkeys(part_name(outcome.member).lower() for outcome in short)):
        warn(
            f"Some {' and '.join(parts)} are below the minimum scantlings of 2008, which guard "
            "against puncture. In 2019 such minima are only advice, so they fail nothing."
        )


def summary(found: Scantlings, whole_checks: Sequence[Check]) -> str:
    """How many members pass, which has the highest utilisation, and what else does not pass."""
    statuses: Counter[str] = Counter(outcome.status for outcome in found.outcomes)
    words = {"pass": "pass", "fail": "fail", "not_assessed": "not assessed"}
    counts = ", ".join(f"{statuses[key]} {word}" for key, word in words.items() if statuses[key])
    sizes = {"panel": len(found.panels), "stiffener": len(found.stiffeners)}
    members = " and ".join(counted(n, kind) for kind, n in sizes.items() if n)
    text = f"{members or 'No members'} to {found.rule.title}: {counts or 'nothing to check'}."
    worst = max(found.outcomes, key=lambda outcome: outcome.utilisation or 0, default=None)
    if worst and worst.governing:
        percent = 100 * (worst.utilisation or 0)
        text += (
            f" The highest utilisation is {worst.name}'s, at {percent:.0f} % of "
            f"its limit for {worst.governing.name}."
        )
    for status, words_for in (("fail", "Also failing"), ("not_assessed", "Not assessed")):
        if names := [check.name for check in whole_checks if check.status == status]:
            text += f" {words_for}: {listed(names, 3)}."
    return f"{found.rule.out_of_scope} {text}".strip()
