"""The curves on one layer of a Rhino, STEP or IGES file, as polylines in the hull's own axes.

The file is opened in the child process. Pieces that meet end to end are joined, and each curve is
then divided wherever it turns back, so that x rises along every polyline.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from garboard.core.libraries import rhino3dm
from garboard.core.units import METRES_PER_UNIT
from garboard.errors import GarboardError, HullError, suggest
from garboard.geometry import kernel, occ
from garboard.geometry.child_process import run_in_child
from garboard.geometry.hull import ImportRecord
from garboard.geometry.model import SEPARATOR, matches
from garboard.geometry.read import formats
from garboard.geometry.read.damaged import cut_short
from garboard.geometry.read.exchange import unit_named
from garboard.geometry.read.iges import (
    iges_objects,
    whole_lines,
    with_ranges,
)
from garboard.geometry.read.rhino import is_hidden, layer_chains, unit_size_m
from garboard.geometry.read.step import step_objects
from garboard.geometry.repair.axes import Frame

MAX_CURVES = 2000
_POINTS = np.linspace(0, 1, 201)  # on 24 m, a chord then strays under 1 mm from a radius of 2 m
_JOINED = 1e-4  # of the layer's size: ends that are nearer are one point

Layers = dict[str, list[np.ndarray]]


def layer_curves(
    path: Path, layer: str, record: ImportRecord, scale: float = 1.0, is_hull_file: bool = True
) -> list[np.ndarray]:
    """The curves of a layer, as points (n, 3) in metres with x rising.

    Parameters
    ----------
    path
        A .3dm, STEP or IGES file, drawn in the same axes as the hull's.
    layer
        The layer's name, or a pattern. In IGES it is a level's name or number.
    record
        How the hull was read, which gives the axes.
    scale
        By how much the hull was enlarged.
    is_hull_file
        Whether the hull came from this file, so that the unit taken for it holds here too.
    """
    kind, content = formats.identify(path)
    if kind not in ("Rhino", "STEP", "IGES"):
        raise HullError(
            f"{path}: this {kind} file holds no curves. Export them as .3dm, STEP or IGES, and "
            "give that as file."
        )
    layers, unit_m = _opened(str(path), kind, content)
    pieces = [curve for name, own in layers.items() if matches(name, [layer]) for curve in own]
    if not pieces:
        known = sorted(filter(None, layers))
        cure = suggest(layer, known) if known else "No layer has any: export the curves too."
        raise HullError(f'{path}: there is no layer "{layer}" with a curve. {cure}')
    if len(pieces) > MAX_CURVES:
        raise HullError(
            f'{path}: the layer "{layer}" has over {MAX_CURVES:,} curves, the limit. Keep only the '
            "longitudinals on it."
        )
    metres = METRES_PER_UNIT[record.units] if is_hull_file or unit_m is None else unit_m
    turn = Frame(record.up, record.bow, 0.0, 0).rotation.T * metres * scale
    return list(_joined([piece @ turn for piece in pieces]))


@lru_cache(maxsize=2)
def _opened(place: str, kind: str, content: bytes) -> tuple[Layers, float | None]:
    """Read once, as a boat that weighs its own structure is cut three times."""
    return run_in_child(place, read_curves, place, kind, content)


def read_curves(place: str, kind: str, content: bytes) -> tuple[Layers, float | None]:
    """Every layer's curves in the file's own unit, and the metres in that unit if it is stated."""
    try:
        curves, unit_m = {"Rhino": _rhino, "STEP": _step, "IGES": _iges}[kind](content)
        layers: Layers = {}
        for layer, points in curves:
            if np.isfinite(points).all():
                layers.setdefault(layer, []).append(points)
    except GarboardError as error:
        raise type(error)(f"{place}: {error}") from None
    except Exception as error:  # the libraries' failures share no base class
        raise HullError(
            f"{place}: its curves could not be read ({type(error).__name__}). Check that it is "
            "whole, or export them in another format."
        ) from error
    if unit_m and not unit_named(unit_m):  # a hull in a unit that Garboard lacks is read in metres
        return {name: [unit_m * curve for curve in own] for name, own in layers.items()}, 1.0
    return layers, unit_m


def _rhino(content: bytes) -> tuple[list[tuple[str, np.ndarray]], float | None]:
    if (document := rhino3dm.File3dm.FromByteArray(content)) is None:
        raise cut_short("a Rhino model")
    chains, found = layer_chains(document), []
    for item in document.Objects:
        curve, attributes = item.Geometry, item.Attributes
        # A hidden layer is read, since it was asked for. A hidden object on it was put away.
        if isinstance(curve, rhino3dm.Curve) and not (
            is_hidden(attributes) or attributes.IsInstanceDefinitionObject
        ):
            points = map(
                curve.PointAt, np.interp(_POINTS, (0, 1), (curve.Domain.T0, curve.Domain.T1))
            )
            layer = SEPARATOR.join(each.Name for each in chains.get(attributes.LayerIndex, []))
            found.append((layer, np.array([(p.X, p.Y, p.Z) for p in points])))
    return found, unit_size_m(document.Settings.ModelUnitSystem)


def _step(content: bytes) -> tuple[list[tuple[str, np.ndarray]], float | None]:
    parts, unit_m, _ = step_objects(content)
    return [(part.layer, points) for part in parts for points in _edges(part.shape)], unit_m


def _iges(content: bytes) -> tuple[list[tuple[str, np.ndarray]], float | None]:
    parts, unit_m, _ = iges_objects(with_ranges(whole_lines(content))[0])
    return [(p.layer, mm / 1000 / unit_m) for p in parts for mm in _edges(p.shape)], unit_m


def _edges(shape: Any) -> Iterator[np.ndarray]:
    """Points along each edge of a shape that is only curves."""
    if not shape.IsNull() and not kernel.explore(shape, "Face"):
        for edge in kernel.explore(shape, "Edge"):
            curve = occ.BRepAdaptor_Curve(edge)
            places = np.interp(_POINTS, (0, 1), (curve.FirstParameter(), curve.LastParameter()))
            yield np.array([curve.Value(place).Coord() for place in places.tolist()])


def _joined(pieces: list[np.ndarray]) -> Iterator[np.ndarray]:
    """The curves that pieces make, where one carries on forward from the end of another."""
    runs = sorted((run for piece in pieces for run in _rising(piece)), key=lambda run: run[0, 0])
    near = _JOINED * np.ptp(np.vstack(pieces), axis=0).max()
    while runs:
        curve = runs.pop(0)
        while runs:
            gaps = np.linalg.norm(np.array([run[0] for run in runs]) - curve[-1], axis=1)
            if gaps.min() > near:
                break
            curve = np.vstack([curve, runs.pop(int(gaps.argmin()))[1:]])
        yield curve


def _rising(curve: np.ndarray) -> Iterator[np.ndarray]:
    """The stretches of a curve between its turns in x, each from aft forward."""
    senses = np.sign(np.diff(curve[:, 0]))
    turns = np.r_[0, np.flatnonzero(np.diff(senses)) + 1, len(senses)]
    for start, end in pairwise(turns):
        if senses[start]:
            yield curve[start : end + 1][:: int(senses[start])]
