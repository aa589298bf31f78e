"""What a hull keeps of its parts and lines. None of it depends on the load."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import asdict, dataclass, fields, replace
from typing import Any

import numpy as np

from garboard.core.results import json_ready
from garboard.core.units import split_unit
from garboard.geometry.mesh import Mesh

_POWERS = {"m": 1, "m²": 2, "m³": 3}


@dataclass(frozen=True)
class Part:
    """All the surface that has one `role`, and was `found_by` "file", "name" or "shape".

    `names` are its layers or objects. A `lid` was not drawn: it closes an open deck or transom.
    """

    role: str
    found_by: str
    floats: bool
    lid: bool
    names: tuple[str, ...]
    area_m2: float


@dataclass(frozen=True, eq=False)
class Foil:
    """One keel, bulb, skeg, board or rudder, outside the canoe body.

    The span runs from the root, in the foil's own plane. `root_m` is the middle of the root chord,
    and `area_m2` is of one side, projected. The chords are those of a straight taper.
    """

    role: str
    span_m: float
    root_chord_m: float
    tip_chord_m: float
    mean_chord_m: float
    thickness_m: float
    thickness_ratio: float
    area_m2: float
    volume_m3: float
    root_m: np.ndarray
    centre_m: np.ndarray
    tip_z_m: float


@dataclass(frozen=True, eq=False)
class Demihull:
    """A monohull, or one hull of several. `y_range_m` reaches halfway to the next.

    `roof_z_m` is the lowest height of the tunnel to port of it: None if that is open to the sky.
    """

    y_m: float
    beam_m: float
    y_range_m: np.ndarray
    roof_z_m: float | None = None


@dataclass(frozen=True, eq=False)
class Line:
    """A "fairbody", "stem", "sheer", "chine" or "knuckle", as points from aft forward.

    The chine is the edge of the bottom, and any other fold is a knuckle. Where a chine fades out,
    its points carry on to the ends of the hull, and `sharp_x_m` says how far it is real. `hull`
    numbers the hulls as `Flanks` does, and `side` is 1 for port.
    """

    kind: str
    points_m: np.ndarray
    hull: int = 0
    side: int = 0
    sharp_x_m: np.ndarray | None = None

    def at(self, x_m: float) -> np.ndarray:
        """The line's (y, z) at a station; beyond its ends, that of the end."""
        return np.array([np.interp(x_m, self.points_m[:, 0], self.points_m[:, k]) for k in (1, 2)])


@dataclass(frozen=True, eq=False)
class Sill:
    """The lowest point over which water enters an opening in the hull as it was drawn."""

    name: str
    at_m: np.ndarray


@dataclass(frozen=True, eq=False)
class PartMesh:
    """A mesh whose triangle i belongs to the part numbered `part[i]`."""

    mesh: Mesh
    part: np.ndarray


@dataclass(frozen=True, eq=False)
class Parts:
    """A hull's parts, lines and foils.

    Triangle i of the hull's mesh belongs to `listed[of_triangle[i]]`. `canoe` is the hull closed at
    the roots of its appendages; None if it has none. `outfit` is what was drawn but is not in the
    hull's mesh, such as the rig and the inside of a covered cockpit. `box_m` bounds the shell,
    deck, transom and bulwarks, and so gives LH and BH.
    """

    listed: tuple[Part, ...]
    of_triangle: np.ndarray
    canoe: PartMesh | None
    outfit: PartMesh | None
    box_m: np.ndarray
    demihulls: tuple[Demihull, ...]
    lines: tuple[Line, ...]
    foils: tuple[Foil, ...]
    sills: tuple[Sill, ...]

    def with_role(self, roles: Collection[str]) -> np.ndarray:
        """Whether each of `listed` has one of these roles."""
        return np.array([part.role in roles for part in self.listed])

    def line(self, kind: str, hull: int, side: int) -> Line | None:
        """The line of this kind on one side of one hull, if there is one."""
        own = (each for each in self.lines if (each.hull, each.side) == (hull, side))
        return next((each for each in own if each.kind == kind), None)

    @property
    def sheers(self) -> list[Line]:
        """The outer edges of the deck, to port and to starboard."""
        return [line for line in self.lines if line.kind == "sheer"]

    def sheer_z_m(self, x_m: float) -> float:
        """The height of the deck's lower edge at a station."""
        return min(float(line.at(x_m)[1]) for line in self.sheers)

    def scaled(self, factor: float) -> Parts:
        """The parts of the hull enlarged by this `factor`."""
        changes: dict[str, Any] = {
            key: tuple(_scaled(each, factor) for each in getattr(self, key)) for key in _RECORDS
        }
        for key in _MESHES:
            if own := getattr(self, key):
                changes[key] = replace(
                    own, mesh=Mesh(own.mesh.vertices * factor, own.mesh.triangles)
                )
        return replace(self, box_m=self.box_m * factor, **changes)

    def stored(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
        """The parts as JSON and as arrays, which `from_stored` reads."""
        facts = {key: [asdict(each) for each in getattr(self, key)] for key in _RECORDS}
        arrays = {"part_of_triangle": self.of_triangle.astype(np.int16), "box_m": self.box_m}
        for key in _MESHES:
            if own := getattr(self, key):
                arrays[f"{key}_vertices"], arrays[f"{key}_part"] = own.mesh.vertices, own.part
                arrays[f"{key}_triangles"] = own.mesh.triangles.astype(np.int32)
        return json_ready(facts), arrays

    @classmethod
    def from_stored(cls, facts: Mapping[str, Any], arrays: Mapping[str, np.ndarray]) -> Parts:
        """The reverse of `stored`."""

        def value(key: str, stored: Any) -> Any:
            if not isinstance(stored, list):
                return stored
            return tuple(stored) if key == "names" else np.array(stored, dtype=float)

        found: dict[str, Any] = {
            key: tuple(kind(**{k: value(k, v) for k, v in each.items()}) for each in facts[key])
            for key, kind in _RECORDS.items()
        }
        for key in _MESHES:
            found[key] = None
            if f"{key}_part" in arrays:
                mesh = Mesh(arrays[f"{key}_vertices"], arrays[f"{key}_triangles"])
                found[key] = PartMesh(mesh, arrays[f"{key}_part"])
        return cls(of_triangle=arrays["part_of_triangle"], box_m=arrays["box_m"], **found)


_RECORDS = {"listed": Part, "demihulls": Demihull, "lines": Line, "foils": Foil, "sills": Sill}
_MESHES = ("canoe", "outfit")


def _scaled(record: Any, factor: float) -> Any:
    """Each field is scaled as the unit in its name says."""
    changes = {}
    for name in (each.name for each in fields(record)):
        power, value = _POWERS.get(split_unit(name)[1]), getattr(record, name)
        if power and value is not None:
            changes[name] = value * factor**power
    return replace(record, **changes)
