"""Sets a value in a boat file's data by a dotted key, such as `masses.items.fuel.mass_kg`."""

import copy
from collections.abc import Iterator, Mapping
from typing import Any

from garboard.core.quantities import UNITS, convert, unit_spelt
from garboard.errors import InputError, suggest

# As a value, this takes its key or its entry of a list away, so that the default holds again.
REMOVED = object()


def set_dotted(data: Any, key: str, value: Any) -> None:
    """Set `key` in `data`, in place. A list's entry is chosen by its name, or its index from 0.

    The key takes the place of the same one in another unit, as `mass_kg` does of `mass_lb`.
    """
    *parents, last = key.split(".")
    for step in parents:
        slot = _slot(data, step, key)
        data = data.setdefault(slot, {}) if isinstance(data, dict) else data[slot]
    slot = _slot(data, last, key)
    if value is not REMOVED:
        data[slot] = value
    elif isinstance(data, list) or slot in data:
        del data[slot]
    else:
        data[slot] = None  # so that a misspelt key is still refused, with the nearest known one


def copied(data: Any) -> Any:
    """A boat file's data, with new tables and lists. A sweep copies it for every variant."""
    if type(data) is dict:
        return {key: copied(value) for key, value in data.items()}
    if type(data) is list:
        return [copied(value) for value in data]
    return data if isinstance(data, str | int | float) else copy.deepcopy(data)


def texts_in(data: Any) -> Iterator[str]:
    """Every key and every value of text, at any depth, in order."""
    waiting = [data]
    while waiting:
        if isinstance(each := waiting.pop(), str):
            yield each
        elif isinstance(each, (list, tuple)):
            waiting += reversed(each)
        elif not isinstance(each, (float, int)) and isinstance(each, Mapping):
            waiting += reversed([part for entry in each.items() for part in entry])


def _change_unit(table: dict[str, Any], key: str) -> None:
    """Put what the table has under this key in another unit into the key's own."""
    if key in table:
        return
    for typed in list(table):
        # Neither of the two need be the boat file's own key, as with `at_ft` and `at_in`.
        shared = [key[:end] for end, letter in enumerate(key) if letter == "_"]
        for stem in (stem for stem in shared if typed.startswith(f"{stem}_")):
            for kind in dict.fromkeys(unit.kind for unit in UNITS.values()):
                old, new = (unit_spelt(each[len(stem) + 1 :], kind) for each in (typed, key))
                if old and new:
                    table[key] = convert(table.pop(typed), old, new)
                    return


def _slot(data: Any, step: str, key: str) -> Any:
    if isinstance(data, dict):
        _change_unit(data, step)
        return step
    if not isinstance(data, list):
        raise InputError(
            f'{key}: what stands before "{step}" is a single value. End the key there.'
        )
    names = [entry.get("name") if isinstance(entry, dict) else None for entry in data]
    if step in names:
        return names.index(step)
    if step.isdecimal() and int(step) < len(data):
        return int(step)
    choices = [name or str(index) for index, name in enumerate(names)]
    raise InputError(f'{key}: the list has no entry "{step}". {suggest(step, choices)}')
