"""What holds each stiffener to its plating: a bond or rivets (ISO 12215-6:2008, Annex B).

Welds are left out.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from garboard.core.checks import Check
from garboard.core.results import Table
from garboard.errors import assume
from garboard.fem.materials.laminate import Section
from garboard.fem.materials.spec import RivetSpec
from garboard.fem.rules.iso.common import Iso12215
from garboard.fem.rules.outcome import StiffenerOutcome, rounded_up
from garboard.fem.scantlings import Scantlings
from garboard.fem.whole_boat.findings import PART_6, Findings, earned, worst_of

BOND_DESIGN_MPA = {"polyester": 3.0, "epoxy": 5.4, "epoxy_paste": 8.0}  # B.2 and B.3
LEAST_BONDING_MM = 50.0  # 7.2.3.5
BEARING_FACTOR = 1.8  # on the plate's design stress, under a rivet (B.6)


def rivet_stresses_mpa(
    flow_n_per_mm: float, rivets: RivetSpec, thickness_mm: float
) -> tuple[float, float]:
    """The shear stress in each rivet, and its bearing stress on a plate this thick (B.6)."""
    force, diameter = flow_n_per_mm * rivets.pitch_mm / rivets.rows, rivets.diameter_mm
    return force / (math.pi * diameter**2 / 4), force / (diameter * thickness_mm)


def check_joints(found: Scantlings) -> Findings:
    """For each bonded or riveted section, the checks of its most heavily loaded stiffener."""
    rule = found.rule
    if not isinstance(rule, Iso12215):
        return Findings()
    by_section: dict[Section, list[StiffenerOutcome]] = defaultdict(list)
    for outcome in found.stiffeners.values():
        if outcome.section and outcome.joint_flow_n_per_mm:
            by_section[outcome.section].append(outcome)
    checks: list[Check] = []
    rows = []
    for section, outcomes in by_section.items():
        caveat = rule.out_of_scope or max(outcome.pressure.caveat for outcome in outcomes)
        if section.rivets:
            riveted = [_riveted(rule, each, section, section.rivets) for each in outcomes]
            both = [worst_of(alike) for alike in zip(*(pair for pair, _ in riveted), strict=True)]
            checks += [earned(check, caveat=caveat) for check in both]
            rows += [row for pair, row in riveted if any(check in both for check in pair)]
        elif section.bond or not section.web.main_material.yield_mpa:
            worst = max(outcomes, key=lambda outcome: outcome.joint_flow_n_per_mm or 0)
            checks += _bonded(rule, worst, section, caveat)
    table = Table.from_rows("rivets", "Rivets of the stiffeners that govern", rows)
    return Findings(checks, [table] if rows else [])


def _bonded(
    rule: Iso12215, worst: StiffenerOutcome, section: Section, caveat: str
) -> Iterator[Check]:
    web, place = section.web, f"sections.{section.name}"
    is_laminated = web.main_material.kind == "ply"
    missing = [f"{place}.bond"] * (section.bond is None)
    missing += [f"{place}.bonding_mm"] * (is_laminated and not section.bonding_mm)
    allowed = BOND_DESIGN_MPA[section.bond or "polyester"]
    lap_mm = section.bonding_mm or is_laminated * LEAST_BONDING_MM
    if section.bond is None:
        assume(f"Section {section.name} is bonded with polyester ({place}.bond).")
    if lap_mm != section.bonding_mm:
        assume(f"Section {section.name} laps {lap_mm:g} mm onto the plating ({place}.bonding_mm).")
    # Wood or metal is glued on its own edge, and on any cleats or flanges beside it.
    width_mm = section.webs * (lap_mm + (not is_laminated) * web.thickness_mm)
    flow = worst.joint_flow_n_per_mm or 0
    bond = Check.at_most(
        f"Bond under {section.name}",
        flow / width_mm,
        allowed,
        unit="MPa",
        clause="Annex B",
        edition=PART_6,
        note=f"{worst.name} governs, with a shear flow of {flow:.4g} N/mm.",
        advice=f"Bond it over {rounded_up(flow / allowed)} mm in all, or use a stronger adhesive.",
    )
    # Over a known width, a bond that no adhesive could hold has failed, whichever is used.
    is_hopeless = bool(section.bonding_mm or not is_laminated) and (
        flow / width_mm > max(BOND_DESIGN_MPA.values())
    )
    yield earned(bond, [] if is_hopeless else missing, caveat)
    web_mpa = next(c.capacity for c in worst.criteria if c.name == "web shear")
    if is_laminated and web_mpa:
        needed = max(LEAST_BONDING_MM, web.solid_mm * web_mpa / allowed)
        flanges = Check.at_least(
            f"Bonding flanges of {section.name}",
            lap_mm,
            needed,
            unit="mm",
            clause="7.2.3.5",
            edition=PART_6,
            note="Each must be as strong in shear as its web.",
            advice=f"Lap each web {rounded_up(needed)} mm onto the plating.",
        )
        is_too_narrow = 0 < section.bonding_mm < LEAST_BONDING_MM  # for any adhesive
        yield earned(flanges, [] if is_too_narrow else missing, rule.out_of_scope)


def _riveted(
    rule: Iso12215, found: StiffenerOutcome, section: Section, rivets: RivetSpec
) -> tuple[tuple[Check, Check], dict[str, Any]]:
    """The checks in shear and bearing, and the figures that they follow from."""
    walls = (
        (wall.solid_mm, rule.design_stresses(wall.main_material.in_plane).compression_1)
        for wall in (found.laminate, section.web)
    )
    thickness_mm, design_mpa = min(walls, key=math.prod)
    shear, bearing = rivet_stresses_mpa(found.joint_flow_n_per_mm or 0, rivets, thickness_mm)

    def check(mode: str, stress: float, allowed: float) -> Check:
        return Check.at_most(
            f"Rivets of {section.name}: {mode}",
            stress,
            allowed,
            unit="MPa",
            clause="B.6",
            edition=PART_6,
            note=f"{found.name} governs.",
            advice=f"Close the pitch to {math.floor(rivets.pitch_mm * allowed / stress)} mm.",
        )

    shown = {
        "section": section.name,
        "stiffener": found.name,
        "shear_flow_n_per_mm": found.joint_flow_n_per_mm,
        "pitch_mm": rivets.pitch_mm,
        "rows": rivets.rows,
        "diameter_mm": rivets.diameter_mm,
        "wall_mm": thickness_mm,
        "design_stress_mpa": design_mpa,
    }
    in_shear = check("shear", shear, rivets.design_shear_mpa)
    return (in_shear, check("bearing", bearing, BEARING_FACTOR * design_mpa)), shown
