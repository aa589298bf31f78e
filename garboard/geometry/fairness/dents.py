"""Dents: bumps and hollows that are about as long as they are wide, found over a whole area.

One batten cannot tell a dent from the bilge or the ripple that it lies on. But those run on in one
direction, and a dent ends in both. So the slopes round each suspect place are fitted, by least
squares, as a ground plus a bell. The ground may have any shape round the girth that changes evenly
along the hull, and any shape along the hull that changes evenly round the girth. The bell's height
is the size, and the doubt is what the fit leaves over, against what only the bell explains.

The thresholds were set on the first half of the hulls in benchmarks/dents.py.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from garboard.core.libraries import scipy
from garboard.geometry.arrays import dot, unit
from garboard.geometry.fairness.battens import Battens
from garboard.geometry.fairness.deviations import END_ON, Deviations
from garboard.geometry.fairness.findings import Limits

# The bell is (1 - (r / 1.7)²)⁸, which is as wide as a raised cosine of radius 1.
_FOOT, _POWER = 1.7, 8
_WINDOW = 1.4  # radii to each side, in a square: its corners tell the ground from the bell
_CELLS = 4  # samples to a radius
_SAMPLES = 300  # in a window, at most
_FACING = 0.3  # cosine: a sample that faces further away is round a corner, or on the far side
_ANY, _EVEN = 10, 1  # the degrees of "any shape" and of "changes evenly"
_GROUND = np.array([(i, j) for i in range(_ANY + 1) for j in range(_ANY + 1) if min(i, j) <= _EVEN])
# What each of `_bells` adds to the square of the doubt, if it is as large as the bell itself.
_ODDNESS = np.diag([0, 0.02, 0.02, 0.05, 0.05, 0.05, 0.001])
_TERMS = len(_ODDNESS)
_LEAST_WEIGHT = 0.02  # of the slopes that fit worse, so that they cannot be ignored
_LEAST_SEEN = 0.02  # of the bell: with less of it unlike any ground, the window is too cut up
_LEAST_REACH = (0.5, 0.7)  # radii of skin to both sides of the crown: the one way, and the other
# Skin that turns so far, both ways, from one side of a bell to the other is the nose or tail of a
# bulb. A bilge turns only one way, and round a dent the skin comes back to its own slope.
_NOSE_DEG = 60
# The most doubt, each time that the bell is fitted, moved and resized. A dent in open plating ends
# with 0.1 to 0.2, and the crest of one of the catamaran's ripples with over 0.3.
_DOUBTS = (1.0, 0.6, 0.45, 0.3)
_SUSPECT = 0.7  # of the limit: a lesser size is not followed up
_MOST_MISFIT = 0.5  # of a single batten, for its crown to be followed up
_RADII = (1 / 130, 1 / 14)  # of the hull's length
_BATCH = 200  # suspects fitted at once, to bound the memory


class Dents(NamedTuple):
    """Bells, each centred `at` a point beside a `sample` of the battens.

    `terms_m` are the heights of each of `_bells`, outward positive. The first is the dent's.
    """

    sample: np.ndarray
    at: np.ndarray
    radius_m: np.ndarray
    terms_m: np.ndarray
    doubt: np.ndarray

    def where(self, chosen: np.ndarray) -> Dents:
        """Those that a mask or a list of indices chooses."""
        return Dents(*(each[chosen] for each in self))


def find_dents(battens: Battens, panel: np.ndarray, suspects: Deviations, limits: Limits) -> Dents:
    """The dents over the limit, clearest first, looked for at the crowns of single battens.

    No crease parts the samples that have one number in `panel`.
    """
    suspects = suspects.where(
        (np.abs(suspects.size_m) > _SUSPECT * limits.allowed_m(suspects.span_m))
        & (suspects.misfit < _MOST_MISFIT)
        & (suspects.span_m < 2 * _RADII[1] * limits.size_m)
    )
    found = Dents(
        suspects.sample,
        battens.points[suspects.sample],
        suspects.span_m / 2,
        suspects.size_m[:, None] * np.eye(_TERMS)[0],
        suspects.misfit,
    )
    skin = _Skin(battens, panel)
    for turn, most in enumerate(_DOUBTS):
        found = _one_in_each_cell(found, skin)
        if not len(found.at):
            return found
        level = np.round(2 * np.log2(found.radius_m / battens.step_m)).astype(int)
        batches = [
            (found.where(rows), own)
            for own in np.unique(level).tolist()
            for rows in np.array_split(
                np.flatnonzero(level == own), 1 + (level == own).sum() // _BATCH
            )
        ]
        fits = [_fitted(each, skin, skin.window(each, own)) for each, own in batches]
        found = Dents(*map(np.concatenate, zip(*fits, strict=True)))
        is_last = turn == len(_DOUBTS) - 1
        least = (1 if is_last else _SUSPECT) * limits.allowed_m(2 * found.radius_m)
        found = found.where((found.doubt < most) & (np.abs(found.terms_m[:, 0]) > least))
        if not is_last:
            found = _moved(found, skin)
        share = found.radius_m / limits.size_m
        found = found.where((_RADII[0] < share) & (share < _RADII[1]))
    return _apart(found, battens)


def without_dents(battens: Battens, dents: Dents) -> Battens:
    """The battens as they would lie if these dents were knocked out."""
    turning, last = battens.turning.copy(), len(battens.run) - 1
    for index in range(len(dents.at)):
        dent = dents.where(np.array([index]))
        near = np.linalg.norm(battens.points - dent.at, axis=1) < _FOOT * dent.radius_m
        near = np.flatnonzero(near & (battens.normals @ battens.normals[dent.sample[0]] > 0))
        ends = np.clip(near + np.array([[-1], [1]]), 0, last)
        ends = np.where(battens.run[ends] == battens.run[near], ends, near)
        axes = _axes(battens.normals[dent.sample])
        x, y = _laid_flat(battens.points[ends], dent, axes)
        heights = _bells(x, y)[0] @ dent.terms_m[0]
        turning[near] += (
            (heights[1] - heights[0]) / battens.step_m / np.maximum(ends[1] - ends[0], 1)
        )
    return replace(battens, turning=turning)


class _Skin:
    """The battens' samples as a cloud, thinned to suit each size of dent."""

    def __init__(self, battens: Battens, panel: np.ndarray) -> None:
        self.points, self.normals, self.panel = battens.points, unit(battens.normals), panel
        self.step_m = battens.step_m
        self._clouds: dict[int, tuple[np.ndarray, scipy.spatial.KDTree]] = {}

    def keys(self, at: np.ndarray, sample: np.ndarray, cell_m: np.ndarray | float) -> np.ndarray:
        """A number for each cell of space. The two faces of a thin keel have their own."""
        cells = np.floor(at / cell_m).astype(np.int64) @ np.array([1 << 40, 1 << 25, 1 << 10])
        return cells + 2 * self.panel[sample] + (self.normals[sample, 1] > 0)

    def window(self, dents: Dents, level: int) -> np.ndarray:
        """The samples nearest to dents whose radius is about 2 ** (level / 2) steps."""
        if level not in self._clouds:
            cell_m = self.step_m * 2 ** (level / 2) / _CELLS
            every = np.arange(0, len(self.points), max(1, int(cell_m / self.step_m / 2)))
            kept = np.unique(self.keys(self.points[every], every, cell_m), return_index=True)[1]
            kept = every[kept]
            self._clouds[level] = kept, scipy.spatial.KDTree(self._placed(self.points[kept], kept))
        kept, tree = self._clouds[level]
        count = np.arange(min(_SAMPLES, len(kept))) + 1
        return kept[tree.query(self._placed(dents.at, dents.sample), count)[1]]

    def _placed(self, at: np.ndarray, sample: np.ndarray) -> np.ndarray:
        """With the panel as a fourth coordinate, so that others' samples come last."""
        return np.c_[at, 1000 * self.step_m * self.panel[sample]]


