"""Where variants run: processes on this machine, or a Dask cluster."""

from __future__ import annotations

import atexit
import multiprocessing
import os
import signal
import threading
import time
from collections import Counter, deque
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from itertools import islice
from typing import Any, Protocol

from garboard.core import progress
from garboard.core.version import __version__
from garboard.errors import InputError, WorkerError
from garboard.sweep.job import Job, Row, run_variants

_MOST_IN_A_BATCH = 200
_TRIES = 3
_CONNECT_S = 10
_PATIENCE_S = 60
_RESUME = "The rows so far are saved: run the same command again to go on."


class Workers(Protocol):
    """Processes that run batches of variants."""

    lost: type[BaseException]
    """What a batch raises when its worker died."""

    batch_s: float
    """Long enough to hide a message, and short enough that little is lost with a worker."""

    def capacity(self) -> int:
        """How many batches may be under way."""

    def submit(self, numbers: Sequence[int]) -> Future[list[Row]]:
        """Start on the variants of these numbers."""

    def close(self) -> None:
        """Stop all work."""


def run_all(job: Job, numbers: Iterator[int], workers: Workers) -> Iterator[list[Row]]:
    """Rows as they finish. A batch whose worker dies is run again, one variant at a time."""
    running: dict[Future[list[Row]], tuple[list[int], float]] = {}
    again: deque[int] = deque()
    deaths: Counter[int] = Counter()
    size = 1
    while True:
        for _ in range(workers.capacity() - len(running)):
            if batch := [again.popleft()] if again else list(islice(numbers, size)):
                running[workers.submit(batch)] = batch, time.monotonic()
        if not running:
            return
        for future in wait(running, 1, FIRST_COMPLETED).done:
            batch, started = running.pop(future)
            try:
                rows = future.result()
            except workers.lost:
                deaths.update(batch)
                again += (number for number in batch if deaths[number] < _TRIES)
                error = f"Its worker died {_TRIES} times. Run this variant alone to see why."
                rows = [
                    {"variant": number, **job.plan.variant(number), "error": error}
                    for number in batch
                    if deaths[number] == _TRIES
                ]
            except Exception as error:  # the cluster's fault, so no variant takes the blame
                raise WorkerError(
                    f"The workers failed ({type(error).__name__}: {error}). {_RESUME}"
                ) from None
            else:
                fits = workers.batch_s * len(batch) / max(time.monotonic() - started, 1e-3)
                size = max(1, min(int(fits), 2 * size, _MOST_IN_A_BATCH))
            yield rows


def local_cores() -> int:
    """How many cores this process may use."""
    usable = getattr(os, "sched_getaffinity", None)
    return len(usable(0)) if usable else os.cpu_count() or 1


class LocalWorkers:
    """A process for each core, each in its own pool: one death loses all of a pool's work."""

    lost: type[BaseException] = BrokenProcessPool
    batch_s = 0.25

    def __init__(self, job: Job, count: int) -> None:
        self._job, self._count = job, count
        self._busy: dict[ProcessPoolExecutor, Future[list[Row]]] = {}

    def capacity(self) -> int:
        """One batch for each process."""
        return self._count

    def submit(self, numbers: Sequence[int]) -> Future[list[Row]]:
        """Give the batch to an idle process, or start a new one."""
        for pool in [pool for pool, last in self._busy.items() if last.done()]:
            try:
                self._busy[pool] = pool.submit(run_variants, self._job, numbers)
                return self._busy[pool]
            except BrokenProcessPool:
                del self._busy[pool]
                pool.shutdown(wait=False)
        pool = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _start_worker)
        self._busy[pool] = pool.submit(run_variants, self._job, numbers)
        return self._busy[pool]

    def close(self) -> None:
        """End the processes."""
        for pool, last in self._busy.items():
            if not last.done():
                for process in pool._processes.values():
                    process.terminate()
            pool.shutdown(wait=False, cancel_futures=True)


def _start_worker() -> None:
    """Leave Ctrl-C to the parent, and end with it, even if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parent: Any = multiprocessing.parent_process()

    def follow() -> None:
        parent.join()
        os._exit(1)

    threading.Thread(target=follow, daemon=True).start()
    # The last boat is kept for the next variant. Left to Python's own exit, its solids would be
    # reported as leaks, so leave first.
    atexit.register(os._exit, 0)


class DaskWorkers:
    """The workers of a Dask cluster.

    The boat's files travel with the job, so the workers need no shared disk.
    """

    batch_s = 1.5  # Dask spends 20 ms on each, and half of this time is its wait behind another

    def __init__(self, job: Job, address: str) -> None:
        try:
            import distributed  # noqa: PLC0415 - Dask is optional
        except ImportError:
            raise InputError(
                '--scheduler needs Dask. Install it with: pip install "dask[distributed]"'
            ) from None
        try:
            self._client = distributed.Client(address, timeout=_CONNECT_S, set_as_default=False)
        except (OSError, ValueError):
            raise WorkerError(
                f"--scheduler: no Dask scheduler answers at {address}. Start one with "
                "`dask scheduler`, and give the address that it prints."
            ) from None
        self.lost: type[BaseException] = distributed.KilledWorker
        self._address, self._threads, self._counted = address, 0, 0.0
        self._executor = self._client.get_executor(pure=False)
        # A task, not scattered data: if its worker is lost, the scheduler can make it again.
        self._job = self._client.submit(_receive, [job.packed()], __version__, pure=False)

    def capacity(self) -> int:
        """Two batches for each thread of the cluster. It waits a while for a first worker."""
        deadline = time.monotonic() + _PATIENCE_S
        while not self._threads or time.monotonic() > self._counted + 2:
            try:
                self._threads = sum(self._client.nthreads().values())
            except Exception as error:  # Dask has several kinds of lost connection
                raise WorkerError(f"{self._address} no longer answers. {_RESUME}") from error
            self._counted = time.monotonic()
            if not self._threads:
                if self._counted > deadline:
                    raise WorkerError(
                        f"{self._address} has no workers. Start some with "
                        f"`dask worker {self._address}`. {_RESUME}"
                    )
                progress.report("Waiting for a Dask worker")
                time.sleep(0.5)
        return 2 * self._threads

    def submit(self, numbers: Sequence[int]) -> Future[list[Row]]:
        """Give the batch to the scheduler."""
        return self._executor.submit(run_variants, self._job, numbers)

    def close(self) -> None:
        """Disconnect from the scheduler."""
        self._executor.shutdown(wait=False)
        self._client.close(timeout=_CONNECT_S)


def _receive(parcel: list[Job], version: str) -> Job:
    if version != __version__:
        raise WorkerError(f"a worker has Garboard {__version__}, not {version}")
    return parcel[0]
