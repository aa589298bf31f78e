"""NURBS hulls with known faults."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import cadquery as cq
import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepBuilderAPI import BRepBuilderAPI_Copy, BRepBuilderAPI_NurbsConvert
from OCP.Geom import Geom_BSplineSurface
from OCP.gp import gp_Pnt
from OCP.TopLoc import TopLoc_Location

from garboard.geometry import kernel


def cosine(r, radius):
    return np.cos(np.pi / 2 * np.minimum(r / radius, 1)) ** 2


def bell(r, radius):
    return np.exp(-2 * (r / radius) ** 2)


def wide_bell(r, radius):
    return np.exp(-((r / radius) ** 2))


def narrow_bell(r, radius):
    """Spent, like the cosine, at its radius."""
    return np.exp(-4 * (r / radius) ** 2)


class Dent(NamedTuple):
    at: np.ndarray
    normal: np.ndarray
    height_m: float = -0.003
    across_m: float = 0.4
    profile: Callable = cosine

    def moves(self, points):
        shares = self.profile(np.linalg.norm(points - self.at, axis=-1), self.across_m / 2)
        return np.where(shares > 1e-6, shares, 0)[..., None] * self.height_m * self.normal


def dented(hull, at, normal, *shape):
    return pressed(hull, [Dent(np.array(at), np.array(normal), *shape)])


def pressed(hull, dents):
    """The hull with its control net refined near each dent, and pushed along the normal there."""
    nurbs = BRepBuilderAPI_NurbsConvert(hull.shape, True).Shape()
    shape = cq.Shape.cast(BRepBuilderAPI_Copy(nurbs, True, False).Shape())
    for face in shape.Faces():
        surface = BRep_Tool.Surface_s(face.wrapped, location := TopLoc_Location())
        surface = getattr(surface, "BasisSurface", lambda s=surface: s)()
        if isinstance(surface, Geom_BSplineSurface) and _refine(surface, dents):
            assert location.IsIdentity()
            _push(surface, dents)
    return replace(hull, brep=kernel.to_bytes(shape.wrapped))


def _refine(surface, dents):
    u, v = (np.linspace(*ends, 61) for ends in np.reshape(surface.Bounds(), (2, 2)))
    grid = np.array([[surface.Value(a, b).Coord() for b in v] for a in u])
    knots_per_m = np.zeros(grid.shape[:2])
    for dent in dents:
        near = np.linalg.norm(grid - dent.at, axis=2) < 1.6 * dent.across_m
        knots_per_m = np.maximum(knots_per_m, near * 14 / dent.across_m)
    if not knots_per_m.any():
        return False
    surface.IncreaseDegree(max(surface.UDegree(), 3), max(surface.VDegree(), 3))
    for axis, (steps, insert) in enumerate([(u, surface.InsertUKnot), (v, surface.InsertVKnot)]):
        wanted = np.maximum(np.delete(knots_per_m, 0, axis), np.delete(knots_per_m, -1, axis))
        counts = (np.linalg.norm(np.diff(grid, axis=axis), axis=2) * wanted).max(axis=1 - axis)
        cells = np.r_[0, np.cumsum(counts + 1e-12)]
        for knot in np.interp(np.arange(0.5, cells[-1], 1), cells, steps):
            insert(knot, 1, 1e-7, False)
    return True


def _push(surface, dents):
    rows, columns = (range(1, count + 1) for count in (surface.NbUPoles(), surface.NbVPoles()))
    poles = np.array([[surface.Pole(i, j).Coord() for j in columns] for i in rows])
    moves = sum(dent.moves(poles) for dent in dents)
    for i, j in np.argwhere(moves.any(axis=2)).tolist():
        surface.SetPole(i + 1, j + 1, gp_Pnt(*(poles[i, j] + moves[i, j])))
