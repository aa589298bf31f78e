"""A hull: one closed mesh for speed, and its NURBS surfaces where it has them."""

from __future__ import annotations

from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from garboard.geometry import kernel
from garboard.geometry.mesh import Mesh
from garboard.geometry.parts.model import Parts
from garboard.geometry.repair.solid import close_solid
from garboard.geometry.stations import Stations, cut_stations

if TYPE_CHECKING:
    from garboard.geometry.cuts import CutTree


@dataclass(frozen=True)
class ImportRecord:
    """What was read, guessed and repaired."""

    units: str = "m"
    up: str = "+z"
    bow: str = "+x"
    repairs: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    read: tuple[str, ...] = ()
    guesses: tuple[str, ...] = ()


@dataclass(frozen=True)
class Surface:
    """A named part of the envelope. A lid closes a hole, such as an open deck, and is not skin."""

    name: str
    lid: bool = False


@dataclass(frozen=True, eq=False)
class Hull:
    """A closed hull, as `load_hull` gives it.

    In metres, x forward, y to port, z up, about the file's own origin.

    `mesh` is the closed outer envelope of both sides. Triangle i lies on
    `surfaces[surface_index[i]]`. `open_sheer` holds points (n, 3) along the edge of an open deck,
    where water enters. `brep` is the serialised NURBS faces, or None for a hull read as a mesh.
    `open_edges` (n, 2, 3) are the edges that lids and patches had to close. `parts` says what each
    piece is, and `canoe_body` is the hull without its appendages.
    """

    name: str
    mesh: Mesh
    surfaces: tuple[Surface, ...]
    surface_index: np.ndarray
    baseline_z_m: float
    perpendiculars_x_m: tuple[float, float] | None = None
    centreline_y_m: float = 0.0
    open_sheer: np.ndarray = field(default_factory=lambda: np.empty((0, 3)))
    record: ImportRecord = field(default_factory=ImportRecord)
    brep: bytes | None = field(default=None, repr=False)
    open_edges: np.ndarray = field(default_factory=lambda: np.empty((0, 2, 3)), repr=False)
    known_stations: Stations | None = field(default=None, repr=False)
    known_parts: Parts | None = field(default=None, repr=False)

    def __getstate__(self) -> dict[str, Any]:
        """Without what is cached, some of which belongs to OpenCascade."""
        return {each.name: getattr(self, each.name) for each in fields(self)}

    @classmethod
    def from_mesh(cls, mesh: Mesh, name: str = "hull") -> Hull:
        """A mesh that is already closed, outward and in the boat's axes. Nothing is checked."""
        index = np.zeros(len(mesh.triangles), dtype=np.int64)
        low, high = mesh.bounds
        centreline = float(low[1] + high[1]) / 2
        return cls(name, mesh, (Surface(name),), index, float(low[2]), centreline_y_m=centreline)

    @property
    def length_m(self) -> float:
        """The length of all that floats, with any rudder or bulb."""
        return float(np.ptp(self.mesh.bounds[:, 0]))

    @property
    def beam_m(self) -> float:
        """The overall beam."""
        return float(np.ptp(self.mesh.bounds[:, 1]))

    @property
    def depth_m(self) -> float:
        """The height from the lowest point to the highest."""
        return float(np.ptp(self.mesh.bounds[:, 2]))

    @property
    def length_hull_m(self) -> float:
        """LH: over the shell, deck, transom and bulwarks."""
        return float(np.ptp(self.parts.box_m[:, 0]))

    @property
    def beam_hull_m(self) -> float:
        """BH: over the same parts, and so without rubbing strakes."""
        return float(np.ptp(self.parts.box_m[:, 1]))

    @property
    def parts(self) -> Parts:
        """The parts, lines and foils, as found on import; or else from the mesh alone."""
        return self.known_parts or self.with_parts.parts

    @cached_property
    def with_parts(self) -> Hull:
        """The hull itself; or, if it was made from a bare mesh, that mesh divided into parts."""
        if self.known_parts is not None:
            return self
        # Only a hull that did not come through `load_hull` needs the code that finds parts.
        from garboard.geometry.parts.assemble import parts_of_mesh  # noqa: PLC0415

        mesh, is_lid, parts = parts_of_mesh(self.mesh, ~self.is_skin)
        surfaces = (Surface(self.name), Surface("lid", lid=True))
        return replace(
            self, mesh=mesh, surfaces=surfaces, surface_index=1 * is_lid, known_parts=parts
        )

    def has_role(self, *roles: str) -> np.ndarray:
        """Whether each triangle of `mesh` has one of these roles. See also `surface_of`."""
        return self.parts.with_role(roles)[self.parts.of_triangle[: len(self.mesh.triangles)]]

    def surface_of(self, *roles: str) -> np.ndarray:
        """The triangles (n, 3, 3) of the drawn skin that floats and has one of these roles."""
        hull = self.with_parts
        return hull.mesh.vertices[hull.mesh.triangles[hull.has_role(*roles) & hull.is_skin]]

    @cached_property
    def canoe_body(self) -> Hull:
        """The hull closed at the roots of its keel, rudder, rails and beams; itself if it has none.

        Its baseline is still the whole hull's.
        """
        parts = self.parts
        if parts.canoe is None:
            return self.with_parts
        return replace(
            self,
            mesh=parts.canoe.mesh,
            surfaces=tuple(Surface(part.role, part.lid) for part in parts.listed),
            surface_index=parts.canoe.part.astype(np.int64),
            brep=None,
            known_stations=None,
            known_parts=replace(parts, of_triangle=parts.canoe.part, canoe=None, foils=()),
        )

    @property
    def volume_m3(self) -> float:
        """The volume of the whole closed hull."""
        return self.mesh.volume

    @cached_property
    def is_skin(self) -> np.ndarray:
        """Whether each triangle was modelled by the designer, and is not a lid."""
        return ~np.array([surface.lid for surface in self.surfaces])[self.surface_index]

    @cached_property
    def tree(self) -> CutTree:
        """The mesh, ready for plane cuts. Lids bound the volume but add no wetted area."""
        return self.mesh.cut_tree(self.mesh.areas * self.is_skin)

    @cached_property
    def stations(self) -> Stations:
        """Sections of the NURBS, as cut on import; or else of the mesh."""
        return self.known_stations or cut_stations(self.shape, self.mesh)

    @cached_property
    def shape(self) -> Any:
        """The faces as a `TopoDS_Shape`, outward, both sides; None for a mesh. Loads OpenCascade.

        Face i, in the order of `TopExp`, is `surfaces[i]`. Lids and patches have no face.
        """
        return None if self.brep is None else kernel.from_bytes(self.brep)

    @cached_property
    def solid(self) -> Any:
        """A valid OpenCascade solid, lids included, with the mesh's volume; or else None."""
        if self.brep is None:
            return None
        return close_solid(kernel.from_bytes(self.brep), self.mesh, self.centreline_y_m)

    def scaled(self, factor: float) -> Hull:
        """The hull enlarged about the origin by this `factor`."""
        if factor == 1:
            return self
        stations, ends = self.known_stations, self.perpendiculars_x_m
        return replace(
            self,
            mesh=Mesh(self.mesh.vertices * factor, self.mesh.triangles),
            baseline_z_m=self.baseline_z_m * factor,
            perpendiculars_x_m=ends and (ends[0] * factor, ends[1] * factor),
            centreline_y_m=self.centreline_y_m * factor,
            open_sheer=self.open_sheer * factor,
            open_edges=self.open_edges * factor,
            brep=self.brep and kernel.scaled_bytes(self.brep, factor),
            known_parts=self.known_parts and self.known_parts.scaled(factor),
            known_stations=stations
            and replace(
                stations,
                x_m=stations.x_m * factor,
                weights_m=stations.weights_m * factor,
                segments=stations.segments * factor,
            ),
        )
