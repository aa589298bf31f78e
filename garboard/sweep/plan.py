"""Which variants a sweep runs. Each follows from its number alone, so none is held in memory."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from garboard.core.number_lists import parse_list
from garboard.core.quantities import Unit, parse_figure, quantity_of
from garboard.errors import InputError, LimitError

MAX_VARIANTS = 1_000_000
Value = float | int | str | bool
_DISTRIBUTIONS = {"uniform": "low:high", "normal": "mean:deviation", "triangular": "low:mode:high"}


@dataclass(frozen=True)
class Axis:
    """A dotted key with its `values`, or with a `distribution` whose parameters they are."""

    key: str
    values: tuple[Value, ...]
    distribution: str = ""

    def draw(self, random: np.random.Generator) -> Value:
        """One value, at random."""
        if not self.distribution:
            return self.values[random.integers(len(self.values))]
        return float(f"{getattr(random, self.distribution)(*self.values):.8g}")


@dataclass(frozen=True)
class Plan:
    """The variants of a sweep. Make one with `parse`.

    They are every combination of the `axes`, the last fastest; or with `samples`, that many draws
    from `seed`.
    """

    axes: tuple[Axis, ...]
    samples: int | None = None
    seed: int = 0

    @classmethod
    def parse(cls, vary: Sequence[str], samples: int | None = None, seed: int = 0) -> "Plan":
        """A plan from the text of the command's options.

        Parameters
        ----------
        vary
            Each is KEY=LIST, or KEY=DISTRIBUTION, with a dotted key of the boat file.
        samples
            Draw this many variants at random, in place of the whole grid.
        seed
            The same seed draws the same variants.
        """
        plan = cls(tuple(map(_parse_axis, vary)), samples, seed)
        if not vary or len(set(plan.keys)) < len(vary):
            raise InputError("--vary: give at least one KEY=LIST, and each key once.")
        if (samples is not None and samples < 1) or seed < 0:
            raise InputError("--sample must be at least 1, and --seed at least 0.")
        for axis in plan.axes:
            if axis.distribution and samples is None:
                raise InputError(f"--vary {axis.key}: a distribution has no grid. Add --sample N.")
        if plan.count > MAX_VARIANTS:
            raise LimitError(
                f"--vary: that makes {plan.count:,} variants, and the limit is {MAX_VARIANTS:,}. "
                "Use larger steps, or --sample N."
            )
        return plan

    @property
    def keys(self) -> list[str]:
        """The dotted keys that vary."""
        return [axis.key for axis in self.axes]

    @property
    def count(self) -> int:
        """How many variants there are."""
        return self.samples or math.prod(len(axis.values) for axis in self.axes)

    def variant(self, number: int) -> dict[str, Value]:
        """The value of each key in the variant of this `number`, from 0."""
        if self.samples:
            random = np.random.default_rng([self.seed, number])
            return {axis.key: axis.draw(random) for axis in self.axes}
        chosen = {}
        for axis in reversed(self.axes):
            number, index = divmod(number, len(axis.values))
            chosen[axis.key] = axis.values[index]
        return dict(reversed(chosen.items()))


def split_setting(text: str, flag: str) -> tuple[str, str]:
    """The two sides of KEY=VALUES. `flag` names the option in messages."""
    key, _, values = (part.strip() for part in text.partition("="))
    if not (values and all(key.split("."))):
        raise InputError(f'{flag}: "{text[:60]}" is not KEY=VALUES. Write it as in speed_kn=20,30.')
    return key, values


def parse_values(text: str, place: str, unit: Unit | None = None) -> tuple[Value, ...]:
    """Numbers, ranges, true, false and words. Whole numbers stay whole, for keys that count.

    With a `unit`, figures may carry another of its kind.
    """
    if unit and re.search(r"\d *[a-df-zA-DF-Z'\"]", text):
        return tuple(parse_list(text, place, unit=unit))
    values: list[Value] = []
    for part in (part.strip() for part in text.split(",")):
        if re.fullmatch(r"[-+.\d:][-+.\d:eE]*|", part):
            values += [int(v) if v.is_integer() else v for v in parse_list(part, place)]
        else:
            values.append({"true": True, "false": False}.get(part, part))
        if len(values) > MAX_VARIANTS:
            raise LimitError(f"{place}: the limit is {MAX_VARIANTS:,} values. Use a larger step.")
    return tuple(values)


def _parse_axis(text: str) -> Axis:
    key, values = split_setting(text, "--vary")
    name, _, rest = values.partition(":")
    measured = quantity_of(re.sub(r"(\.\d+)+$", "", key).rpartition(".")[2])
    unit = measured[1] if measured else None
    if name not in _DISTRIBUTIONS:
        return Axis(key, parse_values(values, f"--vary {key}", unit))
    try:
        numbers = [parse_figure(word, unit, key) for word in rest.split(":")]
    except ValueError:
        numbers = []
    whole = len(numbers) == _DISTRIBUTIONS[name].count(":") + 1
    whole = whole and all(abs(number) < 1e15 for number in numbers)
    if name == "normal":
        valid = whole and numbers[1] > 0
    else:
        valid = whole and numbers == sorted(numbers) and numbers[0] < numbers[-1]
    if not valid:
        raise InputError(
            f'--vary {key}: "{values[:60]}" is not a distribution with some spread. '
            f"Write {name}:{_DISTRIBUTIONS[name]}."
        )
    return Axis(key, tuple(numbers), name)
