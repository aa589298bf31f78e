"""Cured plies from fibre content: Annex C of ISO 12215-5:2019. `annex_c_2008` builds on it."""

from typing import NamedTuple

from garboard.fem.materials.material import Material, Strengths
from garboard.fem.materials.spec import FabricSpec


class Constituent(NamedTuple):
    """The properties of a bare fibre, or of the resin."""

    density_kg_m3: float
    e1_mpa: float
    e2_mpa: float
    g_mpa: float
    poisson: float


FIBRES = {
    "glass": Constituent(2560, 73_000, 73_000, 30_000, 0.22),
    "aramid": Constituent(1440, 124_000, 6900, 2800, 0.36),
    "carbon": Constituent(1780, 235_000, 20_000, 50_000, 0.27),
}
RESIN = Constituent(1200, 3300, 3300, 1222, 0.32)

# Breaking strains in per cent: tension, compression, shear.
_CONFIRMED_STRAINS = {
    ("carbon", "biaxial"): (1.00, 0.70, 1.40),
    ("carbon", "double_bias"): (0.77, 0.75, 1.02),
    ("carbon", "quadraxial"): (0.92, 0.74, 1.02),
    ("glass", "csm"): (1.35, 1.70, 2.00),
    ("glass", "ud"): (1.90, 1.40, 1.70),  # along the fibres, as in 2008's Table H.1
}
_STRAINS = _CONFIRMED_STRAINS | {
    ("carbon", "ud"): (1.00, 0.70, 1.40),
    ("glass", "biaxial"): (1.55, 1.40, 1.70),
    ("glass", "double_bias"): (1.06, 1.02, 1.80),
    ("glass", "quadraxial"): (1.30, 1.20, 1.70),
    ("aramid", "biaxial"): (1.70, 0.35, 1.70),
    ("aramid", "double_bias"): (1.00, 0.35, 0.70),
    ("aramid", "quadraxial"): (1.00, 0.35, 0.70),
    ("aramid", "ud"): (1.70, 0.35, 1.70),
}
_UD_STRAINS_ACROSS = (0.5, 1.4)

# Default fibre contents of mat, woven, multiaxial and UD. Of a range, the low end.
_VOLUME_FRACTIONS_2019 = {
    "hand": (0.167, 0.300, 0.319, 0.364),
    "hand_complex": (0.134, 0.240, 0.255, 0.291),
    "infusion": (0.21, 0.42, 0.45, 0.45),
    "prepreg": (0.21, 0.42, 0.53, 0.53),
}


def volume_fraction(by_mass: float, fibre: str) -> float:
    """The fibre content by volume, from that by mass."""
    ratio = FIBRES[fibre].density_kg_m3 / RESIN.density_kg_m3
    return by_mass / (by_mass + (1 - by_mass) * ratio)


def mass_fraction(by_volume: float, fibre: str) -> float:
    """The fibre content by mass, from that by volume."""
    fibres = by_volume * FIBRES[fibre].density_kg_m3
    return fibres / (fibres + (1 - by_volume) * RESIN.density_kg_m3)


def interlaminar_strength(by_volume: float) -> float:
    """The interlaminar shear strength in MPa, for polyester. It is pessimistic for epoxy."""
    return 22.5 - 33 * by_volume / (by_volume + 0.89)


def flexural_strength(tension_mpa: float, compression_mpa: float) -> float:
    """A ply's flexural strength in MPa, from those in tension and compression."""
    return 2.5 * tension_mpa / (1 + tension_mpa / compression_mpa)


def _halpin_tsai(fibre: float, resin: float, by_volume: float) -> float:
    eta = (fibre / resin - 1) / (fibre / resin + 1)
    return resin * (1 + eta * by_volume) / (1 - eta * by_volume)


