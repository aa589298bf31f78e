"""Local reinforcement: the keel, stem and chines, and an outboard's transom (ISO 12215-6:2008)."""

import math
from collections.abc import Iterator
from itertools import groupby

import numpy as np

from garboard.core.checks import Check
from garboard.core.results import Table
from garboard.errors import assume
from garboard.fem.materials.annex_c_2008 import mixed_glass_flexural_mpa
from garboard.fem.materials.laminate import Laminate, total
from garboard.fem.members import Panel
from garboard.fem.rules.beam import Beam
from garboard.fem.rules.iso import minima
from garboard.fem.rules.iso.common import Iso12215
from garboard.fem.rules.outcome import rounded_up
from garboard.fem.scantlings import Scantlings
from garboard.fem.whole_boat.findings import PART_6, Findings, earned, worst_of
from garboard.geometry.hull import Hull

# Fibre over the bottom's minimum, and how far to each side in mm for a metre of beam (7.1.2).
PROTECTED = {"keel": (2.2, 80), "stem": (2.0, 40), "chine": (1.7, 40)}
SHARP_CHINE_DEG = 130.0  # between bottom and side
KEEL_PLATING_THICKNESSES = 15  # the effective plating of wood, which is less than fibre's
OUTBOARD_LIMIT_KW = 100.0
_PLACE = "structure.details"


def docking_modulus_cm3(mass_kg: float, length_hull_m: float, flexural_mpa: float) -> float:
    """The section modulus of a keel that the boat rests on (7.1.2.1 for fibre, 9.3 for wood).

    The two clauses differ in their reference strengths, but come to the same.
    """
    return 1.4e-3 * 130 / flexural_mpa * mass_kg * length_hull_m


def outboard_transom_mm(power_kw: float, length_hull_m: float) -> tuple[float, float, float]:
    """The least inner skin, plywood core and outer skin under an outboard (7.3.3)."""
    inner = length_hull_m**0.55
    core = 5 * math.floor((35 + 0.15 * power_kw) / 5 + 0.5)
    return inner, core, inner + 0.085 * power_kw**0.5


def check_details(found: Scantlings) -> Findings:
    """The details of a boat cut from its hull, and of a typed one where they are given."""
    if not isinstance(found.rule, Iso12215):
        return Findings()
    tables: list[Table] = []
    checks = [*_outboard_transom(found, tables)]
    if bottom := [panel for panel in found.structure.panels if panel.zone == "bottom"]:
        checks += [*_extra_fibre(found, bottom, tables), *_docking_keel(found, bottom, tables)]
    return Findings([earned(check, caveat=found.rule.out_of_scope) for check in checks], tables)


def _laminates(found: Scantlings, panels: list[Panel]) -> list[Laminate]:
    return [found.structure.laminates[name] for name in dict.fromkeys(p.laminate for p in panels)]


def _extra_fibre(found: Scantlings, bottom: list[Panel], tables: list[Table]) -> Iterator[Check]:
    """Like the other checks here, it adds its workings to `tables`."""
    structure, craft = found.structure, found.rule.craft
    hull = structure.afloat.hull if structure.afloat and structure.layout else None
    plain = [each for each in _laminates(found, bottom) if each.main_material.kind == "ply"]
    rows = []
    for place, (times, reach) in PROTECTED.items():
        key = f"{place}_laminate"
        name = getattr(structure.spec.details, key)
        if not (name or (hull and plain and (place != "chine" or _has_sharp_chine(hull)))):
            continue
        if not name:
            assume(f"The {place} has only the bottom's laminate ({_PLACE}.{key}).")
        speed = minima.design_speed_kn(craft, craft.need("length_waterline_m"))
        least = times * minima.least_glass_kg_m2(speed, craft.need("mass_kg"))
        within = f"{reach * hull.beam_hull_m:.0f} mm" if hull else f"{reach} mm a metre of beam"
        checks = []
        for laminate in [structure.laminates[name]] if name else plain:
            skins = [ply for ply in laminate.plies if not ply.is_core]
            needed, weight = least * minima.fibre_factor(skins), total(p.fibre_kg_m2 for p in skins)
            rows.append(
                {"place": place, "laminate": laminate.name, "multiple": times}
                | {"k5": minima.fibre_factor(skins), "speed_kn": speed}
                | {"required_kg_m2": needed, "fibre_kg_m2": weight}
            )
            check = Check.at_least(
                f"Fibre at the {place}",
                weight,
                needed,
                unit="kg/m²",
                clause="7.1.2",
                edition=PART_6,
                note=f"Within {within} of it." if weight else minima.NO_WEIGHT,
                advice=f"Add {1000 * (needed - (weight or 0)):.0f} g/m² of fabric there.",
            )
            checks.append(earned(check, [] if name else [f"{_PLACE}.{key}"]))
        yield worst_of(checks)
    if rows:
        tables.append(Table.from_rows("extra_fibre", "Extra fibre", rows).explained("not known"))


