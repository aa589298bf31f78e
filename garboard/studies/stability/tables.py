"""The verdict as JSON values and tables."""

from collections.abc import Callable, Sequence
from functools import cache, cached_property
from typing import Any

from garboard.core.checks import Check
from garboard.core.results import Table
from garboard.core.units import label
from garboard.hydro.criteria.category import OptionResult, Verdict
from garboard.hydro.criteria.condition import Condition
from garboard.hydro.criteria.design import Design
from garboard.hydro.criteria.requirements import multihulls
from garboard.output.text import STATUS_WORDS, requirement
from garboard.studies.stability import inputs
from garboard.studies.stability.words import standard, test_names

_CONDITION_KEYS = (
    "length_waterline_m", "beam_waterline_m", "mid_draft_m", "windage_m2", "windage_height_m",
    "sail_height_m", "lateral_depth_m",
)  # fmt: skip


def values(design: Design, verdict: Verdict, shown: OptionResult | None) -> dict[str, Any]:
    """The study's JSON values. `shown` is the option whose checks stand for the boat."""
    earned, provisional = verdict.earned, verdict.provisional
    following = verdict.above(earned)
    rows = [_headline(side) for side in design.operating]
    found = {
        "category": earned.category if earned else None,
        "option": earned.option.number if earned else None,
        "standard": standard(design),
        "checked_category": shown.category if shown else None,
        "provisional_category": provisional.category if provisional else None,
        "provisional_option": provisional.option.number if provisional else None,
        "missing_inputs": provisional.missing if provisional else [],
        "next_category": following.category if following else None,
        "next_option": following.option.number if following else None,
        "next_failed": [check.name for check in following.having("fail")] if following else [],
        "next_not_assessed": [c.name for c in following.having("not_assessed")]
        if following
        else [],
        **{key: _least([row[key] for row in rows]) for key in ("gm_m", "max_gz_m")},
        "downflooding_deg": min(side.downflooding_deg for side in design.operating),
    }
    if not design.sailing:
        return found | {
            "offset_heel_deg": _actual(verdict, "B", "Offset-load heel", greatest=True),
            "wave_area_ratio": _actual(verdict, shown.category if shown else "B", "Waves and wind"),
        }
    found["vanishing_deg"] = _least([row["vanishing_deg"] for row in rows])
    if design.is_multihull:
        return found | multihulls.limits(design)
    return found | {
        "stix": _actual(verdict, "D", "STIX"),
        "stiffness_wind_m_s": _actual(verdict, "D", "Wind stiffness"),
    }


def _least(figures: list[float]) -> float | None:
    """None if any is unknown."""
    return None if not figures or any(each != each for each in figures) else min(figures)


def _actual(verdict: Verdict, category: str, name: str, greatest: bool = False) -> float | None:
    """The worst figure of one test."""
    checks = (c for each in verdict.attempts if each.category == category for c in each.checks)
    found = [check.actual for check in checks if check.name.startswith(name)]
    known = [figure for figure in found if figure is not None]
    return (max if greatest else min)(known) if known and len(known) == len(found) else None


class Deferred(Sequence[Table]):
    """Tables that are made when first read, as a sweep reads none."""

    def __init__(self, make: Callable[[], list[Table]]) -> None:
        self._make = make

    @cached_property
    def _made(self) -> list[Table]:
        return self._make()

    def __getitem__(self, index: Any) -> Any:
        return self._made[index]

    def __len__(self) -> int:
        return len(self._made)


