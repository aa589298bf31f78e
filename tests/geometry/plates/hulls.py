"""Boats for the tests of plates, frames and solids."""

from pathlib import Path

import garboard
from garboard.geometry.hull import Hull
from garboard.geometry.mesh import Mesh

STRUCTURE = {
    "craft": "motor",
    "category": "C",
    "speed_kn": 10,
    "conditions": [
        {"name": "loaded", "items": [{"name": "boat", "mass_kg": 5000, "at_m": [3.3, 0, 0.5]}]}
    ],
    "laminates": {
        "thick": [{"material": "5083-H111", "thickness_mm": 8}],
        "thin": [{"material": "5083-H111", "thickness_mm": 5}],
    },
    "sections": {
        "bar": {"shape": "flat_bar", "material": "5083-H111", "height_mm": 50, "thickness_mm": 6},
        "web": {
            "shape": "tee",
            "material": "5083-H111",
            "height_mm": 120,
            "thickness_mm": 6,
            "flange_mm": 50,
        },
    },
    "structure": {
        "frames_x_m": [2, 6.5],
        "bulkheads_x_m": [4],
        "bottom": {"laminate": "thick", "longitudinals": 2, "longitudinal": "bar", "frame": "web"},
        **{
            zone: {"laminate": "thin", "longitudinals": 1, "longitudinal": "bar", "frame": "web"}
            for zone in ("side", "deck", "transom", "bulkhead")
        },
    },
}


def boat_of(mesh, **tables):
    """A boat whose hull is this trimesh, in metres with the bow at +x."""
    return garboard.Boat(tables, Path("boat.toml"), Hull.from_mesh(Mesh(mesh.vertices, mesh.faces)))


def by_name(result, key="plates"):
    return {each["name"]: each for each in result[key]}
