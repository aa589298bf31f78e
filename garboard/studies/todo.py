"""The boat file's `todo` list, as checks that are not assessed.

A study that has no data is not run, and so has no check. Without this list, a boat file that held
only a fair hull would pass `garboard check --strict`.
"""

from garboard.boat.boat import Boat
from garboard.boat.registry import study
from garboard.core.checks import Check
from garboard.core.phrases import counted
from garboard.core.results import Result


@study("To do", order=90, wanted=lambda boat: bool(boat.spec.todo))
def todo(boat: Boat) -> Result:
    """What the boat file lists as still to do. Each entry is a check that is not assessed."""
    entries = list(dict.fromkeys(boat.spec.todo))
    cure = "Still to do. When it is done, take it out of the boat file's todo list."
    return Result(
        summary=f"The boat file lists {counted(len(entries), 'thing')} still to do.",
        values={"todo": entries},
        checks=[Check.not_assessed(entry, cure) for entry in entries],
    )
