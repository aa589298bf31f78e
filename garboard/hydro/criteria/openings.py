"""Where water can enter: the listed openings, and the sheer of a hull with no deck."""

import math

import numpy as np

from garboard.errors import BoatFileError, suggest
from garboard.geometry.hull import Hull
from garboard.hydro.criteria import shape
from garboard.hydro.criteria.design import Opening
from garboard.hydro.criteria.formulas.common import bow_factor
from garboard.hydro.criteria.inputs import CategoryInputs
from garboard.hydro.criteria.spec import OpeningDetails
from garboard.hydro.edges import opening_points

_SHEER = "sheer"


class Openings:
    """The points through which water can enter, a row for each. One of unknown size counts as
    large.
    """

    def __init__(self, inputs: CategoryInputs, hull: Hull) -> None:
        spec = self._spec = inputs.stability
        self._hull = hull
        listed, at_m = opening_points(hull, inputs.openings, with_sheer=False)
        for name in spec.openings.keys() - listed:
            raise BoatFileError(
                f'{inputs.source}: stability.openings: there is no opening "{name}" that floods. '
                f"{suggest(name, listed)}"
            )
        # The lid on a hull with no deck stands for a real deck only if the file says so.
        sheer = hull.open_sheer[: 0 if spec.deck == "enclosed" else None]
        plain = OpeningDetails.model_construct()
        self._named = [(name, spec.openings.get(name, plain)) for name in listed]
        areas = [(details.area_mm2 or math.inf) / 100 for _, details in self._named]
        hatches = [details.is_main_hatch for _, details in self._named]
        self.points_m = np.vstack([at_m, sheer])
        self.areas_cm2 = np.array(areas + [math.inf] * len(sheer))
        self.is_hatch = np.array(hatches + [any(hatches)] * len(sheer), dtype=bool)
        known = bool(listed or spec.declared.openings_identified)
        if spec.deck in ("open", "partial"):
            known = known and len(self.points_m) > 0
        self.unknown = () if known else ("openings",)

    def afloat(self, normal: np.ndarray, offset_m: float) -> list[Opening]:
        """The listed openings, and the points of the sheer that could be the worst."""
        hull, spec = self._hull, self._spec
        heights = self.points_m @ normal - offset_m
        from_bow = hull.parts.box_m[1, 0] - self.points_m[:, 0]
        recesses = {recess.name: recess for recess in spec.recesses or ()}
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
