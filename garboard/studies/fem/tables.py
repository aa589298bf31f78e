"""The figures of the finite-element study, as JSON values and tables."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from garboard.core.results import Table
from garboard.fem.comparison.analysis import Analysis
from garboard.fem.comparison.findings import Finding, PanelFinding, ratio

COMPARISON = (
    "name pressure_kpa stress_mpa rule_stress_mpa allowable_mpa stress_ratio utilisation "
    "deflection_mm rule_unsafe"
)
CORES = "name core_shear_mpa rule_core_shear_mpa core_allowable_mpa core_shear_ratio"
LARGE = (
    "name pressure_kpa limit_pressure_kpa snap_factor linear_buckling_factor large_deflection_mm "
    "large_deflection_stress_mpa"
)
DETAILS = (
    "name stress_over_allowable rule_stress_over_allowable failure_index rule_deflection_mm "
    "buckling_factor buckling_stress_mpa corner_stress_mpa deflection_error_pct stress_error_pct"
)


def by_utilisation(analyses: Sequence[Analysis]) -> list[Analysis]:
    """The analyses, with that of highest utilisation first."""
    return sorted(analyses, key=lambda a: -max(f.fine.utilisation or 0 for f in a.panels))


def values(analyses: Sequence[Analysis]) -> dict[str, Any]:
    """The study's JSON values."""
    panels = [_panel(finding) for analysis in analyses for finding in analysis.panels]

    def greatest(key: str) -> float | None:
        return max(filter(None, (panel[key] for panel in panels)), default=None)

    return {
        "elements": sum(len(analysis.model.quads) for analysis in analyses),
        "greatest_utilisation": greatest("utilisation"),
        "greatest_stress_mpa": greatest("stress_mpa"),
        "greatest_deflection_mm": greatest("deflection_mm"),
        "greatest_stress_ratio": greatest("stress_ratio"),
        "least_buckling_factor": _least(
            *(a.buckling_factor for a in analyses), *(panel["snap_factor"] for panel in panels)
        ),
        "panels_rule_unsafe": sum(panel["rule_unsafe"] for panel in panels),
        "reaction_imbalance": max((analysis.imbalance for analysis in analyses), default=None),
        "panels": panels,
        "stiffeners": [_member(f) for analysis in analyses for f in analysis.stiffeners],
    }


def _least(*factors: float | None) -> float | None:
    return min(filter(None, factors), default=None)


def _member(finding: Finding) -> dict[str, Any]:
    fine = finding.fine
    return {
        "name": finding.name,
        "zone": finding.rule.member.zone,
        "deflection_mm": fine.deflection_mm,
        "stress_mpa": fine.stress_mpa,
        "rule_stress_mpa": getattr(finding.rule, "stress_mpa", None),
        "utilisation": fine.utilisation,
        "failure_index": fine.failure_index,
        "stress_error_pct": 100 * finding.error(lambda peaks: peaks.stress_mpa),
    }


def _panel(finding: PanelFinding) -> dict[str, Any]:
    fine, rule = finding.fine, finding.rule
    large, snap = finding.large and finding.large.fine, finding.snap_factor
    core_allowable = (rule.core_shear_mpa or 0) * (rule.core_shear_factor or 0)
    return _member(finding) | {
        "pressure_kpa": rule.pressure_kpa,
        "allowable_mpa": rule.design_stress_mpa,
        "stress_ratio": finding.stress_ratio,
        "stress_over_allowable": ratio(fine.stress_mpa, rule.design_stress_mpa),
        "rule_stress_over_allowable": ratio(rule.stress_mpa, rule.design_stress_mpa),
        "rule_unsafe": finding.rule_unsafe,
        "rule_deflection_mm": rule.deflection_mm,
        "core_shear_mpa": fine.core_shear_mpa,
        "rule_core_shear_mpa": rule.core_shear_mpa,
        "core_allowable_mpa": core_allowable or None,
        "core_shear_ratio": finding.core_shear_ratio,
        "buckling_factor": _least(finding.buckling_factor, snap),
        "linear_buckling_factor": finding.buckling_factor,
        "snap_factor": snap,
        "limit_pressure_kpa": snap and snap * (rule.pressure_kpa or 0),
        "solution": "large_deflection" if finding.is_large_deflection else "linear",
        "large_deflection_mm": large and large.deflection_mm,
        "large_deflection_stress_mpa": large and large.stress_mpa,
        "buckling_stress_mpa": finding.buckling_stress_mpa,
        "corner_stress_mpa": fine.corner_stress_mpa,
        "deflection_error_pct": 100 * finding.error(lambda peaks: peaks.deflection_mm),
    }


