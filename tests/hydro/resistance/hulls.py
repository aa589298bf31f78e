"""Meshes lofted from formulas."""

import numpy as np
import trimesh

from garboard.geometry.mesh import Mesh
from tests import shapes


def loft(xs, half_section, y_m=0.0):
    """`half_section(x)` gives (y, z) points from the keel to the deck edge."""
    rings = []
    for x in xs:
        half = np.array(half_section(x), dtype=float)
        ring = np.vstack([half, half[::-1] * [-1, 1]])
        rings.append(np.column_stack([np.full(len(ring), x), ring[:, 0] + y_m, ring[:, 1]]))
    n = len(rings[0])
    i, j = np.meshgrid(np.arange(len(xs) - 1) * n, np.arange(n), indexing="ij")
    a, b = (i + j).ravel(), (i + (j + 1) % n).ravel()
    k = np.arange(n // 2 - 1)
    cap = np.vstack([np.c_[k, k + 1, n - 2 - k], np.c_[k, n - 2 - k, n - 1 - k]])
    sides = [np.c_[a, b, b + n], np.c_[a, b + n, a + n]]
    made = trimesh.Trimesh(
        np.vstack(rings), np.vstack([*sides, cap[:, ::-1], cap + n * (len(xs) - 1)]), process=False
    )
    return Mesh(made.vertices, made.faces)


def wigley(length=10.0, y_m=0.0):
    def half(x):
        z = np.linspace(-1, 0, 41)
        y = 0.05 * length * (1 - (2 * x / length) ** 2) * (1 - z**2)
        return [*zip(y, (z + 1) * 0.0625 * length, strict=True), (y[-1], 0.1 * length)]

    return loft(np.linspace(-length / 2, length / 2, 101), half, y_m)


def catamaran():
    """The look-alike of Romic's 15 m catamaran."""

    def half(x):
        keel = 0.64 * max(1 - x / 4.08, 0) ** 1.99 + 0.26 * max((x - 10.44) / 4.59, 0) ** 1.91
        fine = max(1 - max((x - 11.99) / 3.04, 0) ** 1.32, 0)
        wall = 0.65 * fine
        return [(0, keel), (0.5 * fine, keel + 0.05), (wall, keel + 0.195), (wall, 2.45)]

    return shapes.joined(*(loft(np.linspace(0, 15.03, 151), half, y) for y in (-2.85, 2.85)))


def fast_craft():
    """The look-alike of Chrysaidos's 23 m craft, with its chine flats."""

    def half(x):
        def u(a, b):
            return np.clip((x - a) / (b - a), 0, 1)

        keel = 0.007 + 1.083 * u(14.3, 18.659) ** 1.6
        if x > 18.659:
            keel = np.interp(x, [18.659, 20.208, 21.087], [1.09, 1.81, 2.724])
        y = 2.5 * (1 - u(11.4, 20.208) ** 2.3)
        z = max(0.871 + 0.939 * u(11.8, 20.208) ** 1.6, keel)
        return [(0, keel), (0.9496 * y, z), (y, z), (2.698 * (1 - u(10, 21.087) ** 3), 2.724)]

    return loft(np.linspace(0, 21.087, 150), half)


def canoe():
    """Half an ellipsoid, 8 by 2.4 by 0.5 m, under wall sides."""

    def half(x):
        size, angles = np.sqrt(max(1 - (x / 4) ** 2, 1e-4)), np.linspace(0, np.pi / 2, 25)
        bilge = zip(1.2 * size * np.sin(angles), 0.5 - 0.5 * size * np.cos(angles), strict=True)
        return [*bilge, (1.2 * size, 1.3)]

    return loft(-4 * np.cos(np.linspace(0, np.pi, 61)), half)


def union(*meshes):
    solids = []
    for mesh in meshes:
        welded = trimesh.Trimesh(mesh.vertices, mesh.triangles)
        welded.update_faces(welded.nondegenerate_faces())
        solids.append(Mesh(welded.vertices, welded.faces).to_manifold())
    return Mesh.from_manifold(sum(solids[1:], solids[0]))


def keelboat():
    keel = shapes.box((-0.5, 0.7), (-0.06, 0.06), (-1.0, 0.3))
    return union(canoe(), keel, shapes.box((-3.4, -3.0), (-0.02, 0.02), (-0.6, 0.45)))
