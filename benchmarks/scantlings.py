"""A whole boat's rule check, once its hull is open. The target is under 1 s."""

import tempfile
import time
from pathlib import Path

from garboard.boat.boat import Boat, load_boat
from garboard.boat.structure import boat_scantlings
from garboard.cli import main
from garboard.fem.scantlings import check_structure
from garboard.studies.scantlings.study import scantlings

ZONE = {"laminate": "sandwich", "longitudinals": 2, "longitudinal": "hat", "frame": "hat"}
SKIN = {"material": "carbon_quadraxial_800", "count": 3}
STRUCTURE = {
    "laminates.sandwich": [SKIN, {"material": "HM130", "thickness_mm": 15}, SKIN],
    "laminates.wall": [SKIN],
    "sections.hat": {"shape": "top_hat", "height_mm": 80, "flange_mm": 60, "laminate": "wall"},
    "structure": {
        "process": "infusion",
        "quality": "high",
        **dict.fromkeys(("bottom", "side", "deck", "transom"), ZONE),
    },
}


def measure(opened: Boat, frame_spacing_m: float = 0.8) -> None:
    boat = opened.changed(STRUCTURE).changed({"structure.frame_spacing_m": frame_spacing_m})
    wall, cpu = time.perf_counter(), time.process_time()
    result = scantlings(boat)
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    found, start = boat_scantlings(boat), time.process_time()
    check_structure(found.structure, found.rule.craft)
    print(
        f"{len(result['panels'])} panels and {len(result['stiffeners'])} stiffeners, floated, cut, "
        f"checked and weighed: {wall:.2f} s ({cpu:.2f} s of CPU, of which the rule takes "
        f"{time.process_time() - start:.2f} s)"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "boat.toml"
        main(["init", "planing", "-o", str(path)])
        demo = load_boat(path)
        print(f"{demo.name}: {len(demo.hull.mesh.triangles):,} triangles")
        for spacing_m in (1.4, 1.4, 0.8):  # the first run also imports and compiles
            measure(demo, spacing_m)