def tables(analyses: Sequence[Analysis], found: dict[str, Any]) -> list[Table]:
    """The study's tables, from what `values` gave as `found`."""

    def picked(keys: str, rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
        used = [key for key in keys.split() if any(row[key] is not None for row in rows)]
        return [{key: row[key] for key in used} for row in rows]

    panels = found["panels"]
    made = [
        Table.from_rows(
            "comparison",
            "Finite elements beside the rule",
            picked(COMPARISON, panels),
            "Stress is the greatest normal stress along either of the panel's axes, and its ratio "
            "is that over the rule's. The allowable is for the rule's most stressed ply.",
        ),
        Table.from_rows(
            "cores", "Core shear", picked(CORES, [p for p in panels if p["core_shear_mpa"]])
        ),
        Table.from_rows(
            "large_deflection",
            "Clamped panels with large deflections",
            picked(LARGE, [p for p in panels if p["large_deflection_mm"] or p["snap_factor"]]),
            "A panel snaps through or buckles at its limit pressure. A stress that is lower than "
            "the linear one needs edges that cannot draw in, and earns no pass.",
        ),
        Table.from_rows("stiffeners", "Stiffeners, clear of their joints", found["stiffeners"]),
        Table.from_rows(
            "plies",
            "Ply stresses in each laminate's panel of highest utilisation",
            _plies(analyses),
            "Plies run from the inside out. Each figure is that ply's own peak, in its fibre axes.",
        ),
        Table.from_rows(
            "details",
            "Margins, buckling and mesh errors",
            picked(DETAILS, panels),
            "The buckling factor multiplies the pressure. The buckling "
            "stress is for compression along the laminate's 0° direction. The corner stress "
            "includes the corners, and is no result where it exceeds the stress.",
        ),
        Table.from_rows("models", "Models and their balance", map(_balance, analyses)),
    ]
    return [table.explained(_why_empty) for table in made if table.columns]


def _why_empty(key: str, _: int) -> str:
    if "buckling_factor" in key:
        return "over 1000"
    if key in ("snap_factor", "limit_pressure_kpa"):
        return "no snap"
    if key.startswith("large_deflection"):
        return "snaps first"
    return "no rule figure" if "rule" in key or "ratio" in key else "not known"


def _balance(analysis: Analysis) -> dict[str, Any]:
    return {
        "model": analysis.model.name,
        "elements": len(analysis.model.quads),
        "nodes": len(analysis.model.nodes_mm),
        "load_n": float(np.linalg.norm(analysis.load_n)),
        "reaction_n": float(np.linalg.norm(analysis.reaction_n)),
    }


def _plies(analyses: Sequence[Analysis]) -> Iterator[dict[str, Any]]:
    findings = [finding for analysis in analyses for finding in analysis.panels]
    findings.sort(key=lambda finding: finding.fine.utilisation or 0)
    for laminate, finding in {finding.rule.laminate: finding for finding in findings}.items():
        peaks = finding.fine
        pulls = peaks.greatest(lambda patch: patch.ply_stresses).max(axis=1)
        pushes = peaks.greatest(lambda patch: -patch.ply_stresses).max(axis=1)
        sizes, shears = np.maximum(pulls, pushes), peaks.greatest(lambda p: p.shear_stresses)
        used = peaks.greatest(lambda patch: patch.ply_utilisation)
        spent = peaks.greatest(lambda patch: patch.shares(patch.strengths))
        for index, ply in enumerate(laminate.plies):
            yield {
                "panel": finding.name,
                "ply": index + 1,
                "material": ply.material.name,
                "angle_deg": ply.angle_deg,
                "tension_1_mpa": max(pulls[index, 0], 0),
                "compression_1_mpa": max(pushes[index, 0], 0),
                "tension_2_mpa": max(pulls[index, 1], 0),
                "compression_2_mpa": max(pushes[index, 1], 0),
                "shear_12_mpa": sizes[index, 2],
                "through_shear_mpa": shears[index],
                "utilisation": used[index],
                "failure_index": spent[index],
            }
