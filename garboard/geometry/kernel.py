"""Small OpenCascade chores. Importing this module does not load OpenCascade."""

import io
import struct
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from garboard.geometry import occ

SEWING = 1e-4  # of the length: the edges of two faces that lie so near are one
_SCALE_MARK = b"scale:"


def to_bytes(shape: Any) -> bytes:
    """A shape in OpenCascade's binary form, without any triangles."""
    stream = io.BytesIO()
    version = occ.BinTools_FormatVersion.BinTools_FormatVersion_VERSION_3
    occ.BinTools.Write_s(shape, stream, False, False, version)
    return stream.getvalue()


def scaled_bytes(data: bytes, factor: float) -> bytes:
    """A stored shape, marked to be enlarged when read. This does not load OpenCascade."""
    return _SCALE_MARK + struct.pack("<d", factor) + data


def from_bytes(data: bytes) -> Any:
    """The shape that `to_bytes` or `scaled_bytes` stored."""
    if data.startswith(_SCALE_MARK):
        (factor,) = struct.unpack_from("<d", data, len(_SCALE_MARK))
        return transformed(from_bytes(data[len(_SCALE_MARK) + 8 :]), factor * np.eye(3))
    shape = occ.TopoDS_Shape()
    occ.BinTools.Read_s(shape, io.BytesIO(data))
    return shape


def explore(shape: Any, kind: str) -> list[Any]:
    """Each distinct "Solid", "Shell", "Face", "Wire", "Edge" or "Vertex" of a shape."""
    found = occ.TopTools_IndexedMapOfShape()
    occ.TopExp.MapShapes_s(shape, getattr(occ, f"TopAbs_{kind.upper()}"), found)
    return [getattr(occ.TopoDS, kind)(found.FindKey(index + 1)) for index in range(found.Extent())]


def members(shape: Any) -> list[Any]:
    """The shapes directly within a compound or shell."""
    iterator, found = occ.TopoDS_Iterator(shape), []
    while iterator.More():
        found.append(iterator.Value())
        iterator.Next()
    return found


def untrimmed(surface: Any) -> Any:
    """The surface under any rectangular trim."""
    trimmed = isinstance(surface, occ.Geom_RectangularTrimmedSurface)
    return surface.BasisSurface() if trimmed else surface


def bspline_of(face: Any) -> Any:
    """The B-spline surface under a face; None for any other kind."""
    surface = untrimmed(occ.BRep_Tool.Surface_s(face))
    return surface if isinstance(surface, occ.Geom_BSplineSurface) else None


def poles_of(surface: Any) -> np.ndarray:
    """The control net of a B-spline surface, as (u, v, 3)."""
    rows, columns = range(1, surface.NbUPoles() + 1), range(1, surface.NbVPoles() + 1)
    return np.array([[surface.Pole(row, column).Coord() for column in columns] for row in rows])


def gather(shapes: Iterable[Any], kind: str = "Compound") -> Any:
    """A "Compound", "Shell" or "Solid" of these shapes, in order."""
    builder, whole = occ.BRep_Builder(), getattr(occ, f"TopoDS_{kind}")()
    getattr(builder, f"Make{kind}")(whole)
    for shape in shapes:
        builder.Add(whole, shape)
    return whole


def transformed(shape: Any, matrix: np.ndarray, shift: Any = (0, 0, 0)) -> Any:
    """A copy that is turned, mirrored or evenly scaled by a 3 × 3 matrix, and then shifted."""
    move = occ.gp_Trsf()
    move.SetValues(*np.c_[matrix, shift].ravel().tolist())
    return occ.BRepBuilderAPI_Transform(shape, move, True).Shape()


def box_of(shape: Any, tight: bool = False) -> np.ndarray:
    """A shape's bounding box, (2, 3).

    Unless `tight`, it covers the control points, and is large.
    """
    box = occ.Bnd_Box()
    if tight:
        occ.BRepBndLib.AddOptimal_s(shape, box, False, False)
    else:
        occ.BRepBndLib.Add_s(shape, box, False)
    if box.IsVoid() or box.IsOpen():
        return np.full((2, 3), np.nan)
    box.SetGap(0)
    return np.array([box.CornerMin().Coord(), box.CornerMax().Coord()])


def volume_properties(shape: Any, precision: float) -> Any:
    """A solid's `GProp_GProps`, whose `Mass` is its volume, to this relative `precision`."""
    occ.BRepGProp.VolumeProperties_s(shape, found := occ.GProp_GProps(), precision)
    return found


def polygon_face(corners: ArrayLike) -> Any:
    """The flat face within these corners (n, 3)."""
    outline = occ.BRepBuilderAPI_MakePolygon()
    for corner in np.asarray(corners, dtype=float).tolist():
        outline.Add(occ.gp_Pnt(*corner))
    outline.Close()
    return occ.BRepBuilderAPI_MakeFace(outline.Wire(), True).Face()


def sewn_shells(faces: Iterable[Any], tolerance: float) -> list[Any]:
    """The shells that these faces make, once edges within `tolerance` are joined."""
    sewing = occ.BRepBuilderAPI_Sewing(tolerance)
    for face in faces:
        sewing.Add(face)
    sewing.Perform()
    return explore(sewing.SewedShape(), "Shell")


def sew(faces: list[Any], tolerance: float, branching: bool = False) -> list[Any]:
    """The same faces, facing as before, with shared edges. One that sewing loses stays loose."""
    if len(explore(gather(faces), "Edge")) > 600 + 12 * len(faces):
        return faces  # polyline trims take minutes to sew, and their mesh is stitched anyway
    sewing = occ.BRepBuilderAPI_Sewing(tolerance, True, True, True, branching)
    for face in faces:
        sewing.Add(face)
    try:
        sewing.Perform()
    except Exception:  # OpenCascade's failures share no base class in Python
        return faces
    sewn = []
    for face in faces:
        new = sewing.Modified(face)
        found = [] if new.IsNull() else explore(new, "Face")
        sewn.append(found[0] if len(found) == 1 else face)
        sewn[-1].Orientation(face.Orientation())
    return sewn
