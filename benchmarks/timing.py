"""What the benchmarks share."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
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
    start, peak = time.perf_counter(), 0
    command = [str(python), *map(str, words)]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = psutil.Popen(
        command, env={**os.environ, **(env or {})}, cwd=Path(__file__).parent, **quiet
    )
    while process.poll() is None:
        try:
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(member.memory_info().rss for member in family))
            process.wait(0.05)
        except (psutil.Error, subprocess.TimeoutExpired):
            continue
    if process.returncode:
        raise SystemExit(f"{' '.join(command)} ended with status {process.returncode}")
    return time.perf_counter() - start, peak / 1e6


def garboard(*words: object, env: Mapping[str, str] | None = None) -> tuple[float, float]:
    return whole_process("-m", "garboard", *words, env=env)
