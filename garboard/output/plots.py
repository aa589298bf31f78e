"""Figures rendered in one style, with no display."""

from __future__ import annotations

import io
import re
import unicodedata
import warnings
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from garboard.core.files import atomic
from garboard.core.libraries import matplotlib
from garboard.core.results import Figure
from garboard.errors import warn
from garboard.output import us_units
from garboard.output.quick_ticks import remember_ticks
from garboard.output.webp import as_webp

COLOURS = ["#14578c", "#d1642a", "#2e8b62", "#8e4b9e", "#b3332f", "#7a6a3a", "#4aa3c7", "#555555"]
_SHAPES_TEXT = (3, 11)  # the first matplotlib that joins and orders Arabic and Hebrew
_MOST_VECTOR_POINTS = 5000  # in one pair of axes of a compact plot: about 120 kB of SVG
_STYLE: Any = {
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.prop_cycle": f"cycler('color', {COLOURS})",
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titley": 1.0,  # or else matplotlib measures every tick to place each title
    "font.size": 9,
    "grid.color": "#e2e6ea",
    "legend.fontsize": 8,
    "svg.fonttype": "none",
    "svg.hashsalt": "garboard",
    "text.parse_math": False,  # a $ in the user's text is a dollar
}


def render(figure: Figure, kind: str = "svg", compact: bool = False) -> bytes:
    """The figure as SVG, PNG or PDF. Letters that the usual font lacks come from other fonts.

    A `compact` one is an SVG for a browser: its images are WebP, and so are crowded lines.
    """
    content, lacking = _render(figure, kind, [], compact)
    if kind == "svg":  # it holds text, for which the browser finds fonts
        return content
    if lacking and (fonts := _fonts_with(frozenset(lacking))[0]):
        content, lacking = _render(figure, kind, fonts, compact)
    _warn_of_boxes(lacking, "plots")
    return content


def drawn_or_warned(figure: Figure, compact: bool = False) -> bytes | None:
    """The figure as SVG; or None, with a warning, so that a failed plot costs nothing else."""
    try:
        return render(figure, compact=compact)
    except Exception as error:  # an outside study's plot may fail in any way
        warn(f'The plot "{figure.title}" could not be drawn ({type(error).__name__}: {error}).')
        return None


def warn_of_letters_with_no_font(text: str) -> None:
    """For a document: warn of letters that neither the usual font nor an installed one has."""
    usual = matplotlib.font_manager.get_font(matplotlib.font_manager.findfont("DejaVu Sans"))
    rare = {c for c in set(text) if c.isprintable() and not usual.get_char_index(ord(c))}
    _warn_of_boxes(_fonts_with(frozenset(rare))[1] if rare else rare, "documents")


def _warn_of_boxes(letters: set[str], where: str) -> None:
    if letters:
        warn(
            f'No installed font has the letters "{"".join(sorted(letters))[:20]}", so {where} show '
            "boxes for them. Install one that has, such as Noto Sans, or see the report's plots."
        )


def _render(figure: Figure, kind: str, fonts: list[str], compact: bool) -> tuple[bytes, set[str]]:
    """The file's content, and the letters that could not be drawn."""
    style = _STYLE | ({"font.family": ["DejaVu Sans", *fonts]} if fonts else {})
    with matplotlib.rc_context(style), warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", "Glyph .* missing")
        canvas = matplotlib.figure.Figure(figsize=figure.size_in, layout="constrained")
        canvas.canvas.get_renderer = lambda: _text_measurer(canvas.dpi)
        figure.draw(canvas)
        us_units.finish_drawing(canvas)
        for axes in canvas.axes:
            for collection in filter(_is_dense, axes.collections):
                collection.set_rasterized(True)
            if compact and _points_drawn(axes) > _MOST_VECTOR_POINTS:
                for artist in (*axes.collections, *axes.lines):
                    artist.set_rasterized(True)
        remember_ticks(canvas)
        # Left to itself, savefig would draw everything twice to lay it out.
        if engine := canvas.get_layout_engine():
            engine.execute(canvas)
            canvas.set_layout_engine(None)
        stream, finished = io.BytesIO(), as_webp(canvas) if compact else bytes
        metadata = {"Date": None} if kind == "svg" else None
        canvas.savefig(stream, format=kind, dpi=130, metadata=metadata)
        if kind != "svg":
            _warn_of_right_to_left(canvas)
    lacking = set()
    for each in caught:
        if glyph := re.match(r"Glyph (\d+) .* missing", str(each.message)):
            lacking.add(chr(int(glyph[1])))
        elif "does not support" not in str(each.message):  # said again, of the glyph's script
            warnings.warn_explicit(each.message, each.category, each.filename, each.lineno)
    return finished(stream.getvalue()), {letter for letter in lacking if letter.isprintable()}


@cache
def _text_measurer(dpi: float) -> Any:
    """One renderer lays out every plot, as matplotlib remembers the sizes of text by renderer."""
    return matplotlib.backends.backend_agg.RendererAgg(1, 1, dpi)


@cache
def _fonts_with(letters: frozenset[str]) -> tuple[list[str], set[str]]:
    """The installed fonts that between them have the most of these letters, and those left."""
    fonts, wanted = [], set(map(ord, letters))
    # Asked of the system, as matplotlib's own list misses fonts that were installed after it.
    for path in sorted(matplotlib.font_manager.findSystemFonts()):
        with suppress(OSError, RuntimeError, ValueError):  # not a font that it can read
            font = matplotlib.ft2font.FT2Font(path)
            found = set(filter(font.get_char_index, wanted))
            if found and "lastresort" not in font.family_name.lower().replace(" ", ""):
                matplotlib.font_manager.fontManager.addfont(path)
                fonts.append(font.family_name)
                wanted -= found
        if not wanted:
            break
    return fonts, set(map(chr, wanted))


def _warn_of_right_to_left(canvas: Any) -> None:
    if tuple(map(int, version("matplotlib").split(".")[:2])) < _SHAPES_TEXT:
        texts = "".join(text.get_text() for text in canvas.findobj(matplotlib.text.Text))
        if any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in texts):
            warn(
                "Names written from right to left are drawn backwards in PNG and PDF plots. "
                "Upgrade matplotlib, or see the report's plots."
            )


def _is_dense(collection: Any) -> bool:
    """A colour map, which as vectors would take megabytes."""
    if isinstance(collection, matplotlib.collections.QuadMesh | matplotlib.collections.TriMesh):
        return True
    return max(len(collection.get_paths()), len(collection.get_offsets())) > 2000


def _points_drawn(axes: Any) -> int:
    """How many points the axes would hold as vectors."""
    vectors = [each for each in axes.collections if not each.get_rasterized()]
    paths = [path for each in vectors for path in each.get_paths()]
    return sum(len(path) for path in [*paths, *(line.get_path() for line in axes.lines)])


def save_figure(figure: Figure, path: Path) -> None:
    """Write the figure as SVG, PNG or PDF, by the path's ending."""
    with atomic(path) as scratch:
        scratch.write_bytes(render(figure, path.suffix[1:].lower()))
