"""Grubisic's weight groups for small fast craft, as given by Chrysaidos (2011).

The regressions are in tonnes, and quote a mean error of 13 %. The source gives no range; they are
taken to hold for waterlines of 10 to 30 m.
"""

import math
from dataclasses import dataclass

VALID_LENGTH_M = (10.0, 30.0)
WET_ENGINE_FACTOR = 1.066
MARGIN_SHARE = 0.036


@dataclass(frozen=True, kw_only=True)
class Craft:
    """The dimensions that the weight regressions take.

    `group_length_m` replaces the waterline length in groups 200 to 700.
    """

    length_overall_m: float
    length_waterline_m: float
    beam_m: float
    depth_m: float
    draft_m: float
    displacement_t: float
    volume_m3: float
    bulkheads: int
    side_factor: float = 0.73
    structure_coefficient: float = 0.0112
    group_length_m: float | None = None

    @property
    def length_m(self) -> float:
        """The length in the regressions for all groups but structure."""
        return self.group_length_m or self.length_waterline_m

    @property
    def block_m3(self) -> float:
        """Length times beam times depth."""
        return self.length_m * self.beam_m * self.depth_m


def surfaces(craft: Craft) -> dict[str, float]:
    """The areas behind the structural weight, and their two corrections."""
    overall, waterline, beam = craft.length_overall_m, craft.length_waterline_m, craft.beam_m
    bottom = 2.825 * math.sqrt(craft.displacement_t * waterline)
    sides = 1.09 * (2 * overall + beam) * (craft.depth_m - craft.draft_m)
    deck = 0.823 * beam * (overall + waterline) / 2
    bulkheads = 0.6 * craft.bulkheads * beam * craft.depth_m
    reduced = bottom + craft.side_factor * sides + 0.69 * deck + 0.65 * bulkheads
    for_displacement = 0.7 + 2.4 * craft.volume_m3 / (waterline**2 - 15.8)
    for_draft = 1.144 * (craft.draft_m / craft.depth_m) ** 0.244
    return {
        "bottom_m2": bottom,
        "sides_m2": sides,
        "deck_m2": deck,
        "bulkheads_m2": bulkheads,
        "reduced_surface_m2": reduced,
        "displacement_correction": for_displacement,
        "draft_correction": for_draft,
        "effective_surface_m2": for_displacement * for_draft * reduced,
    }


def regressed_groups_t(craft: Craft) -> dict[str, float]:
    """The groups that a parent's calibration factor multiplies."""
    return {
        "structure": craft.structure_coefficient * surfaces(craft)["effective_surface_m2"] ** 1.33,
        "electrical": craft.block_m3**1.24 / 592,
        "electronics": 0.0365 + 0.0015 * craft.block_m3,
        "auxiliary": 0.000772 * (craft.length_m * craft.beam_m) ** 1.784,
        "outfit": 0.0097 * craft.length_m**2.132,
        "special systems": 0.000333 * craft.block_m3**1.422,
        "margin": MARGIN_SHARE * craft.displacement_t,
    }


def deckhouse_t(area_m2: float, plate_mm: float) -> float:
    """The mass of a deckhouse of aluminium plate, with a tenth for its stiffeners."""
    return area_m2 * plate_mm * 2.9 * 1.10 / 1000


def waterjet_t(power_kw: float) -> float:
    """The mass of one waterjet, with its water."""
    return power_kw**1.286 / 8771


def propulsion_t(dry_engines_t: float, wet_jets_t: float) -> float:
    """The propulsion group: engines with their fluids, and jets."""
    return WET_ENGINE_FACTOR * dry_engines_t + wet_jets_t


def unknown_propulsion_t(craft: Craft, total_power_kw: float) -> float:
    """The propulsion group with no engine chosen. It was twice too high on the source's parent."""
    return (craft.block_m3 * total_power_kw) ** 0.45 / 31.45


def calibration(parent: Craft, propulsion_group_t: float, true_lightship_t: float) -> float:
    """The parent's true lightship over its estimate."""
    return true_lightship_t / (sum(regressed_groups_t(parent).values()) + propulsion_group_t)
