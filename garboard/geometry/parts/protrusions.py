"""Keels, rudders, rails, spars and deckhouses that are one body with the hull.

Each grows from a hollow crease, or has faces with a role of their own. So the surface is parted
into patches there, and each patch that is not the hull is judged by its shape.
"""

import numpy as np

from garboard.geometry.arrays import running_windows
from garboard.geometry.parts.bare import BareHull
from garboard.geometry.parts.by_shape import role_by_shape, wrapped_volume
from garboard.geometry.parts.declared import declared_role, settle_role
from garboard.geometry.parts.roles import FOILS, SKIN
from garboard.geometry.repair.creases import close_roots, crease_patches, fold_angles_deg
from garboard.geometry.repair.log import RepairLog
from garboard.geometry.repair.splitting import split_where_zero
from garboard.geometry.repair.triangle_set import TriangleSet

_MOST_PATCHES = 300  # the largest are judged, and the rest go with what they are fixed to
_WRAPS = 1.1  # a part's area over its root's. A cambered deck has 1.01, and a spray rail 1.3
# Of the hull's plan by its depth: less is a flaw of the mesh. A thin rudder has 1e-4.
_WRINKLE = 1e-5
_FITTING_WRAPS = 1.8  # a flatter lump of no known kind is the facets of a coarse hull
_SPIKE = 0.1  # of the depth: how far a stock or a strut must hang below the bottom round it
_SPIKE_STATIONS = np.linspace(-0.015, 0.015, 5)  # of the length: a fin is under most of these
_ROOT_DEG = 35.0  # a fin's root is as hollow as this, and the facets of a garboard are not
_PEER_VOLUME = 0.03  # of the main hull's: a trimaran's float has more, and a bilge keel less
_PEER_LENGTH = 0.3  # of the main hull's
_WHOLE_DECK = 0.85  # of the length: a patch so long and wide is the boat above a rubbing strake


