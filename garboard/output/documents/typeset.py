"""Sections as a PDF, set by Typst on the layout in page.typ.

The layout takes its content as JSON, and never as markup, so the user's text stays text.
"""

from __future__ import annotations

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from importlib.resources import files
from pathlib import Path
from typing import Any, Literal

from garboard.core.checks import Check
from garboard.core.libraries import matplotlib, typst
from garboard.core.results import Result, Table
from garboard.output import plots, text, us_units
from garboard.output.documents.sections import Section

Paper = Literal["a4", "letter"]
_TYPST_PAPERS = {"a4": "a4", "letter": "us-letter"}
_BLOCK_LETTERS = 135  # what a page holds across, in the tables' type
_UNWRAPPED_LETTERS = 115  # the same, of bold headings
_MISSING = "A dash marks a figure that does not apply, is never reached, or could not be found."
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
    has_contents
        Whether a list of contents follows.
    """

    title: str
    boat: str
    about: Mapping[str, str]
    inputs: Mapping[str, str]
    verdicts: Table
    scope: str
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
        "lacking": [section.heading for section in sections if section.lacks],
        "scope": cover.scope,
        "has_contents": cover.has_contents,
        "sections": [_section(section, units) for section in sections],
    }
    data = json.dumps(content, ensure_ascii=False)
    plots.warn_of_letters_with_no_font(data)
    layout = files(__package__).joinpath("page.typ").read_bytes()
    # The plots' own font comes with matplotlib, so pages look the same on every computer.
    fonts = [str(Path(matplotlib.get_data_path(), "fonts", "ttf"))]
    return bytes(typst.compile(layout, font_paths=fonts, sys_inputs={"content": data}))


def _section(section: Section, units: Result) -> dict[str, Any]:
    def shown(result: Result) -> Result:
        return us_units.for_display(
            replace(result, display_units=units.display_units, own_names=units.own_names)
        )

    result = shown(section.content)
    images = [(figure, plots.drawn_or_warned(figure)) for figure in result.figures]
    return {
        "heading": section.heading,
        "level": section.level,
        "starts_page": section.starts_page,
        "lacks": section.lacks,
        "summary": result.summary,
        "items": list(shown(Result(notes=section.items)).notes),
        "numbered": section.numbered,
        "figures": [
            {"svg": svg.decode(), "title": figure.title, "size_in": figure.size_in}
            for figure, svg in images
            if svg
        ],
        "tables": [_table(table) for table in result.tables if table.rows],
        "checks": [_check(check) for check in result.checks],
        "notes": list(result.notes),
    }


def _table(table: Table) -> dict[str, Any]:
    has_gap = any(cell is None for row in table.rows for cell in row)
    return {
        "title": table.title,
        "note": f"{table.note} {_MISSING * has_gap}".strip(),
        "blocks": [_block(columns) for columns in text.blocks(table, _BLOCK_LETTERS)],
    }


def _block(columns: list[text.Column]) -> dict[str, Any]:
    """One that is mostly blank is a form to fill in. One that must wrap shares out the page."""

    def cells(column: text.Column) -> list[str]:
        words = text.STATUS_WORDS if column.heading.startswith(("Status", "Result")) else {}
        return [_breakable(words.get(cell, cell)) for cell in column.cells]

    unwrapped = sum(max(map(len, [each.heading, *each.cells])) + 2 for each in columns)
    return {
        "headings": [column.heading for column in columns],
        "numeric": [column.numeric for column in columns],
        "shares": [each.letters + 2 for each in columns] if unwrapped > _UNWRAPPED_LETTERS else [],
        "is_form": 2 * sum(not any(column.cells) for column in columns) > len(columns),
        "cells": [cell for row in zip(*map(cells, columns), strict=True) for cell in row],
    }


def _breakable(cell: str) -> str:
    return re.sub(rf"\S{{{_WORD_LETTERS}}}(?=\S)", "\\g<0>\N{ZERO WIDTH SPACE}", cell)


def _check(check: Check) -> dict[str, str]:
    actual, required = text.requirement(check)
    return {
        "status": text.STATUS_WORDS[check.status],
        "name": check.name,
        "clause": f"{check.edition} {check.clause}".strip(),
        "actual": actual,
        "required": required,
        "margin": "" if check.margin is None else text.cell(check.margin),
        "note": check.note,
        "advice": "" if check.status == "pass" else check.advice,
        "unconfirmed": "; ".join(check.unconfirmed),
    }
