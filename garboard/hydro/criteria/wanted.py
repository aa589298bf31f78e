"""A pass is earned: a verdict is withheld while an input that could overturn it is missing.

Every stability rule reports through `earned`, which also gives the line to add to the boat file.
"""

from collections.abc import Iterable

from garboard.core.checks import Check

OPENINGS, DECK, RECESSES = "openings", "stability.deck", "stability.recesses"
CREW, CREW_AREAS, WINDAGE = "crew.limit", "stability.crew_areas", "windage"
WATERS, AREA_CATEGORY = "stability.waters", "stability.area_category"

# The figures only show the form of each line.
LINES = {
    OPENINGS: 'openings = [{ name = "vent", at_m = [x, y, z] }] at the top of the file, or '
    "openings = [] if there is none",
    DECK: 'deck = "enclosed", "partial" or "open" under [stability]',
    RECESSES: 'recesses = [{ name = "cockpit", x_m = [aft, fwd], breadth_m = b, z_m = [sole, rim], '
    "quick_draining = true }] under [stability], or recesses = [] if there is none",
    CREW: "crew = { limit = persons, at_m = [x, y, z] } at the top of the file",
    CREW_AREAS: "crew_areas = [{ breadth_m = b }] under [stability]",
    WINDAGE: "windage = { profiles_m = [[[x, z], ...]] } at the top of the file, or windage = {} "
    "if the hull is all that the wind sees",
    WATERS: 'waters = "exposed", "partly protected" or "protected" under [stability]',
    AREA_CATEGORY: "area_category = 0 to 6 under [stability]",
    "craft": 'craft = "motor" or "sail" at the top of the file',
    "speed_kn": "speed_kn = the service speed, at the top of the file",
    "hsc.crowding_kg_m": "crowding_kg_m = the passengers' mass times their offset, under [hsc]",
    "hsc.wave_height_m": "wave_height_m = the significant height, under [hsc]",
    "hsc.turning_radius_m": "turning_radius_m = the radius at speed_kn, under [hsc]",
}


def earned(check: Check, for_pass: Iterable[str] = (), for_fail: Iterable[str] = ()) -> Check:
    """As `Check.withheld`, with the line to add for each missing key."""
    return check.withheld(for_pass, for_fail, LINES)
