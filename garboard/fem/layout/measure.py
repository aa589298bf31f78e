"""Spans, directions, cambers and areas of the grids and lines that sample the hull."""

import numpy as np

from garboard.geometry.arrays import cross, lengths_of, unit

_BLUFF = 0.5  # the cosine of 60°: plating that turns further from fore-and-aft is a bluff bow


def chords_m(lines: np.ndarray) -> np.ndarray:
    """The straight distance between the ends of each line (..., n, 3)."""
    return np.linalg.norm(lines[..., -1, :] - lines[..., 0, :], axis=-1)


def girths_m(lines: np.ndarray) -> np.ndarray:
    """The length along each line (..., n, 3)."""
    return lengths_of(lines[..., 1:, :] - lines[..., :-1, :]).sum(axis=-1)


def span_m(lines: np.ndarray) -> float:
    """The side of the rectangle that stands for a tapered panel.

    It is the mean chord and a third of the way to the longest: two thirds of a triangle's base.
    """
    chords = chords_m(lines)
    mean = np.trapezoid(chords) / (len(chords) - 1)
    return float(mean + (chords.max() - mean) / 3)


def square_to_uprights(grid: np.ndarray) -> np.ndarray:
    """The lines across a grid of uprights, less their rise, which is steep at a flared edge."""
    up = unit((grid[:, -1] - grid[:, 0]).sum(axis=0))
    return (grid - (grid @ up)[..., None] * up).transpose(1, 0, 2)


def length_angle_deg(grid: np.ndarray, faces_fore_or_aft: bool) -> float:
    """The angle from a laminate's 0° to the first axis of a panel's grid: 0 or 90.

    That 0° is fore-and-aft; or level, on a transom, a bulkhead or a bluff bow.
    """
    sides = (grid[-1] - grid[0]).mean(axis=0), (grid[:, -1] - grid[:, 0]).mean(axis=0)
    length, width = np.abs(unit(np.array(sides)))
    axis = 1 if faces_fore_or_aft or max(length[0], width[0]) <= _BLUFF else 0
    return 0.0 if length[axis] >= width[axis] else 90.0


def camber_m(line: np.ndarray, normal: np.ndarray) -> float:
    """The crown over the chord, along `normal`. An S shape or an off-centre kink earns less."""
    chord = line[-1] - line[0]
    chord /= max(float(np.linalg.norm(chord)), 1e-12)
    across = normal - (normal @ chord) * chord
    rise = (line - line[0]) @ across / max(float(np.linalg.norm(across)), 1e-12)
    shares = (line - line[0]) @ chord / max(float((line[-1] - line[0]) @ chord), 1e-12)
    arch = 4 * shares * (1 - shares)
    return float(min(abs(rise @ arch / (arch @ arch + 1e-12)), np.abs(rise).max()))


def cell_vectors(grid: np.ndarray) -> np.ndarray:
    """Each cell's normal times its area."""
    return cross(grid[1:, 1:] - grid[:-1, :-1], grid[:-1, 1:] - grid[1:, :-1]) / 2


def wet_share(points: np.ndarray, heights_m: np.ndarray) -> float:
    """The share of a grid's area, or of a line's length, that is below the waterline."""
    if heights_m.max() <= 1e-6 or heights_m.min() >= -1e-6:
        return float(heights_m.mean() < 0)
    if points.ndim == 2:
        sizes, ends = (
            np.linalg.norm(np.diff(points, axis=0), axis=1),
            [heights_m[1:], heights_m[:-1]],
        )
    else:
        sizes = lengths_of(cell_vectors(points))
        ends = [heights_m[1:, 1:], heights_m[:-1, 1:], heights_m[1:, :-1], heights_m[:-1, :-1]]
    wet = np.clip(-np.min(ends, axis=0) / (np.ptp(ends, axis=0) + 1e-12), 0, 1)
    return float((sizes * wet).sum() / sizes.sum())


def surface_of(grid: np.ndarray) -> tuple[float, np.ndarray, np.ndarray]:
    """A grid's area, centroid and mean normal."""
    vectors = cell_vectors(grid).reshape(-1, 3)
    areas = lengths_of(vectors) + 1e-30
    middles = (grid[1:, 1:] + grid[:-1, :-1] + grid[:-1, 1:] + grid[1:, :-1]).reshape(-1, 3) / 4
    return float(areas.sum()), areas @ middles / areas.sum(), unit(vectors.sum(axis=0))
