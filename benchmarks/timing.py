"""What the benchmarks share."""

import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path

import psutil

HULLS = Path(__file__).resolve().parents[2] / "shared" / "hulls"


def best_s(run: Callable[[], object], repeats: int = 5) -> float:
    """The least wall time, after one run to warm up."""
    run()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        run()
        times.append(time.perf_counter() - start)
    return min(times)


def whole_process(
    *words: object, env: Mapping[str, str] | None = None, python: object = sys.executable
) -> tuple[float, float]:
    """Wall seconds of a new Python with these arguments, and peak MB with its children."""
    start = time.perf_counter()
    command = [str(python), *map(str, words)]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen(
        command, env={**os.environ, **(env or {})}, cwd=Path(__file__).parent, **quiet
    )
    ended, peaks = threading.Event(), [0]

    def sample() -> None:
        while not ended.wait(0.05):
            with suppress(psutil.Error):
                family = [root := psutil.Process(process.pid), *root.children(recursive=True)]
                peaks.append(sum(member.memory_info().rss for member in family))

    threading.Thread(target=sample, daemon=True).start()
    process.wait()
    seconds = time.perf_counter() - start
    ended.set()
    if process.returncode:
        raise SystemExit(f"{' '.join(command)} ended with status {process.returncode}")
    return seconds, max(peaks) / 1e6


def garboard(*words: object, env: Mapping[str, str] | None = None) -> tuple[float, float]:
    return whole_process("-m", "garboard", *words, env=env)
