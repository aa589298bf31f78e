"""Lists of numbers as typed in options: `a,b,c` or `start:stop:step`, with stop included."""

import math
import re

import numpy as np

from garboard.core.quantities import Unit, parse_figure
from garboard.errors import InputError, LimitError

MAX_VALUES = 100_000


def parse_list(
    text: str, place: str, max_values: int = MAX_VALUES, unit: Unit | None = None
) -> list[float]:
    """The numbers that `text` lists. `place` names the option in messages.

    With a `unit`, a figure may carry another of its kind, and is converted.
    """
    values: list[float] = []
    if size := re.fullmatch(r"([.\d]{1,20}) ?[xX×] ?([.\d]{1,20})", text):
        raise InputError(f'{place}: "{text}" is not a list of numbers. Write {size[1]},{size[2]}.')
    if unit:
        _check_units(re.split("[,:]", text), unit, place)
    for part in text.split(","):
        try:
            numbers = [parse_figure(word, unit, place) for word in part.split(":")]
        except InputError:
            numbers = []
        if len(numbers) not in (1, 3) or not all(map(math.isfinite, numbers)):
            raise InputError(
                f'{place}: "{text[:60]}" is not a list of numbers. '
                "Write a,b,c or start:stop:step, as in 0:60:5."
            )
        start, stop, step = numbers if len(numbers) == 3 else (numbers[0], numbers[0], 1.0)
        if step == 0 or (stop - start) / step < 0:
            raise InputError(
                f"{place}: a step of {step:g} never leads from {start:g} to {stop:g}. "
                "Change the step."
            )
        steps = (stop - start) / step + 1e-9
        if not len(values) + steps < max_values:
            raise LimitError(
                f"{place}: the list has over {max_values:,} values, the limit. Use a larger step."
            )
        values += [float(f"{start + i * step:.14g}") for i in range(int(steps) + 1)]
    return values


def _check_units(words: list[str], unit: Unit, place: str) -> None:
    """In 1,2,3ft the first two would be metres, which nobody means."""
    with_unit = [word for word in words if re.match(r"\s*[-+]?[.\d]+[^-+.\deE]", word.strip())]
    for word in with_unit:
        parse_figure(word, unit, place)
    if with_unit and any(re.search("[1-9]", word) for word in words if word not in with_unit):
        raise InputError(f"{place}: only some of the figures have a unit. Give each its own.")


def round_steps(start: float, end: float, about: int) -> list[float]:
    """Round values between `start` and `end`, evenly spaced, and `about` so many of them."""
    rough = (end - start) / (about + 1)
    steps = np.array([1, 2, 2.5, 5, 10]) * 10 ** np.floor(np.log10(rough))
    step = float(steps[np.abs(np.log(steps / rough)).argmin()])
    return [round(start + step * i, 9) for i in range(1, int((end - start) / step - 0.05) + 1)]