def _has_sharp_chine(hull: Hull) -> bool:
    """Whether the chords of bottom and side meet sharply anywhere along a chine."""
    parts = hull.parts
    for chine in (line for line in parts.lines if line.kind == "chine"):
        keel, sheer = (
            parts.line("fairbody", chine.hull, 0),
            parts.line("sheer", chine.hull, chine.side),
        )
        if keel is None or sheer is None:
            return True
        ends = chine.points_m[[0, -1], 0] if chine.sharp_x_m is None else chine.sharp_x_m
        for x_m in np.linspace(ends[0], ends[-1], 7)[1:-1]:
            down, up = keel.at(x_m) - chine.at(x_m), sheer.at(x_m) - chine.at(x_m)
            cosine = down @ up / (np.linalg.norm(down) * np.linalg.norm(up) + 1e-12)
            if cosine >= math.cos(math.radians(SHARP_CHINE_DEG)):
                return True
    return False


def _flexural_mpa(laminate: Laminate) -> float:
    main = laminate.main_material.in_plane
    own = main.flexural_mpa or main.strengths.tension_1
    return mixed_glass_flexural_mpa(laminate.plies) or own


def _docking_keel(found: Scantlings, bottom: list[Panel], tables: list[Table]) -> Iterator[Check]:
    structure, craft, details = found.structure, found.rule.craft, found.structure.spec.details
    plating = min(_laminates(found, bottom), key=lambda laminate: laminate.solid_mm)
    plating = structure.laminates.get(details.keel_laminate or "", plating)
    if plating.main_material.yield_mpa or not (details.keel_section or structure.layout):
        return
    is_fibre = plating.main_material.kind == "ply"
    mass_kg = (is_fibre and details.trailer_mass_kg) or craft.need("mass_kg")
    missing = [f"{_PLACE}.keel_section"] * (not details.keel_section)
    if is_fibre and not details.trailer_mass_kg:
        assume(f"The boat is docked at its loaded mass ({_PLACE}.trailer_mass_kg).")
        missing += [f"{_PLACE}.trailer_mass_kg"]
    if details.keel_section:
        section = structure.sections[details.keel_section]
        width_mm = KEEL_PLATING_THICKNESSES * plating.solid_mm + section.base_mm
        modulus, wall = Beam(section, plating, width_mm).modulus_cm3, section.flange or section.web
    else:  # only the vee of the bottom, over the width that counts as keel
        width_mm = PROTECTED["keel"][1] * (craft.beam_waterline_m or 0)
        rise_mm = width_mm * math.sin(math.radians(craft.deadrise_deg or 0))
        modulus, wall = 2 * plating.solid_mm * width_mm * rise_mm / 6000, plating
    length_m = craft.length_hull_m or craft.need("length_waterline_m")
    needed = docking_modulus_cm3(mass_kg, length_m, _flexural_mpa(wall))
    shown = {"docked_mass_kg": mass_kg, "length_m": length_m}
    shown |= {"flexural_strength_mpa": _flexural_mpa(wall), "plating_width_mm": width_mm}
    tables.append(Table.from_values("docking_keel", "Keel for docking", shown))
    check = Check.at_least(
        "Keel for docking",
        modulus,
        needed,
        unit="cm³",
        clause="7.1.2.1" if is_fibre else "9.3",
        edition=PART_6,
        advice=f"Give the keel a section modulus of {rounded_up(needed)} cm³.",
    )
    yield earned(check, missing)


def _outboard_transom(found: Scantlings, tables: list[Table]) -> Iterator[Check]:
    structure, details = found.structure, found.structure.spec.details
    if details.outboard_kw is None:
        return
    transom = _laminates(found, [panel for panel in structure.panels if panel.zone == "transom"])
    laminate = structure.laminates.get(details.outboard_laminate or "", next(iter(transom), None))
    missing = [] if details.outboard_laminate else [f"{_PLACE}.outboard_laminate"]
    layers = [
        (kind, sum(ply.thickness_mm for ply in run))
        for kind, run in groupby(laminate.plies if laminate else (), lambda p: p.material.kind)
    ]
    reason = ""
    if details.outboard_kw >= OUTBOARD_LIMIT_KW:
        reason = f"The rule covers outboards of under {OUTBOARD_LIMIT_KW:g} kW in all."
    elif [kind for kind, _ in layers] != ["ply", "plywood", "ply"]:
        reason = (
            f"The rule covers plywood between fibre skins. Name it in {_PLACE}.outboard_laminate."
        )
    if reason:
        yield Check.not_assessed("Outboard transom", reason, clause="7.3.3", edition=PART_6)
        return
    length_m = found.rule.craft.need("length_hull_m")
    least = outboard_transom_mm(details.outboard_kw, length_m)
    shown = {"power_kw": details.outboard_kw, "length_m": length_m}
    tables.append(Table.from_values("outboard_transom", "Outboard transom", shown))
    names = ("inner skin", "plywood core", "outer skin")
    for name, (_, thickness), needed in zip(names, layers, least, strict=True):
        check = Check.at_least(
            f"Outboard transom: {name}",
            thickness,
            needed,
            unit="mm",
            clause="7.3.3",
            edition=PART_6,
            advice=f"Make it {rounded_up(needed)} mm thick.",
        )
        yield earned(check, missing)
