"""A designer's weight sheet, in CSV or xlsx, as the items of a loading."""

import re
from pathlib import Path
from typing import get_args

from garboard.core.sheets import Record, read_records
from garboard.errors import SheetError, suggest
from garboard.hydro.loads import Item
from garboard.hydro.spec import Tag

_HEADINGS = {
    "name": ("item", "description"),
    "mass_kg": ("weight_kg", "unit_mass_kg"),
    "x_m": ("lcg_m",),
    "y_m": ("tcg_m",),
    "z_m": ("vcg_m",),
    "count": ("quantity", "qty"),
}
_ALIASES = {other: key for key, others in _HEADINGS.items() for other in others}


def read_items(path: Path) -> list[Item]:
    """The items of a weight sheet, in CSV or xlsx."""
    records = read_records(path, ("name", "mass_kg", "x_m", "z_m"), _ALIASES)
    # A column in another unit must not pass for an absent one, which would count as zero.
    for key in {key for record in records for key in record.cells} - {"y_m", "free_surface_kg_m"}:
        if re.fullmatch(r"(y|tcg|fsm|free_surface)(_\w+)?", key):
            raise SheetError(
                f'{path}: the column "{key}" has no unit, or the wrong one. '
                "Head it y_m or free_surface_kg_m."
            )
    items: list[Item] = []
    for record in records:
        if not re.match(r"(?i)(sub|grand )?totals?\b|sum$", record.text("name")):
            items.append(_item(record))
    return items


def _item(record: Record) -> Item:
    count, tag = record.optional("count"), record.text("tag").lower().replace("_", " ") or "craft"
    each, count = record.number("mass_kg"), 1 if count is None else count
    at = record.number("x_m"), record.optional("y_m") or 0.0, record.number("z_m")
    moment = record.optional("free_surface_kg_m") or 0.0
    if min(each, count, moment) < 0 or max(each, count, moment, *map(abs, at)) > 1e12:
        raise SheetError(f"{record.place}: a figure is negative or absurdly large. Correct it.")
    if tag not in get_args(Tag):
        raise SheetError(f'{record.place}: unknown tag "{tag}". {suggest(tag, get_args(Tag))}')
    aft, fwd = record.optional("aft_m"), record.optional("fwd_m")
    if (aft is None) != (fwd is None) or (aft is not None and fwd is not None and aft >= fwd):
        raise SheetError(f"{record.place}: aft_m must be less than fwd_m. Give both or neither.")
    span = None if aft is None or fwd is None else (aft, fwd)
    return Item(record.text("name") or "unnamed", each * count, at, tag, span, moment)
