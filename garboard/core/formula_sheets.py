"""A method's formulas as a table, so that a reader can follow its checks with a calculator.

A sheet is a text file beside the code that it describes. A line in square brackets lists the
circumstances in which the lines under it apply, and the first of them is their subject. Each of
those is "step | formula | remark". `{key}` stands for a value that the user may override.
"""

import re
from collections.abc import Collection
from importlib.resources import files

from garboard.core.checks import UnconfirmedValues
from garboard.core.results import Table

_NOTE = (
    "Symbols side by side are multiplied. within(x, a, b) is x, but no less than a and no more "
    "than b. Units are metric where no other is named, and angles are in degrees."
)


def formula_table(
    package: str, circumstances: Collection[str], overridable: UnconfirmedValues | None = None
) -> Table:
    """The lines of formulas.txt in `package` whose `circumstances` all hold."""
    rows, needs, values = [], [""], overridable or UnconfirmedValues({}, {}, "")
    for line in files(package).joinpath("formulas.txt").read_text(encoding="utf-8").splitlines():
        if line.startswith("["):
            needs = line.strip("[]").split("; ")
        elif line and not line.startswith("#") and all(each in circumstances for each in needs):
            filled = re.sub(r"\{(\w+)\}", lambda key: f"{values[key[1]]:g}", line)
            step, formula, remark = (part.strip() for part in f"{filled}|".split("|")[:3])
            rows.append({"subject": needs[0], "step": step, "formula": formula, "remark": remark})
    return Table.from_rows("formulas", "Formulas", rows, _NOTE)
