"""Materials and one-patch models for the FE tests."""

import numpy as np

from garboard.fem.materials.laminate import Laminate, Ply
from garboard.fem.materials.material import Material, Strengths
from garboard.fem.shell.model import Model, Patch


def isotropic(e, nu, kind="metal", name="alloy"):
    g = e / (2 * (1 + nu))
    return Material(
        name=name, kind=kind, e1_mpa=e, e2_mpa=e, g12_mpa=g, nu12=nu, g13_mpa=g, g23_mpa=g,
        strengths=Strengths.even(270, 150, 150), yield_mpa=125,
    )  # fmt: skip


def plate(thickness, e=70_000, nu=0.3):
    return Laminate("plate", (Ply(isotropic(e, nu), thickness),))


def sandwich(skin=1.0, core=25.0):
    face = Ply(isotropic(40_000, 0.3, "ply", "skin"), skin)
    return Laminate("sandwich", (face, Ply(isotropic(130, 0.3, "core", "foam"), core), face))


def pagano(thickness, angles):
    """The graphite and epoxy of Pagano (1970), with E2 = 1000."""
    material = Material(
        name="graphite", kind="ply", e1_mpa=25e3, e2_mpa=1e3, g12_mpa=500, nu12=0.25,
        g13_mpa=500, g23_mpa=200, strengths=Strengths(1500, 1200, 50, 200, 70, 40),
    )  # fmt: skip
    return Laminate("stack", tuple(Ply(material, thickness / len(angles), a) for a in angles))


class Sheet:
    """`surface(u, v)` over the unit square. Fill `held` and `forces` (i, j, 6), then ask for it."""

    def __init__(self, surface, counts, laminate, axis=(1, 0, 0), pressure_kpa=0.0):
        u, v = np.meshgrid(*(np.linspace(0, 1, n + 1) for n in counts), indexing="ij")
        self.points = np.stack(np.broadcast_arrays(*surface(u, v)), axis=-1).astype(float)
        self.held = np.zeros((*u.shape, 6), dtype=bool)
        self.forces = np.zeros((*u.shape, 6))
        nodes = np.arange(u.size).reshape(u.shape)
        self.patch = Patch(
            member="sheet", laminate=laminate, nodes=nodes, axis=axis, pressure_kpa=pressure_kpa
        )

    def hold(self, where, freedoms):
        self.held[(*where, ["uvwxyz".index(letter) for letter in freedoms])] = True

    def model(self):
        flat = (array.reshape(-1, array.shape[-1]) for array in (self.held, self.forces))
        return Model("sheet", self.points.reshape(-1, 3), (self.patch,), *flat)

    def areas(self):
        model = self.model()
        shares = np.abs(model.elements.weights)
        return np.bincount(model.quads.ravel(), shares.ravel()).reshape(self.points.shape[:2])
