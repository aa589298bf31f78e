"""All that a worker needs, and how it turns a variant into a row."""

from __future__ import annotations

import hashlib
import tempfile
import threading
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from garboard.boat import registry
from garboard.boat.boat import Boat
from garboard.boat.dotted_keys import texts_in
from garboard.core.checks import count_statuses
from garboard.core.files import beside, read_bytes
from garboard.core.results import Result, json_ready
from garboard.core.version import __version__
from garboard.errors import GarboardError
from garboard.sweep.plan import Plan

Row = dict[str, Any]
_MAX_FILE_BYTES = 1_000_000_000
_MOST_IN_A_LIST = 200
_MOST_NAMED = 12


@dataclass(frozen=True)
class Job:
    """`files` holds the content of each file that the boat names, for a worker with no disk."""

    data: Mapping[str, Any]
    source: Path
    plan: Plan
    studies: Mapping[str, Mapping[str, Any]]
    files: Mapping[str, bytes] = field(default_factory=dict, repr=False)
    fingerprint: str = ""

    @classmethod
    def of(cls, boat: Boat, plan: Plan, studies: Mapping[str, Mapping[str, Any]]) -> Job:
        """The job of a sweep. `studies` gives each study's options.

        Its fingerprint changes whenever any row could.
        """
        job = cls(boat.data, boat.source, plan, studies)
        digest = hashlib.sha256(repr([__version__, boat.data, plan, studies]).encode())
        for content in job.packed().files.values():
            digest.update(hashlib.sha256(content).digest())
        return replace(job, fingerprint=digest.hexdigest())

    def packed(self) -> Job:
        """The job with the content of every file that the boat or the plan names."""
        texts = set(texts_in([self.data, [axis.values for axis in self.plan.axes]]))
        paths = {name: self.locate(name) for name in sorted(texts) if "." in name}
        found = {name: path for name, path in paths.items() if _is_file(path)}
        return replace(self, files={n: read_bytes(p, _MAX_FILE_BYTES) for n, p in found.items()})

    def locate(self, name: str) -> Path:
        """The path of a file that the boat names."""
        return beside(self.source, name)


def _is_file(path: Path) -> bool:
    try:
        return path.is_file() and path.stat().st_size > 0
    except (OSError, ValueError):  # a long description is no file name
        return False


class _PreparedJob:
    """A job set up in this process. Variants share the hull and all else that they leave alone."""

    def __init__(self, job: Job) -> None:
        self.job, self._copies = job, {}
        if job.files:
            self._folder = tempfile.TemporaryDirectory(prefix="garboard-")
            for index, (name, content) in enumerate(job.files.items()):
                copy = Path(self._folder.name, str(index), job.locate(name).name)
                copy.parent.mkdir()
                copy.write_bytes(content)
                self._copies[name] = str(copy)
        self._last = Boat(self._localised(job.data), job.source)

    def _localised(self, value: Any) -> Any:
        if isinstance(value, Mapping):
            return {key: self._localised(item) for key, item in value.items()}
        if isinstance(value, list):
            return [self._localised(item) for item in value]
        return self._copies.get(value, value) if isinstance(value, str) else value

    def row(self, number: int) -> Row:
        changes = self.job.plan.variant(number)
        row: Row = {"variant": number, **changes}
        try:
            # Every variant sets the same keys, so it can start from the last and keep its hull.
            self._last = boat = self._last.changed(self._localised(changes))
            results = {
                name: registry.run_study(name, boat, **options)
                for name, options in self.job.studies.items()
            }
        except GarboardError as error:
            return row | {"error": self._as_at_home(str(error))}
        except Exception as error:  # one variant must cost no other row
            return row | {"error": f"Internal fault, {type(error).__name__}: {error}"}
        for name, result in results.items():
            for key, value in _columns(result.values).items():
                clash = len(results) > 1 or key in (*row, "error", "assumptions", "warnings")
                row[f"{name}.{key}" if clash else key] = value
        warnings = dict.fromkeys(w for result in results.values() for w in result.warnings)
        assumed = dict.fromkeys(text for result in results.values() for text in result.assumptions)
        remarks = {"assumptions": " ".join(assumed), "warnings": " ".join(warnings)}
        return row | _verdicts(results) | {k: self._as_at_home(v) for k, v in remarks.items()}

    def _as_at_home(self, message: str) -> str:
        for name, copy in self._copies.items():
            message = message.replace(copy, str(self.job.locate(name)))
        return message


def _columns(values: Mapping[str, Any]) -> Row:
    """Scalars; a short list in one cell; and the scalars of a few named entries."""
    row: Row = {}
    for key, value in values.items():
        if not isinstance(value, str) and hasattr(value, "__len__") and hasattr(value, "__iter__"):
            if isinstance(value, Mapping) or len(value) > _MOST_IN_A_LIST:
                continue
            if all(isinstance(entry, Mapping) and "name" in entry for entry in value):
                for entry in value if len(value) <= _MOST_NAMED else ():
                    for inner, item in entry.items():
                        if isinstance(item, int | float):
                            row[f"{key}.{entry['name']}.{inner}"] = json_ready(item)
            elif not any(isinstance(entry, Mapping | list | tuple) for entry in value):
                items = json_ready(value)
                row[key] = items[0] if len(items) == 1 else items
        else:
            row[key] = json_ready(value)
    return row


def _verdicts(results: Mapping[str, Result]) -> Row:
    counts = count_statuses(check for result in results.values() for check in result.checks)
    if not any(counts.values()):
        return {}
    return {"checks_failed": counts["fail"], "checks_not_assessed": counts["not_assessed"]}


_lock = threading.Lock()  # a Dask worker has threads, and OpenCascade has process-wide state
_prepared_jobs: dict[str, _PreparedJob] = {}


def run_variants(job: Job, numbers: Sequence[int]) -> list[Row]:
    """The rows of these variants. A worker keeps the job's hull open between calls."""
    with _lock:
        key = f"{job.fingerprint} {job.source}"
        if key not in _prepared_jobs:
            _prepared_jobs.clear()
            _prepared_jobs[key] = _PreparedJob(job)
        return [_prepared_jobs[key].row(number) for number in numbers]
