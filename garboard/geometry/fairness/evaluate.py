"""Points and derivatives of a NURBS surface in one pass, where scipy would take six."""

import numpy as np

from garboard.geometry.compiling import compiled, inlined

# How many times each is differentiated by u and by v: the point, Su, Sv, Suu, Suv and Svv.
_ORDERS = np.array([(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2)])


def evaluate(
    knots: tuple[np.ndarray, ...], poles: np.ndarray, uv: np.ndarray, order: int
) -> np.ndarray:
    """(1, 3 or 6, ..., 3): the points at `uv` (..., 2), and their derivatives up to an `order`.

    `poles` are (wx, wy, wz, w). Second derivatives lack their tangential terms, which no curvature
    needs. Beyond the knots, the end spans carry on.
    """
    places = np.array(uv, float, order="C").reshape(-1, 2)
    degrees = np.array([len(knots[axis]) - poles.shape[axis] - 1 for axis in (0, 1)])
    spans = np.column_stack(
        [
            np.searchsorted(knots[axis][degree + 1 : -degree - 1], places[:, axis], "right")
            for axis, degree in enumerate(degrees)
        ]
    )
    found = np.empty(((1, 3, 6)[order], len(places), 3))
    bases = np.empty((2, order + 1, degrees.max() + 1))
    _evaluate(*knots, poles, degrees, places, spans, bases, found)
    return found.reshape(len(found), *np.shape(uv)[:-1], 3)


@inlined
def _fill_bases(knots: np.ndarray, degree: int, span: int, place: float, bases: np.ndarray) -> None:
    """Each row is the next derivative of the basis functions of a span, by Cox and de Boor."""
    for order in range(len(bases)):
        values = bases[order]
        values[0] = 1.0 if order <= degree else 0.0
        for raised in range(1, degree + 1):
            carried = 0.0
            for j in range(raised):
                low, high = knots[span + degree + 1 + j - raised], knots[span + degree + 1 + j]
                share = values[j] / (high - low)
                if raised <= degree - order:
                    values[j], carried = carried + (high - place) * share, (place - low) * share
                else:
                    values[j], carried = carried - raised * share, raised * share
            values[raised] = carried


@compiled
def _evaluate(
    u_knots: np.ndarray,
    v_knots: np.ndarray,
    poles: np.ndarray,
    degrees: np.ndarray,
    places: np.ndarray,
    spans: np.ndarray,
    bases: np.ndarray,
    found: np.ndarray,
) -> None:
    for at in range(len(places)):
        _fill_bases(u_knots, degrees[0], spans[at, 0], places[at, 0], bases[0])
        _fill_bases(v_knots, degrees[1], spans[at, 1], places[at, 1], bases[1])
        weight = 1.0
        for kind in range(len(found)):
            x = y = z = w = 0.0
            for i in range(degrees[0] + 1):
                for j in range(degrees[1] + 1):
                    share = bases[0, _ORDERS[kind, 0], i] * bases[1, _ORDERS[kind, 1], j]
                    pole = poles[spans[at, 0] + i, spans[at, 1] + j]
                    x, y = x + share * pole[0], y + share * pole[1]
                    z, w = z + share * pole[2], w + share * pole[3]
            point, own = found[0, at], found[kind, at]
            if kind == 0:
                weight = w
            else:
                x, y, z = x - w * point[0], y - w * point[1], z - w * point[2]
            own[0], own[1], own[2] = x / weight, y / weight, z / weight
