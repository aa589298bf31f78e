"""From a save to its verdicts, in `garboard watch` on the planing example.

The targets are 1 s for a changed mass and 5 s for a changed hull. The hull is a STEP file, and
each version of it is new to the cache. CPU time is that of the watch and its children; wall time
adds the wait for the save to end, and whatever else the computer is doing.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import psutil

from garboard.cli import main as garboard

REPEATS = 3
_IDLE_S = 70  # longer than OpenCascade's child process would wait by itself


class Watch:
    def __init__(self, boat: Path) -> None:
        words = ["-m", "garboard", "watch", boat, "-o", boat.with_name("out"), "--json"]
        cache = {"GARBOARD_CACHE": str(boat.with_name(".cache"))}
        self.process = psutil.Popen(
            [sys.executable, *words], stdout=subprocess.PIPE, text=True, env=os.environ | cache
        )

    def cpu_s(self) -> float:
        family = [self.process, *self.process.children(recursive=True)]
        return sum(sum(member.cpu_times()[:4]) for member in family)

    def timed(self, what: str, save: Callable[[], object], to_the_end: bool) -> None:
        """Print the times to the first verdicts, to the scantlings, and to the whole report."""
        started, cpu_s, times = time.perf_counter(), self.cpu_s(), {}
        save()
        for news in map(json.loads, self.process.stdout):
            if news["state"] == "out_of_date":
                raise SystemExit(news["summary"])
            now = f"{time.perf_counter() - started:.2f} s ({self.cpu_s() - cpu_s:.2f} s of CPU)"
            if "Category" in news["summary"]:
                times.setdefault("stability and speed", now)
            if "Worst panel" in news["summary"]:
                times["scantlings"] = now
                if not to_the_end:
                    break
            if news["state"] == "current":
                times["whole report"] = now
                break
        print(f"{what}: " + "; ".join(f"{key} {each}" for key, each in times.items()), flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        boat = Path(scratch, "boat.toml")
        garboard(["init", "planing", "-o", scratch])
        example = boat.read_text(encoding="utf-8")
        hulls = [boat.with_name(f"hull{number}.step") for number in range(REPEATS + 1)]
        for number, hull in enumerate(hulls):
            wider = example.replace("chine_beam_m = 2.445", f"chine_beam_m = 2.4{45 + 7 * number}")
            boat.write_text(wider, encoding="utf-8")
            garboard(["export", str(boat), "-o", str(hull)])
        text = re.sub(r"\[hull.form].*?\n\n", '[hull]\nfile = "hull.step"\n\n', example, flags=re.S)
        boat.write_text(text, encoding="utf-8")
        hulls[0].replace(hull := boat.with_name("hull.step"))

        def weigh(mass_kg: int) -> None:
            boat.write_text(text.replace("mass_kg = 1560", f"mass_kg = {mass_kg}"), "utf-8")

        watch = Watch(boat)
        try:
            watch.timed("Start", lambda: None, to_the_end=True)
            for number in range(REPEATS):
                during = ", during the last one's slow studies" * (number > 0)
                save = partial(weigh, 1600 + 40 * number)
                watch.timed(f"A mass{during}", save, to_the_end=number == REPEATS - 1)
                time.sleep(1.5)
            time.sleep(_IDLE_S)
            for number, new in enumerate(hulls[1:]):
                during = ", during the last one's slow studies" * (number > 0)
                watch.timed(f"A hull{during}", partial(new.replace, hull), to_the_end=False)
                time.sleep(1.5)
        finally:
            watch.process.terminate()
            watch.process.wait()


if __name__ == "__main__":
    main()
