"""A keel or skeg that is faired into the hull with no crease, as in a wineglass section.

At each station it shows as a thin, steep foot under the hollow of the garboards. It is cut off
where that hollow ends, which is where the hull's own sides would carry on to the centreline.
"""

import numpy as np

from garboard.geometry.breadths import Sections, cell_centres
from garboard.geometry.parts.bare import BareHull
from garboard.geometry.parts.by_shape import role_by_shape, wrapped_volume
from garboard.geometry.parts.model import Demihull
from garboard.geometry.parts.roles import FOILS
from garboard.geometry.repair.log import RepairLog
from garboard.geometry.repair.splitting import split_where_zero
from garboard.geometry.repair.triangle_set import TriangleSet

_STATIONS, _LEVELS = 80, 400
_SHOULDER = 0.6  # of a station's half-breadth: the hollow is looked for below this
_THICKEST = 0.3  # of a station's breadth: a thicker foot is the hull's own V
_BEYOND_ROOT = 0.15  # of a station's half-breadth: how far out the hull's slope is taken
_WIDEST_HOLLOW = 0.3  # of a station's half-breadth: beyond this it is bottom, and must be plated
_LEAST_SLOPE_DEG = 50  # of the foot's sides
_LEAST_TURN_DEG = 25  # from those sides into the bottom
_FILLET_END_DEG = 5  # the hollow has ended within this of the bottom's own slope
_LEAST_DEPTH = 0.06  # of the canoe body's: a shallower foot is a hollow garboard
_FOREFOOT = 0.7  # of the length: before this, a fine forefoot or a bulbous bow is the hull's own
# Of the canoe body's depth. Aft, a skeg reaches up to the counter; forward, a higher hollow is
# flare.
_HIGHEST_ROOT = 0.7, 0.25
_LEAST_RUN = 3  # stations


def mark_faired_keels(body: TriangleSet, bare: BareHull, log: RepairLog) -> TriangleSet:
    """The body with a role on each such keel. `bare` has none of its other parts."""
    x = cell_centres(bare.aft_m, bare.fore_m, _STATIONS)
    sections = Sections.cut(bare.skin.vertices[bare.skin.triangles], x)
    z = cell_centres(bare.skin.bounds[0, 2], bare.skin.bounds[1, 2], _LEVELS)
    for hull in bare.demihulls:
        half = sections.between(tuple(hull.y_range_m)).breadths(z) / 2
        roots, depths = _roots(half, z, (x - bare.aft_m) / bare.length_m)
        has_foot = np.isfinite(roots)
        for first, end in np.flatnonzero(np.diff(np.r_[0, has_foot, 0])).reshape(-1, 2):
            run = slice(first, end)
            deep = depths[run].max() > _LEAST_DEPTH * (z[-1] - roots[run].min())
            if deep and end - first >= _LEAST_RUN and first < _FOREFOOT * _STATIONS:
                body = _marked(body, hull, x[run], roots[run], half[run].max(axis=1), log)
    return body


def _roots(half: np.ndarray, z: np.ndarray, along: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each station: the height at which to cut off its foot, or NaN; and the foot's depth."""
    rows, level, step = np.arange(len(half)), np.arange(_LEVELS), z[1] - z[0]
    widest = half.max(axis=1)
    tip = (half > 1e-9 * widest.max()).argmax(axis=1)
    shoulder = (half >= _SHOULDER * widest[:, None]).argmax(axis=1)
    share = (level - tip[:, None]) / np.maximum(shoulder - tip, 1)[:, None]
    hollow = share * half[rows, shoulder, None] - half
    root = np.where((share >= 0) & (level < shoulder[:, None]), hollow, -np.inf).argmax(axis=1)
    at_root = half[rows, root]
    above = level > root[:, None]
    out = ((half >= (at_root + _BEYOND_ROOT * widest)[:, None]) & above).argmax(axis=1)
    bottom_deg = np.degrees(np.arctan2((out - root) * step, half[rows, out] - at_root))
    sides_deg = np.degrees(np.arctan2((root - tip) * step, at_root))
    is_foot = (root > tip + 2) & (out > root) & (at_root < _THICKEST * widest)
    is_foot &= (sides_deg > _LEAST_SLOPE_DEG) & (sides_deg - bottom_deg > _LEAST_TURN_DEG)

    wide = widest > _SHOULDER * widest.max()
    lowest = np.where(is_foot, root, tip)[wide].min()
    highest = np.where(along < _FOREFOOT, *_HIGHEST_ROOT) * (_LEVELS - lowest)
    is_foot &= root - lowest < highest

    slopes_deg = np.degrees(np.arctan2(step, np.diff(half, axis=1, append=0)))
    beyond = np.roll(half, -1, axis=1) > (at_root + _WIDEST_HOLLOW * widest)[:, None]
    slopes_deg[(level < root[:, None]) | ((beyond | (level > shoulder[:, None])) & above)] = np.inf
    end = (slopes_deg < slopes_deg.min(axis=1, keepdims=True) + _FILLET_END_DEG).argmax(axis=1)
    return np.where(is_foot, z[end], np.nan), (root - tip) * step


def _marked(
    body: TriangleSet,
    hull: Demihull,
    x_m: np.ndarray,
    roots_m: np.ndarray,
    widest_m: np.ndarray,
    log: RepairLog,
) -> TriangleSet:
    """Divide the body along the roots of one run of stations, and mark what is below them."""
    reach = 1.5 * (x_m[1] - x_m[0])  # to take in the leading and trailing edges

    def outside_m(points: np.ndarray) -> np.ndarray:
        x, y, z = points.T
        aside = np.abs(y - hull.y_m) - _SHOULDER * np.interp(x, x_m, widest_m)
        beyond = np.maximum(x_m[0] - x, x - x_m[-1]) - reach
        return np.maximum(np.maximum(z - np.interp(x, x_m, roots_m), aside), beyond)

    values = outside_m(body.vertices)
    divided = split_where_zero(body, values)
    values = np.r_[values, np.zeros(len(divided.vertices) - len(values))]
    below = (values[divided.triangles].sum(axis=1) < 0) & log.has_role(divided, [""])
    if not below.any():
        return body
    group = divided.groups(below)
    below = group == np.bincount(group[below], divided.areas[below]).argmax()
    foot = divided.take(below)
    if foot.extent[1] > _SHOULDER * hull.beam_m:  # a pontoon under its platform
        return body
    role = role_by_shape(
        foot, BareHull(divided.take(~below & log.has_role(divided, [""]))), wrapped_volume(foot)
    ).role
    return log.with_role(divided, role if role in FOILS else "keel", "shape", below)
