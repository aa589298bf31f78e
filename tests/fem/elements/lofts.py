"""Closed hulls lofted through sections, for layout and FE tests."""

import manifold3d
import numpy as np

from garboard.geometry.hull import Hull, Surface
from garboard.geometry.mesh import Mesh
from tests import shapes


def loft(half_section, stations):
    """`half_section(x)` gives points (y, z) from the keel to the deck's centre, both on y = 0."""
    rings = []
    for x in stations:
        half = np.array(half_section(x), dtype=float)
        ring = np.vstack([half, half[-2:0:-1] * (-1, 1)])
        rings.append(np.insert(ring, 0, x, axis=1))
    count = len(rings[0])
    index = np.arange(len(rings) * count).reshape(-1, count)
    a, b = index[:-1], np.roll(index, -1, axis=1)[:-1]
    port = np.arange(count) < count // 2
    c, d = b + count, a + count
    first = np.where(port[:, None], np.dstack([a, b, c]), np.dstack([a, b, d]))
    second = np.where(port[:, None], np.dstack([a, c, d]), np.dstack([b, c, d]))
    caps = [np.array(manifold3d.triangulate([rings[end][:, 1:]])) for end in (0, -1)]
    triangles = [
        first.reshape(-1, 3),
        second.reshape(-1, 3),
        caps[0][:, ::-1],
        caps[1] + index[-1, 0],
    ]
    return Mesh(np.vstack(rings), np.vstack(triangles))


def union(*meshes):
    solid = meshes[0].to_manifold()
    for mesh in meshes[1:]:
        solid += mesh.to_manifold()
    return Mesh.from_manifold(solid)


def open_topped(mesh):
    lid = mesh.area_vectors[:, 2] > 0.9 * mesh.areas
    surfaces = (Surface("hull"), Surface("deck", lid=True))
    return Hull("open", mesh, surfaces, lid.astype(np.int64), float(mesh.bounds[0, 2]))


def planing(rails=True, stations=41):
    """10 m long, with chine flats, spray rails and a bow that narrows to the stem."""

    def section(x):
        bow = max(0.0, (x - 5) / 5)
        keel = 1.45 * bow**4
        chine = np.array([1.25 * max(1 - bow**2.2, 0.004), max(0.45 + 0.6 * bow**2, keel + 0.01)])
        flat = 0.08 * chine[0]
        bottom = [(0, keel)]
        for share in (0.35, 0.7) if rails else ():
            foot, top = (
                np.array([0, keel]) + s * (chine - (0, keel)) for s in (share, share + 0.04)
            )
            bottom += [foot, (top[0], foot[1]), top]
        sheer = 1.55 * max(1 - bow**3, 0.005)
        return [*bottom, chine, (chine[0] + flat, chine[1]), (sheer, 1.5), (0, 1.5 + 0.04 * sheer)]

    return loft(section, np.linspace(0, 10, stations))


def round_bilge(radius=1.2, length=8.0, facets=48):
    """Half a cylinder under upright sides."""
    angles = np.linspace(0, np.pi / 2, facets + 1)
    bilge = np.column_stack([radius * np.sin(angles), radius * (1 - np.cos(angles))])
    half = [*bilge, (radius, radius + 0.5), (0, radius + 0.5)]
    return loft(lambda x: half, np.linspace(0, length, 9))


def with_fins(mesh):
    keel = shapes.box((3.2, 4.7), (-0.08, 0.08), (-1.2, 0.2))
    bulb = shapes.box((2.9, 5.0), (-0.2, 0.2), (-1.4, -1.1))
    return union(mesh, keel, bulb, shapes.box((0.3, 0.7), (-0.03, 0.03), (-0.9, 0.1)))


def catamaran():
    return union(shapes.twin(), shapes.box((1.25, 7.4), (-2, 2), (1.0, 1.5)))


def raked(mesh, degrees):
    shift = mesh.vertices[:, 2:] * (np.tan(np.radians(degrees)), 0, 0)
    return Mesh(mesh.vertices + shift, mesh.triangles)
