"""The options of ISO 12217, and the design category that a boat earns by one of them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, partial
from typing import NamedTuple

from garboard.core.checks import Check, Status, overall
from garboard.hydro.criteria.design import Design
from garboard.hydro.criteria.formulas.common import Category
from garboard.hydro.criteria.requirements import (
    downflooding,
    flotation,
    general,
    multihulls,
    offset_load,
    recesses,
    sailing,
    wind,
)
from garboard.hydro.criteria.wanted import earned
from garboard.hydro.criteria.worksheet import Finding, Test

CATEGORIES: tuple[Category, ...] = ("A", "B", "C", "D")


def _only(categories: str, test: Test) -> Test:
    return lambda design, category: test(design, category) if category in categories else ()


def _height(option: int) -> Test:
    return partial(downflooding.height, option=option)


def _recesses_if_enclosed(design: Design, category: Category) -> Iterable[Finding]:
    applies = category in "AB" or (category == "C" and design.spec.deck in ("enclosed", None))
    return recesses.size(design, category) if applies else ()


class Option(NamedTuple):
    """One of the standard's numbered sets of tests, and the categories that it can give.

    `proof` holds the beginnings of the keys without which the option is not being attempted.
    """

    number: int
    categories: str
    tests: Sequence[Test]
    proof: tuple[str, ...] = ()


def _motor_options() -> list[Option]:
    recess_size = _only("ABC", partial(recesses.size, upsetting=wind.upsetting_moment_nm))
    heeled = partial(offset_load.heeled_freeboard, open_boat=False)
    heeled_open = partial(offset_load.heeled_freeboard, open_boat=True)
    enclosed, waves, heel = general.fully_enclosed, wind.waves_and_wind, wind.heel_due_to_wind
    shared = [
        offset_load.heel,
        offset_load.downflooding_angle,
        wind.motor_sailer,
        wind.habitable_multihull,
    ]
    forward, swamped = _only("C", recesses.forward_recesses), ("stability.tests.swamped",)
    return [
        Option(1, "AB", [enclosed, _height(1), *shared, waves, recess_size]),
        Option(2, "CD", [enclosed, _height(2), *shared, heeled, heel, recess_size]),
        Option(3, "B", [_height(3), *shared, waves, flotation.by_test], swamped),
        Option(4, "CD", [_height(4), *shared, heeled, heel, flotation.by_test], swamped),
        Option(5, "CD", [general.partly_protected, _height(5), *shared, heeled_open, heel]),
        Option(6, "CD", [_height(6), *shared, heeled_open, heel, forward]),
    ]


def _sail_options() -> list[Option]:
    height, floats = _height(2), flotation.by_calculation
    decked = [general.fully_enclosed, height, sailing.downflooding_angle]
    righting = [sailing.vanishing_angle, sailing.stix]
    stiff = {number: partial(sailing.wind_stiffness, option=number) for number in (5, 6)}
    knocked, buoyancy = "stability.tests.knockdown", "stability.buoyancy"
    return [
        Option(1, "AB", [*decked, sailing.righting_energy, *righting]),
        Option(2, "CD", [*decked, *righting]),
        Option(3, "CD", [height, sailing.knockdown], (knocked, "rig.masthead", "openings")),
        Option(4, "CD", [sailing.knockdown, floats], (knocked, buoyancy)),
        Option(5, "CD", [height, stiff[5], _recesses_if_enclosed]),
        Option(6, "CD", [stiff[6], floats, _recesses_if_enclosed], (buoyancy,)),
        Option(7, "CD", [flotation.capsize_recovery], ("stability.tests.capsize",)),
    ]


def _multihull_options() -> list[Option]:
    enclosed, floats = _only("AB", general.fully_enclosed), flotation.by_calculation
    tests = [enclosed, _height(8), _recesses_if_enclosed, floats, multihulls.tests]
    return [Option(8, "ABCD", tests)]


@cache
def options(sailing: bool, multihull: bool) -> Sequence[Option]:
    """The options that are open to this kind of boat."""
    if not sailing:
        return _motor_options()
    return _multihull_options() if multihull else _sail_options()


@dataclass(frozen=True)
class OptionResult:
    """One option's findings for one category."""

    category: Category
    option: Option
    findings: Sequence[Finding]

    @cached_property
    def checks(self) -> list[Check]:
        """The check of each finding."""
        return [finding.check for finding in self.findings]

    @cached_property
    def status(self) -> Status:
        """A pass only if every check passes."""
        return overall(self.checks)

    def having(self, status: Status) -> list[Check]:
        """The checks of this status."""
        return [check for check in self.checks if check.status == status]

    @cached_property
    def missing(self) -> list[str]:
        """The inputs that its checks wait for."""
        return list(dict.fromkeys(key for finding in self.findings for key in finding.missing))

    @property
    def untried(self) -> bool:
        """Whether it turns on a physical test or on flotation, of which the boat file says nothing.

        Such an option fails no boat, so it would make any boat look promising.
        """
        return any(key.startswith(self.option.proof) for key in self.missing)

    @property
    def distance(self) -> tuple[bool, bool, int, int]:
        """A sort key that puts the option nearest to a pass first.

        One that asks for another kind of deck is for another boat, however little else it fails.
        """
        failed = self.having("fail")
        other_deck = any(check.name in general.DECK_TESTS.values() for check in failed)
        return self.untried, other_deck, len(failed), len(self.having("not_assessed"))


