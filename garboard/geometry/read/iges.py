"""IGES files, with the labels and levels of their entities."""

import re
import tempfile
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import Any

from garboard.core.phrases import counted
from garboard.geometry import occ
from garboard.geometry.kernel import members
from garboard.geometry.model import CadModel, CadObject
from garboard.geometry.read.damaged import cut_short
from garboard.geometry.read.exchange import Transfer, model_of, report_lost, text_of
from garboard.geometry.size_limits import check_faces

_FACES = {143, 144, 510}
_SURFACES = {114, 118, 120, 122, 128, 140}
_BSPLINE, _PROPERTY = 128, 406


def read_iges(path: Path, most_faces: int) -> CadModel:
    """The surfaces of an IGES file, with labels as names and levels as layers."""
    lines, mended = with_ranges(whole_lines(path.read_bytes()))
    directory = [line for line in lines if line[72:73] == b"D"][::2]
    check_faces(sum(_entity_type(line) in _FACES for line in directory), most_faces)
    parts, unit_m, transfer = iges_objects(lines)
    model = model_of(parts, 1e-3, unit_m)
    if mended:
        model.repairs.append(
            f"Took the U and V limits of {counted(mended, 'surface')} from the knots."
        )
    report_lost(model, list(_lost(directory, transfer)))
    return model


def iges_objects(lines: list[bytes]) -> tuple[list[CadObject], float, Transfer]:
    """An IGES file's labelled objects in mm, its own unit in metres, and how they were read."""
    reader = occ.IGESControl_Reader()
    # The resolution that a file declares may be centimetres, and would become its tolerance.
    occ.Interface_Static.SetIVal_s("read.precision.mode", 1)
    occ.Interface_Static.SetRVal_s("read.precision.val", 1e-5)
    try:
        with tempfile.TemporaryDirectory() as scratch:
            tidy = Path(scratch, "hull.igs")
            tidy.write_bytes(b"\n".join(lines) + b"\n")
            if reader.ReadFile(str(tidy)) != occ.IFSelect_RetDone:
                raise cut_short("IGES")
        reader.SetReadVisible(False)
        reader.TransferRoots()
    finally:  # the setting is the whole process's, and the next file may be STEP
        occ.Interface_Static.SetIVal_s("read.precision.mode", 0)
    transfer = Transfer(reader)
    levels = _level_names(transfer.entities)
    parts = [
        part
        for root in transfer.roots
        for part in _labelled_parts(root, transfer, levels, CadObject())
    ]
    return parts, reader.IGESModel().GlobalSection().UnitValue() / 1000, transfer


def _entity_type(directory_line: bytes) -> int:
    return int(directory_line[:8]) if directory_line[:8].strip().isdigit() else 0


def whole_lines(content: bytes) -> list[bytes]:
    """The file's 80-column records. The last one counts the others, which shows any loss."""
    content = content.removeprefix(b"\xef\xbb\xbf").rstrip(b"\x1a\0")
    lines = [line for line in content.splitlines() if line.strip()]
    if len(lines) == 1:
        lines = [content[start : start + 80] for start in range(0, len(content.rstrip()), 80)]
    counts = re.match(rb"S *\d+G *\d+D *(\d+)P *(\d+)", lines[-1].lstrip())
    if not counts or len(lines) < int(counts[1]) + int(counts[2]):
        raise cut_short("IGES")
    return lines


def with_ranges(lines: list[bytes]) -> tuple[list[bytes], int]:
    """Give B-spline surfaces the U and V limits that some exporters leave off, and count them."""
    sections = {
        key: [line for line in lines if line[72:73] == key] for key in (b"S", b"G", b"D", b"P")
    }
    directory, data = sections[b"D"], sections[b"P"]
    new_directory, new_data, mended = [], list[bytes](), 0
    try:
        for first, second in zip(directory[::2], directory[1::2], strict=True):
            start = int(first[8:16]) - 1
            rows = [row[:72] for row in data[start : start + int(second[24:32])]]
            if int(first[:8]) == _BSPLINE and (limits := _missing_limits(rows)):
                end = rows[-1][:64].replace(b";", b",") + rows[-1][64:]
                rows[-1:] = [end, *(limit.ljust(64) + end[64:] for limit in limits)]
                mended += 1
            new_directory.append(first[:8] + b"%8d" % (len(new_data) + 1) + first[16:])
            new_directory.append(second[:24] + b"%8d" % len(rows) + second[32:])
            new_data += rows
    except (ValueError, IndexError):  # OpenCascade may yet make sense of it, or names the loss
        return lines, 0
    if not mended:
        return lines, 0
    sections[b"D"] = new_directory
    sections[b"P"] = [row + b"P%7d" % number for number, row in enumerate(new_data, 1)]
    counts = b"".join(key + b"%7d" % len(rows) for key, rows in sections.items())
    return [*chain.from_iterable(sections.values()), counts.ljust(72) + b"T      1"], mended


def _missing_limits(rows: list[bytes]) -> list[bytes]:
    """The last four numbers of a surface's record, from its knots; none if it has them."""
    words = [
        word.strip() for word in b"".join(row[:64] for row in rows).partition(b";")[0].split(b",")
    ]
    last_u, last_v, degree_u, degree_v = map(int, words[1:5])
    v_knots = 10 + last_u + degree_u + 2
    if len(words) != v_knots + last_v + degree_v + 2 + 4 * (last_u + 1) * (last_v + 1):
        return []
    places = (10 + degree_u, 11 + last_u, v_knots + degree_v, v_knots + last_v + 1)
    return [words[place] + end for place, end in zip(places, (b",", b",", b",", b";"), strict=True)]


def _level_names(entities: list[Any]) -> dict[int, str]:
    """The name of each level that has one, by its number."""
    return {
        entity.Level() or entity.FuncDescriptionCode(): text_of(entity.FuncDescription())
        for entity in entities
        if entity.TypeNumber() == _PROPERTY and hasattr(entity, "FuncDescription")
    }


def _labelled_parts(
    shape: Any, transfer: Transfer, levels: dict[int, str], outer: CadObject
) -> Iterator[CadObject]:
    """The objects within a shape, each with its own label and level or else those of `outer`."""
    part = CadObject(outer.name, outer.layer, shape, hidden=outer.hidden)
    if (entity := transfer.source_of(shape)) is not None:
        name = text_of(entity.NameValue()) if entity.HasName() else ""
        if not re.fullmatch(r"(?i)(trimsrf|bndsrf|shell|)(\(\d+\))?", name):
            part.name = name
        if (level := entity.Level()) > 0:
            part.layer = levels.get(level) or str(level)
        part.hidden = "layer" if entity.BlankStatus() else part.hidden
    if shape.ShapeType() == occ.TopAbs_COMPOUND:
        for member in members(shape):
            yield from _labelled_parts(member, transfer, levels, part)
    else:
        yield part


def _lost(directory: list[bytes], transfer: Transfer) -> Iterator[str]:
    """Faces and free-standing surfaces, as the directory lists them, that gave no face."""
    for number, (line, entity) in enumerate(zip(directory, transfer.entities, strict=False)):
        kind = _entity_type(line)
        independent = line[66:68].strip(b" 0") in (b"", b"2")
        wanted = kind in _FACES or (kind in _SURFACES and independent)
        if wanted and not transfer.gave_faces(entity):
            yield f"entity {kind} at line D{2 * number + 1}"
