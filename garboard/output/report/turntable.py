"""The data of the report's 3D view, packed small. templates/turntable.js draws it."""

import base64
import zlib
from collections.abc import Sequence
from typing import Any

import numpy as np

from garboard.core.libraries import matplotlib
from garboard.core.results import Field
from garboard.output import scene, text
from garboard.output.us_units import scale_for_display

_MOST_ARRAYS = 8
_MOST_CELLS = 250_000


def pack(fields: Sequence[Field], display_units: str = "metric") -> dict[str, Any]:
    """The fields as JSON for the page's 3D view.

    Points go to 16 bits in one cube, and values to 8 bits, where 255 is no value.
    """
    fields = [field for field in fields if 0 < len(field.cells) <= _MOST_CELLS]
    if not fields:
        return {}
    points = np.vstack([field.points_m for field in fields])
    low, high = points.min(axis=0), points.max(axis=0)
    centre, radius = (low + high) / 2, float(np.linalg.norm(high - low)) / 2
    ramp = np.linspace(0, 1, 255)
    return {
        "fields": [_pack_field(field, centre, radius, display_units) for field in fields],
        "maps": {
            name: _packed(matplotlib.colormaps[name](ramp, bytes=True)[:, :3], "u1")
            for name in ("turbo", "RdBu_r")
        },
    }


def _pack_field(
    field: Field, centre: np.ndarray, radius: float, display_units: str
) -> dict[str, Any]:
    lines = field.cells.shape[1] == 2
    cells, origin = (field.cells, slice(None)) if lines else scene.triangles_of(field)
    arrays = []
    for name in scene.scalar_names(field)[:_MOST_ARRAYS]:
        shown = scene.colouring(field, name)
        low, high = shown.limits
        levels = np.nan_to_num(254 * np.clip((shown.values - low) / (high - low), 0, 1), nan=255)
        heading, limits = scale_for_display(name, [float(low), float(high)], display_units)
        arrays.append(
            {
                "label": heading,
                "onPoints": shown.on_points,
                "levels": _packed(np.round(levels if shown.on_points else levels[origin]), "u1"),
                "map": shown.colour_map,
                "limits": [text.cell(limit) for limit in limits],
            }
        )
    wide = len(field.points_m) > 65_535
    return {
        "title": field.title,
        "layer": field.layer,
        "lines": lines,
        "view": scene.VIEWS.get(field.view, scene.VIEWS["below"]),
        "points": _packed(np.round(32767 * (field.points_m - centre) / radius), "<i2"),
        "wide": wide,
        "cells": _packed(cells, "<u4" if wide else "<u2"),
        "arrays": arrays,
    }


def _packed(values: Any, kind: str) -> str:
    """Each figure less the third before it, deflated: neighbours in a mesh differ little."""
    figures = np.ascontiguousarray(values, dtype=kind).ravel()
    steps = np.concatenate([figures[:3], figures[3:] - figures[:-3]]).astype(kind)
    return base64.b64encode(zlib.compress(steps.tobytes(), level=4)).decode()
