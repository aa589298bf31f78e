"""Panels and stiffeners typed in the boat file, or read from a sheet."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar, get_args

from garboard.core.headings import header_key
from garboard.core.sheets import Record, read_records
from garboard.core.spec import validate
from garboard.errors import LimitError, SheetError, suggest, warn
from garboard.fem.members import Panel, Stiffener
from garboard.fem.spec import MAX_MEMBERS, StructureTables, require_known
from garboard.fem.typed_spec import MemberSpec, PanelSpec, StiffenerSpec

Locate = Callable[[str], Path]
M = TypeVar("M", bound=MemberSpec)
_NAMES, _CHOICES = ("name", "laminate", "section"), ("zone", "ends")
_FLAGS = dict.fromkeys(("true", "yes", "y", "x", "1"), True)
_FLAGS |= dict.fromkeys(("false", "no", "n", "0"), False)
_REMARKS = ("note", "notes", "comment", "comments", "remark", "remarks")


def typed_members(tables: StructureTables, locate: Locate) -> tuple[list[Panel], list[Stiffener]]:
    """The panels and stiffeners of the boat file and of the sheets that it names."""
    panels, stiffeners, structure = list(tables.panels), list(tables.stiffeners), tables.structure
    if structure and structure.panels_file:
        panels += _read(locate(structure.panels_file), PanelSpec, tables)
    if structure and structure.stiffeners_file:
        stiffeners += _read(locate(structure.stiffeners_file), StiffenerSpec, tables)
    return [_panel(spec) for spec in panels], [Stiffener(**_facts(spec)) for spec in stiffeners]


def _facts(spec: MemberSpec) -> dict[str, Any]:
    walking = spec.zone in ("deck", "superstructure_top") if spec.walking is None else spec.walking
    return dict(spec) | {"zone": spec.zone.removeprefix("watertight_"), "walking": walking}


def _panel(spec: PanelSpec) -> Panel:
    facts = _facts(spec)
    if spec.width_mm > spec.length_mm:
        facts |= {
            "length_mm": spec.width_mm,
            "width_mm": spec.length_mm,
            "camber_length_mm": spec.camber_width_mm,
            "camber_width_mm": spec.camber_length_mm,
            "length_angle_deg": 90.0,
        }
    return Panel(**facts)


def _read(path: Path, model: type[M], tables: StructureTables) -> Iterator[M]:
    """The columns are the keys of the boat file's table."""
    fields = model.model_fields
    required = [key for key, field in fields.items() if field.is_required()]
    records = read_records(
        path, required, optional=list(fields), every_worksheet=True, any_column=True
    )
    if len(records) > MAX_MEMBERS:
        raise LimitError(f"{path}: it has over {MAX_MEMBERS:,} rows, the limit. Split the boat.")
    columns = dict.fromkeys(key for record in records for key in record.cells if record.text(key))
    for column in (key for key in columns if key not in fields and key not in _REMARKS):
        warn(f'{path.name}: the column "{column}" is not used. {suggest(column, fields)}')
    for record in records:
        filled = (key for key in fields if record.text(key))
        row = {key: _cell(record, key, fields[key].annotation) for key in filled}
        spec = validate(model, row, record.place)
        try:
            require_known(spec.laminate, tables.laminates, "laminate", record.place)
            require_known(row.get("section"), tables.sections, "section", record.place)
        except ValueError as error:
            raise SheetError(str(error)) from None
        yield spec


def _cell(record: Record, key: str, annotation: Any) -> Any:
    text = record.text(key)
    if key in _NAMES:
        return text
    if key in _CHOICES:
        return header_key(text)
    if _holds(annotation, bool):
        if text.lower() not in _FLAGS:
            raise SheetError(f'{record.place}, {key}: "{text[:40]}" is unclear. Type yes or no.')
        return _FLAGS[text.lower()]
    number = record.number(key)
    return int(number) if _holds(annotation, int) and number.is_integer() else number


def _holds(annotation: Any, kind: type) -> bool:
    return annotation is kind or any(_holds(inner, kind) for inner in get_args(annotation))
