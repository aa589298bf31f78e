"""Named bodies for a CAD program: what each is, and its shape in OpenCascade.

A `Body` is plain arrays in metres and the boat's axes, so that it is made without OpenCascade.
`write_bodies` turns them to the designer's own axes and units.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from garboard.core.libraries import scipy
from garboard.core.units import METRES_PER_UNIT
from garboard.errors import GarboardError, warn
from garboard.geometry import kernel, occ, splines
from garboard.geometry.hull import Hull
from garboard.geometry.mesh import Mesh
from garboard.geometry.repair.axes import Frame

_MOST_OVERSHOOT = 0.05  # of the longest step: a cubic that strays further has met a corner
_SEWING_M = 1e-6


class Net(NamedTuple):
    """A B-spline surface: its control `points` (u, v, 3), and its full knot vectors."""

    points: np.ndarray
    u_knots: np.ndarray
    v_knots: np.ndarray

    @classmethod
    def through(cls, grid: np.ndarray, straight_across: bool = False) -> Net:
        """The surface through a grid of points (u, v, 3): cubic, unless that would overshoot."""
        along, u_knots = _spline(grid, 3)
        across, v_knots = _spline(along.swapaxes(0, 1), 1 if straight_across else 3)
        return cls(across.swapaxes(0, 1), u_knots, v_knots)


def _spline(points: np.ndarray, degree: int) -> tuple[np.ndarray, np.ndarray]:
    steps = np.linalg.norm(np.diff(points, axis=0), axis=-1)
    at = np.r_[0, np.cumsum(steps.mean(axis=1) + 1e-3 * steps.mean() + 1e-12)]
    spline = scipy.interpolate.make_interp_spline(at, points, min(degree, len(points) - 1))
    astray = spline((at[:-1] + at[1:]) / 2) - (points[:-1] + points[1:]) / 2
    if degree > 1 and np.abs(astray).max() > _MOST_OVERSHOOT * steps.max():
        return _spline(points, 1)
    return spline.c, spline.t


@dataclass(frozen=True, eq=False)
class Body:
    """One object, with its `name` and `layer`. It is one of three things.

    A surface has a `net`. A bar has a `net` that `is_bar`: its v runs straight from corner to
    corner round the section and back to the start, and its ends are flat. Any other solid has a
    closed `mesh`, and perhaps a function that gives its `exact` OpenCascade shape, or else None.
    """

    name: str
    layer: str
    net: Net | None = None
    is_bar: bool = False
    mesh: Mesh | None = None
    exact: Callable[[], Any] | None = None

    def shape_in(self, axes: np.ndarray) -> Any:
        """The body as an OpenCascade shell or solid, moved by the matrix `axes`.

        One that cannot be made is None, with a warning, and costs no other.
        """
        try:
            return kernel.transformed(self._shape(), axes)
        except GarboardError:
            raise
        except Exception as error:  # OpenCascade's failures share no base class in Python
            warn(
                f'"{self.name}" on the layer {self.layer} is left out, as OpenCascade could not '
                f"make it ({type(error).__name__}). Write .3dm, which does without OpenCascade."
            )
            return None

    def _shape(self) -> Any:
        if self.exact and (found := self.exact()) is not None:
            return found
        if self.mesh is not None:
            return _faceted(self.mesh)
        assert self.net is not None
        if not self.is_bar:
            # STEP keeps the layer of a shell, and not of a bare face.
            return kernel.gather([splines.face(splines.surface(*self.net))], "Shell")
        points, knots, _ = self.net
        sides = (points[:, k : k + 2] for k in range(points.shape[1] - 1))
        faces = [splines.face(splines.surface(side, knots)) for side in sides]
        faces += [kernel.polygon_face(points[end, :-1]) for end in (0, -1)]
        solid = kernel.gather(kernel.sewn_shells(faces, _SEWING_M), "Solid")
        occ.BRepLib.OrientClosedSolid_s(solid)
        return solid


def _faceted(mesh: Mesh) -> Any:
    """A solid for each piece of a closed mesh. Its faces share their edges, and need no sewing."""
    solids = []
    for piece in mesh.to_manifold().simplify(10 * _SEWING_M).decompose():
        own = Mesh.from_manifold(piece)
        corners = [
            occ.BRepBuilderAPI_MakeVertex(occ.gp_Pnt(*p)).Vertex() for p in own.vertices.tolist()
        ]
        edges: dict[tuple[int, int], Any] = {}
        faces = []
        for triangle, normal in zip(own.triangles.tolist(), own.area_vectors.tolist(), strict=True):
            sides = list(zip(triangle, triangle[1:] + triangle[:1], strict=True))
            for a, b in sides:
                if (a, b) not in edges:
                    edges[a, b] = occ.BRepBuilderAPI_MakeEdge(corners[a], corners[b]).Edge()
                    edges[b, a] = edges[a, b].Reversed()
            plane = occ.gp_Pln(occ.gp_Pnt(*own.vertices[triangle[0]]), occ.gp_Dir(*normal))
            wire = kernel.gather((edges[side] for side in sides), "Wire")
            faces.append(occ.BRepBuilderAPI_MakeFace(plane, wire, False).Face())
        shell = kernel.gather(faces, "Shell")
        shell.Closed(True)
        solids.append((own.volume, shell))
    # A piece that is inside out is a hollow, such as a tank that was subtracted.
    if any(volume < 0 for volume, _ in solids) or len(solids) == 1:
        return kernel.gather((shell for _, shell in sorted(solids, key=lambda s: -s[0])), "Solid")
    return kernel.gather(kernel.gather([shell], "Solid") for _, shell in solids)


def designers_axes(hull: Hull, scale: float = 1.0) -> np.ndarray:
    """The matrix that takes the boat's axes and metres back to those of the hull's own file.

    `scale` is that by which the hull was enlarged when it was read.
    """
    record = hull.record
    return Frame(record.up, record.bow, 0, 0).rotation.T / (METRES_PER_UNIT[record.units] * scale)