def _one_in_each_cell(found: Dents, skin: _Skin) -> Dents:
    """The clearest of those of one kind and like size within about half a radius."""
    found = found.where(np.argsort(found.doubt, kind="stable"))
    level = np.round(1.5 * np.log2(found.radius_m / skin.step_m))
    cells = skin.keys(found.at, found.sample, 0.7 * skin.step_m * 2 ** (level[:, None] / 1.5))
    keys = np.c_[cells, level.astype(int), found.terms_m[:, 0] > 0]
    return found.where(np.unique(keys, axis=0, return_index=True)[1])


def _axes(normals: np.ndarray) -> np.ndarray:
    """(n, 2, 3): along the hull and round its girth; on a transom, upward and athwartships."""
    normals = unit(normals)
    girthwise = unit(
        np.cross(normals, np.where(np.abs(normals[:, :1]) > END_ON, (0, 0, 1), (1, 0, 0)))
    )
    return np.stack([np.cross(girthwise, normals), girthwise], axis=1)


def _laid_flat(points: np.ndarray, dents: Dents, axes: np.ndarray) -> np.ndarray:
    """(2, n, m): points (n, m, 3) along each dent's axes, at their true distance, in radii."""
    offsets = (points - dents.at[:, None]) / dents.radius_m[:, None, None]
    flat = offsets @ axes.swapaxes(1, 2)
    stretch = np.sqrt((dot(offsets, offsets) + 1e-3) / (dot(flat, flat) + 1e-3))
    return np.moveaxis(flat, 2, 0) * stretch


