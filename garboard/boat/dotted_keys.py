"""Set a value in a boat file's data by a dotted key, such as
`conditions.loaded.items.0.mass_kg`.
"""

from typing import Any

from garboard.errors import InputError, suggest


def set_dotted(data: Any, key: str, value: Any) -> None:
    """Set `key` in `data`, in place. A list's entry is chosen by its name, or its index from 0."""
    *parents, last = key.split(".")
    for step in parents:
        slot = _slot(data, step, key)
        data = data.setdefault(slot, {}) if isinstance(data, dict) else data[slot]
    data[_slot(data, last, key)] = value


def _slot(data: Any, step: str, key: str) -> Any:
    if isinstance(data, dict):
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
