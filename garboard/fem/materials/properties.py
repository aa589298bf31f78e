"""Typed plies, cores, metals and wood, with what the user left out filled in."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from garboard.errors import InputError, assume, warn
from garboard.fem.materials.annex_c import flexural_strength, interlaminar_strength
from garboard.fem.materials.material import Material, Strengths
from garboard.fem.materials.spec import CoreSpec, MetalSpec, PlySpec, WoodSpec

THROUGH_SHEAR_MODULUS_MPA = 3000.0  # the resin sets it, whatever the weave
HIGHEST_FIBRE_VOLUME = 0.65
# Modulus range in MPa, and density in kg/m³.
METALS = {"aluminium": (65_000, 76_000, 2660.0), "steel": (185_000, 220_000, 7850.0)}
# Density range, design factor, then shear strength, G, compressive strength and E by density.
CORES: dict[str, tuple[tuple[int, int], float, Callable[[float], tuple[float, ...]]]] = {
    "balsa": ((90, 220), 0.5, lambda d: (
        0.0178 * d - 0.34, 0.868 * d - 1.43, 0.102 * d - 5, 30.7 * d - 1350)),
    "pvc": ((36, 250), 0.55, lambda d: (
        0.0024 * d**1.334, 0.1633 * d**1.136, 0.0014 * d**1.487, 0.1138 * d**1.449)),
    "pvc_2": ((33, 250), 0.55, lambda d: (
        0.017 * d - 0.29, 0.33 * d - 1, 0.025 * d - 0.69, 1.2 * d - 18)),
    "linear_pvc": ((50, 140), 0.65, lambda d: (
        0.014 * d - 0.33, 0.29 * d - 5.3, 0.012 * d - 0.24, 0.84 * d - 19)),
    "san": ((60, 210), 0.65, lambda d: (
        0.017 * d - 2e-5 * d**2 - 0.613, 0.46 * d - 20, 6.7e-4 * d**1.59, 0.024 * d**1.75)),
}  # fmt: skip


def typed_ply(name: str, spec: PlySpec) -> Material:
    """A cured ply from its typed properties."""
    # Within 0.1 of Annex C for 0/90, ±45, quadraxial and mat alike.
    balanced_poisson = min(spec.g_mpa / (spec.e_mpa + spec.g_mpa), 0.8)
    poisson = 0.3 if spec.e_across_mpa else balanced_poisson
    if spec.poisson is None:
        assume(f"{name} has a Poisson's ratio of {poisson:.2f} (materials.{name}.poisson).")
    if spec.interlaminar_mpa is None:
        assume(f"{name} has a dry polyester's interlaminar strength (its interlaminar_mpa).")
    through = min(spec.g_mpa, THROUGH_SHEAR_MODULUS_MPA)
    return Material(
        name=name,
        kind="ply",
        e1_mpa=spec.e_mpa,
        e2_mpa=spec.e_across_mpa or spec.e_mpa,
        g12_mpa=spec.g_mpa,
        nu12=poisson if spec.poisson is None else spec.poisson,
        g13_mpa=through,
        g23_mpa=through,
        strengths=Strengths(
            spec.tension_mpa,
            spec.compression_mpa,
            spec.tension_across_mpa or spec.tension_mpa,
            spec.compression_across_mpa or spec.compression_mpa,
            spec.shear_mpa,
            spec.interlaminar_mpa or interlaminar_strength(HIGHEST_FIBRE_VOLUME),
        ),
        density_kg_m3=spec.density_kg_m3,
        thickness_mm=spec.thickness_mm,
        family=spec.fibre,
        fibre_kg_m2=spec.weight_g_m2 and spec.weight_g_m2 / 1000,
        flexural_mpa=spec.flexural_mpa or flexural_strength(spec.tension_mpa, spec.compression_mpa),
    )


def core(name: str, spec: CoreSpec) -> Material:
    """A core from its data sheet, or else from its type and density."""
    values: list[Any] = [spec.shear_mpa, spec.g_mpa, spec.compression_mpa, spec.e_mpa]
    factor = spec.design_factor or (CORES[spec.type][1] if spec.type else None)
    if not all(values) and spec.type and spec.density_kg_m3:
        (low, high), _, formulas = CORES[spec.type]
        if not low <= spec.density_kg_m3 <= high:
            raise InputError(
                f'Material "{name}": the formulas for {spec.type} cover {low} to {high} kg/m³, '
                f"not {spec.density_kg_m3:g}. Type its properties from the data sheet."
            )
        assume(f"{name} has the usual properties of {spec.type} of its density ([materials]).")
        values = [a or b for a, b in zip(values, formulas(spec.density_kg_m3), strict=True)]
    if factor is None:
        warn(f"materials.{name} has no design_factor, so the lowest is used: 0.5, as for balsa.")
    shear, g_mpa, compression, e_mpa = values
    return Material(
        name=name,
        kind="core",
        e1_mpa=e_mpa,
        e2_mpa=e_mpa,
        g12_mpa=g_mpa,
        nu12=0.3,
        g13_mpa=g_mpa,
        g23_mpa=g_mpa,
        strengths=Strengths.even(compression, shear, shear),
        density_kg_m3=spec.density_kg_m3,
        thickness_mm=spec.thickness_mm,
        design_factor=factor or 0.5,
    )


def metal(name: str, spec: MetalSpec) -> Material:
    """A metal. Its modulus tells aluminium from steel, and so gives a default density."""
    family = next(
        (key for key, (low, high, _) in METALS.items() if low <= spec.e_mpa <= high), None
    )
    g_mpa = spec.e_mpa / (2 * (1 + spec.poisson))
    return Material(
        name=name,
        kind="metal",
        e1_mpa=spec.e_mpa,
        e2_mpa=spec.e_mpa,
        g12_mpa=g_mpa,
        nu12=spec.poisson,
        g13_mpa=g_mpa,
        g23_mpa=g_mpa,
        strengths=Strengths.even(spec.ultimate_mpa, spec.ultimate_mpa / math.sqrt(3)),
        density_kg_m3=spec.density_kg_m3 or (METALS[family][2] if family else None),
        thickness_mm=spec.thickness_mm,
        family=family,
        yield_mpa=spec.yield_mpa,
    )


def plywood_properties(density_kg_m3: float, plies: int) -> tuple[float, float, float, float]:
    """Flexural strength along and across the face grain, then E likewise (2008, Table E.2)."""
    gravity = density_kg_m3 / 1000
    return (
        gravity**0.5 * (68 - 2 * plies + 0.03 * plies**2),
        gravity**0.5 * (11 + 6.5 * plies - 0.28 * plies**2),
        gravity**0.75 * (11_400 - 580 * plies + 16 * plies**2),
        gravity**0.75 * (1320 * plies - 55 * plies**2 - 1200),
    )


def wood(name: str, spec: WoodSpec, confirmed: bool) -> Material:
    """Plywood or timber, from its density unless its properties are typed.

    The formulas are those of ISO 12215-5:2008, Annex E, and so `confirmed` only under that rule.
    """
    density, shear = spec.density_kg_m3, spec.shear_mpa
    if spec.kind == "plywood":
        along, across, e1, e2 = plywood_properties(density, spec.plies)
    else:
        ratios = (0.137, 0.018, 19.5) if spec.kind == "softwood" else (0.130, 0.018, 17.5)
        along, e1 = ratios[0] * density, ratios[2] * density
        across, e2, shear = along / 25, e1 / 20, shear or ratios[1] * density
    if spec.flexural_mpa is None:
        assume(f"{name} has the usual strength of {spec.kind} of its density (its flexural_mpa).")
    if spec.kind == "plywood" and "plies" not in spec.model_fields_set:
        assume(f"{name} has {spec.plies} plies (materials.{name}.plies).")
    along, across = spec.flexural_mpa or along, spec.flexural_across_mpa or across
    e1, e2 = spec.e_mpa or e1, spec.e_across_mpa or e2
    g12 = (e1 + e2) / 16  # wood's usual ratio
    rolling = g12 / 4 if spec.kind == "plywood" else g12
    stand_in = f"2008's formulas stand in for the strength of {name} (set its flexural_mpa)"
    sheet = Material(
        name=name,
        kind="plywood" if spec.kind == "plywood" else "timber",
        e1_mpa=e1,
        e2_mpa=e2,
        g12_mpa=g12,
        nu12=0.05 * min(1, e1 / e2),
        g13_mpa=rolling,
        g23_mpa=g12 / 4,
        strengths=Strengths(along, along, across, across, shear),
        density_kg_m3=density,
        thickness_mm=spec.thickness_mm,
        family="wood",
        unconfirmed=() if spec.flexural_mpa or confirmed else (stand_in,),
    )
    return replace(sheet, on_edge=_on_edge(sheet, spec)) if spec.kind == "plywood" else sheet


def _on_edge(sheet: Material, spec: WoodSpec) -> Material:
    """Plywood loaded in its own plane, where only the plies along the load count (Table E.3)."""
    density = spec.density_kg_m3
    along_share = 0.5 if spec.thin_faces else (1 + 1 / spec.plies) / 2
    e1 = 17.5 * (0.1 + 0.9 * along_share) * (density - 100)
    e2 = 17.5 * (1 - 0.9 * along_share) * (density - 100)
    # A sheet that is typed as weaker than its density suggests is as much weaker on edge.
    quality = min(1, sheet.strengths.tension_1 / plywood_properties(density, spec.plies)[0])
    along, across = 0.0075 * e1 * quality, 0.0075 * e2 * quality
    shear = spec.shear_mpa or 0.02 * density * quality
    strengths = Strengths(along, along, across, across, shear)
    return replace(sheet, e1_mpa=e1, e2_mpa=e2, g12_mpa=1.2 * density, strengths=strengths)
