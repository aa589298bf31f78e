"""Whole commands, each in a new process, turn about with the last release."""

import tempfile
from functools import partial
from pathlib import Path

from release import released_example, released_python, turn_about
from timing import HULLS, whole_process

LOAD = "--units", "m", "--mass", 8_635_000, "--cog", 71.67, 0, 7.555, "--heels", "0:80:5", "--json"


def cached(folder: Path, words: tuple[object, ...], python: Path) -> tuple[float, float]:
    """With a cache that each Python keeps for itself."""
    env = {"GARBOARD_CACHE": str(folder / "cache" / str(hash(python)))}
    return whole_process("-m", "garboard", *words, env=env, python=python)


def uncached(words: tuple[object, ...], python: Path) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as folder:
        return cached(Path(folder), words, python)


if __name__ == "__main__":
    with released_python() as released, tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        boat = released_example(folder)
        gz = partial(cached, folder, ("gz", HULLS / "dtmb5415.stl", *LOAD))
        turn_about("gz, dtmb5415.stl", gz, released, rounds=21, warm_up=True)
        new_gz = partial(uncached, ("gz", HULLS / "dtmb5415.stl", *LOAD))
        turn_about("the same, with an empty cache", new_gz, released)
        turn_about(
            "inspect, motoryacht.igs",
            partial(uncached, ("inspect", HULLS / "motoryacht.igs")),
            released,
        )
        report = partial(cached, folder, ("report", boat, "-o", folder / "report"))
        turn_about("report, its planing example", report, released, rounds=3, warm_up=True)
