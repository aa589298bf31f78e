"""Ply, core and wrinkling checks of a panel under its edge loads, for both editions."""

import math
from dataclasses import replace

from garboard.fem.materials.laminate import Laminate
from garboard.fem.members import Panel
from garboard.fem.rules.outcome import (
    Criterion,
    PanelOutcome,
    PlyStress,
    Sheet,
    ply_name,
    rounded_up,
)
from garboard.fem.rules.plate import EdgeLoads, strips_of
from garboard.fem.rules.strip import Design, skin_distance_mm

BALANCE = 1.25  # properties that agree within this ratio count as the same both ways


def is_balanced(laminate: Laminate) -> bool:
    """Whether it is a single skin that agrees within 25 %, both ways and from ply to ply."""
    if not all(ply.material.flexural_mpa and ply.angle_deg % 90 == 0 for ply in laminate.plies):
        return False
    materials = [ply.material for ply in laminate.plies]
    groups = [[modulus for m in materials for modulus in (m.e1_mpa, m.e2_mpa)]]
    groups += [[m.strengths.along(turn)[i] for turn in (0, 90)] for m in materials for i in (0, 1)]
    return all(max(group) <= BALANCE * min(group) for group in groups)


def is_orthotropic(panel: Panel, laminate: Laminate) -> bool:
    """Whether the plating's stiffness differs by over 25 % between its two directions."""
    least, greatest = sorted(strip.stiffness for strip in strips_of(panel, laminate))
    return greatest > BALANCE * least


def wood_loads(panel: Panel, kpa: float) -> EdgeLoads:
    """The loads on wood, which gets no credit for curvature or aspect ratio (2008, 10.4)."""
    shown = {"AR": panel.length_mm / panel.width_mm, "k2": 0.5, "kC": 1.0}
    return EdgeLoads(kpa * panel.width_mm**2 / 12_000, 0.0, kpa * panel.width_mm / 2000, 0.0, shown)


def with_bending(found: PanelOutcome, loads: EdgeLoads, design: Design) -> PanelOutcome:
    """Add each ply's stress at the middle of the edges, and the bending criterion."""
    laminate = found.laminate
    across, along = strips_of(found.member, laminate)
    short = across.ply_stresses(loads.moment_b, design)
    long = along.ply_stresses(loads.moment_l, design)
    plies = tuple(
        PlyStress(ply, *pair, _factor(pair), _factor(other) if loads.moment_l else None)
        for ply, pair, other in zip(laminate.plies, short, long, strict=True)
    )
    stress, allowed = min(short + long, key=_factor)
    governing = (short + long).index((stress, allowed)) % len(plies)
    peak, peak_allowed = max(short + long, key=lambda pair: abs(pair[0]))
    factor = allowed / abs(stress)
    needed = None if laminate.cores else laminate.thickness_mm / math.sqrt(factor)
    bending = Criterion(
        "bending stress",
        abs(stress),
        allowed,
        "MPa",
        "plating" if len(plies) == 1 else "Annex H",
        _bending_advice(found.member, needed, factor),
        unconfirmed=laminate.unconfirmed,
        ply=ply_name(laminate, governing),
    )
    return replace(
        found,
        criteria=(*found.criteria, bending),
        moment_nmm_per_mm=loads.moment_b,
        shear_n_per_mm=loads.force_b,
        stress_mpa=abs(peak),
        design_stress_mpa=peak_allowed,
        ply_factor=factor,
        required_thickness_mm=needed,
        plies=plies,
        factors=loads.factors
        | {
            "force_b_n_per_mm": loads.force_b,
            "force_l_n_per_mm": loads.force_l or None,
            "moment_b_nmm_per_mm": loads.moment_b,
            "moment_l_nmm_per_mm": loads.moment_l or None,
            "EIb_nmm2_per_mm": across.stiffness,
            "EIl_nmm2_per_mm": along.stiffness,
            "neutral_axis_mm": -across.faces_mm[0],
        },
    )


