"""The worked boats, as boat-file tables."""

import json
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from trimesh.convex import convex_hull

from garboard.boat.boat import Boat
from garboard.boat.structure import boat_scantlings
from garboard.errors import collect_warnings
from garboard.geometry.mesh import Mesh
from garboard.studies.scantlings.study import scantlings
from tests import shapes

HERE = Path(__file__).parent
THESIS = json.loads((HERE / "krizmanic.json").read_text())
CLASS_RULES = json.loads((HERE / "class_rules.json").read_text())
WEAVES = {"BD": "biaxial", "QX": "quadraxial", "DB": "double_bias", "CSM": "csm"}
ALLOY = {"kind": "metal", "e_mpa": 70000, "poisson": 0.33, "yield_mpa": 125, "ultimate_mpa": 270}
KEYS = {
    "zone": "zone", "x_m": "x_m", "ZQ_m": "height_m", "ZSDA_m": "deck_height_m",
    "ZC_m": "chine_height_m", "walking_area": "walking", "hB_m": "head_m", "copies": "count",
    "laminate": "laminate", "l_mm": "length_mm", "b_mm": "width_mm", "kC": "curvature_factor",
    "camber_l_mm": "camber_length_mm", "camber_b_mm": "camber_width_mm", "section": "section",
    "lu_mm": "span_mm", "s_mm": "spacing_mm", "camber_mm": "camber_mm",
}  # fmt: skip


def each(cases):
    return pytest.mark.parametrize("case", cases, ids=[case["id"] for case in cases])


def find(cases, name):
    return next(case for case in cases if case["id"] == name)


def assert_printed(case, found):
    for key, (printed, relative, absolute) in case["expected"].items():
        pairs = (
            zip(printed, found[key], strict=True)
            if isinstance(printed, list)
            else [(printed, found[key])]
        )
        for expected, value in pairs:
            if expected is not None:
                assert abs(value - expected) <= relative * abs(expected) + absolute, (key, value)


def member(case):
    return {"name": case["id"]} | {KEYS[key]: value for key, value in case["inputs"].items()}


def carbon_boat(**tables):
    """The 12.25 m boat, with its plies as printed."""
    materials = {
        name: {
            "kind": "ply",
            "fibre": "carbon",
            "weight_g_m2": 1000 * ply["w_kg_m2"],
            "density_kg_m3": 1000 * ply["w_kg_m2"] / ply["psi"] / ply["t_mm"],
            "thickness_mm": ply["t_mm"],
            "e_mpa": ply["E_MPa"],
            "g_mpa": ply["G_MPa"],
            "tension_mpa": ply["sigma_ut_MPa"],
            "compression_mpa": ply["sigma_uc_MPa"],
            "shear_mpa": ply["tau_u_MPa"],
        }
        for name, ply in THESIS["plies"].items()
    }
    materials |= {
        name: {
            "kind": "core",
            "density_kg_m3": core["density_kg_m3"],
            "e_mpa": core["Eco_MPa"],
            "g_mpa": core["Gco_MPa"],
            "shear_mpa": core["tau_u_MPa"],
            "compression_mpa": core["sigma_uc_MPa"],
            "design_factor": core["design_factor"],
        }
        for name, core in THESIS["cores"].items()
    }
    laminates = {
        name: [
            {"material": ply, "thickness_mm": stack["core_t_mm"]} if ply in THESIS["cores"] else ply
            for ply in stack["plies_inner_to_outer"]
        ]
        for name, stack in THESIS["laminates"].items()
    }
    sections = {}
    for name, section in THESIS["sections"].items():
        laminates[f"{name} web"] = section["plies_of_each_web"]
        laminates[f"{name} crown"] = section["crown_plies"]
        sections[name] = {
            "shape": "top_hat",
            "height_mm": section["web_height_mm"],
            "flange_mm": section["crown_width_mm"],
            "base_mm": section["base_width_mm"],
            "laminate": f"{name} web",
            "flange_laminate": f"{name} crown",
        }
    return {
        "craft": "motor",
        "category": "B",
        "speed_kn": 50,
        "particulars": {
            "length_hull_m": 12.25,
            "length_waterline_m": 9.3,
            "beam_waterline_m": 2.53,
            "chine_beam_m": 2.272,
            "deadrise_deg": 22,
            "draft_m": 0.65,
            "mass_kg": 4930,
        },
        "materials": materials | {"alloy": ALLOY},
        "laminates": laminates | {"plate": [{"material": "alloy", "thickness_mm": 6}]},
        "sections": sections,
        "structure": {"build_factor": 0.8},
    } | tables


def panel(**keys):
    usual = {"name": "P", "zone": "bottom", "laminate": "plate", "x_m": 6.738}
    return usual | {"length_mm": 1225, "width_mm": 500} | keys


def check(data):
    with collect_warnings():
        return boat_scantlings(Boat(data))


def only(data):
    (outcome,) = check(data).outcomes
    return outcome


def criteria(outcome):
    return {criterion.name: criterion for criterion in outcome.criteria}


def metal(thickness_mm):
    return [{"material": "5083-H111", "thickness_mm": thickness_mm}]


def tee(height_mm, thickness_mm, flange_mm, flange_thickness_mm):
    sizes = {"height_mm": height_mm, "thickness_mm": thickness_mm, "flange_mm": flange_mm}
    sizes["flange_thickness_mm"] = flange_thickness_mm
    return {"shape": "tee", "material": "5083-H111", **sizes}


def launch(**tables):
    """A 10 m motor boat under the 2008 edition, with tested laminates."""
    sizes = {"length_hull_m": 10, "length_waterline_m": 9, "beam_waterline_m": 2.6}
    sizes |= {"chine_beam_m": 2.5, "deadrise_deg": 18, "draft_m": 0.5, "mass_kg": 4500}
    structure = {"rule": "iso12215-5:2008", "process": "hand", "quality": "tested"}
    usual = {"craft": "motor", "category": "B", "speed_kn": 20}
    return usual | {"particulars": sizes, "structure": structure} | tables


@cache
def _prism_hull():
    half = [(0, 0), (1.5, 0.45), (1.6, 1.5)]
    solid = convex_hull([(x, side * y, z) for x in (0, 12) for y, z in half for side in (1, -1)])
    return shapes.hull(Mesh(np.array(solid.vertices), np.array(solid.faces)))


def prism(**changes):
    """A transversely framed 12 m vee-bottom in aluminium, at 34 kn. Every member passes."""
    load = {"name": "boat", "mass_kg": 9000, "at_m": [6, 0, 0.9]}
    bow = {"x_m": [11.9, 12.1], "laminate": "bow"}
    data = {
        "craft": "motor",
        "category": "B",
        "speed_kn": 34,
        "conditions": [{"name": "loaded", "items": [load]}],
        "laminates": {"bottom": metal(8), "side": metal(5), "deck": metal(3), "bow": metal(12)},
        "sections": {
            "floor": tee(120, 5, 60, 6),
            "frame": tee(60, 4, 40, 4),
            "beam": tee(80, 4, 50, 5),
        },
        "structure": {
            "rule": "iso12215-5:2008",
            "frame_spacing_m": 0.4,
            "bottom": {"laminate": "bottom", "frame": "floor"},
            "side": {"laminate": "side", "frame": "frame", "exceptions": [bow]},
            "transom": {"laminate": "bow", "longitudinals": 2, "longitudinal": "floor"},
            "deck": {"laminate": "deck", "frame": "beam"},
        },
    }
    return Boat(data, hull=_prism_hull()).changed(changes)


def checks_of(boat):
    return {check.name: check for check in scantlings(boat).checks}
