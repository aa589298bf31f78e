"""Close the openings of a sheet: lids on a deck or transom, and patches on holes in the skin."""

import heapq
import math
from dataclasses import replace

import numpy as np

from garboard.geometry.arrays import area_vectors, lengths_of, unit
from garboard.geometry.polygons import flat_cover, polygon_area_vector
from garboard.geometry.repair.log import Face, RepairLog
from garboard.geometry.repair.sheets import open_loops
from garboard.geometry.repair.triangle_set import TriangleSet

DECK_LID, TRANSOM_LID, BOW_LID = "deck lid", "transom lid", "bow lid"
CENTRELINE_PATCH, HOLE_PATCH = "centreline patch", "patch"
_SAMPLES = 8192
_SLIVER = 1e-6  # of the length: a narrower triangle goes with the next one laced
_KEEL_HALF_WIDTH = 0.05  # of the beam: a narrower slot was left for a keel bar or a stem
_END_LENGTH = 0.3  # of the length: how far a raked transom or pram bow reaches
_FACES_AN_END = 0.4  # of the normal: a transom may rake by 66°
_FACES_UP = 0.5  # of the normal: a sheer may rise at 60°
_NEAR_CENTREPLANE = 0.1  # of the half-beam: a side that stops further off is a hull of its own
_SIDE_OPENING = 0.2  # of its area: how much of a side is open to the centreplane, at least
_FACES_ASIDE = 0.4  # of the normal: such an opening has no port and starboard edges to lace
_SLIT = 0.1  # of a cover's area: where so little would close its ring, the ring is a slit
_STRAY_SHARE = 0.005  # of a cover: so little of it is slivers, and no hole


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
            covers.append(_least_cover(vertices, ring))
    body = sheet
    if loops:
        body = sheet.extended(np.vstack(covers), -1, vertices[len(sheet.vertices) :])
    sign = -1 if body.volume < 0 else 1
    faces = [sheet.face]
    for loop, cover in zip(loops, covers, strict=True):
        vectors = sign * area_vectors(vertices, cover)
        perimeter = sheet.edge_lengths(loop).sum()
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
        and near < _NEAR_CENTREPLANE * far
        and np.abs(points[:, 1] - centre_y).min() < near + 0.01 * far
        and facing[1] > _SIDE_OPENING * sheet.areas.sum()
        and sheet.extent[0] > 1.5 * sheet.extent[2]
    )


def _wall(ring: np.ndarray, feet: np.ndarray) -> np.ndarray:
    ahead, foot_ahead = np.roll(ring, -1), np.roll(feet, -1)
    return np.vstack([np.c_[ring, ahead, foot_ahead], np.c_[ring, foot_ahead, feet]])


def _least_cover(vertices: np.ndarray, ring: np.ndarray) -> np.ndarray:
    """The ring's cover; but a slit that turns a corner is laced along, and not spanned twice."""
    cover = _cover(vertices, ring)
    vectors = area_vectors(vertices, cover)
    spanned_m2 = lengths_of(vectors).sum()
    if np.linalg.norm(vectors.sum(axis=0)) < _SLIT * spanned_m2:
        laced = _laced_cover(vertices[ring], ring)
        if lengths_of(area_vectors(vertices, laced)).sum() < _SLIT * spanned_m2:
            return laced
    return cover


def _laced_cover(points: np.ndarray, ring: np.ndarray) -> np.ndarray:
    """Cut off the corner with the shortest chord, again and again."""
    count, places = len(ring), points.tolist()
    before, after = (np.roll(np.arange(count), way).tolist() for way in (1, -1))

    def chord(corner: int) -> tuple[float, int, int, int]:
        a, b = before[corner], after[corner]
        return math.dist(places[a], places[b]), a, corner, b

    chords, triangles = sorted(map(chord, range(count))), list[tuple[int, int, int]]()
    while len(triangles) < count - 2:
        _, a, corner, b = heapq.heappop(chords)
        if after[a] == corner == before[b] and (before[corner], after[corner]) == (a, b):
            triangles.append((a, corner, b))
            after[a], before[b], after[corner] = b, a, -1
            heapq.heappush(chords, chord(a))
            heapq.heappush(chords, chord(b))
    return ring[np.array(triangles)]


