"""NURBS hulls with known faults."""

from dataclasses import replace

import cadquery as cq
import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepBuilderAPI import BRepBuilderAPI_Copy, BRepBuilderAPI_NurbsConvert
from OCP.Geom import Geom_BSplineSurface
from OCP.gp import gp_Vec
from OCP.TopLoc import TopLoc_Location

from garboard.geometry import kernel


def cosine(r, radius):
    return np.cos(np.pi / 2 * np.minimum(r / radius, 1)) ** 2


def bell(r, radius):
    return np.exp(-2 * (r / radius) ** 2)


def wide_bell(r, radius):
    return np.exp(-((r / radius) ** 2))


def dented(hull, at, normal, height_m=-0.003, across_m=0.4, profile=cosine):
    """The hull with its control net refined near `at`, and pushed along the normal there."""
    nurbs = BRepBuilderAPI_NurbsConvert(hull.shape, True).Shape()
    shape = cq.Shape.cast(BRepBuilderAPI_Copy(nurbs, True, False).Shape())
    for face in shape.Faces():
        surface = BRep_Tool.Surface_s(face.wrapped, location := TopLoc_Location())
        surface = getattr(surface, "BasisSurface", lambda s=surface: s)()
        if isinstance(surface, Geom_BSplineSurface):
            assert location.IsIdentity()
            _refine(surface, at, across_m)
            _push(surface, np.array(at), np.array(normal), height_m, across_m / 2, profile)
    return replace(hull, brep=kernel.to_bytes(shape.wrapped))


def _refine(surface, at, across_m):
    u, v = (np.linspace(*ends, 61) for ends in np.reshape(surface.Bounds(), (2, 2)))
    grid = np.array([[surface.Value(a, b).Coord() for b in v] for a in u])
    near = np.linalg.norm(grid - at, axis=2) < 1.6 * across_m
    if near.any():
        surface.IncreaseDegree(max(surface.UDegree(), 3), max(surface.VDegree(), 3))
    for axis, (steps, insert) in enumerate([(u, surface.InsertUKnot), (v, surface.InsertVKnot)]):
        touched = np.delete(near, 0, axis) | np.delete(near, -1, axis)
        lengths = (np.linalg.norm(np.diff(grid, axis=axis), axis=2) * touched).max(axis=1 - axis)
        cells = np.r_[0, np.cumsum(lengths + 1e-12)] / (across_m / 14)
        for knot in np.interp(np.arange(0.5, cells[-1], 1), cells, steps):
            insert(knot, 1, 1e-7, False)


def _push(surface, at, normal, height_m, radius_m, profile):
    for i in range(1, surface.NbUPoles() + 1):
        for j in range(1, surface.NbVPoles() + 1):
            pole = surface.Pole(i, j)
            share = profile(np.linalg.norm(pole.Coord() - at), radius_m)
            if share > 1e-6:
                surface.SetPole(i, j, pole.Translated(gp_Vec(*(share * height_m * normal))))
