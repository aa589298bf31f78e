"""The loop that fills `pixels`, compiled by numba."""

import math

import numpy as np

from garboard.geometry.compiling import compiled

_OVERLAP = 0.25  # of a pixel: each triangle is so much larger, so that no crack shows at a seam


@compiled
def paint(
    points: np.ndarray,
    triangles: np.ndarray,
    shown: np.ndarray,
    weights: np.ndarray,
    nearness: np.ndarray,
) -> None:
    rows, columns = shown.shape
    for index in range(len(triangles)):
        a, b, c = (
            points[triangles[index, 0]],
            points[triangles[index, 1]],
            points[triangles[index, 2]],
        )
        twice_area = (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])
        if not abs(twice_area) > 1e-12:  # it is seen edge-on
            continue
        # A corner's weight is 0 on the far side, and grows at this rate with the column and row.
        a_x, a_y = (b[1] - c[1]) / twice_area, (c[0] - b[0]) / twice_area
        b_x, b_y = (c[1] - a[1]) / twice_area, (a[0] - c[0]) / twice_area
        rates = (a_x, a_y), (b_x, b_y), (-a_x - b_x, -a_y - b_y)
        lowest = max(min(a[1], b[1], c[1]) - _OVERLAP, 0.0)
        highest = min(max(a[1], b[1], c[1]) + _OVERLAP, rows - 1.0)
        for row in range(math.ceil(lowest), math.floor(highest) + 1):
            at_a, at_b = a_y * (row - c[1]) - a_x * c[0], b_y * (row - c[1]) - b_x * c[0]
            at_first_column = at_a, at_b, 1 - at_a - at_b
            left = max(min(a[0], b[0], c[0]) - _OVERLAP, 0.0)
            right = min(max(a[0], b[0], c[0]) + _OVERLAP, columns - 1.0)
            for corner in range(3):
                across, up = rates[corner]
                short = -at_first_column[corner] - _OVERLAP * max(abs(across), abs(up))
                if across > 0:
                    left = max(left, min(short / across, columns))
                elif across < 0:
                    right = min(right, max(short / across, -1.0))
            for column in range(math.ceil(left), math.floor(right) + 1):
                of_a, of_b = at_a + a_x * column, at_b + b_x * column
                of_a, of_b, of_c = max(of_a, 0.0), max(of_b, 0.0), max(1 - of_a - of_b, 0.0)
                whole = of_a + of_b + of_c
                near = (of_a * a[2] + of_b * b[2] + of_c * c[2]) / whole
                if near > nearness[row, column]:
                    shown[row, column], nearness[row, column] = index, near
                    own = weights[row, column]
                    own[0], own[1], own[2] = of_a / whole, of_b / whole, of_c / whole
