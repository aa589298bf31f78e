"""The two loops of the shell solver that numpy is slow at, compiled by numba."""

import numpy as np

from garboard.geometry.compiling import compiled


@compiled
def fill_strain_rows(
    frames: np.ndarray,
    local: np.ndarray,
    inverses: np.ndarray,
    shapes: np.ndarray,
    slopes: np.ndarray,
    rows: np.ndarray,
) -> None:
    """Fill `rows` (n, 9, places, freedoms), which start as zeros, for the first 24 freedoms.

    The nine are three membrane strains, three curvatures, two transverse shears and the drilling
    gap. `frames` and `local` are as in `Quads`. At each place, `inverses` (n, places, 2, 2) are of
    the Jacobian, and `shapes` and `slopes` are the shape functions and their derivatives.
    """
    for element in range(len(rows)):
        corners = local[element]
        for place in range(len(shapes)):
            row, inverse = rows[element, :, place], inverses[element, place]
            xi_x, eta_x, xi_y, eta_y = inverse[0, 0], inverse[0, 1], inverse[1, 0], inverse[1, 1]
            for node in range(4):
                by_xi, by_eta = slopes[place, 0, node], slopes[place, 1, node]
                dx, dy = xi_x * by_xi + eta_x * by_eta, xi_y * by_xi + eta_y * by_eta
                warp = corners[node, 2]
                # Shear along each side is taken at its middle, and varies linearly between
                # opposite sides. So it takes half of each side that meets at this node.
                along, across = (1, 0, 3, 2)[node], (3, 2, 1, 0)[node]
                along_x = by_xi * (corners[node, 0] - corners[along, 0]) / 2
                along_y = by_xi * (corners[node, 1] - corners[along, 1]) / 2
                across_x = by_eta * (corners[node, 0] - corners[across, 0]) / 2
                across_y = by_eta * (corners[node, 1] - corners[across, 1]) / 2
                for axis in range(3):
                    frame = frames[element, :, axis]
                    x, y, normal = frame[0], frame[1], frame[2]
                    move, turn = 6 * node + axis, 6 * node + 3 + axis
                    row[0, move], row[0, turn] = dx * x, -warp * dx * y
                    row[1, move], row[1, turn] = dy * y, warp * dy * x
                    row[2, move], row[2, turn] = dy * x + dx * y, warp * (dx * x - dy * y)
                    row[3, turn], row[4, turn], row[5, turn] = dx * y, -dy * x, dy * y - dx * x
                    tilt_xi, tilt_eta = along_x * y - along_y * x, across_x * y - across_y * x
                    row[6, move], row[6, turn] = dx * normal, xi_x * tilt_xi + eta_x * tilt_eta
                    row[7, move], row[7, turn] = dy * normal, xi_y * tilt_xi + eta_y * tilt_eta
                    row[8, move] = (dy * x - dx * y) / 2
                    row[8, turn] = shapes[place, node] * normal - warp * (dx * x + dy * y) / 2


@compiled
def add_to_band(band: np.ndarray, numbers: np.ndarray, matrices: np.ndarray) -> None:
    """Add `matrices` (n, m, m) to a band that holds each column from the diagonal down.

    `numbers` (n, m) are their freedoms' places in it. One that is negative is left out.
    """
    for element in range(len(numbers)):
        own, matrix = numbers[element], matrices[element]
        for i in range(len(own)):
            if own[i] >= 0:
                column = band[own[i]]
                for j in range(len(own)):
                    if own[j] >= own[i]:
                        column[own[j] - own[i]] += matrix[i, j]
