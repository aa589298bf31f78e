"""The formulas that this structure's checks use, from the rules' own sheet."""

from collections.abc import Iterable, Iterator

from garboard.core.checks import Check
from garboard.core.formula_sheets import formula_table
from garboard.core.results import Table
from garboard.fem import rules
from garboard.fem.rules.base import BULKHEADS
from garboard.fem.rules.outcome import Outcome
from garboard.fem.scantlings import Scantlings

_RULES = {
    "iso12215-5:2019": ("ISO", "2019"),
    "iso12215-5:2008": ("ISO", "2008"),
    "lloyds-ssc": ("Lloyd's",),
    "bureau-veritas": ("Bureau Veritas",),
}


def formulas(found: Scantlings, tables: Iterable[Table], checks: Iterable[Check]) -> Table:
    """`tables` and `checks` are those of the boat as a whole, such as her keel's."""
    circumstances = {
        *_RULES[found.structure.spec.rule],
        found.rule.craft.kind or "",
        *["Panels"] * bool(found.panels),
        *["Stiffeners"] * bool(found.stiffeners),
        *(each for outcome in found.outcomes for each in _of_member(outcome)),
        "Whole boat",
        *(table.name for table in tables),
        *("bonds" for check in checks if check.name.startswith("Bond under")),
    }
    return formula_table(rules.__name__, circumstances, found.rule.values)


def _of_member(outcome: Outcome) -> Iterator[str]:
    zone, laminate = outcome.member.zone, outcome.laminate
    if outcome.pressure.mode != "typed":
        yield "Pressures"
        if zone in ("side", "transom", "bulwark"):
            yield from ("side", "bottom")  # its wet part takes the bottom's
        else:
            yield "bulkhead" if zone in BULKHEADS else zone.partition("_")[0]
    if len(laminate.plies) > 1:
        yield "plies"
    if laminate.cores:
        yield "sandwich"
    else:
        main = laminate.main_material
        yield "glass" if main.kind == "ply" else main.family or ""
