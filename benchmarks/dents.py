"""Press dents and bumps into every real NURBS hull, at twice the limit, and count those found.

    python benchmarks/dents.py [first | second] [SEED]

The thresholds of the search were set on the first half of the hulls. The second is the test.
A dent is found if a defect of its kind lies within L / 60 of it, or a quarter of its width. Any
other defect within its width counts it twice, and a new defect elsewhere is false.
"""

import sys
import warnings
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree
from timing import HULLS

import garboard
from garboard.geometry.fairness.findings import Defect
from garboard.geometry.fairness.survey import FairnessSurvey, survey_hull
from garboard.geometry.hull import Hull

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.geometry import dents

HALVES = {
    "first": "sysser01.igs wigley.igs ropax.igs single_scull.igs dtmb5415_model.igs catamaran.step",
    "second": "sailyacht12.igs rc_yacht.stp npl.igs orca_ship.3dm motoryacht.igs",
}
WIDTHS = (1 / 36, 1 / 22, 1 / 15, 1 / 10)  # of the length: 0.25 to 0.9 m on 9 m
PLACES = ("open", "seam", "edge", "end")
SURVEYS, DENTS = 4, 10  # of each hull, and at most in each survey


class Site(NamedTuple):
    dent: dents.Dent
    place: str


def sites(hull: Hull, fair: FairnessSurvey, random: np.random.Generator) -> list[Site]:
    """Dents at random places, with two widths between them, and none on the other's mirror image.

    "seam" lies across a smooth seam, "edge" reaches a chine, keel or sheer, and "end" is in the
    last eighth of the length. The middle of a dent is at least 0.4 of its width from an edge.
    """
    skin, seams, size = fair.curvature, fair.seams, fair.limits.size_m
    points, normals = skin.mesh.vertices, skin.normals
    hard = (seams.angle_deg > 3) | np.isinf(seams.gap_m)
    to_edge, to_seam = (KDTree(seams.points[own]).query(points)[0] for own in (hard, ~hard))
    along = (points[:, 0] - points[:, 0].min()) / np.ptp(points[:, 0])
    tree, chosen = KDTree(points), []
    for _ in range(20 * DENTS):
        width, place = size * random.choice(WIDTHS), random.choice(PLACES)
        allowed = {
            "open": to_edge > 0.6 * width,
            "seam": to_seam < 0.25 * width,
            "edge": to_edge < 0.6 * width,
            "end": np.abs(along - 0.5) > 0.375,
        }[place] & (to_edge > 0.4 * width)
        chances = skin.areas_m2 * allowed * (normals[:, 2] < 0.7)
        if not chances.any() or len(chosen) == DENTS:
            continue
        spot = random.choice(len(points), p=chances / chances.sum())
        at, normal = points[spot], normals[spot]
        # On a thin bow or round a bulb, pressing one way would dent the far side too.
        if (normals[tree.query_ball_point(at, 0.55 * width)] @ normal).min() < 0:
            continue
        if all(_apart(at, each.dent.at, hull) > width + each.dent.across_m for each in chosen):
            height = random.choice([-2, 2]) * fair.limits.batten_mm / 1000
            profile = (dents.cosine, dents.narrow_bell)[random.integers(2)]
            chosen.append(Site(dents.Dent(at, normal, height, width, profile), place))
    return chosen


def _apart(first: np.ndarray, second: np.ndarray, hull: Hull) -> float:
    """The distance between two places, or between one and the other's mirror image."""
    a, b = ((x, abs(y - hull.centreline_y_m), z) for x, y, z in (first, second))
    return float(np.linalg.norm(np.subtract(a, b)))


def score(
    hull: Hull, pressed: list[Site], before: list[Defect], after: list[Defect]
) -> Iterator[tuple[str, Site | Defect]]:
    """ "once", "twice" or "missed" for each dent, and "false" for each new defect elsewhere."""
    size = hull.length_hull_m
    new = [
        each
        for each in after
        if not any(
            old.kind == each.kind
            and _apart(old.at_m, each.at_m, hull) < old.length_m / 2
            and 0.6 < each.length_m / old.length_m < 1.6
            for old in before
        )
    ]
    for site in pressed:
        dent = site.dent
        kind, reach = "bump" if dent.height_m > 0 else "hollow", max(size / 60, dent.across_m / 4)
        found = [d for d in after if d.kind == kind and np.linalg.norm(d.at_m - dent.at) < reach]
        near = [each for each in new if _apart(each.at_m, dent.at, hull) < dent.across_m]
        yield "missed" if not found else "once" if len({*found, *near}) == 1 else "twice", site
        new = [each for each in new if each not in near]
    for each in new:
        yield "false", each


def main(half: str | None = None, seed: str = "0") -> None:
    warnings.simplefilter("ignore")
    for title in [half] if half else HALVES:
        totals: dict[str, Counter[str]] = {}
        for name in HALVES[title].split():
            hull = garboard.load_hull(HULLS / name, **({"bow": "-x"} if "scull" in name else {}))
            fair, random = survey_hull(hull), np.random.default_rng(int(seed))
            print(f"{name} as it is: {len(fair.defects)} defects", flush=True)
            for _ in range(SURVEYS):
                pressed = sites(hull, fair, random)
                after = survey_hull(dents.pressed(hull, [site.dent for site in pressed])).defects
                for outcome, what in score(hull, pressed, fair.defects, after):
                    keys = [name, f"{title} half"]
                    if isinstance(what, Site):
                        keys += [what.place, f"L / {fair.limits.size_m / what.dent.across_m:.0f}"]
                    for key in keys:
                        totals.setdefault(key, Counter())[outcome] += 1
        for key, counts in sorted(totals.items()):
            pressed_in_all = max(counts.total() - counts["false"], 1)
            print(f"{key:20} {100 * counts['once'] / pressed_in_all:5.1f} %", dict(counts))


if __name__ == "__main__":
    main(*sys.argv[1:])
