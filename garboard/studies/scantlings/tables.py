"""The members of the scantlings study as JSON, tables and a 3D field."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from garboard.core.results import Field, Table
from garboard.core.units import FORMER_HEADINGS
from garboard.fem.materials.material import Material
from garboard.fem.members import Member, Panel
from garboard.fem.rules.base import Rule
from garboard.fem.rules.craft import PARTICULARS
from garboard.fem.rules.outcome import Criterion, Outcome, PanelOutcome, StiffenerOutcome
from garboard.fem.scantlings import Scantlings
from garboard.fem.shell.model import grid_quads
from garboard.geometry.arrays import mirrored
from garboard.studies.scantlings.checks import part_name

_PANEL_KEYS = (
    "moment_nmm_per_mm", "stress_mpa", "design_stress_mpa", "ply_factor", "core_shear_factor",
    "deflection_mm", "required_thickness_mm",
)  # fmt: skip
_STIFFENER_KEYS = (
    "moment_nm", "shear_n", "stress_mpa", "modulus_cm3", "required_modulus_cm3",
    "required_web_area_cm2",
)  # fmt: skip


def _pick(source: Any, *keys: str) -> dict[str, Any]:
    return {key: getattr(source, key) for key in keys}


def _verdict(outcome: Outcome, older: Mapping[str, Outcome]) -> dict[str, Any]:
    governing, old = outcome.governing, older.get(outcome.name)
    return {
        "utilisation": outcome.utilisation,
        "governing": governing and governing.name,
        "governing_ply": (governing and governing.ply) or None,
        "status": outcome.status,
        "utilisation_2008": old and old.utilisation,
        "status_2008": old and old.status,
    }


def _place(outcome: Outcome) -> dict[str, Any]:
    member = outcome.member
    failing = [c.name for c in outcome.criteria if c.status == "fail" and not c.advisory]
    return _pick(member, "x_m", "height_m", "count") | {"fails": failing}


def _panel_row(outcome: PanelOutcome, older: Mapping[str, Outcome]) -> dict[str, Any]:
    sizes = _pick(outcome.member, "name", "zone", "laminate", "length_mm", "width_mm")
    row = sizes | _pick(outcome, "pressure_kpa", *_PANEL_KEYS) | _verdict(outcome, older)
    # The ply that is most highly stressed need not be the one that comes nearest to its limit.
    bending = next((c for c in outcome.criteria if c.name == "bending stress"), None)
    if bending and bending.ply:
        row |= {"stress_mpa": bending.demand, "design_stress_mpa": bending.capacity}
    return row


def _stiffener_row(outcome: StiffenerOutcome, older: Mapping[str, Outcome]) -> dict[str, Any]:
    sizes = _pick(outcome.member, "name", "zone", "section", "span_mm", "spacing_mm")
    return sizes | _pick(outcome, "pressure_kpa", *_STIFFENER_KEYS) | _verdict(outcome, older)


def panel_values(outcome: PanelOutcome, older: Mapping[str, Outcome]) -> dict[str, Any]:
    """One panel's JSON object. `older` has the 2008 outcomes that stand beside those of 2019."""
    return _panel_row(outcome, older) | _place(outcome) | {"peak_stress_mpa": outcome.stress_mpa}


def stiffener_values(outcome: StiffenerOutcome, older: Mapping[str, Outcome]) -> dict[str, Any]:
    """One stiffener's JSON object."""
    return _stiffener_row(outcome, older) | _place(outcome)


def tables_of(*parts: tuple[str, str, list[dict[str, Any]], str]) -> Iterator[Table]:
    """Tables from (name, title, rows, note), without empty tables or columns."""
    for name, title, rows, note in parts:
        filled = [{key: value for key, value in row.items() if value is not None} for row in rows]
        used = {key for row in filled for key in row}
        if rows:
            kept = [{key: value for key, value in row.items() if key in used} for row in rows]
            table = Table.from_rows(name, title, kept, note)
            yield table.explained(partial(_why_empty, name, rows))