def _bells(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """(3, ..., 7): the height of each term, and its slopes along x and y.

    They are the bell; its shifts, stretches and skew; and the blunting of its crown.
    """
    inside = np.maximum(1 - (x * x + y * y) / _FOOT**2, 0)
    one, nil, dx, dy = np.ones_like(x), np.zeros_like(x), -2 * x / _FOOT**2, -2 * y / _FOOT**2
    blunting = 1 - 2 * inside
    factors = np.stack([inside, x, y, x * x, y * y, x * y, inside * (1 - inside)], axis=-1)
    along_x = np.stack([dx, one, nil, 2 * x, nil, y, dx * blunting], axis=-1)
    along_y = np.stack([dy, nil, one, nil, 2 * y, x, dy * blunting], axis=-1)
    inside, dx, dy = inside[..., None], dx[..., None], dy[..., None]
    slopes = [
        inside * along + (_POWER - 1) * d * factors for along, d in ((along_x, dx), (along_y, dy))
    ]
    return inside ** (_POWER - 2) * np.stack([inside * factors, *slopes])


def _fitted(dents: Dents, skin: _Skin, near: np.ndarray) -> Dents:
    """Each with the terms that fit the samples `near` it, and the doubt in them."""
    facing, normals = skin.normals[dents.sample], skin.normals[near]
    axes = _axes(facing)
    x, y = _laid_flat(skin.points[near], dents, axes)
    used = (np.maximum(np.abs(x), np.abs(y)) < _WINDOW) & (dot(normals, facing[:, None]) > _FACING)
    used &= skin.panel[near] == skin.panel[dents.sample, None]
    x, y = x * used, y * used
    angles = np.arcsin(np.clip(normals @ axes.swapaxes(1, 2), -1, 1))
    slopes = -np.moveaxis(angles, 2, 0) * dents.radius_m[:, None]
    # (way, dent, sample, term): the slopes of the terms, and last those of the skin.
    whole = np.concatenate([_bells(x, y)[1:], slopes[..., None]], axis=-1) * used[..., None]
    left = _less_ground(whole, x, y, used)
    products, count = left.swapaxes(2, 3) @ left, used.sum(axis=1)
    spare = np.maximum(count - len(_GROUND) - _TERMS, 1e-9) / np.maximum(count, 1)
    terms, doubt = _solved(products, spare)
    seen = products[..., 0, 0].sum(axis=0) / np.maximum((whole[..., 0] ** 2).sum(axis=(0, 2)), 1e-9)
    reach = np.sort([np.minimum(each.max(axis=1), -each.min(axis=1)) for each in (x, y)], axis=0)
    round_it = np.where((used & (np.hypot(x, y) > 1))[..., None], angles, 0)
    is_nose = np.ptp(round_it, axis=1).min(axis=1) > np.radians(_NOSE_DEG)
    doubt[(seen < _LEAST_SEEN) | (reach.T < _LEAST_REACH).any(axis=1) | is_nose] = np.inf
    sample = near[np.arange(len(x)), np.where(used, np.hypot(x, y), np.inf).argmin(axis=1)]
    return Dents(sample, dents.at, dents.radius_m, terms, doubt)


def _less_ground(slopes: np.ndarray, x: np.ndarray, y: np.ndarray, used: np.ndarray) -> np.ndarray:
    """What no ground can explain of these slopes."""
    along, round_ = (np.polynomial.chebyshev.chebvander(each / _WINDOW, _ANY) for each in (x, y))
    ground = along[..., _GROUND[:, 0]] * round_[..., _GROUND[:, 1]] * used[..., None]
    across = ground.swapaxes(1, 2)
    inverse = np.linalg.inv(across @ ground + 1e-7 * np.eye(len(_GROUND)))
    return slopes - ground @ (inverse @ (across @ slopes))


def _solved(products: np.ndarray, spare: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The terms and the doubt, from each way's normal equations.

    Ripples spoil the slopes one way and not the other, so the way that fits better counts for
    more. `spare` is the share of the samples that the unknowns do not use up.
    """
    weights = np.full(products.shape[:2], 0.5)
    for _ in range(3):
        both = np.einsum("wn,wnij->nij", weights, products)
        held = _ODDNESS * both[:, :1, :1] + 1e-12 * np.eye(_TERMS)
        terms = np.linalg.solve(both[:, :-1, :-1] + held, both[:, :-1, -1:])[..., 0]
        signed = np.c_[terms, -np.ones(len(terms))]
        misfits = np.einsum("ni,wnij,nj->wn", signed, products, signed).clip(1e-30)
        weights = 1 / (misfits + _LEAST_WEIGHT * misfits.sum(axis=0))
        weights /= weights.sum(axis=0)
    left_over = (weights * misfits).sum(axis=0) / spare
    left_over += np.einsum("ni,nij,nj->n", terms, held, terms)
    return terms, np.sqrt(left_over / (both[:, 0, 0] * terms[:, 0] ** 2 + 1e-40))


def _moved(dents: Dents, skin: _Skin) -> Dents:
    """Each bell shifted and resized as its fit asks, but by no more than a fit can tell."""
    shares = dents.terms_m / dents.terms_m[:, :1]
    normals = skin.normals[dents.sample]
    shift = np.clip(shares[:, 1:3] * _FOOT**2 / (2 * _POWER), -0.4, 0.4) * dents.radius_m[:, None]
    at = dents.at + np.einsum("nk,nkj->nj", shift, _axes(normals))
    at -= normals * dot(at - skin.points[dents.sample], normals)[:, None]
    growth = np.clip(shares[:, 3:5].mean(axis=1) * _FOOT**2 / (2 * _POWER), -0.25, 0.25)
    return dents._replace(at=at, radius_m=dents.radius_m * np.exp(growth))


def _apart(found: Dents, battens: Battens) -> Dents:
    """Without those that lie within a clearer one."""
    normals, kept = battens.normals[found.sample], np.zeros(len(found.at), dtype=bool)
    order = np.argsort(found.doubt, kind="stable")
    for index in order:
        apart = np.linalg.norm(found.at - found.at[index], axis=1)
        within = apart < np.maximum(found.radius_m, found.radius_m[index])
        kept[index] = not (kept & within & (normals @ normals[index] > 0)).any()
    return found.where(order[kept[order]])
