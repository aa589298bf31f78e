"""The role and the name that each of a hull's surfaces goes by in results."""

import numpy as np

from garboard.geometry.hull import Hull
from garboard.geometry.model import last_step
from garboard.geometry.parts.model import Parts
from garboard.geometry.parts.roles import ROLES


def surface_names(hull: Hull) -> list[str]:
    """What to call each of `hull.surfaces`.

    A face that import only numbered, such as "hull 7", goes by its layer or object if that is all
    of one role, and else by its role.
    """
    parts = hull.known_parts
    if parts is None:
        return [surface.name for surface in hull.surfaces]
    roles: dict[str, set[str]] = {}
    for part in parts.listed:
        for name in part.names:
            roles.setdefault(last_step(name), set()).add(part.role)
    names = []
    for surface, areas in zip(hull.surfaces, areas_by_role(hull, parts), strict=True):
        label, _, number = surface.name.rpartition(" ")
        if surface.lid or surface.name in roles or not (label and number.isdigit()):
            names.append(surface.name)
        else:
            names.append(label if len(roles.get(label, ())) == 1 else ROLES[areas.argmax()])
    return names


def areas_by_role(hull: Hull, parts: Parts) -> np.ndarray:
    """(surfaces, roles): how much of each surface has each of `ROLES`."""
    numbers = np.array([ROLES.index(part.role) for part in parts.listed])
    areas = np.zeros((len(hull.surfaces), len(ROLES)))
    own = numbers[parts.of_triangle[: len(hull.surface_index)]]
    np.add.at(areas, (hull.surface_index, own), hull.mesh.areas)
    return areas
