"""A dry fabric as a cured ply, by the formulas of ISO 12215-5:2008, Tables C.4 to C.7.

Throughout, `psi` is the fibre content by mass, and strengths and moduli are in MPa.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from garboard.fem.materials import annex_c
from garboard.fem.materials.laminate import Ply
from garboard.fem.materials.material import Material, Strengths
from garboard.fem.materials.spec import FabricSpec

UNTESTED = 0.8  # on strengths and moduli that the builder has not measured
# Below this content the formulas run to zero, so their values here are scaled down instead.
LEAST_CONTENT = 0.2
# The default contents of glass mat, woven, multiaxial and UD. Of a range, the low end.
_GLASS_CONTENTS = {
    "hand": (0.30, 0.48, 0.50, 0.55),
    "hand_complex": (0.25, 0.36, 0.38, 0.41),
    "infusion": (0.36, 0.58, 0.60, 0.66),
    "prepreg": (0.36, 0.58, 0.60, 0.66),
}
# Another fibre's default content is a slope times that of glass, plus a constant.
_FROM_GLASS = {"glass": (1.0, 0.0), "carbon": (0.99, -0.08), "aramid": (0.95, -0.11)}
# Tension, compression, E and shear strength, over those of the same fibre at 0/90.
_MULTIPLES = {
    ("glass", "quadraxial"): (0.75, 1.0, 0.75, 1.1),
    ("carbon", "double_bias"): (0.2, 0.3, 0.25, 4.0),
    ("carbon", "quadraxial"): (0.6, 0.6, 0.7, 2.5),
}
# The contents between which the figures for ±45 fabric are given.
_DOUBLE_BIAS_CONTENTS = {"glass": (0.5, 0.6), "carbon": (0.4, 0.5)}


class Axis(NamedTuple):
    """A ply's strengths and modulus in one direction."""

    tension: float
    compression: float
    modulus: float


class Properties(NamedTuple):
    """What the formulas give for one ply."""

    along: Axis
    across: Axis
    shear: float
    shear_modulus: float


def ply_2008(name: str, spec: FabricSpec, process: str, tested: bool) -> Material:
    """A fabric as a cured ply. Unless `tested`, its strengths and moduli lose 20 %."""
    slope, constant = _FROM_GLASS[spec.fibre]
    usual = slope * _GLASS_CONTENTS[process][annex_c.content_column(spec.weave)] + constant
    by_volume = annex_c.typed_content(spec) or annex_c.volume_fraction(usual, spec.fibre)
    ply = annex_c.ply_by_strain(name, spec, by_volume)
    if spec.strains_pct:
        note = f'2019 moduli stand in for {name} (type it as kind = "ply")'
        ply = replace(ply, unconfirmed=(*ply.unconfirmed, note))
    else:
        ply = _by_formula(ply, spec, annex_c.mass_fraction(by_volume, spec.fibre))
    return ply if tested else _scaled(ply, UNTESTED)


def glass_flexural_mpa(psi: float, sprayed: bool = False) -> float:
    """The flexural strength of glass mat, roving or 0/90 fabric, or of a mixture (Table C.4)."""
    return (300 if sprayed else 502) * psi**2 + 107


def mixed_glass_flexural_mpa(plies: Sequence[Ply]) -> float | None:
    """The flexural strength of mat laid up with roving or 0/90 fabric, as one laminate.

    It is that at the overall fibre content (C.3.2, H.2.1.9). None if any ply is of another kind.
    """
    fibre_kg = laminate_kg = 0.0
    share = 1.0
    for ply in plies:
        material, psi = ply.material, ply.material.mixed_glass_content
        if psi is None or (material.weave != "csm" and ply.angle_deg % 90):
            return None
        fibre_kg += ply.fibre_kg_m2 or 0
        laminate_kg += (ply.fibre_kg_m2 or 0) / psi
        # An untested or sprayed ply is weaker than the formula, and the whole takes its share.
        share = min(share, (material.flexural_mpa or 0) / glass_flexural_mpa(psi))
    return share * glass_flexural_mpa(fibre_kg / laminate_kg)


def _cross_ply(fibre: str, psi: float) -> Properties:
    """Woven or 0/90 fabric, and glass mat."""
    if fibre == "glass":
        axis = Axis(800 * psi**2 - 80 * psi + 37, 150 * psi + 72, 38_000 * psi - 5000)
        return Properties(axis, axis, 80 * psi + 38, 1700 * psi + 2240)
    if fibre == "carbon":
        axis = Axis(990 * psi - 90, 610 * psi - 55, 100_000 * psi - 9000)
        return Properties(axis, axis, 40 * psi + 31, 5100)
    axis = Axis(720 * psi - 10, 250 * psi, 50_000 * psi + 750)
    return Properties(axis, axis, 45, 3400)