@dataclass(frozen=True)
class Verdict:
    """The result of every option for every category, and the `best` for each category.

    Both are empty for a boat outside the standard's scope.
    """

    attempts: Sequence[OptionResult]
    best: Mapping[Category, OptionResult]
    out_of_scope: Finding | None = None

    @property
    def earned(self) -> OptionResult | None:
        """The best category for which every test of one option passes."""
        return next((each for each in self.best.values() if each.status == "pass"), None)

    @property
    def provisional(self) -> OptionResult | None:
        """The best category for which no test of one option fails."""
        return next((each for each in self.best.values() if each.status != "fail"), None)

    def above(self, attempt: OptionResult | None) -> OptionResult | None:
        """The next category up from one, or the lowest."""
        index = CATEGORIES.index(attempt.category) if attempt else len(CATEGORIES)
        return self.best.get(CATEGORIES[index - 1]) if index else None

    def towards(self, target: Category) -> OptionResult:
        """The attempt that meets a target, perhaps by a better category, or else its own best."""
        own, earned = self.best[target], self.earned
        return earned if earned and own.status != "pass" and earned.category < target else own

    def shown(self, target: Category | None) -> OptionResult | None:
        """The attempt whose checks stand for the boat. With no target, missing A fails nothing."""
        if not self.best:
            return None
        return self.towards(target) if target else self.earned or self.provisional or self.best["D"]


def _if_worst_passes(found: list[Finding], at_worst: Iterable[Finding], key: str) -> list[Finding]:
    """The findings, less the passes of those tests that do not pass with `key` at its worst."""
    doubtful = {f.check.name.split(",")[0] for f in at_worst if f.check.status != "pass"}
    return [
        each._replace(check=earned(each.check, [*each.missing, key]), missing=(*each.missing, key))
        if each.check.status == "pass" and each.check.name.split(",")[0] in doubtful
        else each
        for each in found
    ]


def _nearest(tried: Sequence[OptionResult]) -> OptionResult:
    """The first option that passes, or else the one that comes nearest."""
    passed = next((attempt for attempt in tried if attempt.status == "pass"), None)
    return passed or min(tried, key=lambda attempt: attempt.distance)


def assess_category(design: Design) -> Verdict:
    """Try every option for every category."""
    if reason := general.out_of_scope(design):
        return Verdict([], {}, reason)

    @cache
    def run(test: Test, category: Category) -> list[Finding]:
        found = list(test(design, category))
        for key, worst_case in design.worst_cases.items():
            found = _if_worst_passes(found, test(worst_case, category), key)
        return found

    basis = list(general.basis(design))
    attempts, best = [], {}
    for category in CATEGORIES:
        open_to_it = [
            o for o in options(design.sailing, design.is_multihull) if category in o.categories
        ]
        chosen = [option for option in open_to_it if option.number == design.spec.option]
        tried = []
        for option in chosen or open_to_it:
            found = [
                f for test in (*option.tests, general.declarations) for f in run(test, category)
            ]
            tried.append(OptionResult(category, option, [*basis, *found]))
        attempts += tried
        best[category] = _nearest(tried)
    return Verdict(attempts, best)
