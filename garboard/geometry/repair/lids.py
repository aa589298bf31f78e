"""Close the openings of a sheet: lids on a deck or transom, and patches on holes in the skin."""

from dataclasses import replace

import numpy as np

from garboard.geometry.arrays import area_vectors, unit
from garboard.geometry.polygons import flat_cover, polygon_area_vector
from garboard.geometry.repair.log import Face, RepairLog
from garboard.geometry.repair.sheets import open_loops
from garboard.geometry.repair.triangle_set import TriangleSet

DECK_LID, TRANSOM_LID, BOW_LID = "deck lid", "transom lid", "bow lid"
CENTRELINE_PATCH, HOLE_PATCH = "centreline patch", "patch"
_SAMPLES = 8192


def close_sheet(sheet: TriangleSet, centre_y: float, gap: float, log: RepairLog) -> TriangleSet:
    """The sheet as a closed body that faces outward."""
    loops = open_loops(sheet)
    covers, vertices = [], sheet.vertices
    for loop in loops:
        ring = sheet.tails[loop][::-1]
        if _is_one_side(sheet, vertices[ring], centre_y):
            feet = len(vertices) + np.arange(len(ring))
            vertices = np.vstack([vertices, vertices[ring] * [1, 0, 1] + [0, centre_y, 0]])
            covers.append(np.vstack([_wall(ring, feet), flat_cover(vertices, [feet])]))
        else:
            covers.append(_cover(vertices, ring))
    body = sheet
    if loops:
        body = sheet.extended(np.vstack(covers), -1, vertices[len(sheet.vertices) :])
    sign = -1 if body.volume < 0 else 1
    faces = [sheet.face]
    for loop, cover in zip(loops, covers, strict=True):
        vectors = sign * area_vectors(vertices, cover)
        perimeter = np.linalg.norm(np.diff(vertices[sheet.ends(loop)], axis=1), axis=2).sum()
        if np.linalg.norm(vectors, axis=1).sum() <= gap * perimeter / 2:
            faces.append(np.full(len(cover), sheet.face[loop[0] // 3]))
        else:
            faces.append(_label(vertices[cover], vectors, body, log))
    body = replace(body, face=np.concatenate(faces)) if loops else body
    return body.flipped() if sign < 0 else body


def _is_one_side(sheet: TriangleSet, points: np.ndarray, centre_y: float) -> bool:
    """A side of a hull that stops short of the centreplane all round, as at a keel bar."""
    near, far = np.sort(np.abs(sheet.bounds[:, 1] - centre_y))
    facing = np.abs(polygon_area_vector(points))
    return bool(
        np.prod(sheet.bounds[:, 1] - centre_y) >= 0
        and near < 0.1 * far
        and np.abs(points[:, 1] - centre_y).min() < near + 0.01 * far
        and facing[1] > 0.2 * sheet.areas.sum()
        and sheet.extent[0] > 1.5 * sheet.extent[2]
    )


def _wall(ring: np.ndarray, feet: np.ndarray) -> np.ndarray:
    ahead, foot_ahead = np.roll(ring, -1), np.roll(feet, -1)
    return np.vstack([np.c_[ring, ahead, foot_ahead], np.c_[ring, foot_ahead, feet]])


def _cover(vertices: np.ndarray, ring: np.ndarray) -> np.ndarray:
    """Flat where the ring is flat or faces sideways; otherwise ruled straight across the beam."""
    points = vertices[ring]
    if len(ring) <= 3:
        return ring.reshape(-1, 3) if len(ring) == 3 else np.empty((0, 3), dtype=np.int64)
    normal = unit(polygon_area_vector(points))
    flat = np.ptp(points @ normal) < 1e-6 * np.ptp(points, axis=0).max()
    if normal.any() and (flat or abs(normal[1]) > 0.4):
        return flat_cover(vertices, [ring])
    return _ruled_cover(points, ring)


def _ruled_cover(points: np.ndarray, ring: np.ndarray) -> np.ndarray:
    """Fold the ring where its two halves match best in profile, and lace them together."""
    steps = np.linalg.norm(np.roll(points, -1, axis=0) - points, axis=1) + 1e-12
    run = (np.cumsum(steps) - steps) / steps.sum()
    even = np.arange(_SAMPLES) / _SAMPLES
    profile = [np.interp(even, run, points[:, k] - points[:, k].mean(), period=1) for k in (0, 2)]
    match = np.fft.irfft(np.fft.rfft(profile) ** 2).sum(axis=0)
    from_fold = (run - match.argmax() / _SAMPLES / 2 + 0.5) % 1 - 0.5
    order = np.argsort(np.abs(from_fold), kind="stable")
    ahead = behind = ring[order[0]]
    triangles = []
    for vertex, forward in zip(ring[order[1:]], from_fold[order[1:]] >= 0, strict=True):
        if ahead != behind:
            triangles.append((behind, ahead, vertex))
        ahead, behind = (vertex, behind) if forward else (ahead, vertex)
    return np.array(triangles)


def _label(
    corners: np.ndarray, vectors: np.ndarray, body: TriangleSet, log: RepairLog
) -> np.ndarray:
    """A new face for each kind of surface in one cover."""
    (aft, port, _), (length, beam, _) = body.bounds[0], np.maximum(body.extent, 1e-300)
    nx, _, nz = unit(vectors).T
    x = (corners[:, :, 0].mean(axis=1) - aft) / length
    y = (corners[:, :, 1] - port) / beam - 0.5
    areas = np.linalg.norm(vectors, axis=1)
    wide = np.ptp(y) > 0.1
    kinds = {
        TRANSOM_LID: wide & (nx < -0.4) & (x < 0.3),
        CENTRELINE_PATCH: (np.abs(y).max(axis=1) < 0.05)
        & (nz < 0.3)
        & (x > 0.02)
        & (y.min() * y.max() <= 0),
        DECK_LID: nz > 0.5,
        BOW_LID: wide & (nx > 0.4) & (x > 0.7),
    }
    kind = np.select(list(kinds.values()), list(range(len(kinds))), len(kinds))
    # Slivers, where the lacing follows an edge across the beam, face nowhere in particular.
    main = np.bincount(kind, areas).argmax()
    if areas[kind == len(kinds)].sum() < 0.005 * areas.sum():
        kind[kind == len(kinds)] = main
    kind[areas < 1e-7 * areas.sum()] = main
    face = np.empty(len(kind), dtype=np.int64)
    for number in np.unique(kind):
        name = [*kinds, HOLE_PATCH][number]
        patch = name in (CENTRELINE_PATCH, HOLE_PATCH)
        face[kind == number] = log.add(Face(name, lid=not patch, patch=patch))
    return face


def open_sheer(hull: TriangleSet, is_lid: np.ndarray) -> np.ndarray:
    """Points on the edges over which water would pour in. An open transom is taken as tight."""
    pairs = hull.paired_edges if is_lid.any() else np.empty((0, 2), dtype=np.int64)
    lids = is_lid[pairs // 3]
    pairs = pairs[lids[:, 0] != lids[:, 1]]
    skin, lid = np.where(is_lid[pairs[:, 0] // 3], pairs.T[::-1], pairs.T)
    ends = hull.ends(skin)
    along = unit(np.diff(hull.vertices[ends], axis=1)[:, 0])
    under_deck = (hull.normals[lid // 3, 2] > 0.9) & (
        hull.areas[lid // 3] > 1e-9 * hull.areas.sum()
    )
    transom_top = (hull.outwards(skin)[:, 2] > 0.6) & (np.abs(along[:, 1]) > 0.8)
    return hull.vertices[np.unique(ends[under_deck | transom_top])]
