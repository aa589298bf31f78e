"""OpenCascade's own format, which states no unit."""

import io
from pathlib import Path
from typing import Any

from garboard.geometry import kernel, occ
from garboard.geometry.model import CadModel, CadObject
from garboard.geometry.read.damaged import cut_short


def read_brep(path: Path) -> CadModel:
    """The shape in a BREP file, text or binary."""
    return CadModel([CadObject(shape=brep_shape(path.read_bytes()))])


def brep_shape(content: bytes) -> Any:
    """The shape that these bytes of BREP hold."""
    shape = occ.TopoDS_Shape()
    binary = b"Open CASCADE Topology" in content[:200]
    # The text reader never returns from a file that lacks its last line.
    last = content[-100:].split()[-2:]
    if not binary and not (b"TShapes" in content and last[0][:1] in b"+-ie" and last[-1].isdigit()):
        raise cut_short("BREP")
    try:
        if binary:
            shape = kernel.from_bytes(content)
        else:
            occ.BRepTools.Read_s(shape, io.BytesIO(content), occ.BRep_Builder())
    except Exception as error:  # OpenCascade's failures share no base class in Python
        raise cut_short("BREP") from error
    if shape.IsNull():
        raise cut_short("BREP")
    return shape
