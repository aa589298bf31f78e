"""Small routines on flat outlines, which are shapely geometries. Points are complex: x + iy."""

from __future__ import annotations

from typing import Any

import numpy as np

from garboard.core.libraries import shapely


def points_of(shape: Any) -> np.ndarray:
    """All the points of a shape."""
    return shapely.get_coordinates(shape) @ np.array([1, 1j])


def moved(shape: Any, turn: complex, shift: complex = 0) -> Any:
    """A shape with each point multiplied by `turn`, and then shifted."""
    matrix = np.array([[turn.real, turn.imag], [-turn.imag, turn.real]])
    return shapely.transform(shape, lambda xy: xy @ matrix + (shift.real, shift.imag))


def pieces_of(shape: Any, kind: str = "Polygon") -> list[Any]:
    """Each "Polygon" or "LineString" in a shape."""
    if shape.geom_type == kind:
        return [] if shape.is_empty else [shape]
    return [piece for part in getattr(shape, "geoms", ()) for piece in pieces_of(part, kind)]


def enclosed(points: np.ndarray) -> list[Any]:
    """The polygons that a ring of (n, 2) points encloses. It may touch or cross itself."""
    # The "structure" method can lose the whole polygon to a tiny loop at its sharpest point.
    return pieces_of(shapely.make_valid(shapely.Polygon(points), method="linework"))


def largest_piece(pieces: list[Any]) -> Any:
    """The largest of some polygons; an empty one if there are none."""
    return max(pieces, key=lambda piece: piece.area, default=shapely.Polygon())


def rings_of(polygon: Any) -> list[np.ndarray]:
    """A polygon's outline and then its holes, as (n, 2) points that end where they start."""
    return [shapely.get_coordinates(ring) for ring in shapely.get_rings(polygon)]


def outline_and_holes(polygon: Any) -> dict[str, Any]:
    """A polygon as it is given in results, with no point repeated."""
    outline, *holes = (ring[:-1] for ring in rings_of(polygon))
    return {"outline_m": outline, "holes_m": holes}


def sharp_corners(ring: np.ndarray, least_rad: float) -> np.ndarray:
    """The points at which a ring, as `rings_of` gives it, turns by more than this angle."""
    steps = np.diff(ring, axis=0) @ (1, 1j)
    return np.asarray(ring[:-1][np.abs(np.angle(steps / np.roll(steps, 1))) > least_rad])


def lengthwise_turn(shape: Any) -> complex:
    """The turn that lays the smallest rectangle round a shape with its long side along x."""
    sides = np.diff(points_of(shapely.oriented_envelope(shape)))
    longest = sides[np.abs(sides).argmax()]
    return complex(np.conj(longest) / abs(longest))
