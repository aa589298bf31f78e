"""The lightest laminates and sections from a stock that pass the rule."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations_with_replacement
from typing import NamedTuple, TypeVar

from garboard.core import progress
from garboard.errors import ConvergenceError, LimitError, MissingDataError, assume, warn
from garboard.fem.catalogue import Catalogue
from garboard.fem.mass import mass_kg, pieces_of
from garboard.fem.materials.laminate import Laminate, Ply, Section, total
from garboard.fem.members import Member, Panel, Stiffener
from garboard.fem.rules.base import Rule
from garboard.fem.rules.craft import Craft
from garboard.fem.rules.outcome import Outcome
from garboard.fem.scantlings import Scantlings, as_spanned, check_structure, find_rule
from garboard.fem.spec import StockSpec
from garboard.fem.structure import Structure

MAX_SKINS = 5000  # different lay-ups of one skin, each of which is tried on every zone
USUAL_SKINS = 350  # the same, where most_plies is not typed
MAX_ROUNDS = 20
M = TypeVar("M", bound=Member)
Skin = tuple[Ply, ...]


class Choice(NamedTuple):
    """The laminate chosen for one zone's panels that shared one.

    `new` is None if nothing passes.
    """

    zone: str
    old: Laminate
    new: Laminate | None
    panels: Sequence[Panel]


class Round(NamedTuple):
    """The masses and the greatest pressure after one round of sizing."""

    boat_mass_kg: float | None
    structure_mass_kg: float | None
    greatest_pressure_kpa: float | None


@dataclass(frozen=True)
class Sizing:
    """What was chosen. `scantlings` checks the new structure at the boat's new mass."""

    choices: Sequence[Choice]
    scantlings: Scantlings
    rounds: Sequence[Round]


def size_structure(structure: Structure, craft: Craft) -> Sizing:
    """Choose, correct the boat's mass for the change, and choose again until nothing changes.

    The boat's mass is taken to include the structure as given. The waterline is held.
    """
    if structure.spec.stock is None:
        raise MissingDataError("There is no stock to choose from. Add [structure.stock].")
    if caveat := find_rule(craft, structure.spec).out_of_scope:
        raise MissingDataError(
            f"{caveat} Nothing can pass, so it cannot be sized. Choose another rule."
        )
    stock = Stock(structure.spec.stock, structure.catalogue)
    rest_kg = _mass_without_structure(structure, craft)
    tried, held, rounds = [craft], [craft], []
    for _ in range(MAX_ROUNDS):
        choices, sized = _choose(structure, stock, [find_rule(c, structure.spec) for c in held])
        weight = mass_kg(sized, pieces_of(sized))
        if rest_kg is not None and weight:
            craft = replace(craft, mass_kg=rest_kg + weight)
        found = check_structure(sized, craft)
        greatest = max((o.pressure_kpa or 0 for o in found.panels.values()), default=None)
        rounds.append(Round(craft.mass_kg, weight, greatest))
        if craft in held:
            return Sizing(choices, found, rounds)
        # Where two choices lead to each other, take one that passes at both masses.
        held = [*held, craft] if craft in tried or len(held) > 1 else [craft]
        tried.append(craft)
    raise ConvergenceError(
        f"Sizing did not settle in {MAX_ROUNDS} rounds: the boat's mass went from "
        f"{rounds[-2].boat_mass_kg:.1f} to {rounds[-1].boat_mass_kg:.1f} kg. Narrow the stock."
    )


def _mass_without_structure(structure: Structure, craft: Craft) -> float | None:
    given = mass_kg(structure, pieces_of(structure))
    if craft.mass_kg is not None and given is not None and given < craft.mass_kg:
        return craft.mass_kg - given
    if craft.mass_kg is not None:
        cause = "cannot be weighed" if given is None else "outweighs the whole boat"
        warn(f"The structure as given {cause}, so sizing leaves the boat's mass as it is.")
    return None


