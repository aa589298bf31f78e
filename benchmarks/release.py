"""The last release, installed beside the working tree, so that both can be timed turn about."""

import io
import site
import statistics
import subprocess
import sys
import tarfile
import tempfile
import venv
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

RELEASE = "d8548a6"


@contextmanager
def released_python() -> Iterator[Path]:
    """A Python that has the release as `garboard`, and this one's libraries."""
    with tempfile.TemporaryDirectory() as folder:
        source, home = Path(folder, "source"), Path(folder, "venv")
        clone = Path(__file__).parents[1]
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=clone)
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(source)
        venv.create(home)
        python = home / ("Scripts" if sys.platform == "win32" else "bin") / "python"
        (packages,) = home.rglob("site-packages")
        # A folder that is listed so is searched after the release, and its own lists are not read.
        others = [path for path in (*site.getsitepackages(), *sys.path) if "site-packages" in path]
        (packages / "libraries.pth").write_text("\n".join(dict.fromkeys(others)))
        install = ["install", "-q", "--no-deps", "--no-build-isolation", "--ignore-installed"]
        subprocess.run([python, "-m", "pip", *install, source], check=True, capture_output=True)
        yield python


def released_example(folder: Path) -> Path:
    """The release's own planing example, written into this folder."""
    show = ["git", "show", f"{RELEASE}:garboard/plugins/examples/planing.toml"]
    (boat := folder / "planing.toml").write_bytes(
        subprocess.check_output(show, cwd=Path(__file__).parent)
    )
    return boat


def turn_about(
    name: str,
    run: Callable[[Path], tuple[float, float]],
    released: Path,
    rounds: int = 5,
    warm_up: bool = False,
) -> None:
    """Print the seconds and megabytes that `run` gives with each Python, and their ratio."""
    pythons = released, Path(sys.executable)
    for python in pythons if warm_up else ():
        run(python)
    old, new = zip(*([run(python) for python in pythons] for _ in range(rounds)), strict=True)
    ratios = sorted(before[0] / after[0] for before, after in zip(old, new, strict=True))
    times = (f"{statistics.median(s for s, _ in runs):6.2f} s" for runs in (old, new))
    peaks = (f"{max(mb for _, mb in runs):4.0f} MB" for runs in (old, new))
    print(
        f"{name:28} {' to '.join(times)}: {statistics.median(ratios):.2f} times as fast "
        f"({ratios[0]:.2f} to {ratios[-1]:.2f}); {' to '.join(peaks)}",
        flush=True,
    )
