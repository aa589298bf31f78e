"""A chine inside one NURBS surface becomes an edge: meshes and sections step over it otherwise."""

from typing import Any

import numpy as np

from garboard.geometry import kernel, occ

_KINK_DEG = 5.0
_MOST_PIECES = 200  # a surface with more is facets, and no worse left whole


def split_at_kinks(shape: Any) -> Any:
    """The shape, with each face that folds sharply within itself divided along the fold."""
    changes = occ.ShapeBuild_ReShape()
    kinked = [face for face in kernel.explore(shape, "Face") if _is_kinked(face)]
    for face in kinked:
        divide = occ.ShapeUpgrade_ShapeDivideContinuity(face)
        divide.SetContext(changes)
        divide.SetSurfaceCriterion(occ.GeomAbs_C1)
        divide.SetBoundaryCriterion(occ.GeomAbs_C0)
        divide.SetPCurveCriterion(occ.GeomAbs_C0)
        divide.Perform(False)
    return changes.Apply(shape) if kinked else shape


def _is_kinked(face: Any) -> bool:
    surface = kernel.bspline_of(face)
    if surface is None or surface.Continuity() != occ.GeomAbs_C0:
        return False
    net = kernel.poles_of(surface)
    u = _joints(list(surface.UMultiplicities()), surface.UDegree(), net.shape[0])
    v = _joints(list(surface.VMultiplicities()), surface.VDegree(), net.shape[1])
    few = (len(u) + 1) * (len(v) + 1) <= _MOST_PIECES
    return few and (_turns(net, u) or _turns(net.swapaxes(0, 1), v))


def _joints(multiplicities: list[int], degree: int, poles: int) -> np.ndarray:
    """The rows of poles that the surface runs through, and at which it may turn sharply."""
    before = np.cumsum(multiplicities)[:-2] - 1
    rows = before[np.array(multiplicities[1:-1]) >= degree]
    return rows[(rows > 0) & (rows < poles - 1)]


def _turns(net: np.ndarray, rows: np.ndarray) -> bool:
    into, out = net[rows] - net[rows - 1], net[rows + 1] - net[rows]
    angles = np.arctan2(np.linalg.norm(np.cross(into, out), axis=2), (into * out).sum(axis=2))
    real = np.minimum(*np.linalg.norm([into, out], axis=3)) > 1e-6 * np.ptp(net, axis=(0, 1)).max()
    return bool((real & (angles > np.radians(_KINK_DEG))).any())
