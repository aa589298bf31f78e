"""Takes the plates on the hull and their thickness, and gives how far each is cut back at a joint.

Two plates with square edges cannot both run to the line of a chine: their thicknesses would overlap
on the inside of the corner. Each is cut back by r tan(θ / 2), where the skin turns through θ and
reaches r from the drawn surface towards that side. They then touch corner to corner, along one
line. For a mitre, r is taken to the middle of the thickness.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from garboard.core.libraries import scipy
from garboard.geometry.arrays import dot, unit, vertex_area_vectors
from garboard.geometry.plates.flatten import Membrane
from garboard.geometry.plates.spec import Joint
from garboard.geometry.repair.triangle_set import OPEN, TriangleSet, following

_SHARPEST_RAD = np.radians(165)  # a finer stem is taken as this: its plates would never meet
_STRAIGHT_ON = 0.99  # cosine: two steps that turn less have no sure point of crossing
_SHORTEST_STEP_M = 5e-5  # the direction of a shorter step is mostly rounding
_LONGEST_POINT = 3.0  # times the setback: a sharp point that would grow more is cut off
_MOST_CORRECTION = 0.1  # radians: more is a fold near the edge, and not the plate's curvature
_LEAST_AREA_M2, _SLIVERS_DEEP = 1e-7, 4  # the normal of less is rounding; how many lie in a row
_MOST_BEND = 0.1  # curvature times thickness: more is a flaw of the mesh, or beyond any roller
_NEAR_M = 0.1  # a hull's curvature changes little within this
_DAMPING = 1e-4  # a curvature that a vertex's neighbours do not show is taken as none


class Border(NamedTuple):
    """One closed border of a plate, with a row for each step round it.

    `tails` are the vertices of the skin that the steps leave, and `beyond` is the plate across
    each, or -1. The rest are given at both ends of a step: the plate's own `normals`; the angle
    through which the skin turns, positive at a chine; the `setbacks_m`; and how far outside the
    middle of the plate's thickness the two plates touch.
    """

    tails: np.ndarray
    beyond: np.ndarray
    normals: np.ndarray
    angles_rad: np.ndarray
    setbacks_m: np.ndarray
    touch_m: np.ndarray


class Joints:
    """Where the plates of a skin meet. `skin.face` numbers each triangle's plate."""

    def __init__(
        self, skin: TriangleSet, thickness_m: np.ndarray, share_inside: np.ndarray, joint: Joint
    ) -> None:
        """Each plate has a `thickness_m`, with a `share_inside` the surface that was drawn."""
        self.thickness_m, self.middle_m = thickness_m, (0.5 - share_inside) * thickness_m
        self._skin, self._share_inside, self._joint = skin, share_inside, joint
        self._mate = np.maximum(skin.mates, OPEN)  # where three plates meet, none is cut back
        self._own = np.repeat(skin.face, 3)
        self._beyond = np.where(self._mate < 0, -1, self._own[self._mate])
        # With the plates taken apart, a vertex on a chine has a normal on each of them.
        keys, corner = np.unique(self._own * len(skin.vertices) + skin.tails, return_inverse=True)
        apart = Membrane(skin.vertices[keys % len(skin.vertices)], corner.reshape(-1, 3))
        self._point = corner
        self._normals, self._bends = _true_shape(
            apart, np.unique(corner[self._own != self._beyond])
        )

    def borders(self, plate: int) -> list[Border]:
        """The closed borders of the plate of this number, anticlockwise from outside."""
        half_edges = np.flatnonzero((self._own == plate) & (self._beyond != plate))
        leaving: dict[int, list[tuple[int, int]]] = {}
        for step, (tail, head) in zip(
            half_edges.tolist(), self._skin.ends(half_edges).tolist(), strict=True
        ):
            leaving.setdefault(tail, []).append((step, head))
        rings = []
        for start in leaving:
            at, ring = start, []
            while leaving.get(at):
                step, at = leaving[at].pop()
                ring.append(step)
            rings.append(ring)
        return [self._border(plate, np.array(ring)) for ring in rings if len(ring) > 2]

    def _border(self, plate: int, steps: np.ndarray) -> Border:
        mates, beyond = self._mate[steps], self._beyond[steps]
        joined = (beyond >= 0)[:, None]
        points = self._point[
            np.array([np.c_[steps, following(steps)], np.c_[following(mates), mates]])
        ]
        own, other = normals = self._normals[points]
        tails, heads = self._skin.ends(steps).T
        along = unit(self._skin.vertices[heads] - self._skin.vertices[tails])[:, None]
        angles = np.arctan2(dot(np.cross(own, other), along), dot(own, other))
        angles = (angles * joined).clip(-_SHARPEST_RAD, _SHARPEST_RAD)
        # Plates of unlike thickness meet where the thinner one would meet its like.
        thinner = np.minimum(self.thickness_m[plate], self.thickness_m[beyond])[:, None]
        inside = self._share_inside[plate]
        if self._joint == "mitre":
            outward, clear = (0.5 - inside) * thinner + 0 * angles, 0.0
        else:
            share = np.where(angles > 0, -inside, 1 - inside)
            outward = share * thinner
            # Past a right angle, the far corner of the thicker plate would stand in the way.
            lean = np.tan((np.abs(angles) - np.pi / 2).clip(0))
            clear = np.abs(share) * (self.thickness_m[plate] - thinner) * lean
        setbacks = -outward * np.tan(angles / 2)
        # A plate that curves towards the joint has fallen away by κ s² / 2 within a setback s.
        across = np.cross(along, normals)
        curvatures = np.einsum("...i,...ij,...j", across, self._bends[points], across)
        most = _MOST_BEND / (np.maximum(thinner, np.abs(setbacks)) + 1e-9)
        curvature, beside = curvatures.clip(-most, most)
        fallen = (beside - curvature * np.cos(angles)) * setbacks / 2
        setbacks = setbacks - fallen * outward / (1 + np.cos(angles)).clip(0.5) + clear
        setbacks *= (1 + curvature * self.middle_m[plate]) / (1 + curvature * outward)
        touch = (outward - self.middle_m[plate]) * joined
        return Border(tails, beyond, own, angles, setbacks, touch)


