"""A slow solver that shares no code with Garboard's: rotate, clip by a boolean, and bisect."""

import numpy as np
import trimesh
from scipy.optimize import brentq
from scipy.spatial.transform import Rotation


def _below(solid, level):
    mesh = solid.trim_by_plane((0, 0, -1), -level).to_mesh64()
    return trimesh.Trimesh(mesh.vert_properties, mesh.tri_verts, process=False)


def _level(solids, volume):
    """`solids` are (weight, manifold)."""
    box = solids[0][1].bounding_box()

    def excess(level):
        return sum(w * s.trim_by_plane((0, 0, -1), -level).volume() for w, s in solids) - volume

    return brentq(excess, box[2], box[5], xtol=1e-9)


def _moment(solids, level):
    parts = [(weight, _below(solid, level)) for weight, solid in solids]
    return sum(w * part.volume * part.center_mass for w, part in parts if len(part.faces))


def gz(mesh, mass_kg, cog_m, heel_deg, flooded=(), liquids=()):
    """`flooded` is (permeability, mesh); `liquids` is (density, volume, mesh), beside the mass."""
    total = mass_kg + sum(density * volume for density, volume, _ in liquids)

    def g_from_b(trim_deg):
        turn = Rotation.from_euler("xy", [heel_deg, -trim_deg], degrees=True).as_matrix()

        def turned(each):
            return each.to_manifold().transform(np.c_[turn, np.zeros(3)])

        solids = [
            (1, turned(mesh)),
            *((-share, turned(compartment)) for share, compartment in flooded),
        ]
        moment = mass_kg * turn @ cog_m
        for density, volume, tank in liquids:
            held = [(1, turned(tank))]
            moment = moment + density * _moment(held, _level(held, volume))
        return (moment - 1025 * _moment(solids, _level(solids, total / 1025))) / total

    return g_from_b(brentq(lambda trim: g_from_b(trim)[0], -14, 14, xtol=1e-5))[1]
