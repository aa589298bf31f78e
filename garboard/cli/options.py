"""The SOURCE argument, the --json flag and figures with units, which the commands share."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

from cyclopts import Parameter, Token

from garboard.boat.option_units import unit_of_option
from garboard.core.quantities import parse_figure

Json = Annotated[bool, Parameter(help="Print one JSON object and nothing else.", negative=())]
Source = Annotated[Path, Parameter(help="A boat file or a hull file.")]


def with_unit(option: str, study: str = "") -> Parameter:
    """For an option that is a figure or a point, each of which may carry a unit, as 18in does."""
    unit, flag = unit_of_option(option, study), "--" + option.replace("_", "-")

    def figures(_: Any, tokens: Sequence[Token]) -> float | tuple[float, ...]:
        values = tuple(parse_figure(token.value, unit, flag) for token in tokens)
        return values[0] if len(values) == 1 else values

    return Parameter(converter=figures, allow_leading_hyphen=True)
