"""Where water can enter: what the boat file says of that, set against what the hull shows.

Every study that needs a downflooding angle or height takes its points from here.
"""

import math
from collections.abc import Callable

import numpy as np

from garboard.errors import BoatFileError, suggest, warn
from garboard.geometry.hull import Hull
from garboard.hydro.criteria import recess_checks, shape
from garboard.hydro.criteria.design import Opening
from garboard.hydro.criteria.formulas.common import bow_factor
from garboard.hydro.criteria.inputs import CategoryInputs
from garboard.hydro.criteria.shape import Plane
from garboard.hydro.criteria.spec import OpeningDetails
from garboard.hydro.criteria.wanted import OPENINGS
from garboard.hydro.edges import NamedPoints, deck_edge, opening_points
from garboard.hydro.spec import OpeningSpec

_SHEER = "sheer"
_NO_DETAILS = OpeningDetails.model_construct()
# As shares of LH, how far an opening may lie outside the hull's box before it is taken for a slip
# of units or axes. Upwards there is room for a deckhouse or funnel that was not drawn.
_BESIDE, _ABOVE = 0.15, 0.6


class Openings:
    """The points through which water can enter, a row for each.

    They are the listed openings, the rims of large recesses that do not drain, and the sheer of a
    boat that is not decked. One of unknown size counts as large. `unknown` names the inputs for
    want of which there may be more, and `deckhouse` those without which no verdict may rest on a
    deckhouse's buoyancy. `loaded` gives the waterplane at the heaviest load, if there is one.
    `is_symmetric` says that each point is known to have its twin on the other side.
    """

    def __init__(
        self, inputs: CategoryInputs, hull: Hull, loaded: Callable[[], Plane | None]
    ) -> None:
        spec = self._spec = inputs.stability
        self._hull = hull
        listed, at_m = opening_points(hull, inputs.openings, with_sheer=False)
        for name in spec.openings.keys() - listed:
            raise BoatFileError(
                f'{inputs.source}: stability.openings: there is no opening "{name}" that floods. '
                f"{suggest(name, listed)}"
            )
        self.recesses = recess_checks.credible_recesses(spec, hull, loaded)
        self.coamings = recess_checks.coamings(self.recesses.undrained, hull)
        rims = self.coamings if self.recesses.too_large else NamedPoints([], np.empty((0, 3)))
        # The lid on a hull with no deck stands for a real deck only if the file says so; and an
        # open boat floods over its gunwale even if it was drawn as a closed solid.
        sheer = hull.open_sheer[: 0 if spec.deck == "enclosed" else None]
        if spec.deck in ("open", "partial"):
            sheer = np.vstack([sheer, deck_edge(hull)])
        self._named = [(name, spec.openings.get(name, _NO_DETAILS)) for name in listed]
        self._named += [(name, _NO_DETAILS) for name in rims.names]
        areas = [(details.area_mm2 or math.inf) / 100 for _, details in self._named]
        hatches = [details.is_main_hatch for _, details in self._named]
        self.names = [*listed, *rims.names, *["open sheer"] * len(sheer)]
        self.points_m = np.vstack([at_m, rims.at_m, sheer])
        self.areas_cm2 = np.array(areas + [math.inf] * len(sheer))
        self.is_hatch = np.array(hatches + [any(hatches)] * len(sheer), dtype=bool)
        self.is_symmetric = not len(sheer) and all(o.mirrored or o.closed for o in inputs.openings)
        self._closed = opening_points(hull, inputs.openings, with_sheer=False, closed=True)
        # An open boat's gunwale is a whole list of openings, if the designer declares so.
        known = inputs.openings_typed or bool(len(sheer) and spec.declared.openings_identified)
        astray = [each.name for each in inputs.openings if _is_astray(each, hull)]
        self.unknown = tuple(f'a place on the boat for the opening "{name}"' for name in astray)
        self.unknown += () if known else (OPENINGS,)
        self.deckhouse = (OPENINGS,) if deckhouse_floats(hull) and not inputs.openings else ()
        self.unknown = tuple(dict.fromkeys(self.unknown + self.deckhouse))

    def closed(self, normal: np.ndarray, offset_m: float) -> list[Opening]:
        """The openings that are shut at sea, with their heights above this waterplane."""
        heights = self._closed.at_m @ normal - offset_m
        return list(map(Opening, self._closed.names, heights.tolist()))

    def afloat(self, normal: np.ndarray, offset_m: float) -> list[Opening]:
        """The listed openings, and the points of the sheer that could be the worst."""
        hull = self._hull
        heights = self.points_m @ normal - offset_m
        from_bow = hull.parts.box_m[1, 0] - self.points_m[:, 0]
        recesses = {recess.name: recess for recess in self.recesses.listed}
        found = []
        for row, (name, details) in enumerate(self._named):
            x, y, _ = self.points_m[row].tolist()
            starboard, port = shape.extent_at(hull.canoe_body.mesh, 2, x)
            found.append(
                Opening(
                    name,
                    float(heights[row]),
                    float(from_bow[row]),
                    max(0, min(y - starboard, port - y)),
                    details.area_mm2,
                    recesses.get(details.recess or ""),
                    details.at_outboard,
                )
            )
        if sheer := range(len(found), len(heights)):
            lowest = min(sheer, key=heights.__getitem__)
            bow = min(
                sheer, key=lambda i: heights[i] / bow_factor(from_bow[i], hull.length_hull_m / 3)
            )
            found += [Opening(_SHEER, float(heights[i]), float(from_bow[i])) for i in (lowest, bow)]
        return found


def deckhouse_floats(hull: Hull) -> bool:
    """Whether a drawn superstructure counts as buoyancy."""
    return any(part.role == "superstructure" and part.floats for part in hull.parts.listed)


def _is_astray(opening: OpeningSpec, hull: Hull) -> bool:
    (low, high), length = hull.mesh.bounds, hull.length_hull_m
    reach = length * np.array([_BESIDE, _BESIDE, _ABOVE])
    if ((low - _BESIDE * length <= opening.at_m) & (opening.at_m <= high + reach)).all():
        return False
    warn(
        f'The opening "{opening.name}", at {list(opening.at_m)}, is not on the boat, so no pass '
        "rests on the openings. Give it in metres, in the hull's own axes."
    )
    return True
