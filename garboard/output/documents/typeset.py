"""Sections as a PDF, set by Typst on the layout in page.typ.

The layout takes its content as JSON, and never as markup, so the user's text stays text.
"""

from __future__ import annotations

import json
import re
import shutil
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from importlib.resources import files
from pathlib import Path
from typing import Any, Literal

from garboard.core.checks import Check
from garboard.core.libraries import matplotlib, typst
from garboard.core.phrases import counted
from garboard.core.results import Result, Table
from garboard.output import plots, text, us_units
from garboard.output.documents.sections import Section

Paper = Literal["a4", "letter"]
_TYPST_PAPERS = {"a4": "a4", "letter": "us-letter"}
_FONT_FILES = ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf", "DejaVuSans-Oblique.ttf")
_BLOCK_LETTERS = 135  # what a page holds across, in the tables' type
_UNWRAPPED_LETTERS = 115  # the same, of bold headings
_WIDEST_COLUMN_LETTERS = 56
_WORD_LETTERS = 24  # a longer word, such as a file's name, may be broken across lines


@dataclass(frozen=True, kw_only=True)
class Cover:
    """A document's first page.

    Parameters
    ----------
    title, boat
        What it is, and the boat's name.
    about
        The title block: designer, revision and date, by their headings.
    inputs
        Each input file's SHA-256.
    verdicts
        The table of verdicts.
    scope
        What it covers, and what it is not.
    warnings
        How many there are.
    unconfirmed
        The unconfirmed values, in the order of the closing list. A check cites them by number.
    has_contents
        Whether a list of contents follows.
    """

    title: str
    boat: str
    about: Mapping[str, str]
    inputs: Mapping[str, str]
    verdicts: Table
    scope: str
    warnings: int
    unconfirmed: Sequence[str]
    has_contents: bool


def typeset(cover: Cover, sections: Sequence[Section], paper: Paper, units: Result) -> bytes:
    """The PDF. `units` is an empty result that has the boat's `display_units` and `own_names`."""
    content = {
        "paper": _TYPST_PAPERS[paper],
        "title": cover.title,
        "boat": cover.boat,
        "about": list(cover.about.items()),
        "inputs": list(cover.inputs.items()),
        "verdicts": cover.verdicts.rows,
        "lacking": list(dict.fromkeys(section.heading for section in sections if section.lacks)),
        "warnings": counted(cover.warnings, "warning") if cover.warnings else "",
        "scope": cover.scope,
        "has_contents": cover.has_contents,
        "sections": [_section(section, units, cover.unconfirmed) for section in sections],
    }
    data = json.dumps(content, ensure_ascii=False)
    plots.warn_of_letters_with_no_font(data)
    layout = files(__package__).joinpath("page.typ").read_bytes()
    # The plots' own font comes with matplotlib, so pages look the same on every computer. It is
    # set apart from matplotlib's font of boxes, in which Typst would set the whole of any label
    # that has one rare letter.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as fonts:
        for name in _FONT_FILES:
            shutil.copy(Path(matplotlib.get_data_path(), "fonts", "ttf", name), fonts)
        # Tags for screen readers would double the time and size of a file with thousands of cells.
        return bytes(
            typst.compile(layout, font_paths=[fonts], sys_inputs={"content": data}, pdf_tags=False)
        )


def _section(section: Section, units: Result, unconfirmed: Sequence[str]) -> dict[str, Any]:
    def shown(result: Result) -> Result:
        if section.metric:
            return result
        return us_units.for_display(
            replace(result, display_units=units.display_units, own_names=units.own_names)
        )

    result = shown(section.content)
    images = [(figure, plots.drawn_or_warned(figure)) for figure in result.figures]
    return {
        "heading": section.heading,
        "level": section.level,
        "starts_page": section.starts_page,
        "starts_left_page": section.starts_left_page,
        "two_up": section.two_up,
        "lacks": section.lacks,
        "caution": section.caution,
        "summary": result.summary,
        "items": list(shown(Result(notes=section.items)).notes),
        "numbered": section.numbered,
        "figures": [
            {"svg": svg.decode(), "title": figure.title, "size_in": figure.size_in}
            for figure, svg in images
            if svg
        ],
        "tables": [_table(table) for table in result.tables if table.rows],
        "checks": [_check(check, unconfirmed) for check in result.checks],
        "notes": list(result.notes),
    }


def _table(table: Table) -> dict[str, Any]:
    return {
        "title": table.title,
        "note": table.note,
        "blocks": [_block(columns) for columns in text.blocks(table, _BLOCK_LETTERS)],
    }


def _block(columns: list[text.Column]) -> dict[str, Any]:
    """One that is mostly blank is a form to fill in. One that must wrap shares out the page."""

    def cells(column: text.Column) -> list[str]:
        return [_breakable(cell) for cell in column.cells]

    count = len(columns)
    unwrapped = sum(max(map(len, [each.heading, *each.cells])) + 2 for each in columns)
    return {
        "headings": [column.heading for column in columns],
        "numeric": [column.numeric for column in columns],
        "shares": [_share(each) for each in columns] if unwrapped > _UNWRAPPED_LETTERS else [],
        "is_form": 2 * sum(not any(column.cells) for column in columns) > count,
        "gaps": [row * count + index for index, each in enumerate(columns) for row in each.gaps],
        "cells": [cell for row in zip(*map(cells, columns), strict=True) for cell in row],
    }


def _share(column: text.Column) -> float:
    """Its width in letters. A heading is bold, and long text is wrapped."""
    heading = max(map(len, column.heading.split()), default=0) * 1.15
    return max(heading, min(max(map(len, column.cells)), _WIDEST_COLUMN_LETTERS)) + 2


def _breakable(cell: str) -> str:
    return re.sub(rf"\S{{{_WORD_LETTERS}}}(?=\S)", "\\g<0>\N{ZERO WIDTH SPACE}", cell)


def _check(check: Check, unconfirmed: Sequence[str]) -> dict[str, str]:
    """What a check that is not assessed needs in the boat file is left to the closing chapter."""
    numbers = sorted(
        unconfirmed.index(each) + 1 for each in check.unconfirmed if each in unconfirmed
    )
    return {
        "status": text.STATUS_WORDS[check.status],
        "name": check.name,
        "clause": text.source(check),
        **text.check_figures(check)._asdict(),
        "note": check.note,
        "advice": check.advice if check.status == "fail" else "",
        "unconfirmed": ", ".join(map(str, numbers)),
    }
