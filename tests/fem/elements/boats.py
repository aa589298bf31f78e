"""Boats for the FE tests."""

from garboard.boat.boat import Boat
from tests import shapes

MATERIALS = {
    "alloy": {"kind": "metal", "e_mpa": 70_000, "poisson": 0.3,
              "yield_mpa": 125, "ultimate_mpa": 270},
    "cloth": {
        "kind": "ply", "thickness_mm": 0.75, "e_mpa": 54_688, "g_mpa": 2997, "poisson": 0.04,
        "tension_mpa": 547, "compression_mpa": 383, "shear_mpa": 42,
    },
    "foam": {
        "kind": "core", "e_mpa": 170, "g_mpa": 50, "shear_mpa": 2.2, "compression_mpa": 3.0,
        "design_factor": 0.65,
    },
}  # fmt: skip
BIAS = {"material": "cloth", "angle_deg": 45}
LAMINATES = {
    "plate": [{"material": "alloy", "thickness_mm": 6}],
    "cored": ["cloth", BIAS, {"material": "foam", "thickness_mm": 20}, BIAS, "cloth"],
    "web": ["cloth", BIAS, BIAS, "cloth"],
}
METAL = {"material": "alloy", "thickness_mm": 6}
SECTIONS = {
    "bar": {"shape": "flat_bar", "height_mm": 70, **METAL},
    "angle": {"shape": "angle", "height_mm": 80, "flange_mm": 40, **METAL},
    "tee": {"shape": "tee", "height_mm": 140, "flange_mm": 70, **METAL},
    "hat": {"shape": "top_hat", "height_mm": 80, "flange_mm": 50, "base_mm": 70, "laminate": "web"},
    "deep_hat": {"shape": "top_hat", "height_mm": 140, "flange_mm": 80, "laminate": "web"},
}
ALLOY = {"laminate": "plate", "longitudinals": 2, "longitudinal": "bar", "frame": "tee"}
CARBON = {"laminate": "cored", "longitudinals": 1, "longitudinal": "hat", "frame": "deep_hat"}
TABLES = {"materials": MATERIALS, "laminates": LAMINATES, "sections": SECTIONS}


def boat(mesh=None, hull=None, fem=None, **structure):
    data = {
        "craft": "motor",
        "category": "B",
        "speed_kn": 25,
        "conditions": [
            {"name": "full", "items": [{"name": "all", "mass_kg": 6000, "at_m": [4.2, 0, 0.7]}]}
        ],
        "structure": {"frame_spacing_m": 1.0, "build_factor": 0.8, **structure},
        **TABLES,
        **({"fem": fem} if fem else {}),
    }
    return Boat(data, hull=hull or shapes.hull(mesh or shapes.chine_prism()))


def typed(*panels, **tables):
    """Each panel is what differs from a 1000 × 500 mm plate under 20 kPa."""
    usual = {"zone": "bottom", "laminate": "plate", "length_mm": 1000, "width_mm": 500}
    rows = [{"name": f"P{n}", "pressure_kpa": 20, **usual, **p} for n, p in enumerate(panels, 1)]
    return Boat({**TABLES, "structure": {"build_factor": 0.8}, "panels": rows, **tables})