def _why_empty(table: str, rows: list[dict[str, Any]], key: str, row: int) -> str:
    member = rows[row]
    if member.get("status") == "not_assessed" and key in ("utilisation", "governing"):
        return "not assessed"
    if member.get("pressure_kpa", 0) is None:
        return "no pressure"
    if member.get("section", "") is None:
        return "no section"
    if key == "yield_mpa":
        return "not metal"
    if key.endswith("_2008"):
        return "not needed"
    if table in ("materials", "mass", "laminates", "sections") or key == "mass_kg":
        return "not known"
    by_key = {
        "governing_ply": "not by ply",
        "core_shear_factor": "no core",
        "required_thickness_mm": "sandwich",
    }
    return by_key.get(key, "not used")


def zone_table(found: Scantlings) -> Table:
    """A row for each kind of member in each zone, with its worst."""
    groups: dict[str, list[Outcome]] = defaultdict(list)
    for outcome in found.outcomes:
        groups[part_name(outcome.member)].append(outcome)
    rows = []
    for part, outcomes in groups.items():
        worst = max(outcomes, key=lambda outcome: outcome.utilisation or 0)
        statuses = [outcome.status for outcome in outcomes]
        rows.append(
            {
                "part": part,
                "checked": len(outcomes),
                "fail": statuses.count("fail"),
                "not_assessed": statuses.count("not_assessed"),
                "greatest_pressure_kpa": max(o.pressure_kpa or 0 for o in outcomes) or None,
                "utilisation": worst.utilisation,
                "worst": worst.governing and worst.name,
                "governing": worst.governing and worst.governing.name,
            }
        )
    note = "Utilisation is demand over capacity. A member cut from one side stands for both."
    return Table.from_rows("zones", "By zone", rows, note).explained("not assessed")


def member_tables(found: Scantlings, older: Mapping[str, Outcome]) -> Iterator[Table]:
    """A row for every panel, and one for every stiffener."""
    panels = [_panel_row(outcome, older) for outcome in found.panels.values()]
    stiffeners = [_stiffener_row(outcome, older) for outcome in found.stiffeners.values()]
    return tables_of(
        ("panels", "Panels", panels, _PANEL_NOTE),
        ("stiffeners", "Stiffeners", stiffeners, "Section moduli include the attached plating."),
    )


def working_tables(found: Scantlings) -> Iterator[Table]:
    """Every step from the particulars to the verdicts."""
    rule, outcomes = found.rule, found.outcomes
    known = {key: value for key, value in _pick(rule.craft, *PARTICULARS).items() if value}
    if factors := known | dict(rule.craft_factors()):
        yield Table.from_values("craft", "Particulars and factors for the whole boat", factors)
    materials = [_material_row(m, rule) for m in found.structure.catalogue.materials.values()]
    pressures = [
        _pick(o.member, "name", "x_m", "height_m")
        | {"pressure_kpa": o.pressure_kpa, "mode": o.pressure.mode, **o.pressure.factors}
        | _side_heights(o.member)
        for o in outcomes
    ]
    ratios = [{"name": o.name} | {_heading(c): c.factor for c in o.criteria} for o in outcomes]
    split = len(found.panels)
    steps = [{"name": outcome.name, **outcome.factors, **_shape(outcome)} for outcome in outcomes]
    over = "Capacity over demand: 1 or more passes."
    yield from tables_of(
        ("materials", "Materials", materials, "1 is along the fibres, and 2 across them."),
        ("pressures", "Pressure factors", pressures, ""),
        ("panel_factors", "Panel factors", steps[:split], "b is the short span, and l the long."),
        ("panel_criteria", "Panel criteria", ratios[:split], over),
        ("plies", "Ply by ply, in each laminate's worst panel", _ply_rows(found), _PLY_NOTE),
        ("stiffener_factors", "Stiffener factors", steps[split:], ""),
        ("stiffener_criteria", "Stiffener criteria", ratios[split:], over),
    )


