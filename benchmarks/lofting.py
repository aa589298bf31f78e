"""All the plates and frames of a 12 m chine hull: the CPU time of the two commands.

The hull is opened first, and so is in the cache. That is timed in open_hulls.py.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

BOAT = """
craft = "motor"
category = "B"
speed_kn = 25
hull.form = { kind = "planing", length_m = 12, beam_m = 3.8, depth_m = 1.9 }
conditions = [{ name = "full", items = [{ name = "all", mass_kg = 11000, at_m = [4.6, 0, 0.9] }] }]
laminates.plate = [{ material = "5083-H111", thickness_mm = 6 }]
sections.bar = { shape = "flat_bar", material = "5083-H111", height_mm = 60, thickness_mm = 6 }
sections.web = { shape = "flat_bar", material = "5083-H111", height_mm = 160, thickness_mm = 8 }
plates.sheet_mm = [6000, 2000]

[structure]
frame_spacing_m = 0.75
"""
ZONE = '{} = {{ laminate = "plate", longitudinals = 3, longitudinal = "bar", frame = "web" }}\n'
BOTH = """
import sys, garboard
from pathlib import Path
from garboard.output.result_files import write_result
boat = garboard.load_boat(sys.argv[1])
for name in ("plates", "frames"):
    write_result(name, garboard.run_study(name, boat), Path(sys.argv[2]))
"""


def cpu_s(*words: object) -> float:
    before = sum(os.times()[2:4])
    command = [sys.executable, *map(str, words)]
    subprocess.run(command, check=True, capture_output=True)
    return sum(os.times()[2:4]) - before


with tempfile.TemporaryDirectory() as folder:
    boat = Path(folder) / "boat.toml"
    boat.write_text(BOAT + "".join(map(ZONE.format, ("bottom", "side", "deck", "transom"))))
    cpu_s("-m", "garboard", "equilibrium", boat)
    floor_s = sum(cpu_s("-m", "garboard", "equilibrium", boat, "--json") for _ in range(2))
    print(f"two commands that only float the boat: {floor_s:.1f} s")
    for title, flags in (("as JSON", ["--json"]), ("with every file", ["-o", folder])):
        plates, frames = (
            cpu_s("-m", "garboard", name, boat, *flags) for name in ("plates", "frames")
        )
        print(
            f"{title}: plates {plates:.1f} s, frames {frames:.1f} s, both {plates + frames:.1f} s"
        )
    print(f"both in one process, with every file: {cpu_s('-c', BOTH, boat, folder):.1f} s")
