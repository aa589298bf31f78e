"""The verdicts of the finite-element study."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence

from garboard.core.checks import WORST_FIRST, Check
from garboard.core.phrases import listed
from garboard.fem.comparison.analysis import Analysis
from garboard.fem.comparison.findings import Finding, PanelFinding
from garboard.fem.comparison.spec import BUCKLING_FACTOR, FemSpec
from garboard.fem.rules.outcome import rounded_up
from garboard.fem.scantlings import Scantlings
from garboard.fem.shell.solve import HIGHEST_BUCKLING_FACTOR


def fem_checks(
    scantlings: Scantlings, analyses: Sequence[Analysis], skipped: Mapping[str, str], spec: FemSpec
) -> list[Check]:
    """A check for the worst panel and stiffener of each zone, and for buckling and snap-through."""
    groups = defaultdict(list)
    for analysis in analyses:
        for kind, findings in (("plating", analysis.panels), ("stiffeners", analysis.stiffeners)):
            for finding in findings:
                zone = finding.rule.member.zone.replace("_", " ")
                groups[f"FE stress in {zone} {kind}"].append(finding)
    checks = [_worst(name, findings, scantlings) for name, findings in groups.items()]
    panels = [finding for analysis in analyses for finding in analysis.panels]
    caveat = _caveat(scantlings, panels)
    if analyses:
        checks.append(_buckling(analyses, spec).with_pass_withheld(caveat))
    if followed := [finding for finding in panels if finding.large and finding.large.may_snap]:
        snap = _most_severe([_snap(finding, spec) for finding in followed], lowest=True)
        checks.append(snap.with_pass_withheld(caveat))
    if skipped:
        reason = f"{listed(list(skipped))}: {next(iter(skipped.values()))}"
        checks.append(Check.not_assessed("FE stress in other panels", reason))
    return checks


def _caveat(scantlings: Scantlings, findings: Sequence[Finding]) -> str:
    """Why no pass can rest on the pressures of these members, or ""."""
    of_pressures = (finding.rule.pressure.caveat for finding in findings)
    return scantlings.rule.out_of_scope or next(filter(None, of_pressures), "")


def _worst(name: str, findings: Sequence[Finding], scantlings: Scantlings) -> Check:
    return _most_severe([_stress(name, finding, scantlings) for finding in findings])


def _most_severe(checks: Sequence[Check], lowest: bool = False) -> Check:
    """That of worst status; and among those, of highest actual value, or else of `lowest`."""

    def severity(check: Check) -> tuple[int, float]:
        value = -math.inf if check.actual is None else -check.actual if lowest else check.actual
        return -WORST_FIRST.index(check.status), value

    return max(checks, key=severity)


def _stress(name: str, finding: Finding, scantlings: Scantlings) -> Check:
    used, rule = finding.fine.utilisation, finding.rule
    if used is None:
        reason = f"{finding.name}: Garboard has no design stress of this rule for it."
        return Check.not_assessed(name, reason)
    sheet = finding.rule.sheet if isinstance(finding, PanelFinding) else None
    basis = f", for {sheet.name} and not ply by ply, as in the rule" if sheet else ""
    check = Check.at_most(
        name,
        used,
        1.0,
        clause="design stresses",
        edition=scantlings.rule.title,
        note=f"The utilisation of {finding.name}{basis}.",
        advice=_advice(finding, used) if used > 1 else "",
        unconfirmed=(*rule.pressure.unconfirmed, *rule.laminate.unconfirmed),
    )
    error = finding.error(lambda peaks: peaks.utilisation)
    caveat = _caveat(scantlings, [finding])
    if not caveat and isinstance(finding, PanelFinding) and (large := finding.large):
        caveat = large.path.fault
        # A flat panel's stresses, and those of a bottom or slice, are linear all the same.
        if not (caveat or finding.is_large_deflection) and used * large.gain > 1:
            caveat = (
                f"Large deflections raise its stress by {large.gain - 1:.0%}, which this linear "
                "model leaves out. Thicken it, or add a stiffener."
            )
    if not caveat and used * (1 + error) > 1:
        caveat = f"Its margin is within the mesh's error of {error:.0%}. Lower mesh_size_mm."
    return check.with_pass_withheld(caveat)


def _advice(finding: Finding, used: float) -> str:
    if not isinstance(finding, PanelFinding):
        return (
            f"Give {finding.name} about {rounded_up(used)} times the section, or shorten its span. "
            "Here it bears all its panels' pressures at once, which may be more than the rule asks,"
            " and it has no brackets: if the stress peaks at a chine or the sheer, fit one there."
        )
    laminate = finding.rule.laminate
    if laminate.cores:
        return (
            f"Make the core of {finding.name} about {rounded_up(used)} times as thick, or add a "
            "stiffener. The ply table shows which layer governs."
        )
    thickness = rounded_up(laminate.thickness_mm * used**0.5)
    return f"Make {finding.name} at least {thickness} mm thick, or add a stiffener."


def _unconfirmed_factor(spec: FemSpec) -> tuple[str, ...]:
    ours = f"the least buckling factor = {BUCKLING_FACTOR:g}"
    return (
        ()
        if spec.least_buckling_factor
        else (f"{ours} (set fem.least_buckling_factor to override)",)
    )


def _snap(finding: PanelFinding, spec: FemSpec) -> Check:
    """A snap above the design pressure is harmless if the panel then keeps its design stress."""
    assert finding.large
    name, least = "FE snap-through factor", spec.least_buckling_factor or BUCKLING_FACTOR
    if (factor := finding.snap_factor) is None or factor >= least:
        if fault := finding.large.path.fault:
            return Check.not_assessed(name, fault)
        return Check.holds(name, True, note=f"No panel snaps under {least:g} times its pressure.")
    note = f"{finding.name} snaps through at {factor * (finding.rule.pressure_kpa or 0):.3g} kPa."
    after = finding.large.snapped_utilisation
    if harmless := after is not None and after <= 1 and not spec.least_buckling_factor:
        least, note = (
            1.0,
            f"{note} Its utilisation is then {after:.2f}, so a factor of 1 is enough.",
        )
    # At a given crown, the limit pressure rises about as the square of the thickness, or faster.
    thickness = rounded_up(finding.rule.laminate.thickness_mm * (least / factor) ** 0.5)
    advice = f"Make {finding.name} about {thickness} mm thick, crown it more, or add a stiffener."
    return Check.at_least(
        name,
        factor,
        least,
        note=note,
        advice=advice if factor < least else "",
        unconfirmed=() if harmless or factor < 1 else _unconfirmed_factor(spec),
    )


def _buckling(analyses: Sequence[Analysis], spec: FemSpec) -> Check:
    name, least = "FE buckling factor", spec.least_buckling_factor or BUCKLING_FACTOR
    weakest = min(analyses, key=lambda a: a.buckling_factor or HIGHEST_BUCKLING_FACTOR)
    if (factor := weakest.buckling_factor) is None:
        return Check.holds(name, True, note="The pressure puts no plating near buckling.")
    stiffer = rounded_up((least / factor) ** (1 / 3))
    advice = f"Make the compressed parts about {stiffer} times as thick, or add a stiffener."
    return Check.at_least(
        name,
        factor,
        least,
        note=f"By linear theory, this times the design pressure buckles {weakest.model.name}.",
        advice=advice if factor < least else "",
        unconfirmed=_unconfirmed_factor(spec),
    )