class Stock:
    """What sizing may choose from. Laminates come in families, each one in rising thicknesses."""

    def __init__(self, spec: StockSpec, catalogue: Catalogue) -> None:
        self.spec = spec
        if "least_factor" not in spec.model_fields_set:
            assume("Sizing leaves no margin beyond the rule's (structure.stock.least_factor).")
        for name in (*spec.plies, *spec.cores, *spec.plates):
            if catalogue.material(name).density_kg_m3 is None:
                raise MissingDataError(f'Sizing must weigh "{name}". Give it density_kg_m3.')
        sections = [catalogue.sections[name] for name in spec.sections]
        if bare := [section.name for section in sections if section.mass_kg_per_m is None]:
            raise MissingDataError(f'Sizing must weigh "{bare[0]}". Give its materials a density.')
        self.sections = sorted(sections, key=lambda section: section.mass_kg_per_m or 0)
        families = [*self._plates(catalogue), *self._layups(catalogue)]
        self.families = sorted(families, key=lambda family: family.masses_kg_m2[0])

    def _plates(self, catalogue: Catalogue) -> Iterator[Family]:
        for name in self.spec.plates:
            yield Family((), _layers(catalogue, name, self.spec.plate_thicknesses_mm), ())

    def _layups(self, catalogue: Catalogue) -> Iterator[Family]:
        """The stiffest plies lie at the surfaces. The inner skin may have one ply fewer."""
        spec = self.spec
        cores = [_layers(catalogue, name, spec.core_thicknesses_mm) for name in spec.cores]
        for skin in self._skins(catalogue):
            first, *rest = (*skin[::2], *skin[1::2][::-1])
            yield Family((), [first], tuple(rest))
            inners = dict.fromkeys([skin, *(skin[:i] + skin[i + 1 :] for i in range(len(skin)))])
            yield from (
                Family(inner, core, skin[::-1]) for inner in inners if inner for core in cores
            )

    def _skins(self, catalogue: Catalogue) -> Iterator[Skin]:
        materials = [catalogue.material(name) for name in dict.fromkeys(self.spec.plies)]
        plies = [Ply(m, m.thickness_mm or 0) for m in sorted(materials, key=lambda m: -m.e1_mpa)]

        def skins(most: int) -> int:
            return math.comb(most + len(plies), most) - 1

        self.most_plies = self.spec.most_plies or max(
            n for n in range(1, 31) if skins(n) <= USUAL_SKINS
        )
        if plies and not self.spec.most_plies:
            assume(f"A skin has up to {self.most_plies} plies (structure.stock.most_plies).")
        if skins(self.most_plies) > MAX_SKINS:
            raise LimitError(
                f"structure.stock: {len(plies)} fabrics, {self.most_plies} to a skin, make "
                f"{skins(self.most_plies):,} skins, and the limit is {MAX_SKINS:,}. "
                "List fewer plies, or lower most_plies."
            )
        for count in range(1, self.most_plies + 1):
            yield from combinations_with_replacement(plies, count)

    def accepts(self, found: Outcome) -> bool:
        """Whether an outcome passes: with the margin in strength, and with none on a minimum."""
        for criterion in found.criteria:
            if criterion.advisory and not self.spec.advised_minima:
                continue
            is_limit = criterion.clause == "minima" or "slenderness" in criterion.name
            least = 1 if is_limit else self.spec.least_factor
            if criterion.status != "pass" or (criterion.factor or 0) < least:
                return False
        return True

    def lightest_laminate(self, passes: Callable[[Laminate], bool]) -> Laminate | None:
        """The lightest laminate in stock that `passes`, if any does.

        A family is dropped if the thickest of it that would save weight fails.
        """
        best, best_kg = None, math.inf
        for family in self.families:
            if family.masses_kg_m2[0] >= best_kg:
                break
            lighter = [i for i, mass in enumerate(family.masses_kg_m2) if mass < best_kg]
            for index in reversed(lighter):
                if not passes(laminate := family.laminate(index)):
                    break
                best, best_kg = laminate, family.masses_kg_m2[index]
        return best


