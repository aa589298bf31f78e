"""What a criterion may ask of the boat as a whole, whatever its load."""

from dataclasses import dataclass

from garboard.hydro.criteria.spec import RecessSpec, RigSpec, StabilitySpec

_MOST_PASSENGERS_OF_A_CARGO_SHIP = 12
_INBOARD_OF_THE_EDGE_M = 0.2  # where a person's centre is at the rail, as in ISO 12217-1


@dataclass(frozen=True, kw_only=True, eq=False)
class Vessel:
    """The boat's size, kind and service.

    `spec` is [stability], with its `waters`, `area_category` and the rest. `persons` is the crew
    limit. `hull_spacing_m` is zero for a monohull. `decked` is None if neither the file nor a hull
    tells. Each `unknown` field is empty, or else names the missing input.
    """

    spec: StabilitySpec
    rig: RigSpec | None
    sailing: bool
    length_m: float
    beam_m: float
    hulls: int
    hull_spacing_m: float
    decked: bool | None
    recesses: tuple[RecessSpec, ...]
    speed_kn: float | None
    persons: int | None
    cargo_kg: float
    crowding_kg_m: float | None
    unknown_windage: tuple[str, ...]
    unknown_recesses: tuple[str, ...]
    unknown_deckhouse: tuple[str, ...]

    @property
    def passengers(self) -> int | None:
        """As typed, or else everyone aboard."""
        return self.persons if self.spec.passengers is None else self.spec.passengers

    @property
    def is_passenger_ship(self) -> bool:
        """Whether it carries more than 12 passengers, or is said to be a passenger ship."""
        if self.spec.service is None:
            many = (self.passengers or 0) > _MOST_PASSENGERS_OF_A_CARGO_SHIP
            return many or bool(self.crowding_kg_m)
        typed = self.spec.passengers or 0
        return self.spec.service == "passenger" or typed > _MOST_PASSENGERS_OF_A_CARGO_SHIP

    @property
    def deck_breadth_m(self) -> float:
        """The greatest breadth open to people: of the crew areas, or at worst of the hull."""
        return max((area.breadth_m for area in self.spec.crew_areas), default=self.beam_m)

    @property
    def crowding_offset_m(self) -> float:
        """How far from the centreline people's centre is when they all stand along one side."""
        breadth = self.deck_breadth_m
        along_the_side = max(breadth / 2 - _INBOARD_OF_THE_EDGE_M, breadth / 4)
        return self.spec.passenger_offset_m or along_the_side
