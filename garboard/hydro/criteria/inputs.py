"""The tables of a boat file that the ISO 12217 assessment reads, without the rest of the boat."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from garboard.hydro.criteria.spec import RigSpec, StabilitySpec, WindageSpec
from garboard.hydro.particulars_spec import ParticularsSpec
from garboard.hydro.spec import CrewSpec, OpeningSpec


@dataclass(frozen=True, kw_only=True)
class CategoryInputs:
    """Each field is the boat file's key of that name. `source` names the file in messages.

    `openings_typed` tells an empty list of openings, which says "none", from an absent one.
    """

    source: Path
    craft: str | None
    stability: StabilitySpec
    rig: RigSpec | None
    windage: WindageSpec | None
    crew: CrewSpec | None
    openings: Sequence[OpeningSpec]
    particulars: ParticularsSpec | None
    water_density_kg_m3: float
    openings_typed: bool
    speed_kn: float | None = None


def is_sailing(craft: str | None, rig: RigSpec | None) -> bool:
    """As `craft` says; or else, whether there is a rig."""
    return craft == "sail" if craft else rig is not None
