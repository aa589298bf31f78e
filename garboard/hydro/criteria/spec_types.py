"""The kinds of value that the tables of `spec` share. Their bounds keep every formula finite."""

from typing import Annotated

from pydantic import Field, StrictBool

from garboard.core.spec import Number

MAX_ENTRIES = 200
MAX_POINTS = 2000

Length = Annotated[float, Field(strict=True, ge=1e-3, le=1e3)]
Area = Annotated[float, Field(strict=True, ge=1e-3, le=1e5)]
Mass = Annotated[float, Field(strict=True, ge=1e-3, le=1e9)]
Angle = Annotated[float, Field(strict=True, ge=0, le=180)]
Heel = Annotated[float, Field(strict=True, ge=-180, le=180)]
Offset = Annotated[float, Field(strict=True, ge=-1e3, le=1e3)]
Outline = Annotated[tuple[tuple[Number, Number], ...], Field(min_length=3, max_length=MAX_POINTS)]


def answer(description: str) -> StrictBool | None:
    """A yes-or-no key, which is None until it is answered."""
    return Field(None, description=description)
