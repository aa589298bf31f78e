"""The verdicts of the finite-element study."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from garboard.core.checks import Check
from garboard.core.phrases import listed
from garboard.fem.comparison.analysis import Analysis
from garboard.fem.comparison.findings import Finding, PanelFinding
from garboard.fem.comparison.spec import FemSpec
from garboard.fem.rules.outcome import rounded_up
from garboard.fem.scantlings import Scantlings
from garboard.fem.shell.solve import HIGHEST_BUCKLING_FACTOR

BUCKLING_FACTOR = 2.0


def fem_checks(
    scantlings: Scantlings, analyses: Sequence[Analysis], skipped: Mapping[str, str], spec: FemSpec
) -> list[Check]:
    """A check for the worst panel and stiffener of each zone, and one for buckling."""
    groups = defaultdict(list)
    for analysis in analyses:
        for kind, findings in (("plating", analysis.panels), ("stiffeners", analysis.stiffeners)):
            for finding in findings:
                zone = finding.rule.member.zone.replace("_", " ")
                groups[f"FE stress in {zone} {kind}"].append(finding)
    checks = [_worst(name, findings, scantlings) for name, findings in groups.items()]
    if analyses:
        checks.append(_buckling(analyses, spec, scantlings))
    if skipped:
        reason = f"{listed(list(skipped))}: {next(iter(skipped.values()))}"
        checks.append(Check.not_assessed("FE stress in other panels", reason))
    return checks


def _worst(name: str, findings: Sequence[Finding], scantlings: Scantlings) -> Check:
    checks = [_stress(name, finding, scantlings) for finding in findings]
    order = ("pass", "not_assessed", "fail")
    return max(checks, key=lambda check: (order.index(check.status), check.actual or 0))


def _stress(name: str, finding: Finding, scantlings: Scantlings) -> Check:
    used, rule = finding.fine.utilisation, finding.rule
    if used is None:
        reason = f"{finding.name}: Garboard has no design stress of this rule for it."
        return Check.not_assessed(name, reason)
    check = Check.at_most(
        name,
        used,
        1.0,
        clause="design stresses",
        edition=scantlings.rule.title,
        note=f"The utilisation of {finding.name}.",
        advice=_advice(finding, used) if used > 1 else "",
        unconfirmed=(*rule.pressure.unconfirmed, *rule.laminate.unconfirmed),
    )
    error = finding.error(lambda peaks: peaks.utilisation)
    caveat = scantlings.rule.out_of_scope or rule.pressure.caveat
    if not caveat and used * (1 + error) > 1:
        caveat = f"Its margin is within the mesh's error of {error:.0%}. Lower mesh_size_mm."
    return _with_pass_withheld(check, caveat)


def _with_pass_withheld(check: Check, caveat: str) -> Check:
    if caveat and check.status == "pass":
        return replace(check, status="not_assessed", note=f"{check.note} {caveat}")
    return check


def _advice(finding: Finding, used: float) -> str:
    if not isinstance(finding, PanelFinding):
        return (
            f"Give {finding.name} about {rounded_up(used)} times the section, or shorten its span."
        )
    laminate = finding.rule.laminate
    if laminate.cores:
        return (
            f"Make the core of {finding.name} about {rounded_up(used)} times as thick, or add a "
            "stiffener. The ply table shows which layer governs."
        )
    thickness = rounded_up(laminate.thickness_mm * used**0.5)
    return f"Make {finding.name} at least {thickness} mm thick, or add a stiffener."


def _buckling(analyses: Sequence[Analysis], spec: FemSpec, scantlings: Scantlings) -> Check:
    name, least = "FE buckling factor", spec.least_buckling_factor or BUCKLING_FACTOR
    weakest = min(analyses, key=lambda a: a.buckling_factor or HIGHEST_BUCKLING_FACTOR)
    if weakest.buckling_factor is None:
        check = Check.holds(name, True, note="The pressure puts no plating near buckling.")
    else:
        ours = f"the least buckling factor = {least:g} (set fem.least_buckling_factor to override)"
        stiffer = rounded_up((least / weakest.buckling_factor) ** (1 / 3))
        check = Check.at_least(
            name,
            weakest.buckling_factor,
            least,
            note=f"The multiple of the design pressure that buckles {weakest.model.name}.",
            advice=f"Make the compressed parts about {stiffer} times as thick, or add a stiffener."
            if weakest.buckling_factor < least
            else "",
            unconfirmed=() if spec.least_buckling_factor else (ours,),
        )
    return _with_pass_withheld(check, scantlings.rule.out_of_scope)
