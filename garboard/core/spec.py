"""The base of every table in a boat file, and validation with messages for people."""

import re
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError, model_validator
from pydantic_core import PydanticCustomError

from garboard.core.files import read_text
from garboard.core.libraries import tomllib
from garboard.core.quantities import (
    SPELLINGS,
    UNITS,
    choices,
    convert,
    in_other_unit,
    quantity_of,
    question_about,
)
from garboard.errors import BoatFileError, UnknownKeyError, suggest

MAX_BOAT_FILE_BYTES = 2_000_000
MAX_LIST = 10_000


def _ascending(pair: tuple[float, float]) -> tuple[float, float]:
    if pair[0] >= pair[1]:
        raise ValueError("the first value must be less than the second. Swap or correct them")
    return pair


# Strict, so that `true` is never taken for 1 nor "1.250" for a number. The bounds keep products
# and powers of any input finite.
Number = Annotated[float, Field(strict=True, ge=-1e12, le=1e12)]
Positive = Annotated[float, Field(strict=True, gt=0, le=1e12)]
NonNegative = Annotated[float, Field(strict=True, ge=0, le=1e12)]
Fraction = Annotated[float, Field(strict=True, ge=0, le=1)]
Count = Annotated[int, Field(strict=True, ge=0, le=MAX_LIST)]
Name = Annotated[str, Field(min_length=1, max_length=200)]
Point = tuple[Number, Number, Number]
Span = Annotated[tuple[Number, Number], AfterValidator(_ascending)]


def _add_other_units(schema: dict[str, Any]) -> None:
    """Let an editor that checks keys against the JSON Schema take `mass_lb` for `mass_kg`."""
    for key in schema.get("properties", ()):
        if found := quantity_of(key):
            stem, own = found
            units = [unit for unit in UNITS.values() if unit.kind == own.kind and unit != own]
            if not units:
                continue
            endings = "|".join(spelling for unit in units for spelling in unit.spellings)
            other = f"^{stem}_({endings})$"
            schema.setdefault("patternProperties", {})[other] = {"title": f"{key}, converted"}
            if key in schema.get("required", ()):
                schema["required"].remove(key)
                typed = {"not": {"propertyNames": {"not": {"pattern": other}}}}
                schema.setdefault("allOf", []).append({"anyOf": [{"required": [key]}, typed]})


class Spec(BaseModel):
    """A table: frozen, finite, and with no key that is not known.

    A key that ends in a unit may be typed in another of its kind, and is converted here.
    """

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        defer_build=True,
        json_schema_extra=_add_other_units,
    )

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        known = _keys_of(cls)
        table, typed_as = {}, dict[str, str]()
        for typed, value in data.items():
            if isinstance(value, list | dict) and len(value) > MAX_LIST:
                raise ValueError(f"{typed} has over {MAX_LIST:,} entries, the limit. Shorten it")
            key = typed
            if typed not in known:
                if not (other := in_other_unit(str(typed), known)):
                    cause = f'unknown key "{typed}". {_cure(str(typed), known)}'
                    raise PydanticCustomError("unknown_key", "{cause}", {"cause": cause})
                key, value = other[0], convert(value, *other[1:])
            if key in table:
                raise ValueError(f"{typed_as[key]} and {typed} give the same figure. Keep one")
            table[key], typed_as[key] = value, typed
        return cls._completed(table)

    @classmethod
    def _completed(cls, table: dict[str, Any]) -> dict[str, Any]:
        """The table, now in its own units, with any key that follows from the others.

        A subclass overrides this. A "before" validator of its own would see `main_ft2` unconverted.
        """
        return table


@cache
def _keys_of(model: type[Spec]) -> list[str]:
    return [field.alias or name for name, field in model.model_fields.items()]


def _cure(typed: str, known: list[str]) -> str:
    for stem, unit in filter(None, map(quantity_of, known)):
        ending = typed[len(stem) + 1 :] if typed.startswith(f"{stem}_") else ""
        if question := question_about(ending):
            return f"{question} A {unit.kind} takes: {choices(unit.kind)}."
        if ending in SPELLINGS:  # to suggest the nearest key would have gallons typed as kilograms
            return f"Give {stem} as a {unit.kind}, in one of: {choices(unit.kind)}."
    return suggest(typed, known)


S = TypeVar("S", bound=Spec)


def read_toml(path: Path) -> dict[str, Any]:
    """The tables of a TOML file, not yet validated."""
    text = read_text(path, MAX_BOAT_FILE_BYTES)
    with suppress(ValueError, RecursionError):
        return tomllib.loads(text)
    try:  # text that is pasted from a page or a letter has spaces that TOML does not know
        return tomllib.loads(re.sub("[\u00a0\u2009\u202f\u3000]", " ", text))
    except (ValueError, RecursionError) as error:
        raise BoatFileError(
            f"{path}: this is not valid TOML: {error}. Write decimals with a point, text in "
            "straight quotes and paths with /, and check that the file is whole."
        ) from None


def validate(model: type[S], data: Mapping[str, Any], place: str) -> S:
    """`data` as a `model`, or one message about its most telling fault."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        faults = error.errors(include_url=False)
    # Where a value may take several forms, the deepest fault is in the form that was meant.
    first = _key_path(faults[0]["loc"], data)
    rivals = [f for f in faults if _key_path(f["loc"], data).startswith(first)]
    fault = max(rivals, key=lambda f: (f["type"] == "unknown_key", len(_key_path(f["loc"], data))))
    where = _key_path(fault["loc"], data)
    if fault["type"] == "missing":
        last = fault["loc"][-1]
        cause = f'"{last}" is missing. Add it.'
        if isinstance(last, int):
            cause = f"the list has only {last} values. Add the rest."
    elif fault["type"] in ("unknown_key", "value_error"):
        cause = fault["msg"].removeprefix("Value error, ")
    elif fault["type"] == "union_tag_not_found":
        cause = f"{fault['ctx']['discriminator']} is missing. Add it.".replace("'", '"')
    elif fault["type"] == "model_type":
        cause = f"it should be a table of keys. Write [{where}] on a line, with its keys below"
    else:
        should = fault["msg"].replace("Input should", "it should").replace("tuple", "list")
        should = should.replace("Tuple should", "it should").replace(" after validation", "")
        cause = f"{str(fault['input'])[:60]!r} is not allowed: {should[0].lower()}{should[1:]}"
        own = next((step for step in reversed(fault["loc"]) if quantity_of(str(step))), "")
        if str(own) not in where:
            cause = f"as {own}, {cause}"
    cause += "" if cause.endswith((".", "?")) else "."
    kind = UnknownKeyError if fault["type"] == "unknown_key" else BoatFileError
    raise kind(f"{place}: {where}: {cause}" if where else f"{place}: {cause}")


def _key_path(location: tuple[int | str, ...], data: Any) -> str:
    """The dotted key as typed, without pydantic's names for the members of a union."""
    path = ""
    for step in location:
        if isinstance(data, Mapping) and isinstance(step, str) and step not in data:
            step = next((key for key in data if in_other_unit(str(key), [step])), step)
        if isinstance(data, Mapping) and step in data:
            data, path = data[step], f"{path}.{step}"
        elif isinstance(data, list | tuple) and isinstance(step, int) and step < len(data):
            data = data[step]
            name = data.get("name") if isinstance(data, Mapping) else None
            path += f'["{name}"]' if isinstance(name, str) else f"[{step}]"
    return path.lstrip(".")
