"""The whole-boat figures that the rules take."""

from dataclasses import dataclass

from garboard.errors import MissingDataError

# The fields that are keys of [particulars].
PARTICULARS = (
    "mass_kg", "length_hull_m", "length_waterline_m", "beam_waterline_m", "chine_beam_m",
    "deadrise_deg", "draft_m", "hulls", "demihull_beam_m", "hull_spacing_m",
)  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class Craft:
    """The whole-boat figures that the rules take.

    None is not known. `draft_m` is of the canoe body, and `depth_m` runs from it to the deck.
    """

    kind: str | None = None
    category: str | None = None
    speed_kn: float | None = None
    mass_kg: float | None = None
    length_hull_m: float | None = None
    length_waterline_m: float | None = None
    beam_waterline_m: float | None = None
    chine_beam_m: float | None = None
    deadrise_deg: float | None = None
    draft_m: float | None = None
    depth_m: float | None = None
    gz60_m: float | None = None
    hulls: int | None = None
    demihull_beam_m: float | None = None
    hull_spacing_m: float | None = None

    def need(self, key: str) -> float:
        """The figure of this key, or one message that says where to type it."""
        value = getattr(self, key)
        if value is None:
            raise MissingDataError(
                f"[particulars]: the rule's pressures need {key}. Type it there, give a hull and "
                "a load, or give every member a pressure_kpa."
            )
        return value


def clamp(value: float, low: float, high: float) -> float:
    """The value, kept between two limits."""
    return max(low, min(value, high))
