"""Boat files for the tests of the stability study."""

import copy

from garboard.boat.boat import Boat
from garboard.boat.registry import run_study
from tests.hydro.criteria.cases import given

YES = dict.fromkeys(
    ("openings_identified", "closures_watertight", "hatches_clear", "seacocks_comply",
     "openings_closable", "water_removal"),
    True,
)  # fmt: skip


def _curve(name, case, **more):
    c = given(case)
    return {"name": name, "mass_kg": c.mass_kg, "heel_deg": c.heel_deg, "gz_m": c.GZ_m, **more}


L5 = {
    "craft": "sail",
    "particulars": {
        "length_hull_m": 6.17,
        "beam_hull_m": 2.04,
        "length_waterline_m": 5.33,
        "beam_waterline_m": 1.75,
        "mass_kg": 1517.6,
    },
    "rig": {
        "sail_area_m2": 21.85,
        "profile_area_m2": 21.9,
        "centre_height_m": 3.636,
        "lateral_depth_m": 0.364,
    },
    "stability": {
        "deck": "enclosed",
        "downflooding_height_m": 0.5,
        "declared": YES,
        "curves": [
            _curve("minimum operating", "avs_energy_MO", downflooding_deg=69.4),
            _curve("loaded arrival", "avs_LA", downflooding_deg=67.8),
            _curve("light with one person", "wind_stiffness_curves", downflooding_deg=67.8),
        ],
    },
}

# The source prints only the arrival curve, which stands here for every condition.
PLANING = {
    "craft": "motor",
    "crew": {"limit": 6},
    "particulars": {
        "length_hull_m": 10.4,
        "beam_hull_m": 2.91,
        "length_waterline_m": 8.7,
        "draft_m": 0.637,
    },
    "windage": {"area_m2": 8.67},
    "stability": {
        "deck": "enclosed",
        "downflooding_height_m": 0.844,
        "crew_areas": [{"breadth_m": 2.4}],
        "recesses": [],
        "declared": YES,
        "conditions": {"minimum_operating": "loaded arrival", "maximum": "loaded arrival"},
        "curves": [_curve("loaded arrival", "wind_waves_LA", downflooding_deg=34.89)],
    },
}


def assess(data, changes=None, without=(), hull=None):
    """The study of a boat with dotted keys changed, and others taken out."""
    data = copy.deepcopy(data)
    for key in without:
        *parents, last = [int(step) if step.isdecimal() else step for step in key.split(".")]
        table = data
        for step in parents:
            table = table[step]
        del table[last]
    return run_study("stability", Boat(data, hull=hull).changed(changes or {}))


def check(result, start):
    """The one check whose name starts so."""
    [found] = [each for each in result.checks if each.name.startswith(start)]
    return found
