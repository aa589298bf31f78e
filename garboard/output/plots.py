"""Figures rendered in one style, with no display."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from garboard.core.files import atomic
from garboard.core.libraries import matplotlib
from garboard.core.results import Figure
from garboard.output import us_units

COLOURS = ["#14578c", "#d1642a", "#2e8b62", "#8e4b9e", "#b3332f", "#7a6a3a", "#4aa3c7", "#555555"]
_STYLE: Any = {
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.prop_cycle": f"cycler('color', {COLOURS})",
    "axes.spines.right": False,
    "axes.spines.top": False,
    "font.size": 9,
    "grid.color": "#e2e6ea",
    "legend.fontsize": 8,
    "svg.fonttype": "none",
    "svg.hashsalt": "garboard",
    "text.parse_math": False,  # a $ in the user's text is a dollar
}


@contextmanager
def style() -> Iterator[None]:
    """Within the block, matplotlib draws in Garboard's style."""
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def render(figure: Figure, kind: str = "svg") -> bytes:
    """The figure as SVG, PNG or PDF."""
    with style():
        canvas = matplotlib.figure.Figure(figsize=figure.size_in, layout="constrained")
        figure.draw(canvas)
        us_units.finish_drawing(canvas)
        for axes in canvas.axes:
            for collection in filter(_is_dense, axes.collections):
                collection.set_rasterized(True)
        stream = io.BytesIO()
        metadata = {"Date": None} if kind == "svg" else None
        canvas.savefig(stream, format=kind, dpi=130, metadata=metadata)
    return stream.getvalue()


def _is_dense(collection: Any) -> bool:
    """A colour map, which as vectors would take megabytes."""
    if isinstance(collection, matplotlib.collections.QuadMesh | matplotlib.collections.TriMesh):
        return True
    return max(len(collection.get_paths()), len(collection.get_offsets())) > 2000


def save_figure(figure: Figure, path: Path) -> None:
    """Write the figure as SVG, PNG or PDF, by the path's ending."""
    with atomic(path) as scratch:
        scratch.write_bytes(render(figure, path.suffix[1:].lower()))
