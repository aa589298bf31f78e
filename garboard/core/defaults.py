"""Names the defaults of a boat-file table among a result's assumptions."""

from pydantic import BaseModel

from garboard.errors import assume


def assume_defaults(table: BaseModel, place: str, *keys: str) -> None:
    """List those of `keys` that the table named `place` leaves out, with the values taken.

    With no `keys`, it lists every number, word and yes-or-no that has a default.
    """
    taken = []
    for key in keys or type(table).model_fields:
        value = getattr(table, key)
        if key not in table.model_fields_set and isinstance(value, str | int | float):
            shown = f'"{value}"' if isinstance(value, str) else f"{value:g}"
            taken.append(
                f"{place}.{key} = {str(value).lower() if isinstance(value, bool) else shown}"
            )
    if taken:
        assume(f"By default, {', '.join(taken)}.")
