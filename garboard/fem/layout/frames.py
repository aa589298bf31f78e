"""The spans of one frame across one region of the shell: between folds and partial bulkheads."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from garboard.fem.layout.skin import ShellRegion, Skin
from garboard.fem.layout.spec import LayoutSpec
from garboard.fem.layout.strakes import ACROSS

_PROBES = np.linspace(0, 1, 401)  # find a partial bulkhead's edge to 1/400 of the girth


class FrameSpan(NamedTuple):
    """A frame's root `line` in this region, the `arch` of its whole span, and its outward way."""

    line: np.ndarray
    arch: np.ndarray
    normal: np.ndarray


def frame_spans(
    skin: Skin, spec: LayoutSpec, region: ShellRegion, x_m: float, folds: np.ndarray
) -> Iterator[FrameSpan]:
    """A span for each stretch between `folds`, which are shares of the girth.

    Round a bilge it spans from keel to sheer. There is none where a partial bulkhead stands.
    """
    segments, least_deg = skin.segments(x_m), spec.natural_stiffener_deg
    segment = segments[region]
    bottom, topside = (segments.get(region._replace(zone=zone)) for zone in ("bottom", "side"))
    y_m, z_m = segment.at(_PROBES).T
    on_bulkhead = np.zeros(len(_PROBES), dtype=bool)
    for bulkhead in spec.partial_bulkheads:
        if bulkhead.x_m == x_m:
            on_bulkhead |= bulkhead.holds(y_m - skin.hull.centreline_y_m, z_m)
    edges = ((_PROBES[1:] + _PROBES[:-1]) / 2)[np.diff(on_bulkhead)]
    for low, high in pairwise(np.unique(np.r_[0, folds, edges, 1])):
        shares, middle = np.linspace(low, high, ACROSS), (low + high) / 2
        if (
            not segment.is_plated(middle)
            or (high - low) * segment.girth < segment.outline.reach
            or on_bulkhead[np.searchsorted(_PROBES, middle)]
        ):
            continue
        reach = list(segment.girths(shares)[[0, -1]])
        if bottom and topside and bottom.fold_deg(1) < least_deg:
            if segment is bottom and high == 1:
                reach[1] = topside.girths(np.r_[topside.breaks(least_deg), 1][0])
            if segment is topside and low == 0:
                reach[0] = bottom.girths(np.r_[0, bottom.breaks(least_deg)][-1])
        line, arch = (
            np.insert(segment.outline.at(girths), 0, x_m, axis=1)
            for girths in (segment.girths(shares), np.linspace(reach[0], reach[1], ACROSS))
        )
        normal = np.sign(segment.end - segment.start) * np.cross(arch[-1] - arch[0], (1, 0, 0))
        yield FrameSpan(line, arch, normal)
