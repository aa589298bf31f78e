"""Every member of a structure, checked against its rule."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from garboard.core.defaults import assume_defaults
from garboard.errors import assume, warn
from garboard.fem.members import Stiffener
from garboard.fem.rules.base import Rule
from garboard.fem.rules.craft import Craft
from garboard.fem.rules.iso.edition2008 import Iso2008
from garboard.fem.rules.iso.edition2019 import Iso2019
from garboard.fem.rules.lloyds import Lloyds
from garboard.fem.rules.outcome import Outcome, PanelOutcome, StiffenerOutcome
from garboard.fem.rules.veritas import Veritas
from garboard.fem.spec import StructureSpec
from garboard.fem.structure import Structure
from garboard.fem.supports import Supports

RULES: Mapping[str, type[Rule]] = {
    "iso12215-5:2019": Iso2019,
    "iso12215-5:2008": Iso2008,
    "lloyds-ssc": Lloyds,
    "bureau-veritas": Veritas,
}


@dataclass(frozen=True, eq=False)
class Scantlings:
    """The rule's findings by member name. `structure` has the layout, laminates and sections."""

    structure: Structure
    rule: Rule
    panels: Mapping[str, PanelOutcome]
    stiffeners: Mapping[str, StiffenerOutcome]

    @property
    def outcomes(self) -> list[Outcome]:
        """The panels' outcomes, and then the stiffeners'."""
        return [*self.panels.values(), *self.stiffeners.values()]


def find_rule(craft: Craft, spec: StructureSpec) -> Rule:
    """The rule that [structure] names, applied to this craft."""
    return RULES[spec.rule](craft, spec)


def as_spanned(members: Iterable[Stiffener], structure: Structure, rule: Rule) -> list[Stiffener]:
    """These stiffeners, each with the span that the structure's frames give it under the rule."""
    return list(map(Supports(structure).spanned, members) if rule.needs_deep_frames else members)


def check_structure(structure: Structure, craft: Craft) -> Scantlings:
    """Check every panel and stiffener against the structure's rule."""
    rule, laminates = find_rule(craft, structure.spec), structure.laminates
    _assume_defaults(structure.spec, rule)
    if rule.out_of_scope:
        warn(f"{rule.out_of_scope} Its figures are extrapolated, and nothing is passed.")
    panels = {p.name: rule.check_panel(p, laminates[p.laminate]) for p in structure.panels}
    stiffeners = {
        s.name: rule.check_stiffener(s, structure.section_of(s), laminates[s.laminate])
        for s in as_spanned(structure.stiffeners, structure, rule)
    }
    return Scantlings(structure, rule, panels, stiffeners)


def _assume_defaults(spec: StructureSpec, rule: Rule) -> None:
    """List the rule if it was not chosen, and each factor of a class rule that was not typed."""
    if "rule" not in spec.model_fields_set:
        assume(f"The rule is {rule.title} (structure.rule).")
    if isinstance(rule, Lloyds):
        assume_defaults(rule.service, "structure.lloyds")
    if isinstance(rule, Veritas):
        assume_defaults(rule.options, "structure.bureau_veritas")
