"""Loading variants of the release's planing example, each with GZ curves and an ISO 12217 verdict.

They run on two local workers and on two of Dask's, turn about with the release. An argument sets
the number of variants, in place of 10,000.
"""

import csv
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from release import released_example, released_python, turn_about
from timing import whole_process

VARY = (
    "masses.items.0.mass_kg=normal:2705:150",
    "masses.items.0.at_m.0=normal:3.889:0.1",
    "masses.items.0.at_m.2=normal:0.7:0.08",
)
CLUSTER = """
import sys
from distributed import LocalCluster
with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as c:
    print(c.scheduler_address, flush=True)
    sys.stdin.read()
"""


def sweep(boat: Path, count: int, where: tuple[str, str], python: Path) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as folder:
        words = "sweep", boat, *(f"--vary={each}" for each in VARY), "--study", "stability"
        rows = Path(folder, "rows.csv")
        found = whole_process(
            "-m", "garboard", *words, "--sample", count, *where, "-o", rows, python=python
        )
        with rows.open(encoding="utf-8-sig", newline="") as stream:
            if sum(not row["error"] for row in csv.DictReader(stream)) != count:
                raise SystemExit("Some variants gave no result.")
    return found


@contextmanager
def cluster(python: Path, folder: Path) -> Iterator[str]:
    """The address of a Dask scheduler on the loopback, whose workers have this Python."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([python, "-c", CLUSTER], text=True, cwd=folder, **pipes) as process:
        yield process.stdout.readline().strip()


def on_dask(boat: Path, count: int, python: Path) -> tuple[float, float]:
    with cluster(python, boat.parent) as address:
        return sweep(boat, count, ("--scheduler", address), python)


if __name__ == "__main__":
    count = int(sys.argv[1]) if sys.argv[1:] else 10_000
    with released_python() as released, tempfile.TemporaryDirectory() as folder:
        boat = released_example(Path(folder))
        for python in (released, sys.executable):  # fills the caches
            whole_process("-m", "garboard", "stability", boat, python=python)
        turn_about(
            f"{count:,} on two workers",
            partial(sweep, boat, count, ("--workers", "2")),
            released,
            1,
        )
        turn_about(f"{count:,} on Dask", partial(on_dask, boat, count), released, 1)
