"""Hull forms and parts to add to them, as meshes in metres with the bow at +x and z up."""

import numpy as np
import trimesh
from trimesh.boolean import difference, intersection, union
from trimesh.convex import convex_hull
from trimesh.util import concatenate

import garboard
from garboard.errors import collect_warnings
from tests.hydro.resistance.hulls import loft


def opened(source, **options):
    with collect_warnings():
        return garboard.load_hull(source, **options)


def saved(mesh, path, **options):
    mesh.export(path)
    return opened(path, **options)


def roles(hull):
    return {part.role for part in hull.parts.listed if not part.lid}


def box(x, y, z):
    return trimesh.creation.box(bounds=np.array([x, y, z], float).T)


def keep(mesh, mask):
    return trimesh.Trimesh(mesh.vertices, mesh.faces[mask], process=False)


def lofted(xs, half_section):
    mesh = loft(xs, half_section)
    made = trimesh.Trimesh(mesh.vertices, mesh.triangles)
    made.update_faces(made.nondegenerate_faces())
    return made


def skiff(length=8.0, half=1.2, depth=1.1, chine=0.25, nose=2.5, sides=(1, -1)):
    """At a draught of 0.5 m: 5.95 m³, LCB 3.343 m and 21.60 m² wetted."""
    section = [(0, 0), (0, depth)] + [(s * half, z) for s in sides for z in (chine, depth)]
    stem = [(length, 0, chine), (length, 0, depth)]
    return convex_hull([(x, y, z) for x in (0, length - nose) for y, z in section] + stem)


def walled_skiff():
    inside = skiff(7.96, 1.18, 2, 0.245, 2.48).apply_translation([0.02, 0, 0.022])
    return difference([skiff(), inside])


def half_skiff():
    port = skiff(sides=[1])
    return keep(port, (port.face_normals[:, 2] < 0.9) & (port.face_normals[:, 1] > -0.99))


def punt():
    profile = [(0, 0), (3.2, 0), (4.6, 0.45), (4.6, 0.5), (0, 0.5)]
    return convex_hull([(x, y, z) for x, z in profile for y in (-0.7, 0.7)])


def _round(length, half_beam, depth, stern, keel_depth=0.0):
    """Elliptic sections. `stern` is the share of the beam that is left at the aft end."""

    def half(x):
        u = x / length
        plan = (
            1 - ((u - 0.4) / 0.6) ** 2 * 0.99 if u > 0.4 else 1 - (1 - stern) * (1 - u / 0.4) ** 2
        )
        rocker, top = 0.9 * depth * (u - 0.52) ** 2, depth * (1 + 0.25 * u**2)
        angles = np.linspace(0, np.pi / 2, 19)
        y, z = half_beam * plan * np.sin(angles), rocker + 0.6 * depth * (1 - np.cos(angles))
        if keel_depth:  # a wineglass: the garboards run down into a long keel with no crease
            foot = keel_depth * np.clip(min(u - 0.15, 0.75 - u) / 0.12, 0, 1)
            y = half_beam * plan * np.r_[np.linspace(0, 0.2, 41)[:-1], np.sin(angles[3:])]
            z = rocker + 0.6 * depth * (1 - np.sqrt(1 - (y / y[-1]) ** 2))
            z -= foot * np.exp(-((y / (0.07 * y[-1])) ** 2))
        return [*zip(y, z, strict=True), (y[-1], top)]

    return lofted(np.linspace(0, length, 51), half)


def yacht():
    return _round(9.0, 1.45, 1.3, 0.7)


def wineglass():
    return _round(9.0, 1.45, 1.3, 0.7, keel_depth=1.0)


def double_ender():
    return _round(7.0, 0.95, 0.8, 0.02)


def launch():
    def half(x):
        bow = max(0.0, (x - 5) / 5)
        keel, plan = 0.7 * bow**4, max(1 - bow**2.5, 0.01)
        return [(0, keel), (1.2 * plan, 0.4 + 0.6 * bow**2), (1.45 * plan, 1.5)]

    return lofted(np.linspace(0, 10, 41), half)


def catamaran():
    demihull = skiff(8, 0.4, 1.1, 0.2, 2.5)
    hulls = [demihull.copy().apply_translation([0, y, 0]) for y in (-1.6, 1.6)]
    return union([*hulls, box((1, 5), (-1.5, 1.5), (0.75, 1.05))])


FORMS = {f.__name__: f for f in (skiff, punt, yacht, double_ender, launch, catamaran)}


def blade(x, chord, z, y=0.0, thickness=0.1):
    """A tapered foil of diamond section, from its tip at z[0] up to z[1]."""
    points = [
        (x + along * chord * size, y + across * thickness * chord * size / 2, height)
        for height, size in zip(z, (0.7, 1), strict=True)
        for along, across in ((-0.5, 0), (0.1, 1), (0.1, -1), (0.5, 0))
    ]
    return convex_hull(points)


def part_for(hull, role, random):
    """A part of random size that overlaps this hull. A catamaran gets one on each side."""
    (_, _, bottom), (length, half_beam, top) = hull.bounds
    size, twin = random.uniform(0.8, 1.25), half_beam > 1.9
    keels, depth = ((-1.6, 1.6) if twin else (0.0,)), top - bottom
    if role == "keel":
        x, z = length * random.uniform(0.42, 0.55), (-0.14 * length * size, 0.3 * depth)
        return concatenate([blade(x, 0.11 * length * size, z, y) for y in keels])
    if role == "rudder" and random.random() < 0.5:
        z = (-0.09 * length * size, 0.45 * depth)
        return concatenate([blade(0.1 * length, 0.05 * length, z, y) for y in keels])
    if role == "rudder":
        x, z = (-0.07 * length * size, 0.003 * length), (-0.07 * length, 0.7 * depth)
        return concatenate([box(x, (y - 0.008, y + 0.008), z) for y in keels])
    if role == "rail":
        z, x = (0.55 if twin else 0.7) * depth, (0.1 * length, 0.6 * length * size)
        slab = intersection([hull, box(x, (-9, 9), (z, z + 0.006 * length))])
        return slab.apply_scale([1, 1 + 0.005 * length / half_beam, 1])
    x, head = 0.52 * length, 1.3 * length * size
    mast = box((x, x + 0.015 * length), (-0.04, 0.04), (0.75 * depth, head))
    corners = [(0.97 * length, 0, top + 0.05), (x + 0.05, 0, head - 0.3), (x - 0.4, 0.6, top + 0.3)]
    jib = convex_hull([(a, b + d, c) for a, b, c in corners for d in (-0.01, 0.01)])
    return union([mast, jib])
