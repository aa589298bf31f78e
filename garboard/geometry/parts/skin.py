"""The canoe body's own surface, divided into shell, deck and transom."""

import numpy as np

from garboard.geometry.parts.ends import end_patches
from garboard.geometry.parts.roles import role_in_name
from garboard.geometry.repair import lids
from garboard.geometry.repair.log import RepairLog
from garboard.geometry.repair.recesses import COCKPIT_LID
from garboard.geometry.repair.triangle_set import TriangleSet

_STERN = 0.25  # of the length: an aft face further forward is a break in the deck
_LEAST_TRANSOM = 0.03  # of the beam or twice the depth, squared: a smaller face is a stern post
_LOWEST_DECK = 0.4  # of the depth: a lower surface that faces the sky is a bulb or a step
_NARROWEST_DECK = 0.045  # of the beam: a narrower one, below the top, is a ledge in the side
_NAMED = 0.9  # of a role's area must be named so, for it to count as found by name
_PEER_BOTTOM = 0.1  # of the largest bottom's plan: that of another hull, or of a bridge deck


def mark_skin(canoe: TriangleSet, log: RepairLog) -> TriangleSet:
    """Give each triangle that has no role one of shell, transom and deck.

    The deck starts where the surface turns to face the sky, and holds all that is beyond that.
    """
    names, roles = log.of_faces(canoe, "name"), log.of_faces(canoe, "role")
    is_lid = log.of_faces(canoe, "lid")
    free = (roles == "") | (roles == "shell")
    transom = (roles == "transom") | (is_lid & (names == lids.TRANSOM_LID))
    transom |= _transom(canoe, free & ~is_lid)
    deck = (roles == "deck") | (is_lid & np.isin(names, [lids.DECK_LID, COCKPIT_LID]))
    deck |= _faces_the_sky(canoe, (free | deck) & ~transom)
    group = canoe.groups(free & ~deck & ~transom)
    plans = np.bincount(group + 1, np.maximum(-canoe.area_vectors[:, 2], 0) * (group >= 0))
    deck |= (plans <= _PEER_BOTTOM * plans.max())[group + 1] & (group >= 0) & _is_high(canoe, group)
    declared = roles == "shell"
    for role, found in (("transom", transom), ("deck", deck), ("shell", ~transom & ~deck)):
        # A solid that the boat file calls the shell still has its deck and transom.
        whole = role != "shell" and canoe.areas @ (found & declared) > canoe.areas @ found / 2
        found = found & (free if whole else roles == "")
        if role == "shell":
            found = log.has_role(canoe, [""])
        agrees = np.array([_name_says(face.labels, role) for face in log.faces])[canoe.face]
        if found.any():
            drawn = canoe.areas * (found & ~is_lid)
            canoe = log.with_role(
                canoe, role, "name" if drawn @ agrees > _NAMED * drawn.sum() else "shape", found
            )
    return canoe


def _name_says(labels: tuple[str, str], role: str) -> bool:
    return any(name and role_in_name(name) == role for name in labels)


def _transom(canoe: TriangleSet, among: np.ndarray) -> np.ndarray:
    length, beam, depth = canoe.extent
    found = np.zeros(len(canoe), dtype=bool)
    stern = among & (canoe.centres[:, 0] < canoe.bounds[0, 0] + _STERN * length)
    stern &= canoe.area_vectors[:, 0] < 0
    faces = list(end_patches(canoe, stern, (_LEAST_TRANSOM * min(beam, 2 * depth)) ** 2))
    for own in faces:
        # The front of a cockpit, or the back of a cabin, starts above the bottom and well forward.
        corners = canoe.vertices[canoe.triangles[own]]
        aftmost = min(canoe.vertices[canoe.triangles[each], 0].max() for each in faces)
        is_low = corners[..., 2].min() < canoe.bounds[0, 2] + _LOWEST_DECK * depth
        found[own] = is_low or corners[..., 0].min() < aftmost + _STERN**2 * length
    return found


def _faces_the_sky(canoe: TriangleSet, among: np.ndarray) -> np.ndarray:
    """The stretches of surface that slope by under 45° athwartships, but for ledges and steps."""
    nx, ny, nz = np.abs(canoe.normals.T[0]), np.abs(canoe.normals.T[1]), canoe.normals.T[2]
    group = canoe.groups(among & (nz > ny) & (2 * nz > nx)) + 1
    areas = np.bincount(group, canoe.areas)
    x, z = canoe.vertices[:, 0][canoe.triangles], canoe.vertices[:, 2][canoe.triangles]
    is_deck = np.zeros(len(areas), dtype=bool)
    least_width = _NARROWEST_DECK * canoe.extent[1]
    for number in np.flatnonzero(areas[1:] > least_width**2) + 1:
        own = group == number
        largest = areas[number] == areas[1:].max()
        is_deck[number] = largest or (
            areas[number] > least_width * np.ptp(x[own])
            and z[own].mean() > canoe.bounds[0, 2] + _LOWEST_DECK * canoe.extent[2]
        )
    return is_deck[group]


def _is_high(canoe: TriangleSet, group: np.ndarray) -> np.ndarray:
    """For each triangle, whether its group stays clear of the bottom of the boat."""
    lowest = np.full(group.max() + 2, np.inf)
    np.minimum.at(lowest, group + 1, canoe.centres[:, 2])
    return (lowest > canoe.bounds[0, 2] + _PEER_BOTTOM * canoe.extent[2])[group + 1]
