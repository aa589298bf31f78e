"""What Parts 1 and 2 share: downflooding height, recesses and buoyancy."""

import math
from typing import Literal

Category = Literal["A", "B", "C", "D"]
Edition = Literal[2002, 2015]

# The standard's own rounded constants, whatever water the boat floats in.
GRAVITY_M_S2 = 9.806
WATER_KG_M3 = 1025.0
TEST_PERSON_KG = 85.0

SMALL_OPENING_FACTOR = 0.75
OUTBOARD_FACTOR = 0.8
RECESS_FACTOR = {"A": 250.0, "B": 550.0, "C": 1200.0}
FLOTATION_LIMIT_KG_M3 = 850.0


def clamp(value: float, low: float, high: float) -> float:
    """The value, kept between two limits. NaN stays NaN."""
    return min(max(value, low), high)


def moment_nm(mass_kg: float, lever_m: float) -> float:
    """The moment of a mass's weight at a lever."""
    return GRAVITY_M_S2 * mass_kg * lever_m


def arm_m(mass_kg: float, moment_nm: float) -> float:
    """The lever at which a mass's weight gives this moment."""
    return moment_nm / (GRAVITY_M_S2 * mass_kg)


def sailing_threshold_m2(loaded_mass_kg: float) -> float:
    """A boat with at least this nominal sail area is a sailing boat."""
    return 0.07 * loaded_mass_kg ** (2 / 3)


def flooding_area_cm2(length_m: float, beam_m: float, freeboard_m: float) -> float:
    """The total area of openings whose immersion sets the downflooding angle φDA."""
    return 1.2 * length_m * beam_m * freeboard_m


def small_opening_area_mm2(length_m: float) -> float:
    """Openings aft that total no more than this may be lower."""
    return 50 * length_m**2


def large_opening_area_mm2(length_m: float) -> float:
    """From this total area on, Annex A allows nothing for size."""
    return (30 * length_m) ** 2


def bow_factor(from_bow_m: float, fade_m: float) -> float:
    """The factor on the downflooding height of an undecked boat: 1.15 at the bow, fading to 1."""
    return 1 + 0.15 * clamp(1 - from_bow_m / fade_m, 0, 1)


def position_factor(from_end_m: float, inboard_m: float, length_m: float, beam_m: float) -> float:
    """Annex A's F1, from the distances to the nearer end and to the gunwale."""
    return max(1 - from_end_m / length_m, 1 - inboard_m / beam_m)


def size_factor(area_mm2: float, from_bow_m: float, length_m: float) -> float:
    """Annex A's F2, from the total area of the openings."""
    if area_mm2 >= large_opening_area_mm2(length_m):
        return 1.0
    return 1 + from_bow_m / length_m * (math.sqrt(area_mm2) / (75 * length_m) - 0.4)


def recess_factor(volume_m3: float, length_m: float, beam_m: float, freeboard_m: float) -> float:
    """Annex A's F3 for an opening in a recess. A quick-draining one counts as no volume."""
    return min(0.7 + math.sqrt(volume_m3 / (length_m * beam_m * freeboard_m)), 1.2)


def displacement_factor(loaded_mass_kg: float, length_m: float, beam_m: float) -> float:
    """Annex A's F4. The beam of a multihull is that of its waterlines, added."""
    return (10 * loaded_mass_kg / WATER_KG_M3 / (length_m * beam_m**2)) ** (1 / 3)


def annex_a_height_m(length_m: float, *factors: float) -> float:
    """The required downflooding height by the full method, before its limits."""
    return math.prod(factors) * length_m / 15


def mean_recess_freeboard_m(aft_m: float, side_m: float, forward_m: float) -> float:
    """The mean freeboard round a recess, FR."""
    return (aft_m + 2 * side_m + forward_m) / 4


def allowed_gm_loss_pct(category: Category, recess_freeboard_m: float, length_m: float) -> float:
    """How much of its GM a boat may lose to a flooded recess."""
    return RECESS_FACTOR[category] * recess_freeboard_m / length_m


def gm_loss_by_gm_pct(recess_inertia_m4: float, arrival_mass_kg: float, gm_m: float) -> float:
    """The loss of GM to a flooded recess, from its free surface and the boat's own GM."""
    return 102500 * recess_inertia_m4 / (arrival_mass_kg * gm_m) if gm_m > 0 else math.inf


def gm_loss_by_waterplane_pct(recess_inertia_m4: float, waterplane_inertia_m4: float) -> float:
    """The loss of GM to a flooded recess, from the second moments of it and the waterplane."""
    return 245 * recess_inertia_m4 / waterplane_inertia_m4


def gm_loss_by_size_pct(
    recess_length_m: float, recess_breadth_m: float, length_m: float, beam_m: float
) -> float:
    """The loss of GM to a flooded recess, from its size and the hull's alone."""
    return 270 * (recess_length_m * recess_breadth_m**3 / (length_m * beam_m**3)) ** 0.7


def recess_filling(least_freeboard_m: float, length_m: float) -> float:
    """The share of a recess that the direct method fills with water."""
    return clamp(0.6 - 2.4 * least_freeboard_m / length_m, 0, 0.6)
