"""The one shape that every study returns, and that every output renders."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from garboard.core import notebook
from garboard.core.checks import Check
from garboard.core.libraries import pydantic
from garboard.core.units import label

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas


@dataclass(frozen=True)
class Table:
    """A table of results.

    Parameters
    ----------
    name
        Its key in the JSON, and the stem of its file.
    title
        Its heading.
    columns
        Lists of equal length, by key. A key that ends in a unit, such as `mass_kg`, gives the
        heading "Mass (kg)".
    note
        Shown under the table.
    why_empty
        A word or two that people read in a cell with no value, such as "no opening": one text for
        all, or a function of the column's key and the row's index. JSON and sheets keep the gap.
    """

    name: str
    title: str
    columns: Mapping[str, Any]
    note: str = ""
    why_empty: str | Callable[[str, int], str] = field(default="", compare=False, repr=False)

    @classmethod
    def from_rows(
        cls, name: str, title: str, rows: Iterable[Mapping[str, Any]], note: str = ""
    ) -> Table:
        """A table from one mapping a row. A key that a row lacks leaves an empty cell."""
        rows = list(rows)
        keys = dict.fromkeys(key for row in rows for key in row)
        return cls(name, title, {key: [row.get(key) for row in rows] for key in keys}, note)

    @classmethod
    def from_values(cls, name: str, title: str, values: Mapping[str, Any], note: str = "") -> Table:
        """A table of two columns, with a row for each key of `values`."""
        columns = {"quantity": [label(key) for key in values], "value": list(values.values())}
        return cls(name, title, columns, note)

    def explained(self, why_empty: str | Callable[[str, int], str]) -> Table:
        """The same table, with this reason for its empty cells."""
        return replace(self, why_empty=why_empty)

    def reason(self, key: str, row: int) -> str:
        """Why the cell in this column and row is empty; or "", if the study does not say."""
        return self.why_empty if isinstance(self.why_empty, str) else self.why_empty(key, row)

    @property
    def rows(self) -> list[tuple[Any, ...]]:
        """The cells row by row, in JSON's own types."""
        return list(zip(*(json_ready(column) for column in self.columns.values()), strict=True))

    def _repr_html_(self) -> str:
        return Result(tables=[self])._repr_html_()


@dataclass(frozen=True)
class Figure:
    """A 2D plot.

    Parameters
    ----------
    name
        The stem of its file.
    title
        Its caption.
    draw
        Fills an empty matplotlib figure. It runs only if the plot is shown.
    size_in
        Width and height, in inches.
    """

    name: str
    title: str
    draw: Callable[[Canvas], None]
    size_in: tuple[float, float] = (7.0, 3.8)

    @classmethod
    def curves(
        cls, name: str, title: str, x_key: str, y_key: str, curves: Mapping[str, tuple[Any, Any]]
    ) -> Figure:
        """Named (x, y) curves on one pair of axes, labelled from the two keys."""

        def draw(canvas: Canvas) -> None:
            axes = canvas.subplots()
            lines = [axes.plot(x, y)[0] for x, y in curves.values()]
            axes.set(xlabel=label(x_key), ylabel=label(y_key))
            if len(curves) > 1:
                axes.legend(lines, list(curves))

        return cls(name, title, draw)


@dataclass(frozen=True, eq=False)
class Field:
    """Values on a 3D mesh, in the boat's axes and metres.

    Parameters
    ----------
    name, title
        The stem of its file, and its caption.
    points_m
        The mesh's points, (n, 3).
    cells
        Indices of points: (m, 2) for lines, (m, 3) for triangles or (m, 4) for quads.
    point_data, cell_data
        Arrays by key. A point array named `displacement_mm`, (n, 3), gives the deformed shape.
    layer
        The viewer's layer that shows it.
    pictures
        The arrays that the report draws.
    limits
        An array's colour range. A range about zero gets a two-sided colour map.
    view
        Where those pictures are seen from: "below", "above", "side" or "bow".
    """

    name: str
    title: str
    points_m: np.ndarray
    cells: np.ndarray
    point_data: Mapping[str, np.ndarray] = field(default_factory=dict)
    cell_data: Mapping[str, np.ndarray] = field(default_factory=dict)
    layer: str = ""
    pictures: Sequence[str] = ()
    limits: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    view: str = "below"


@dataclass(frozen=True)
class Document:
    """A drawing or solver deck that goes beside the report. `write` fills the given path."""

    file_name: str
    title: str
    write: Callable[[Path], None]


# Stands for the assumptions of a stored result that has no such key. An empty list in its JSON
# would say that nothing was assumed, which is not known.
_NOT_RECORDED: Sequence[str] = []


@dataclass(frozen=True, kw_only=True)
class Result:
    """What a study found. `result[key]` gives one of its `values`.

    Parameters
    ----------
    title
        Default: the study's own.
    summary
        The finding, in a sentence or two.
    values
        The JSON keys. Its numbers are a sweep's columns.
    tables, figures, fields, documents
        What the console, the report and the viewer show, and the files that go beside them.
    checks
        The verdicts.
    notes
        The method, and what it leaves out.
    warnings
        What is uncertain about this boat's figures.
    display_units, own_names
        The units in which people read it, "metric" or "us", and the user's names that hold a
        figure, such as "10 m launch", which are not converted. Both come from the boat file.
    assumptions
        The defaults that the figures rest on, each with the key that would replace it.
    """

    title: str = ""
    summary: str = ""
    values: Mapping[str, Any] = field(default_factory=dict)
    tables: Sequence[Table] = ()
    figures: Sequence[Figure] = ()
    fields: Sequence[Field] = ()
    documents: Sequence[Document] = ()
    checks: Sequence[Check] = ()
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()
    display_units: str = "metric"
    own_names: Sequence[str] = ()
    assumptions: Sequence[str] = ()

    def __getitem__(self, key: str) -> Any:
        return self.values[key]

    def as_dict(self) -> dict[str, Any]:
        """The JSON object: `values`, then the keys that every study has."""
        tables = {
            table.name: {"title": table.title, "note": table.note, "columns": table.columns}
            for table in self.tables
        }
        common = {
            "title": self.title,
            "summary": self.summary,
            "checks": [check.as_dict() for check in self.checks],
            "tables": tables,
            "notes": self.notes,
            "warnings": self.warnings,
        }
        # An outside study may have a value of this name, which it keeps.
        if self.assumptions is not _NOT_RECORDED and "assumptions" not in self.values:
            common["assumptions"] = self.assumptions
        return json_ready({**self.values, **common})

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Result:
        """The reverse of `as_dict`."""
        values, assumptions = dict(stored), _NOT_RECORDED
        listed = values.get("assumptions")
        if isinstance(listed, list) and all(isinstance(text, str) for text in listed):
            assumptions = values.pop("assumptions")
        return cls(
            title=str(values.pop("title")),
            summary=str(values.pop("summary")),
            checks=pydantic.TypeAdapter(list[Check]).validate_python(values.pop("checks")),
            tables=[Table(name, **table) for name, table in values.pop("tables").items()],
            notes=[str(note) for note in values.pop("notes")],
            warnings=[str(message) for message in values.pop("warnings")],
            assumptions=assumptions,
            values=values,
        )

    def _repr_html_(self) -> str:
        """Tables and plots in Jupyter."""
        return notebook.render(self)


def json_ready(value: Any) -> Any:
    """`value` in JSON's own types. What is not a finite number becomes None."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, Mapping):
        return {str(key): json_ready(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [json_ready(item) for item in value]
    return str(value) if isinstance(value, Path) else value