def mark_protrusions(body: TriangleSet, log: RepairLog) -> TriangleSet:
    """The body with a role on each triangle that is not the hull's own skin."""
    divided, parted = close_roots(body, body.extent[1])
    roles = np.unique([face.role for face in log.faces], return_inverse=True)[1]
    parted = parted | np.not_equal(*roles[divided.face][divided.paired_edges.T // 3])
    if not parted.any():
        return body
    patch = crease_patches(divided, parted)
    largest = np.argsort(-np.bincount(patch, divided.areas))[:_MOST_PATCHES]
    order = np.argsort(patch, kind="stable")
    starts = np.searchsorted(patch[order], np.arange(patch.max() + 2))
    if _is_all_hull(divided, patch, log):
        return body
    parts = {n: divided.take(order[starts[n] : starts[n + 1]]) for n in largest.tolist()}
    volumes = {number: wrapped_volume(part) for number, part in parts.items()}
    hulls = _hull_patches(parts, volumes, log)
    if len(hulls) == len(parts):
        return body
    declared = {number: declared_role(part, log) for number, part in parts.items()}
    parts = {n: part for n, part in parts.items() if n not in hulls}  # the hull's are very large
    bare = BareHull(divided.take(np.isin(patch, hulls), measured=False))
    found: dict[int, tuple[str, str]] = {}
    hollows_deg = _border_hollows_deg(divided, patch)
    for number, (role, found_by) in declared.items():
        if found_by == "file" or role == "recess":
            found[number] = role, found_by
        elif number in parts and _wraps(part := parts[number], volumes[number]):
            if not role and volumes[number] < _WRINKLE * bare.plan_m2 * bare.depth_m:
                continue
            shape = role_by_shape(part, bare, volumes[number])
            is_faired = shape.role in FOILS and part.bounds[0, 0] > bare.aft_m
            if not role and is_faired and hollows_deg[number] < _ROOT_DEG:
                continue  # the facets of a hollow garboard: `faired_keels` finds its true root
            if not role and shape.role == "fitting" and not _wraps(part, 1, _FITTING_WRAPS):
                continue
            found[number] = settle_role(part, shape.role, shape.sure or shape.role in SKIN, log)
    found = {n: role for n, role in found.items() if role[0] not in SKIN or role[1] == "file"}
    # A trampoline's two faces are each flat, and make a part only together.
    group = divided.groups(~np.isin(patch, hulls))
    for number in np.unique(group[np.isin(patch, list(set(parts) - set(found)))]):
        whole = divided.take(group == number)
        volume = wrapped_volume(whole)
        if _wraps(whole, volume) and role_by_shape(whole, bare, volume).role == "beam":
            found = (
                dict.fromkeys(np.unique(patch[group == number]).tolist(), ("beam", "shape")) | found
            )
    found = _with_stray_patches(divided, patch, found, hulls)
    if not found and log.has_role(body, [""]).all():
        return body
    for role, found_by in dict.fromkeys(found.values()):
        own = np.isin(patch, [number for number in found if found[number] == (role, found_by)])
        divided = log.with_role(divided, role, found_by, own)
    # A keel plank, or a flat strip that is named as a rail, is the hull's own skin.
    named = ~np.isin(patch, list(found)) & ~log.has_role(divided, [""])
    return log.with_role(divided, "", "", named) if named.any() else divided


def _border_hollows_deg(body: TriangleSet, patch: np.ndarray) -> np.ndarray:
    """For each patch, how hollow its border is, on the mean."""
    first, second = patch[body.paired_edges.T // 3]
    border = body.paired_edges[first != second]
    lengths, angles = body.edge_lengths(border[:, 0]), -fold_angles_deg(body, border)
    total, turned = (
        np.bincount(patch[border // 3].ravel(), np.repeat(each, 2), patch.max() + 1)
        for each in (lengths, lengths * angles.clip(0))
    )
    return np.asarray(turned / (total + 1e-300))


def _is_all_hull(body: TriangleSet, patch: np.ndarray, log: RepairLog) -> bool:
    """Whether no crease parts anything from the hull, and no face has a role."""
    return bool(not patch.any() and log.has_role(body, [""]).all())


def mark_spikes(body: TriangleSet, bare: BareHull, log: RepairLog) -> TriangleSet:
    """Mark as a fitting any stock or strut that hangs from the bottom with no crease round it."""
    x = np.linspace(bare.aft_m, bare.fore_m, 200)
    around = np.median(bare.bottom_m(x[:, None] + bare.length_m * _SPIKE_STATIONS), axis=1)
    lowest = running_windows(around, 7).min(axis=1)

    def below_m(points: np.ndarray) -> np.ndarray:
        return np.interp(points[:, 0], x, lowest) - points[:, 2]

    if below_m(bare.skin.vertices).max() < _SPIKE * bare.depth_m:
        return body
    body = split_where_zero(body, below_m(body.vertices))
    depths = below_m(body.centres)
    group = body.groups((depths > 0) & log.has_role(body, [""]))
    spikes = np.isin(group, group[(depths > _SPIKE * bare.depth_m / 2) & (group >= 0)])
    return log.with_role(body, "fitting", "shape", spikes) if spikes.any() else body


def _wraps(part: TriangleSet, volume_m3: float, least: float = _WRAPS) -> bool:
    """Whether a patch stands out from its root, as neither a deck nor a cockpit does."""
    root_m2 = np.linalg.norm(part.area_vectors.sum(axis=0))
    return bool(volume_m3 > 0 and part.areas.sum() > least * root_m2)


def _hull_patches(
    parts: dict[int, TriangleSet], volumes: dict[int, float], log: RepairLog
) -> list[int]:
    """The bulkiest long patch, the hulls beside it, and the deck that covers it."""
    free = [n for n in parts if declared_role(parts[n], log)[0] in ("", *SKIN)] or list(parts)
    main = max(free, key=lambda n: abs(volumes[n]) * parts[n].extent[0] ** 2)
    length, beam, _ = parts[main].extent

    def is_hull(number: int) -> bool:
        part = parts[number]
        if (part.extent[:2] > _WHOLE_DECK * np.array([length, beam])).all():
            plan_m2 = abs(part.area_vectors[:, 2].sum())
            if plan_m2 > abs(parts[main].area_vectors[:, 2]).sum() / 4:
                return True
        aside = abs(part.middle[1] - parts[main].bounds[:, 1].mean()) > part.extent[1] / 2
        return bool(
            aside
            and volumes[number] > _PEER_VOLUME * abs(volumes[main])
            and part.extent[0] > _PEER_LENGTH * length
            and part.bounds[0, 2] < parts[main].bounds[1, 2]
        )

    return [number for number in free if number == main or is_hull(number)]


def _with_stray_patches(
    body: TriangleSet,
    patch: np.ndarray,
    found: dict[int, tuple[str, str]],
    hulls: list[int],
) -> dict[int, tuple[str, str]]:
    """Give a patch that only a part joins to the hull, such as a cabin's top, that part's role."""
    a, b = patch[body.paired_edges.T // 3]
    a, b = a[a != b], b[a != b]
    links = sorted(set(zip(np.r_[a, b].tolist(), np.r_[b, a].tolist(), strict=True)))
    own, found = set(hulls), dict(found)
    while more := {b for a, b in links if a in own and b not in own and b not in found}:
        own |= more
    # A deck within a toe rail or a bulwark is cut off from the sides, but is not part of them.
    rims = ("rail", "bulwark", "recess", *SKIN)
    while stray := {
        b: found[a]
        for a, b in links
        if a in found and found[a][0] not in rims and b not in own and b not in found
    }:
        found |= stray
    return found