def _cover(vertices: np.ndarray, ring: np.ndarray) -> np.ndarray:
    """Flat where the ring is flat or faces sideways; otherwise ruled straight across the beam."""
    points = vertices[ring]
    if len(ring) <= 3:
        return ring.reshape(-1, 3) if len(ring) == 3 else np.empty((0, 3), dtype=np.int64)
    normal = unit(polygon_area_vector(points))
    flat = np.ptp(points @ normal) < 1e-6 * np.ptp(points, axis=0).max()
    if normal.any() and (flat or abs(normal[1]) > _FACES_ASIDE):
        return flat_cover(vertices, [ring])
    return _ruled_cover(points, ring)


def fold_place(points: np.ndarray, axes: tuple[int, ...]) -> np.ndarray:
    """How far round a ring each point is, from -0.5 to 0.5, from where the ring folds in two.

    The fold is that which best lays one half on the other, in these `axes`.
    """
    steps = np.linalg.norm(np.roll(points, -1, axis=0) - points, axis=1) + 1e-12
    run = (np.cumsum(steps) - steps) / steps.sum()
    even = np.arange(_SAMPLES) / _SAMPLES
    profile = [np.interp(even, run, points[:, k] - points[:, k].mean(), period=1) for k in axes]
    match = np.fft.irfft(np.fft.rfft(profile) ** 2).sum(axis=0)
    return (run - match.argmax() / _SAMPLES / 2 + 0.5) % 1 - 0.5


def _ruled_cover(points: np.ndarray, ring: np.ndarray) -> np.ndarray:
    """Fold the ring where its two halves match best in profile, and lace them together."""
    from_fold = fold_place(points, (0, 2))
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
    nx, ny, nz = unit(vectors).T
    x = (corners[:, :, 0].mean(axis=1) - aft) / length
    y = (corners[:, :, 1] - port) / beam - 0.5
    areas = np.linalg.norm(vectors, axis=1)
    wide = np.abs(y).max(axis=1) > _KEEL_HALF_WIDTH
    aft_end, bow_end = x < _END_LENGTH, x > 1 - _END_LENGTH
    kinds = {
        TRANSOM_LID: (np.ptp(y) > 2 * _KEEL_HALF_WIDTH) & (nx < -_FACES_AN_END) & aft_end,
        CENTRELINE_PATCH: ~wide & (nz < _FACES_AN_END) & (y.min() * y.max() <= 0),
        DECK_LID: nz > _FACES_UP,
        BOW_LID: (np.ptp(y) > 2 * _KEEL_HALF_WIDTH) & (nx > _FACES_AN_END) & bow_end,
    }
    kind = np.select(list(kinds.values()), list(range(len(kinds))), len(kinds))
    # Slivers, where the lacing follows an edge across the beam, face nowhere in particular.
    main = np.bincount(kind, areas).argmax()
    # Where the sheer breaks, a deck's lid is steep, but still lies straight across the boat.
    if [*kinds, HOLE_PATCH][main] == DECK_LID:
        kind[(kind == len(kinds)) & (np.abs(ny) < _FACES_ASIDE) & (nz > 0)] = main
    if areas[kind == len(kinds)].sum() < _STRAY_SHARE * areas.sum():
        kind[kind == len(kinds)] = main
    longest = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max(axis=1)
    if len(sound := np.flatnonzero(areas > _SLIVER * length * longest)):
        kind = kind[sound[np.searchsorted(sound, np.arange(len(kind))).clip(max=len(sound) - 1)]]
    face = np.empty(len(kind), dtype=np.int64)
    for number in np.unique(kind):
        name = [*kinds, HOLE_PATCH][number]
        patch = name in (CENTRELINE_PATCH, HOLE_PATCH)
        face[kind == number] = log.add(Face(name, lid=not patch, patch=patch))
    return face