def as_one_sheet(found: PanelOutcome, sheet: Sheet, design_mpa: float) -> PanelOutcome:
    """Judge the bending of `with_bending` afresh, as that of one even `sheet`.

    `design_mpa` is allowed across the short span. The stresses ply by ply stay in the outcome,
    for information.
    """
    stress = 6 * (found.moment_nmm_per_mm or 0) / sheet.thickness_mm**2
    factor = design_mpa / stress
    needed = sheet.thickness_mm / math.sqrt(factor)
    bending = found.criteria[-1]._replace(
        demand=stress,
        capacity=design_mpa,
        clause="plating",
        advice=_bending_advice(found.member, needed, factor),
        ply=sheet.name,
    )
    criteria = (*found.criteria[:-1], bending)
    return replace(
        found, criteria=criteria, ply_factor=factor, required_thickness_mm=needed, sheet=sheet
    )


def _bending_advice(panel: Panel, needed_mm: float | None, factor: float) -> str:
    cure = (
        f"Make it {rounded_up(needed_mm)} mm thick"
        if needed_mm
        else f"Thicken both skins {rounded_up(1 / factor)} times"
    )
    return f"{cure}, or cut the width to about {panel.width_mm * math.sqrt(factor):.0f} mm."


def _factor(pair: tuple[float, float]) -> float:
    return pair[1] / abs(pair[0]) if pair[0] else math.inf


def stack_shear(found: PanelOutcome, loads: EdgeLoads, design: Design) -> list[Criterion]:
    """The criterion of interlaminar shear, F Q / EI, for a laminate of fibre."""
    laminate = found.laminate
    limits = [design(ply.material).interlaminar for ply in laminate.plies]
    pairs = [
        (stress, limit, index)
        for strip, force in zip(strips_of(found.member, laminate), loads[2:4], strict=True)
        for index, (stress, limit) in enumerate(
            zip(strip.shear_stresses(force), limits, strict=True)
        )
        if limit
    ]
    if not pairs:
        return []
    stress, limit, index = min(pairs, key=lambda entry: _factor(entry[:2]))
    ply = laminate.plies[index]
    unconfirmed = (
        f"interlaminar strength of {ply.material.name}, unless its interlaminar_mpa is set"
    )
    return [
        Criterion(
            "interlaminar shear",
            stress,
            limit,
            "MPa",
            "Annex H",
            f"Make it {rounded_up(stress / limit)} times as thick, or that much narrower.",
            unconfirmed=() if ply.is_core else (unconfirmed,),
            ply=ply_name(laminate, index),
        )
    ]


def with_core_shear(found: PanelOutcome, loads: EdgeLoads, design: Design) -> PanelOutcome:
    """Add a sandwich's core shear stress, and its criterion."""
    laminate = found.laminate
    distance, allowed = skin_distance_mm(laminate), core_design_shear(laminate, design)
    stress = max(loads.force_b, loads.force_l) / distance
    needed = sum(core.thickness_mm for core in laminate.cores) + distance * (stress / allowed - 1)
    weakest = min(laminate.cores, key=lambda core: design(core.material).shear or 0)
    criterion = Criterion(
        "core shear",
        stress,
        allowed,
        "MPa",
        "sandwich",
        f"Make the core {rounded_up(needed)} mm thick, "
        f"or use one {rounded_up(stress / allowed)} times as strong.",
        ply=ply_name(laminate, laminate.plies.index(weakest)),
    )
    limits = (design(entry.ply.material).shear or 0 for entry in found.plies)
    return replace(
        found,
        criteria=(*found.criteria, criterion),
        core_shear_mpa=stress,
        core_shear_factor=allowed / stress,
        plies=tuple(
            PlyStress(entry.ply, stress, limit, limit / stress) if entry.ply.is_core else entry
            for entry, limit in zip(found.plies, limits, strict=True)
        ),
    )


def core_design_shear(laminate: Laminate, design: Design) -> float:
    """The design shear stress of the laminate's weakest core, in MPa."""
    return min(design(core.material).shear or 0 for core in laminate.cores)


def wrinkling(found: PanelOutcome, loads: EdgeLoads, coefficient: float) -> Criterion:
    """The criterion of wrinkling, for the inner skin, which is compressed at the edges."""
    core = found.laminate.cores[0].material
    pairs = []
    for strip, moment in zip(strips_of(found.member, found.laminate), loads[:2], strict=True):
        modulus, stress = strip.inner_skin(moment)
        pairs.append((stress, coefficient * (modulus * core.e1_mpa * core.g13_mpa) ** (1 / 3)))
    advice = "Thicken the inner skin or the core, or use a stiffer core."
    stress, allowed = min(pairs, key=_factor)
    return Criterion("wrinkling", stress, allowed, "MPa", "sandwich", advice, ply="the inner skin")
