"""The materials that a boat file may name without defining them."""

import re
from collections.abc import Mapping
from typing import Any, get_args

from garboard.core.spec import validate
from garboard.errors import suggest
from garboard.fem.materials.spec import (
    AnyMaterial,
    CoreSpec,
    FabricSpec,
    Fibre,
    Foam,
    MetalSpec,
    Weave,
    WoodSpec,
)

# Yield and ultimate strength in MPa, as welded.
_ALLOYS = {
    "5083-H111": (125, 270), "5083-H32": (125, 270), "5086-H111": (100, 240),
    "5086-H34": (100, 240), "5383-H111": (145, 290), "5383-H34": (145, 290),
    "5754-H24": (80, 190), "6061-T6": (115, 165), "6082-T6": (115, 170),
}  # fmt: skip
_STEELS = {"steel_A": (235, 400), "steel_AH32": (315, 470), "steel_AH36": (355, 490)}
# Divinycell HM, the data sheet's minimum values: density, E, G, shear, compression.
_FOAMS = {
    "HM80": (80, 80, 22, 0.96, 1.15),
    "HM100": (100, 115, 28, 1.4, 1.65),
    "HM130": (130, 145, 40, 1.9, 2.4),
}
_FABRIC = re.compile(rf"({'|'.join(get_args(Fibre))})_({'|'.join(get_args(Weave))})_(\d{{2,4}})")
_BY_DENSITY = re.compile(rf"({'|'.join(get_args(Foam))}|plywood|softwood|hardwood)_(\d{{2,4}})")
_EXAMPLES = (
    "glass_csm_450", "glass_woven_600", "glass_biaxial_600", "glass_double_bias_450",
    "glass_quadraxial_800", "glass_ud_500", "carbon_biaxial_400", "carbon_double_bias_300",
    "carbon_quadraxial_800", "carbon_ud_300", "aramid_woven_300", "balsa_150", "pvc_80",
    "linear_pvc_90", "san_100", "plywood_600", "softwood_500", "hardwood_650",
)  # fmt: skip


def find_material(name: str, own: Mapping[str, AnyMaterial], place: str) -> AnyMaterial:
    """The user's material of this name, or else the library's."""
    if name in own:
        return own[name]
    found = _from_library(name)
    if found is None:
        known = [*own, *_ALLOYS, *_STEELS, *_FOAMS, *_EXAMPLES]
        # "5083" lacks only its temper, though the name of another alloy may be as near in spelling.
        cure = suggest(name, [k for k in known if k.lower().startswith(name.lower())] or known)
        raise ValueError(f'{place}: there is no material "{name}". {cure}')
    return validate(*found, f'{place}: "{name}"')


def _from_library(name: str) -> tuple[type[AnyMaterial], dict[str, Any]] | None:
    if strengths := _ALLOYS.get(name) or _STEELS.get(name):
        e_mpa, poisson = (70_000, 0.33) if name in _ALLOYS else (210_000, 0.3)
        keys = dict(zip(("yield_mpa", "ultimate_mpa"), strengths, strict=True))
        return MetalSpec, {"kind": "metal", "e_mpa": e_mpa, "poisson": poisson, **keys}
    if name in _FOAMS:
        columns = ("density_kg_m3", "e_mpa", "g_mpa", "shear_mpa", "compression_mpa")
        sheet = dict(zip(columns, _FOAMS[name], strict=True))
        return CoreSpec, {"kind": "core", "design_factor": 0.65, **sheet}
    if match := _FABRIC.fullmatch(name):
        fabric = {"fibre": match[1], "weave": match[2], "weight_g_m2": int(match[3])}
        return FabricSpec, {"kind": "fabric", **fabric}
    if match := _BY_DENSITY.fullmatch(name):
        if match[1].endswith("wood"):
            return WoodSpec, {"kind": match[1], "density_kg_m3": int(match[2])}
        return CoreSpec, {"kind": "core", "type": match[1], "density_kg_m3": int(match[2])}
    return None