def tables(design: Design, verdict: Verdict, shown: OptionResult | None) -> list[Table]:
    """The study's tables, with the short ones first."""
    # A condition is loaded again for some tests, under the same name, so each row says for which.
    uses = {
        "the criteria": design.operating,
        "the offset load": design.offset_loads,
        "one person aboard": design.with_one_person,
    }
    conditions: dict[int, dict[str, Any]] = {}
    sides = list({id(side): side for loads in uses.values() for side in loads}.values())
    for use, loads in uses.items():
        for side in loads:
            angles = {"downflooding_by_area_deg": side.downflooding_area_deg}
            angles |= {"hatch_angle_deg": side.hatch_deg} if design.sailing else {}
            conditions.setdefault(id(side), _headline(side) | {"loaded_for": use} | angles)
    found = [
        Table.from_rows("categories", "Categories", map(_outcome, verdict.best.values())).explained(
            "none"
        ),
        _missing(verdict),
        _next(verdict),
        Table.from_rows(
            "conditions",
            "Stability in each condition",
            conditions.values(),
            "Each curve ends at the heel that its tests need. The righting levers go further.",
        ).explained(lambda key, row: _why_no_angle(sides[row], key)),
    ]
    if design.sailing and design.is_multihull:
        found.append(
            Table.from_values("multihull", "Multihull limits", multihulls.limits(design)).explained(
                "lacks an input"
            )
        )
    found += [
        Table.from_rows("options", "Every option", map(_outcome, verdict.attempts)).explained(
            "none"
        ),
        Table.from_rows(
            "profiles", "Waterline and profiles", map(_profile, design.operating)
        ).explained("not typed"),
        _workings(shown, verdict.above(verdict.provisional)),
        *inputs.input_tables(design),
        inputs.lever_table(design, [(side, conditions[id(side)]["loaded_for"]) for side in sides]),
        inputs.formulas(design, shown),
    ]
    return [table for table in found if table.columns]


def _why_no_angle(side: Condition, key: str) -> str:
    """An angle that the curve does not reach lies beyond its end."""
    curve, floods = side.curve, key.startswith(("downflooding", "hatch"))
    if floods and side.unknown_openings:
        return "none listed"
    if floods and curve.end_deg >= 180:
        return "stays dry"
    if floods or (key == "vanishing_deg" and curve.gz_m[-1] > 0):
        return f"over {curve.end_deg:.0f}"
    return "not found"


def _outcome(attempt: OptionResult) -> dict[str, Any]:
    untried = attempt.untried and attempt.status != "fail"
    return {
        "category": attempt.category,
        "option": attempt.option.number,
        "result": "not attempted" if untried else STATUS_WORDS[attempt.status],
        "failed": test_names(attempt.having("fail")),
        "not_assessed": test_names(attempt.having("not_assessed")),
    }


def _missing(verdict: Verdict) -> Table:
    attempt, waiting = verdict.provisional, dict[str, list[Check]]()
    for finding in attempt.findings if attempt else ():
        for key in finding.missing:
            waiting.setdefault(key, []).append(finding.check)
    rows = ({"input": key, "needed_for": test_names(checks)} for key, checks in waiting.items())
    title = f"Inputs still missing for category {attempt.category}" if attempt else ""
    return Table.from_rows("missing", title, rows)


def _next(verdict: Verdict) -> Table:
    """For the first category in which a test fails."""
    attempt = verdict.above(verdict.provisional)
    if attempt is None:
        return Table("next", "", {})
    rows = (
        {
            "test": check.name,
            "result": STATUS_WORDS[check.status],
            **dict(zip(("actual", "required"), requirement(check), strict=True)),
            "what_to_do": check.advice or check.note,
        }
        for check in (*attempt.having("fail"), *attempt.having("not_assessed"))
    )
    title = f"Between the boat and category {attempt.category} (option {attempt.option.number})"
    return Table.from_rows("next", title, rows).explained("no figure")


def _headline(side: Condition) -> dict[str, Any]:
    heel, lever = side.curve.peak(side.curve.range_deg)
    return {
        "condition": side.title,
        "mass_kg": side.mass_kg,
        "gm_m": side.gm_m,
        "max_gz_m": lever,
        "max_gz_at_deg": heel,
        "downflooding_deg": side.downflooding_deg,
        "vanishing_deg": side.curve.vanishing_deg,
    }


def _profile(side: Condition) -> dict[str, Any]:
    known = {key: value for key in _CONDITION_KEYS if (value := getattr(side, key)) is not None}
    return {"condition": side.title, **known}


def _workings(*attempts: OptionResult | None) -> Table:
    rows = (
        {
            "category": attempt.category,
            "test": finding.check.name,
            "quantity": _label(key),
            "value": value,
        }
        for attempt in {id(each): each for each in attempts if each}.values()
        for finding in attempt.findings
        for key, value in finding.workings.items()
    )
    return Table.from_rows("workings", "Workings", rows).explained("not reached")


_label = cache(label)
