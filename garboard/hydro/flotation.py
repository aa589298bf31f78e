"""A loaded hull in the water: where it settles, and how it rights itself."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from garboard.core.units import SEA_WATER_KG_M3
from garboard.errors import CannotFloatError, ConvergenceError, InputError
from garboard.geometry.compartments.compartment import Compartment
from garboard.geometry.hull import Hull
from garboard.geometry.mesh import Mesh
from garboard.geometry.slices import slice_segments
from garboard.hydro.loads import Loading
from garboard.hydro.waterplane import NO_SPACES, solver, vertical

_STRIDE_DEG = 1.0


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """How a boat floats. Heel is positive to starboard, and trim by the stern.

    The water lies where `normal · p < offset_m`, in the boat's axes. The metacentric heights
    `gmt_m` and `gml_m` include free surface. The residuals are what the search left: volume as a
    share of the displacement, and the horizontal distance from B to G.
    """

    heel_deg: float
    trim_deg: float
    normal: np.ndarray
    offset_m: float
    gmt_m: float = math.nan
    gml_m: float = math.nan
    volume_residual: float = 0.0
    lever_residual_m: float = 0.0

    @property
    def capsized(self) -> bool:
        """Whether it lies beyond its beam ends."""
        return abs(self.heel_deg) > 90

    def heights_m(self, points_m: ArrayLike) -> np.ndarray:
        """The height of each point above the water."""
        return np.asarray(points_m) @ self.normal - self.offset_m

    def drafts_m(self, hull: Hull, marks_from: Equilibrium | None = None) -> tuple[float, float]:
        """The draughts aft and forward, along the boat's z on the centreline.

        With no perpendiculars, they are read at the ends of this waterline, or of `marks_from`.
        They are NaN on its beam ends or beyond.
        """
        nx, ny, nz = self.normal.tolist()
        if nz < 0.05:
            return math.nan, math.nan
        if (ends := hull.perpendiculars_x_m) is None:
            marked = marks_from or self
            x = slice_segments(hull.canoe_body.mesh, marked.normal, marked.offset_m)[0][..., 0]
            ends = (float(x.min()), float(x.max())) if x.size else (math.nan, math.nan)
        level = self.offset_m - ny * hull.centreline_y_m
        aft, fwd = ((level - nx * x) / nz - hull.baseline_z_m for x in ends)
        return aft, fwd


@dataclass(frozen=True, eq=False)
class GzCurve:
    """Righting levers: each array has one entry a heel.

    Where `converged` is False, all but the heel and residuals are NaN. The water lies where `normal
    · p < offset_m`. With fixed trim, `lever_residual_m` is the fore-and-aft distance from B to G
    that is left.
    """

    heel_deg: np.ndarray
    gz_m: np.ndarray
    trim_deg: np.ndarray
    normal: np.ndarray
    offset_m: np.ndarray
    volume_residual: np.ndarray
    lever_residual_m: np.ndarray
    converged: np.ndarray

    def heights_m(self, points_m: np.ndarray) -> np.ndarray:
        """The height of each point above the water at each heel, as (heel, point)."""
        return self.normal @ points_m.T - self.offset_m[:, None]


@lru_cache(maxsize=32)
def _packed(meshes: tuple[Mesh, ...]) -> tuple[np.ndarray, ...]:
    if not meshes:
        return NO_SPACES
    trees = [mesh.tree for mesh in meshes]
    starts = np.cumsum([(0, 0, 0), *((len(t.triangles),) * 2 + (len(t.nodes),) for t in trees)], 0)
    links = [tree.links + start for tree, start in zip(trees, starts, strict=False)]
    parts = [t.triangles for t in trees], [t.nodes for t in trees], links
    return (*map(np.concatenate, parts), starts[:-1, 2].copy())


class Flotation:
    """A hull under one load.

    `flooded` compartments, which must not overlap, lose their buoyancy.
    """

    def __init__(
        self,
        hull: Hull,
        load: Loading,
        density_kg_m3: float = SEA_WATER_KG_M3,
        flooded: Sequence[Compartment] = (),
    ) -> None:
        self.hull, self.load, self.density_kg_m3, self.flooded = hull, load, density_kg_m3, flooded
        tree = hull.tree
        self._tree, self._centre = (tree.triangles, tree.nodes, tree.links), tree.centre
        shifting = load.slack if load.free_surface == "shift" else []
        moment = load.mass_kg * (np.array(load.cog_m) - tree.centre)
        rows = [(*(r.mesh.tree.centre - tree.centre), r.permeability, 0, 0) for r in flooded]
        for liquid in shifting:
            moment -= liquid.mass_kg * (np.array(liquid.at_m) - tree.centre)
            mesh = liquid.tank.compartment.mesh
            gross = liquid.fill * mesh.volume
            ratio = liquid.mass_kg / gross / density_kg_m3
            rows.append((*(mesh.tree.centre - tree.centre), ratio, gross, 0))
        self._solid = np.append(moment, load.mass_kg) / density_kg_m3
        self._rows = np.array(rows, dtype=float).reshape(-1, 6)
        self._spaces = _packed(
            (*(r.mesh for r in flooded), *(q.tank.compartment.mesh for q in shifting))
        )
        by_moment = load.free_surface_kg_m - sum(liquid.free_surface_kg_m for liquid in shifting)
        self._rise_m = by_moment / load.mass_kg
        self._solved_upright: np.ndarray | None = None

    @property
    def buoyancy_kg(self) -> float:
        """The most that the hull can carry."""
        lost = sum(
            compartment.permeability * compartment.mesh.volume for compartment in self.flooded
        )
        return self.density_kg_m3 * (self.hull.volume_m3 - lost)

    @cached_property
    def sinks(self) -> bool:
        """Whether the load is more than the hull can carry."""
        return self.load.mass_kg >= self.buoyancy_kg * (1 - 1e-6)

    def _solve(
        self, heels_deg: np.ndarray, trim_deg: float | None = None, start: np.ndarray | None = None
    ) -> np.ndarray:
        if self.sinks:
            name = "" if self.load.name == "load" else f' in the condition "{self.load.name}"'
            raise CannotFloatError(
                f"{self.hull.name}: it cannot float {self.load.mass_kg:,.0f} kg{name}, as wholly "
                f"under water it displaces {self.buoyancy_kg:,.0f} kg. Check the masses, and the "
                "hull's units and scale."
            )
        heels = np.radians(heels_deg)
        guess = np.zeros(2) if start is None else start[solver.TRIM : solver.LEVEL + 1]
        trim = math.nan if trim_deg is None else math.radians(trim_deg)
        spaces = (*self._spaces, self._rows.copy())
        rows = solver.solve_heels(self._tree, spaces, self._solid, heels, trim, guess)
        if self._rise_m:
            rows[:, solver.GZ] -= self._rise_m * np.sin(heels)
            rows[:, solver.GMT] -= self._rise_m * np.cos(heels)
        if start is None and trim_deg is None and heels[0] == 0:
            self._solved_upright = rows[0].copy()  # most curves begin with it
        return rows

    def curve(self, heels_deg: Iterable[float], trim_deg: float | None = None) -> GzCurve:
        """The GZ curve at these heels: with free trim, or at a fixed one."""
        heels = np.fromiter(heels_deg, dtype=float)
        if not (np.abs(heels) <= 360).all() or not abs(trim_deg or 0) < 89:
            raise InputError(
                "Heels must be within 360°, and a fixed trim within 89°. Correct them."
            )
        rows = np.empty((len(heels), solver.ROW_SIZE))
        order = np.abs(heels).argsort()
        # Outwards from upright, so that each side keeps to the trim that heeling leads to.
        for side in (order[heels[order] >= 0], order[heels[order] < 0]):
            if len(side):
                rows[side] = self._solve(heels[side], trim_deg)
        found = rows[:, solver.FOUND] > 0
        rows[~found, : solver.GZ + 1] = np.nan
        normal = vertical(np.radians(heels), rows[:, solver.TRIM])
        return GzCurve(
            heel_deg=heels,
            gz_m=rows[:, solver.GZ],
            trim_deg=np.degrees(rows[:, solver.TRIM]),
            normal=normal,
            offset_m=rows[:, solver.LEVEL] + normal @ self._centre,
            volume_residual=rows[:, solver.VOLUME_ERROR],
            lever_residual_m=rows[:, solver.LEVER],
            converged=found,
        )

    def levers_near(
        self, heels_deg: np.ndarray, normals: np.ndarray, offsets_m: np.ndarray
    ) -> np.ndarray:
        """GZ with free trim, each search starting from a given plane. NaN where it fails."""
        starts = np.column_stack([np.arcsin(normals[:, 0]), offsets_m - normals @ self._centre])
        rows = [self._solve(heels_deg[i : i + 1], start=s)[0] for i, s in enumerate(starts)]
        return np.array([row[solver.GZ] if row[solver.FOUND] else math.nan for row in rows])

    @property
    def _upright_row(self) -> np.ndarray:
        return self._solve(np.zeros(1))[0] if self._solved_upright is None else self._solved_upright

    @cached_property
    def upright(self) -> Equilibrium | None:
        """The state when held upright and free to trim; None if the boat would stand on end."""
        row = self._upright_row
        return self._state(0.0, row) if row[solver.FOUND] else None

    @cached_property
    def at_rest(self) -> Equilibrium | None:
        """The stable state that the boat reaches from upright. None if it would stand on end.

        A boat with no reason to choose a side lolls to starboard.
        """
        heel, row = 0.0, self._upright_row
        low, high, near = -math.inf, math.inf, 1e-7 * self.hull.beam_m
        for turn in range(500):
            gz, gm = row[[solver.GZ, solver.GMT]].tolist()
            if not row[solver.FOUND]:
                return None
            if abs(gz) <= near and (gm > -near or high - low < 0.01 * _STRIDE_DEG):
                return self._state(heel, row)
            # A mesh is never quite symmetric, so a lever of a few microns chooses no side.
            to_port = gz > (100 * near if turn == 0 and gm < 0 else 0)
            low, high = (low, heel) if to_port else (heel, high)
            step = math.degrees(abs(gz) / gm) if gm > 0 and turn % 6 < 5 else _STRIDE_DEG
            heel += min(step, _STRIDE_DEG) * (-1 if to_port else 1)
            if not low < heel < high:
                heel = (low + high) / 2
            row = self._solve(np.array([heel]), start=row)[0]
        raise ConvergenceError(
            f"{self.hull.name}: no equilibrium was found; the last try had {heel:.2f}° of heel and "
            f"a GZ of {gz:.2g} m. Look at `garboard gz`."
        )

    def settled(self) -> Equilibrium:
        """`at_rest`, for a load that is expected to float."""
        if self.at_rest is None:
            raise InputError(
                f"{self.hull.name}: with G at x = {self.load.cog_m[0]:.4g} and z = "
                f"{self.load.cog_m[2]:.4g} m the boat would stand on end. Check the masses, and "
                "give their centres in metres, in the hull's own axes."
            )
        return self.at_rest

    def _state(self, heel_deg: float, row: np.ndarray) -> Equilibrium:
        trim, level, gz, volume, lever, gmt, gml = row[: solver.GML + 1].tolist()
        normal = vertical(math.radians(heel_deg), trim)
        return Equilibrium(
            heel_deg=heel_deg if abs(heel_deg) <= 180.001 else math.remainder(heel_deg, 360),
            trim_deg=math.degrees(trim),
            normal=normal,
            offset_m=level + float(normal @ self._centre),
            gmt_m=gmt,
            gml_m=gml,
            volume_residual=volume,
            lever_residual_m=math.hypot(gz, lever),
        )


def equilibrium(
    hull: Hull, mass_kg: float, cog_m: Sequence[float], *, density_kg_m3: float = SEA_WATER_KG_M3
) -> Equilibrium:
    """Where the hull settles, free to sink, trim and heel.

    Parameters
    ----------
    hull
        The hull.
    mass_kg, cog_m
        The boat's mass, and the x, y and z of its centre of gravity.
    density_kg_m3
        Of the water.
    """
    return Flotation(hull, Loading.point(mass_kg, cog_m), density_kg_m3).settled()