class Family:
    """Laminates that differ only in the thickness of one layer."""

    def __init__(self, inner: Skin, layers: Sequence[Ply], outer: Skin) -> None:
        self._parts = inner, layers, outer
        skins = total(ply.mass_kg_m2 for ply in (*inner, *outer)) or 0
        self.masses_kg_m2 = [skins + (layer.mass_kg_m2 or 0) for layer in layers]

    def laminate(self, index: int) -> Laminate:
        """The member of the family with the layer of this index."""
        inner, layers, outer = self._parts
        return Laminate("sized", (*inner, layers[index], *outer))


def _layers(catalogue: Catalogue, name: str, thicknesses_mm: Iterable[float]) -> list[Ply]:
    return [Ply(catalogue.material(name), mm) for mm in sorted(set(thicknesses_mm))]


def _all_pass(members: list[M], passes: Callable[[M], bool]) -> bool:
    """The member that fails moves to the front, where it will soon reject the next candidate."""
    for index, member in enumerate(members):
        if not passes(member):
            members.insert(0, members.pop(index))
            return False
    return True


def _choose(
    structure: Structure, stock: Stock, rules: Sequence[Rule]
) -> tuple[list[Choice], Structure]:
    groups: dict[tuple[str, str], list[Panel]] = defaultdict(list)
    for panel in structure.panels:
        groups[panel.zone, panel.laminate].append(panel)
    laminates, names, choices = dict(structure.laminates), {}, []
    for (zone, name), panels in progress.track(groups.items(), "Sizing the plating"):
        new = _plating(panels, structure.laminates[name], stock, rules)
        if new:
            names[zone, name] = f"{name}_{zone}_sized".removeprefix(f"{zone}_" * (name == zone))
            new = laminates[names[zone, name]] = replace(new, name=names[zone, name])
        choices.append(Choice(zone, structure.laminates[name], new, panels))

    def plated(member: M) -> M:
        return replace(member, laminate=names.get((member.zone, member.laminate), member.laminate))

    sized = replace(
        structure,
        laminates=laminates,
        panels=tuple(map(plated, structure.panels)),
        stiffeners=tuple(map(plated, structure.stiffeners)),
    )
    return choices, _with_sections(sized, stock, rules)


def _plating(
    panels: Sequence[Panel], old: Laminate, stock: Stock, rules: Sequence[Rule]
) -> Laminate | None:
    pressures = [rule.pressure(panel, old) for rule in rules for panel in panels]
    if caveat := next((pressure.caveat for pressure in pressures if pressure.caveat), ""):
        warn(f"The {panels[0].zone.replace('_', ' ')} is not sized. {caveat}")
        return None
    queue = list(panels)

    def passes(laminate: Laminate) -> bool:
        return _all_pass(
            queue, lambda p: all(stock.accepts(r.check_panel(p, laminate)) for r in rules)
        )

    return stock.lightest_laminate(passes)


def _with_sections(structure: Structure, stock: Stock, rules: Sequence[Rule]) -> Structure:
    """The frames of a zone that shared a section still share one, and so do its longitudinals.

    Frames are chosen first, since their depth decides how far the longitudinals span.
    """

    def passes(section: Section, members: list[Stiffener]) -> bool:
        trials = (replace(member, section=section.name) for member in members)
        return all(
            stock.accepts(rule.check_stiffener(trial, section, structure.laminates[trial.laminate]))
            for trial in as_spanned(trials, structure, rules[0])
            for rule in rules
        )

    for transverse in (True, False) if stock.sections else ():
        groups: dict[tuple[str, str | None], list[Stiffener]] = defaultdict(list)
        for stiffener in structure.stiffeners:
            if stiffener.transverse == transverse:
                groups[stiffener.zone, stiffener.section].append(stiffener)
        chosen: dict[Stiffener, Stiffener] = {}
        for members in groups.values():
            if section := next((s for s in stock.sections if passes(s, members)), None):
                chosen |= {member: replace(member, section=section.name) for member in members}
        sized = tuple(chosen.get(s, s) for s in structure.stiffeners)
        structure = replace(structure, stiffeners=sized)
    return structure