def _unidirectional(fibre: str, psi: float) -> Properties:
    if fibre == "glass":
        modulus = 46_600 * psi**2 + 7200 * psi + 7250
        return Properties(
            Axis(880 * psi**2 + 140 * psi + 140, 250 * psi + 190, modulus),
            Axis(42, 105, 48_600 * psi**2 - 39_000 * psi + 12_500),
            50,
            14_380 * psi**2 - 10_560 * psi + 3840,
        )
    if fibre == "carbon":
        across = 50 * psi**2 - 20 * psi + 20
        return Properties(
            Axis(2000 * psi - 200, 1100 * psi - 110, 202_000 * psi - 21_000),
            Axis(across, 3 * across, 10_700 * psi**2 - 4200 * psi + 4400),
            310 * psi**2 - 240 * psi + 80,
            22_000 * psi**2 - 17_300 * psi + 5700,
        )
    return Properties(
        Axis(1400 * psi - 20, 340 * psi, 103_000 * psi - 1400),
        Axis(12 * psi + 20, 30 * psi + 50, 1550 * psi + 2600),
        100 * psi**2 - 32 * psi + 25,
        6900 * psi**2 - 2250 * psi + 1800,
    )


def _multiaxial(ply: Material, fibre: str, weave: str, psi: float) -> Properties:
    """±45 or quadraxial fabric, from the same fibre at 0/90."""
    cross = _cross_ply(fibre, psi)
    if (fibre, weave) == ("glass", "double_bias"):
        # 95 MPa holds from a content of 0.5. A wetter ply loses strength as a cross-ply does.
        strength = 95 * min(1, cross.along.tension / _cross_ply(fibre, 0.5).along.tension)
        axis, shear = Axis(strength, strength, 0.45 * cross.along.modulus), 1.8 * cross.shear
    else:
        *multiples, on_shear = _MULTIPLES[fibre.replace("aramid", "carbon"), weave]
        axis = Axis(*(a * b for a, b in zip(multiples, cross.along, strict=True)))
        shear = on_shear * cross.shear
    if fibre == "aramid":  # carbon's multiples stand in, but may not raise it above 2019's figure
        shear = min(shear, ply.strengths.shear or shear)
    # No G is given. Shear at ±45 stretches the fibres, so it follows from E at 0/90.
    on_bias = cross.along.modulus / 2.2
    shear_modulus = on_bias if weave == "double_bias" else (on_bias + cross.shear_modulus) / 2
    return Properties(axis, axis, shear, shear_modulus)


def _by_formula(ply: Material, spec: FabricSpec, content: float) -> Material:
    """`ply` gives the thickness, density and Poisson's ratio, which both editions share."""
    fibre, weave, psi = spec.fibre, spec.weave, max(content, LEAST_CONTENT)
    is_given = content >= LEAST_CONTENT
    if weave == "ud":
        found = _unidirectional(fibre, psi)
    elif weave in ("double_bias", "quadraxial"):
        found = _multiaxial(ply, fibre, weave, psi)
        low, high = _DOUBLE_BIAS_CONTENTS.get(fibre, (0, 0))
        is_given &= fibre != "aramid" and (weave == "quadraxial" or low <= round(psi, 2) <= high)
    else:
        found = _cross_ply(fibre, psi)
    along, across = found.along, found.across
    if spec.sprayed:
        along = across = along._replace(tension=150 * psi + 25)
    mixes = fibre == "glass" and weave in ("csm", "woven", "biaxial")
    interlaminar = 22.5 - 17.5 * psi if fibre == "glass" else ply.strengths.interlaminar
    note = f'2008\'s formulas are stretched to cover {ply.name} (type it as kind = "ply")'
    ply = replace(
        ply,
        e1_mpa=along.modulus,
        e2_mpa=across.modulus,
        g12_mpa=found.shear_modulus,
        strengths=Strengths(
            *along[:2], *across[:2], found.shear, spec.interlaminar_mpa or interlaminar
        ),
        flexural_mpa=glass_flexural_mpa(psi, spec.sprayed)
        if mixes
        else annex_c.flexural_strength(along.tension, along.compression),
        mixed_glass_content=content if mixes else None,
        unconfirmed=() if is_given else (note,),
    )
    return _scaled(ply, content / psi)


def _scaled(ply: Material, factor: float) -> Material:
    return replace(
        ply,
        e1_mpa=factor * ply.e1_mpa,
        e2_mpa=factor * ply.e2_mpa,
        g12_mpa=factor * ply.g12_mpa,
        strengths=ply.strengths.scaled(factor),
        flexural_mpa=factor * (ply.flexural_mpa or 0),
    )
