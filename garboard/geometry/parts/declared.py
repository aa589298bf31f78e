"""Roles that the boat file or the file's own names give, and what to do if the shape disagrees."""

from dataclasses import replace

import numpy as np

from garboard.core.phrases import listed, place
from garboard.errors import HullError
from garboard.geometry.model import SEPARATOR, last_step, matches
from garboard.geometry.parts.roles import APPENDAGES, FOILS, OUTFIT, SKIN, role_in_name
from garboard.geometry.parts.spec import PartBox, PartsSpec
from garboard.geometry.repair.core import hull_likeness
from garboard.geometry.repair.log import Face, RepairLog
from garboard.geometry.repair.splitting import split_where_zero
from garboard.geometry.repair.triangle_set import TriangleSet

_MOST_NAMES = 60  # in one message
_MOST_PIECES = 40  # the largest by area may be the hull
_RIVAL = 0.05  # of a piece's likeness to a hull: with no other so alike, it is the hull
_ALOFT = ("rig", "bulwark", "superstructure")
# The roles by shape that each name cannot have. Any other difference is a matter of words.
_CONTRADICTED_BY = {
    **dict.fromkeys(("keel", "bulb", "board"), ("rudder", "beam", *_ALOFT)),
    "skeg": ("beam", *_ALOFT),
    "rudder": ("keel", "bulb", "beam", *_ALOFT),
    **dict.fromkeys(_ALOFT, FOILS),
}


def label_faces(parts: PartsSpec, use_names: bool, log: RepairLog) -> None:
    """Give each face the role that the boat file, or else its name or layer, says.

    A name such as "deck" gives none here: it covers the fittings on that layer too.
    """
    labels = dict.fromkeys(face.labels for face in log.faces)
    known = list(dict.fromkeys(name for pair in labels for name in pair if name))
    roles: dict[tuple[str, str], tuple[str, str]] = {}
    if use_names:
        # A name that every surface has is the boat's own, as in "Bulb keel sloop".
        shared = set.intersection(*({*SEPARATOR.join(pair).split(SEPARATOR)} for pair in labels))
        for pair in labels:
            own = (
                SEPARATOR.join(s for s in name.split(SEPARATOR) if s not in shared) for name in pair
            )
            role = next(filter(None, map(role_in_name, own)), "")
            if role not in ("", *SKIN):
                roles[pair] = role, "name"
    # An object's name is more particular than its layer's, so it is applied last.
    for which in (1, 0):
        for role, pattern in parts.names:
            chosen = (pair for pair in labels if pair[which] and matches(pair[which], [pattern]))
            roles |= dict.fromkeys(chosen, (role, "file"))
    for role, pattern in parts.names:
        if not any(matches(name, [pattern]) for name in known):
            there = listed([f'"{name}"' for name in known], _MOST_NAMES)
            cure = f"There are: {there}." if known else "The file names none: use a box."
            raise HullError(f'hull.parts.{role}: no layer or object is called "{pattern}". {cure}')
    for number, face in enumerate(log.faces):
        if face.labels in roles:
            role, found_by = roles[face.labels]
            log.faces[number] = replace(face, role=role, found_by=found_by)


def hull_surfaces(facets: TriangleSet, log: RepairLog) -> TriangleSet:
    """The triangles that may be the hull's own. A name that would leave no hull is dropped."""
    other = log.has_role(facets, (*APPENDAGES, *OUTFIT, "superstructure"))
    if not other.any():
        return facets
    group = facets.piece * 2 + other
    largest = np.argsort(-np.bincount(group, facets.areas))[:_MOST_PIECES]
    likeness = {n: hull_likeness(facets.take(group == n)) for n in largest if (group == n).any()}
    best = max(likeness, key=likeness.__getitem__)
    rival = max((value for number, value in likeness.items() if number % 2 == 0), default=0)
    named = (group == best) & (log.of_faces(facets, "found_by") == "name")
    is_flying = log.has_role(facets, ["rig"])[named].all() and rival > 0  # a spinnaker is bulky too
    if named.any() and rival < _RIVAL * likeness[best] and not is_flying:
        part = facets.take(named)
        _warn_of_name(part, declared_role(part, log)[0], "the hull", "shell", log)
        for number in np.unique(part.face):
            log.faces[number] = replace(log.faces[number], role="", found_by="")
        other &= ~named
    if other.all():
        raise HullError("[hull.parts] leaves nothing to be the hull. Take its name out of there.")
    return facets.take(~other)


