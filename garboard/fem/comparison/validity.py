"""Where a shell model is a poor likeness of the panel."""

from collections.abc import Callable, Sequence

import numpy as np

from garboard.core.phrases import listed
from garboard.fem.comparison.findings import MARGIN_MATTERS, PanelFinding
from garboard.fem.shell.layup import layup_of

THICK_SKINS = 0.05  # the share of the deflection that the skins' own stiffness would remove
LEAST_SLENDERNESS = 10
WORST_MESH_ERROR = 0.10


def thick_skin_share(finding: PanelFinding) -> float:
    """By how much shell theory overstates a sandwich's deflection (Allen 1969, a clamped strip)."""
    layup, span = layup_of(finding.rule.laminate), finding.rule.member.width_mm
    bending, shear = layup.stiffness[4, 4], layup.stiffness[7, 7]
    in_shear = 1 / (1 + shear * span**2 / (48 * bending))
    reach = 4 * layup.skin_bending_length_mm / span
    return float(in_shear * reach * np.tanh(1 / reach)) if reach else 0.0


def _thick_skins(finding: PanelFinding) -> str | None:
    if (share := thick_skin_share(finding)) <= THICK_SKINS:
        return None
    return (
        "The skins are thick for their core, so shell theory is poor. It overstates the deflection "
        f"(by about {share / max(1 - share, 0.01):.0%} in {finding.name}) and the core shear, and "
        "misses the skins' own bending beside a rigid support. Check with a solid model."
    )


def _stocky(finding: PanelFinding) -> str | None:
    if finding.rule.member.width_mm >= LEAST_SLENDERNESS * finding.rule.laminate.thickness_mm:
        return None
    return (
        f"The width is under {LEAST_SLENDERNESS} times the thickness, so shell theory is poor and "
        "the stresses are rough."
    )


def _unsettled(finding: PanelFinding) -> str | None:
    if finding.error(lambda peaks: peaks.stress_mpa) <= WORST_MESH_ERROR:
        return None
    return (
        f"The stress changes by over {WORST_MESH_ERROR:.0%} between the two meshes. "
        "Lower mesh_size_mm."
    )


def _misfits(finding: PanelFinding) -> str | None:
    rule = finding.rule
    if finding.misfit_mm <= max(rule.laminate.thickness_mm / 2, rule.member.width_mm / 100):
        return None
    return (
        "The hull has a tight turn, steps or coarse facets here, which the mesh smooths over "
        f"(by {finding.misfit_mm:.0f} mm in {finding.name}), so the stresses are rough."
    )


Limit = Callable[[PanelFinding], str | None]
# No key cures these, and most hulls have such panels, near the stem or in the turn of the bilge.
_OF_THE_SHAPE: Sequence[Limit] = (_thick_skins, _stocky, _misfits)


def _has_stress_to_spare(finding: PanelFinding) -> bool:
    """Whether the panel would pass at twice its stress, by the elements and by the rule."""
    found = (finding.fine.utilisation, finding.rule.utilisation)
    return all(each is not None and each < MARGIN_MATTERS for each in found)


def _sentences(limits: Sequence[Limit], findings: Sequence[PanelFinding]) -> list[str]:
    """One sentence for each limit that some panel is beyond, naming those panels."""
    sentences = []
    for limit in limits:
        if found := {f.name: reason for f in findings if (reason := limit(f))}:
            sentences.append(f"{listed(list(found))}: {next(iter(found.values()))}")
    return sentences


def validity_warnings(findings: Sequence[PanelFinding]) -> list[str]:
    """The limits of the model that could change a verdict."""
    stressed = [finding for finding in findings if not _has_stress_to_spare(finding)]
    return _sentences(_OF_THE_SHAPE, stressed) + _sentences([_unsettled], findings)


def validity_notes(findings: Sequence[PanelFinding]) -> list[str]:
    """The limits that their shape sets on panels with stress to spare."""
    return _sentences(_OF_THE_SHAPE, list(filter(_has_stress_to_spare, findings)))