_PANEL_NOTE = (
    "Stresses are those of the ply that governs bending. Factors are capacity over demand."
)
_PLY_NOTE = (
    "From the inside, at the middle of the long edge. A core's stress is in shear. Where the rule "
    "takes a skin as one sheet, these figures do not decide its verdict."
)


def _side_heights(member: Member) -> dict[str, float | None]:
    """The heights between which the pressure on a side falls away."""
    is_side = member.zone in ("side", "transom")
    return _pick(member, "deck_height_m", "chine_height_m") if is_side else {}


def _shape(outcome: Outcome) -> dict[str, float]:
    """The member's own figures that its factors and stresses follow from."""
    member = outcome.member
    if isinstance(member, Panel):
        camber = {"camber_mm": member.camber_width_mm} if "kC" in outcome.factors else {}
        return {"thickness_mm": outcome.laminate.thickness_mm, **camber}
    return _pick(member, "camber_mm") if "kCS" in outcome.factors else {}


def _heading(criterion: Criterion) -> str:
    heading = criterion.name.capitalize()
    return FORMER_HEADINGS.get(heading, heading) + " (advice)" * criterion.advisory


def _material_row(material: Material, rule: Rule) -> dict[str, Any]:
    design = rule.design_stresses(material)
    return {
        **_pick(material, "name", "kind", "density_kg_m3"),
        "E1_mpa": material.e1_mpa,
        "E2_mpa": material.e2_mpa,
        "G_mpa": material.g12_mpa,
        "poisson": material.nu12,
        "design_tension_mpa": design and design.tension_1,
        "design_compression_mpa": design and design.compression_1,
        "design_shear_mpa": design and design.shear,
        "yield_mpa": material.yield_mpa,
        "tensile_strength_mpa": material.strengths.tension_1,
    }


def _ply_rows(found: Scantlings) -> list[dict[str, Any]]:
    stacks = [outcome for outcome in found.panels.values() if len(outcome.plies) > 1]
    worst = {o.laminate: o for o in sorted(stacks, key=lambda outcome: -(outcome.ply_factor or 0))}
    return [
        {"panel": outcome.name, "ply": number, "material": entry.ply.material.name}
        | _pick(entry.ply, "thickness_mm", "angle_deg")
        | _pick(entry, "stress_mpa", "design_mpa", "factor", "length_factor")
        for outcome in worst.values()
        for number, entry in enumerate(outcome.plies, start=1)
    ]


def utilisation_fields(found: Scantlings) -> list[Field]:
    """The hull's panels, on both sides, coloured by utilisation."""
    layout = found.structure.layout
    grids = []
    for outcome in found.panels.values():
        if layout and (grid := outcome.member.grid_m) is not None:
            image = mirrored(grid[::-1], layout.centreline_y_m)
            grids += [(outcome, copy) for copy in (grid, image)[: outcome.member.count]]
    if not grids:
        return []
    cells, start = [], 0
    for _, grid in grids:
        index = start + np.arange(grid.size // 3).reshape(grid.shape[:2])
        cells.append(grid_quads(index))
        start += index.size
    data = {
        key: np.repeat([getattr(o, key) or np.nan for o, _ in grids], [len(c) for c in cells])
        for key in ("utilisation", "pressure_kpa")
    }
    return [
        Field(
            "rule_utilisation",
            f"Panels to {found.rule.title}",
            np.vstack([grid.reshape(-1, 3) for _, grid in grids]),
            np.vstack(cells),
            cell_data=data,
            layer="stresses",
            pictures=("utilisation",),
            limits={
                "utilisation": (0.0, max(1.0, min(2.0, np.nan_to_num(data["utilisation"]).max())))
            },
        )
    ]
