"""The 2008 result beside each verdict of ISO 12215-5:2019 that rests on an unconfirmed value.

The 2008 edition was read, and the 2019 one was not. So where they disagree, the user should know.
"""

from collections.abc import Mapping
from contextlib import suppress

from garboard.core.checks import Status
from garboard.core.phrases import listed
from garboard.errors import MissingDataError, collect_assumptions, collect_warnings, warn
from garboard.fem.catalogue import Catalogue
from garboard.fem.materials.laminate import Laminate, Ply
from garboard.fem.members import Panel, Stiffener
from garboard.fem.rules.iso.edition2008 import Iso2008
from garboard.fem.rules.iso.edition2019 import Iso2019
from garboard.fem.rules.outcome import Outcome
from garboard.fem.scantlings import Scantlings


def by_2008(found: Scantlings) -> dict[str, Outcome]:
    """By name, the 2008 outcome of each member whose 2019 one rests on an unconfirmed value."""
    if not isinstance(found.rule, Iso2019):
        return {}
    spec = found.structure.spec.model_copy(
        update={"rule": "iso12215-5:2008", "unconfirmed": {}, "build_factor": None}
    )
    rule, older = Iso2008(found.rule.craft, spec), dict[str, Outcome]()
    # What only the older edition lacks or assumes is no concern of this boat's.
    with collect_warnings(), collect_assumptions():
        catalogue = found.structure.catalogue.under(spec)
        for name, sized in found.structure.laminates.items():
            if name not in catalogue.laminates:
                catalogue.laminates[name] = _made_of(catalogue, sized)
        for outcome in filter(_is_unconfirmed, found.outcomes):
            member, laminate = outcome.member, catalogue.laminates[outcome.member.laminate]
            with suppress(MissingDataError):
                if isinstance(member, Panel):
                    older[member.name] = rule.check_panel(member, laminate)
                elif isinstance(member, Stiffener) and member.section:
                    section = catalogue.sections[member.section]
                    older[member.name] = rule.check_stiffener(member, section, laminate)
    return older


def _made_of(catalogue: Catalogue, laminate: Laminate) -> Laminate:
    """A laminate that is not in the boat file, such as sizing proposes, in other properties."""
    plies = []
    for ply in laminate.plies:
        material = catalogue.material(ply.material.name)
        is_natural = ply.thickness_mm == ply.material.thickness_mm
        thickness_mm = material.thickness_mm if is_natural else None
        plies.append(Ply(material, thickness_mm or ply.thickness_mm, ply.angle_deg))
    return Laminate(laminate.name, tuple(plies))


def warn_of_disagreement(found: Scantlings, older: Mapping[str, Outcome]) -> None:
    """Warn of members that pass in one edition and fail in the other."""
    pairs = [(o.status, older[o.name]) for o in found.outcomes if o.name in older]
    if failing := [old for new, old in pairs if (new, _verdict(old)) == ("pass", "fail")]:
        failing.sort(key=lambda old: -(old.utilisation or 0))
        worst = failing[0]
        criterion = worst.governing.name if worst.governing else ""
        warn(
            f"The editions disagree on {listed([old.name for old in failing])}: a pass by 2019, on "
            f"unconfirmed values, but a failure by 2008, which is confirmed ({worst.name} is at "
            f"{100 * (worst.utilisation or 0):.0f} % for {criterion}). Strengthen them, or check "
            "those values in the standard and type them."
        )
    doubtful = [older[o.name] for o in found.outcomes if o.name in older and _fails_in_doubt(o)]
    if passing := [old.name for old in doubtful if old.status == "pass"]:
        warn(
            f"The editions disagree on {listed(passing)}: a failure by 2019, on unconfirmed "
            "values, but a pass by 2008, which is confirmed. Check those values in the standard "
            "and type them."
        )


def _is_unconfirmed(outcome: Outcome) -> bool:
    criteria = (criterion for criterion in outcome.criteria if not criterion.advisory)
    return bool(outcome.pressure.unconfirmed) or any(c.unconfirmed for c in criteria)


def _fails_in_doubt(outcome: Outcome) -> bool:
    """Whether it fails, and only where an unconfirmed value could be the cause."""
    failed = [c for c in outcome.criteria if c.status == "fail" and not c.advisory]
    return bool(failed) and all(map(outcome.unconfirmed_in, failed))


def _verdict(old: Outcome) -> Status:
    """Without the minimum scantlings, which are advice in 2019 and have their own warning."""
    binding = (c for c in old.criteria if not c.name.startswith("minimum"))
    return "fail" if any(c.status == "fail" for c in binding) else "pass"