def label_boxes(facets: TriangleSet, parts: PartsSpec, scale: float, log: RepairLog) -> TriangleSet:
    """Divide a body at the sides of each box, and give what is within its role."""
    for role, box in parts.boxes:
        limits = _limits(box) / scale
        if (facets.bounds[0] < limits[1]).all() and (facets.bounds[1] > limits[0]).all():
            divided = facets
            for limit, axis in np.argwhere(np.isfinite(limits)):
                divided = split_where_zero(divided, divided.vertices[:, axis] - limits[limit, axis])
            inside = ((limits[0] < divided.centres) & (divided.centres < limits[1])).all(axis=1)
            if inside.any():
                facets = log.with_role(divided, role, "file", inside)
    return facets


def require_boxes_used(facets: TriangleSet, parts: PartsSpec, scale: float) -> None:
    """Refuse a box that holds nothing."""
    corners = facets.vertices[facets.triangles] * scale
    for role, box in parts.boxes:
        low, high = _limits(box)
        if not ((corners.min(axis=1) < high) & (corners.max(axis=1) > low)).all(axis=1).any():
            first, last = facets.bounds * scale
            raise HullError(
                f"hull.parts.{role}: a box holds nothing. The boat runs from {place(first)} to "
                f"{place(last)}: give the box in metres, in those axes."
            )


def _limits(box: PartBox) -> np.ndarray:
    return np.array([span or (-np.inf, np.inf) for span in (box.x_m, box.y_m, box.z_m)]).T


def declared_role(part: TriangleSet, log: RepairLog) -> tuple[str, str]:
    """The role that most of a part was given, and by what; two empty strings if none."""
    areas: dict[tuple[str, str], float] = {}
    numbers, index = np.unique(part.face, return_inverse=True)
    for number, area in zip(numbers, np.bincount(index, part.areas), strict=True):
        face = log.faces[number]
        if not (face.lid or face.patch):
            areas[face.role, face.found_by] = areas.get((face.role, face.found_by), 0) + area
    return max(areas, key=areas.__getitem__, default=("", ""))


def settle_role(part: TriangleSet, by_shape: str, sure: bool, log: RepairLog) -> tuple[str, str]:
    """A part's role and how it was found: by the boat file, else by its name, else by its shape."""
    role, found_by = declared_role(part, log)
    if not role:
        if not sure:
            log.warnings.append(
                f"{_described(part, log)} was taken as {by_shape}, but its shape leaves a doubt. "
                "Give its role under [hull.parts] to settle it."
            )
        return by_shape, "shape"
    if found_by == "name":
        # A tiller is drawn with its rudder, and a guardrail is a rail that floats nothing.
        if (role in APPENDAGES and by_shape == "fitting") or (role, by_shape) == ("rail", "rig"):
            return by_shape, "shape"
        if by_shape in _CONTRADICTED_BY.get(role, ()):
            # In doubt, a part does not float the boat.
            taken = by_shape if role not in OUTFIT and by_shape in _ALOFT else role
            _warn_of_name(part, role, f"a {by_shape}", taken, log)
            return taken, "name" if taken == role else "shape"
    return role, found_by


def _described(part: TriangleSet, log: RepairLog) -> str:
    names = part_names([log.faces[number] for number in np.unique(part.face)])
    what = f'"{names[0]}"' if names else "a part"
    return f"{what}, {part.extent.max():.3g} m long, near {place(part.middle)},"


def _warn_of_name(part: TriangleSet, role: str, shape: str, taken: str, log: RepairLog) -> None:
    names = part_names([log.faces[number] for number in np.unique(part.face)])
    log.warnings.append(
        f'"{names[0]}" is named as a {role}, but has the shape and place of {shape}. It was taken '
        f"as {taken}. Rename it, or give its role under [hull.parts]."
    )


def part_names(faces: list[Face]) -> tuple[str, ...]:
    """The objects, or else the layers, that these faces came from. The telling name is first."""
    names = []
    for face in faces:
        name, layer = face.labels
        by_layer = not name or (role_in_name(layer) and not role_in_name(name))
        names.append(layer if by_layer else name)
    return tuple(dict.fromkeys(last_step(name) for name in names if name))