def _true_shape(surface: Membrane, on_border: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The normal at each point; and at those `on_border` the curvature tensor, convex positive.

    All the triangles at a border lie to one side of it, so their normal is that of a place half a
    facet in. A quadric through the three nearest rings of points gives that of the edge itself.
    Two rings are too few, as the points of a mesh may lie a little off its surface.
    """
    count = len(surface.points)
    pairs = np.repeat(surface.triangles, 3), np.tile(surface.triangles, 3).ravel()
    joined = scipy.sparse.csr_matrix((np.ones(len(pairs[0])), pairs), (count, count))
    normals = vertex_area_vectors(surface.points, surface.triangles)
    for _ in range(_SLIVERS_DEEP):  # a point that only slivers reach takes its neighbours' normal
        unsure = np.linalg.norm(normals, axis=1) < _LEAST_AREA_M2
        normals[unsure] = joined[unsure].sign() @ normals
    normals, bends = unit(normals), np.zeros((count, 3, 3))
    if not len(on_border):
        return normals, bends
    near = joined[on_border] @ joined @ joined
    row, starts = np.repeat(np.arange(len(on_border)), np.diff(near.indptr)), near.indptr[:-1]

    steps = surface.points[near.indices] - surface.points[on_border][row]
    # A fan of long facets reaches places where the curvature is another, so far points count less.
    weights = 1 / (dot(steps, steps) + _NEAR_M**2)
    weights = (weights / np.add.reduceat(weights, starts)[row])[:, None, None]

    def mean(left: np.ndarray, right: np.ndarray) -> np.ndarray:
        return np.add.reduceat(weights * left[:, :, None] * right[:, None], starts)

    own = normals[on_border]
    first = unit(np.cross(own, np.eye(3)[np.abs(own).argmin(axis=1)]))
    axes = np.stack([first, np.cross(own, first)], axis=1)
    plan = np.einsum("nij,nj->ni", axes[row], steps)
    # Facets may be a hundred times as long as wide, so each direction is scaled to its own spread.
    spread, ways = np.linalg.eigh(mean(plan, plan))
    axes = (ways / np.sqrt(spread.clip(1e-12))[:, None]).swapaxes(1, 2) @ axes
    u, v = np.einsum("nij,nj->in", axes[row], steps)
    terms = np.c_[u, v, u * u, u * v, v * v]
    stiffness = mean(terms, terms) + np.diag([1e-9, 1e-9, *[_DAMPING] * 3])
    fit = np.linalg.solve(stiffness, mean(terms, dot(steps, own[row])[:, None]))
    slope = (fit[:, :2] * axes).sum(axis=1)
    bend = np.maximum.reduceat(np.linalg.norm(normals[near.indices] - own[row], axis=1), starts)
    share = np.minimum(bend, _MOST_CORRECTION) / (np.linalg.norm(slope, axis=1) + 1e-12)
    share = share.clip(max=1)[:, None]
    normals[on_border] = unit(own - slope * share)
    hessian = (share * fit[:, [2, 3, 3, 4], 0] * (2, 1, 1, 2)).reshape(-1, 2, 2)
    bends[on_border] = -axes.swapaxes(1, 2) @ hessian @ axes
    return normals, bends


def cut_back(ring: np.ndarray, setbacks_m: np.ndarray) -> np.ndarray:
    """(n, 2): where each step of a flat ring starts and ends, once it is moved in by its setbacks.

    Points are complex. A step that is used up, as in a tail narrower than its setbacks, is NaN.
    """
    ends = np.c_[ring, np.roll(ring, -1)]
    steps = ends[:, 1] - ends[:, 0]
    ways = np.exp(1j * np.angle(steps))
    lines = ends + 1j * ways[:, None] * setbacks_m
    result, longest_m = np.full(ends.shape, np.nan + 0j), _LONGEST_POINT * np.abs(setbacks_m).max()
    kept = np.flatnonzero(np.abs(steps) > _SHORTEST_STEP_M)
    while len(kept) > 2:
        after = np.roll(kept, -1)
        way, onward, gap = ways[kept], ways[after], lines[after, 0] - lines[kept, 1]
        turn = onward / way
        straight = (turn.real > _STRAIGHT_ON) | (np.abs(turn.imag) < 1e-9)
        sine = np.where(straight, 1, turn.imag)
        most = longest_m + np.abs(ends[after, 0] - ends[kept, 1])
        run_on = np.minimum((onward * gap.conj()).imag / sine, most) * way
        run_back = np.minimum((gap * way.conj()).imag / sine, most) * onward
        heads = lines[kept, 1] + np.where(straight, gap / 2, run_on)
        tails = lines[after, 0] - np.where(straight, gap / 2, run_back)
        tails = np.roll(np.where(np.abs(tails - heads) < 1e-9, heads, tails), 1)
        forward = ((heads - tails) / way).real > 0
        if forward.all():
            result[kept] = np.c_[tails, heads]
            break
        kept = kept[forward]
    return result
