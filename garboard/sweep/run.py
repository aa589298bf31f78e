"""A sweep from start to finish."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from garboard.boat import registry
from garboard.boat.boat import Boat
from garboard.core import progress
from garboard.core.folders import only_writer
from garboard.errors import BoatFileError, InputError, OutputError, UnknownKeyError, warn
from garboard.output.plots import save_figure
from garboard.sweep import findings
from garboard.sweep.job import Job
from garboard.sweep.plan import Plan
from garboard.sweep.rows import RowFile
from garboard.sweep.workers import DaskWorkers, LocalWorkers, Workers, local_cores, run_all

MAX_WORKERS = 256
_THREAD_LIMITS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS")


def run_sweep(
    boat: Boat,
    plan: Plan,
    studies: Mapping[str, Mapping[str, Any]],
    path: Path,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    goals: Sequence[findings.Goal] = (),
) -> dict[str, Any]:
    """Write one CSV row a variant, and a plot beside it. Gives the JSON summary.

    Parameters
    ----------
    boat
        The boat that is varied.
    plan
        The variants.
    studies
        The options of each study to run, by its name.
    path
        The CSV file. Rows of the same sweep that are there already are kept.
    workers
        How many local processes to use. Default: one for each core.
    scheduler
        The address of a Dask scheduler, to run there instead.
    goals
        Up to two columns, for the plot of trade-offs. Default: chosen from those that vary.
    """
    if workers is not None and not 1 <= workers <= MAX_WORKERS:
        raise InputError(f"--workers must be from 1 to {MAX_WORKERS}.")
    if path.suffix.lower() != ".csv":
        raise InputError(f"{path}: a sweep is written as CSV. Give a name that ends in .csv.")
    _check_before(boat, plan, studies)
    job = Job.of(boat, plan, studies)
    if path.resolve() in {job.locate(name).resolve() for name in job.packed().files}:
        raise OutputError(f"{path}: the boat file reads this file. Write the sweep to another.")
    try:
        with only_writer(path), _one_thread_each():
            pool: Workers = (
                DaskWorkers(job, scheduler)
                if scheduler
                else LocalWorkers(job, workers or local_cores())
            )
            with closing(pool):
                rows = RowFile(path, job)
                saved = resumed = rows.saved
                for batch in run_all(job, rows.missing(), pool):
                    rows.add(batch)
                    progress.report("Variants", saved := saved + len(batch), plan.count)
            rows.sort()
            found = _findings(rows, plan, goals)
    except OSError as error:
        raise OutputError(
            f"{path}: it cannot be written ({error.strerror or error}). Close any program that "
            "has it open, and run the same command again to go on."
        ) from None
    return {"file": str(path), "variants": plan.count, "resumed": resumed} | found


def _check_before(boat: Boat, plan: Plan, studies: Mapping[str, Any]) -> None:
    """What would fail every variant alike is said once, at once."""
    for name in studies:
        registry.find_study(name)
    for key, value in plan.variant(0).items():
        try:
            boat.changed({key: value})
        except UnknownKeyError:
            raise
        except BoatFileError:
            pass  # a bad value costs only its own variants
    if boat.has_hull and not any(key.split(".")[0] == "hull" for key in plan.keys):
        _ = boat.hull  # and the workers then find it in the cache


@contextmanager
def _one_thread_each() -> Iterator[None]:
    """Workers fill the cores already; threads inside them would only fight."""
    unset = [name for name in _THREAD_LIMITS if name not in os.environ]
    os.environ.update(dict.fromkeys(unset, "1"))
    try:
        yield
    finally:
        for name in unset:
            del os.environ[name]


def _findings(rows: RowFile, plan: Plan, goals: Sequence[findings.Goal]) -> dict[str, Any]:
    failed = 0
    for row in rows:
        if row["error"] and not failed:
            warn(f"Variant {row['variant']} failed: {row['error']}")
        failed += bool(row["error"])
    goals = findings.choose_goals(rows, plan.keys, goals)
    best, figure = findings.trade_offs(rows, goals)
    save_figure(figure, plot := rows.path.with_name(f"{rows.path.stem}.trade-offs.png"))
    found: dict[str, Any] = {"failed": failed, "best": best, "plot": str(plot)}
    found["goals"] = {
        goal.column: "max" if goal.sense > 0 else "min" for goal in goals if goal.sense
    }
    for column in {"category", "stability.category"} & set(rows.header) - set(plan.keys):
        if plan.samples:
            found["category_chances"] = findings.category_chances(rows, column)
            if undecided := findings.undecided(rows, column):
                warn(
                    f"{undecided:,} variants lack inputs for a category that they might earn, and "
                    "count as not earning it. `garboard stability` lists what is missing."
                )
    chosen = set(best)
    if any(int(row["variant"]) in chosen and findings.is_unchecked(row) for row in rows):
        warn("Some of the best variants have checks that are not assessed, and may fail them.")
    return found