def moduli(fibre: str, weave: str, by_volume: float) -> tuple[float, float, float, float]:
    """A cured ply's E1, E2 and G12 in MPa, and ν12."""
    own = FIBRES[fibre]
    e1 = 0.975 * (own.e1_mpa * by_volume + RESIN.e1_mpa * (1 - by_volume))
    e2 = _halpin_tsai(own.e2_mpa, RESIN.e2_mpa, by_volume)
    g12 = _halpin_tsai(own.g_mpa, RESIN.g_mpa, by_volume)
    nu12 = own.poisson * by_volume + RESIN.poisson * (1 - by_volume)
    e_mat, g_mat = 3 / 8 * e1 + 5 / 8 * e2, e1 / 8 + e2 / 4
    e_cross = (e1 + e2) / 2
    nu_cross = nu12 * e2 / e_cross
    e_bias = 4 * e_cross / (e_cross / g12 + 2 * (1 - nu_cross))
    g_bias, nu_bias = e_cross / (2 * (1 + nu_cross)), e_bias / (2 * g12) - 1
    cross, bias = e_cross / (1 - nu_cross**2), e_bias / (1 - nu_bias**2)
    a11, a12 = (cross + bias) / 2, (nu_cross * cross + nu_bias * bias) / 2
    e_quad = a11 - a12**2 / a11
    return {
        "ud": (e1, e2, g12, nu12),
        "csm": (e_mat, e_mat, g_mat, e_mat / (2 * g_mat) - 1),
        "woven": (e_cross, e_cross, g12, nu_cross),
        "biaxial": (e_cross, e_cross, g12, nu_cross),
        "double_bias": (e_bias, e_bias, g_bias, nu_bias),
        "quadraxial": (e_quad, e_quad, (g12 + g_bias) / 2, a12 / a11),
    }[weave]


def typed_content(spec: FabricSpec) -> float | None:
    """The fibre content by volume, if the fabric gives its own."""
    by_mass = spec.fibre_mass_fraction
    return volume_fraction(by_mass, spec.fibre) if by_mass else spec.fibre_volume_fraction


def content_column(weave: str) -> int:
    """Which of the default contents a weave takes: mat, woven, multiaxial or UD."""
    return {"csm": 0, "woven": 1, "ud": 3}.get(weave, 2)


def ply_2019(name: str, spec: FabricSpec, process: str) -> Material:
    """A fabric as a cured ply, by the 2019 edition."""
    by_volume = typed_content(spec) or _VOLUME_FRACTIONS_2019[process][content_column(spec.weave)]
    return ply_by_strain(name, spec, by_volume)


def ply_by_strain(name: str, spec: FabricSpec, by_volume: float) -> Material:
    """A fabric at this fibre content, whose strengths are its moduli times breaking strains."""
    e1, e2, g12, nu12 = moduli(spec.fibre, spec.weave, by_volume)
    key = (spec.fibre, spec.weave.replace("woven", "biaxial"))
    strains = spec.strains_pct or _STRAINS[key]
    across = _UD_STRAINS_ACROSS if spec.weave == "ud" else strains[:2]
    tension, compression = e1 * strains[0] / 100, e1 * strains[1] / 100
    unconfirmed = []
    if not spec.strains_pct and key not in _CONFIRMED_STRAINS:
        listed = ", ".join(f"{strain:g}" for strain in strains)
        unconfirmed += [f"breaking strains of {name} = {listed} % (set its strains_pct)"]
    if spec.weave == "ud":
        unconfirmed += [f'strength of {name} across its fibres (type it as kind = "ply")']
    density = FIBRES[spec.fibre].density_kg_m3
    through = moduli(spec.fibre, "ud", by_volume)[2]
    return Material(
        name=name,
        kind="ply",
        e1_mpa=e1,
        e2_mpa=e2,
        g12_mpa=g12,
        nu12=nu12,
        g13_mpa=through,
        g23_mpa=through,
        strengths=Strengths(
            tension,
            compression,
            e2 * across[0] / 100,
            e2 * across[1] / 100,
            g12 * strains[2] / 100,
            spec.interlaminar_mpa or interlaminar_strength(by_volume),
        ),
        density_kg_m3=density * by_volume + RESIN.density_kg_m3 * (1 - by_volume),
        thickness_mm=spec.weight_g_m2 / (by_volume * density),
        family=spec.fibre,
        weave=spec.weave,
        fibre_kg_m2=spec.weight_g_m2 / 1000,
        flexural_mpa=flexural_strength(tension, compression),
        unconfirmed=tuple(unconfirmed),
    )
