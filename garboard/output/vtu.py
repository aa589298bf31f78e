"""A field as a VTK XML unstructured grid.

meshio and VTK write these too, but take several times as long to load and to compress.
"""

import base64
import zlib
from collections.abc import Mapping

import numpy as np

from garboard.core.files import safe_name
from garboard.core.results import Field

_CELL_TYPES = {2: 3, 3: 5, 4: 9}  # VTK's numbers for a line, a triangle and a quadrilateral
_TYPE_NAMES = {"<f8": "Float64", "<i8": "Int64", "u1": "UInt8"}


def vtu_text(field: Field) -> str:
    """The content of the field's .vtu file."""
    count, corners = field.cells.shape
    cells = (
        _array("connectivity", np.ravel(field.cells), "<i8")
        + _array("offsets", corners * np.arange(1, count + 1), "<i8")
        + _array("types", np.full(count, _CELL_TYPES[corners]), "u1")
    )
    return (
        '<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid" version="1.0" '
        'byte_order="LittleEndian" header_type="UInt64" compressor="vtkZLibDataCompressor">\n'
        "<UnstructuredGrid>"
        f'<Piece NumberOfPoints="{len(field.points_m)}" NumberOfCells="{count}">\n'
        f"<Points>\n{_array('Points', field.points_m)}</Points>\n<Cells>\n{cells}</Cells>\n"
        f"{_data('PointData', field.point_data)}{_data('CellData', field.cell_data)}"
        "</Piece></UnstructuredGrid>\n</VTKFile>\n"
    )


def _data(tag: str, arrays: Mapping[str, np.ndarray]) -> str:
    named = {safe_name(name): values for name, values in arrays.items()}
    return f"<{tag}>\n{''.join(_array(*each) for each in named.items())}</{tag}>\n" * bool(named)


def _array(name: str, values: np.ndarray, kind: str = "<f8") -> str:
    """One compressed block, after its header: the count of blocks, and three sizes in bytes."""
    values = np.asarray(values, dtype=kind)
    packed = zlib.compress(values.tobytes(), level=1)
    header = np.array([1, values.nbytes, values.nbytes, len(packed)], "<u8").tobytes()
    components = f' NumberOfComponents="{values.shape[1]}"' if values.ndim > 1 else ""
    return (
        f'<DataArray type="{_TYPE_NAMES[kind]}" Name="{name}"{components} format="binary">'
        f"{(base64.b64encode(header) + base64.b64encode(packed)).decode()}</DataArray>\n"
    )
