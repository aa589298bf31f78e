"""Boat-file tables for stability criteria: [stability], [rig] and [windage]."""

from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import ConfigDict, Field, StrictBool, field_validator, model_validator

from garboard.core.spec import Count, Name, NonNegative, Number, Span, Spec
from garboard.errors import suggest
from garboard.hydro.criteria.service_spec import ServiceKeys
from garboard.hydro.criteria.unconfirmed import UNCONFIRMED

MAX_ENTRIES = 200
MAX_POINTS = 2000

Length = Annotated[float, Field(strict=True, ge=1e-3, le=1e3)]
Area = Annotated[float, Field(strict=True, ge=1e-3, le=1e5)]
Mass = Annotated[float, Field(strict=True, ge=1e-3, le=1e9)]
Angle = Annotated[float, Field(strict=True, ge=0, le=180)]
Heel = Annotated[float, Field(strict=True, ge=-180, le=180)]
Offset = Annotated[float, Field(strict=True, ge=-1e3, le=1e3)]
Outline = Annotated[tuple[tuple[Number, Number], ...], Field(min_length=3, max_length=MAX_POINTS)]

DENSITY_KG_M3 = {
    "grp": 1500, "foam core": 80, "balsa": 150, "timber": 600, "iron": 7800, "metalwork": 5000,
    "windows": 2300, "diesel engine": 5000, "petrol engine": 4000, "outboard": 3000,
    "drive": 4000, "spars": 2700, "sails": 1200, "gear": 2000,
}  # fmt: skip


def _answer(description: str) -> StrictBool | None:
    return Field(None, description=description)


class SailPlanSpec(Spec):
    """The area and centre of one set of sails."""

    profile_area_m2: Area | None = Field(None, description="Seen from abeam, overlaps included.")
    centre_z_m: Number | None = Field(None, description="The sails' centre, in the hull's axes.")
    centre_height_m: Length | None = Field(None, description="Or its height above the water.")

    @model_validator(mode="after")
    def _one_height(self) -> Self:
        if self.centre_z_m is not None and self.centre_height_m is not None:
            raise ValueError("centre_z_m and centre_height_m say the same. Keep one")
        return self


class RigSpec(SailPlanSpec):
    """The full sail plan for going to windward."""

    # sail_area_m2 is filled in from the sails, so the schema must not ask for it.
    model_config = ConfigDict(json_schema_extra=lambda schema: schema.pop("required", None))

    sail_area_m2: Area = Field(description="The nominal sail area, AS. Default: main plus jib.")
    main_m2: Area | None = None
    jib_m2: Area | None = None
    spinnaker_m2: Area | None = None
    spinnaker: Literal["symmetric", "asymmetric"] = "symmetric"
    mast_height_m: Length | None = Field(None, description="Above the sheer, for the polar.")
    freeboard_m: Length | None = Field(None, description="The mean, for a polar with no hull.")
    p_m: Length | None = Field(None, description="The mainsail's luff.")
    i_m: Length | None = Field(None, description="The foretriangle's height above the sheer.")
    boom_height_m: Length | None = Field(None, description="Above the sheer.")
    hiking_kg: NonNegative | None = Field(
        None, description="Of the condition's mass, what moves to windward."
    )
    hiking_arm_m: NonNegative | None = Field(None, description="How far it moves.")
    masthead_z_m: Number | None = Field(None, description="For knockdown recovery in category C.")
    lateral_depth_m: Length | None = Field(
        None, description="Of the underwater profile's centre. Default: measured from the hull."
    )
    reefed: SailPlanSpec | None = Field(None, description="A smaller plan for wind stiffness.")

    @classmethod
    def _completed(cls, table: dict[str, Any]) -> dict[str, Any]:
        areas = [table[key] for key in ("main_m2", "jib_m2") if key in table]
        if "sail_area_m2" in table or not areas:
            return table
        # An area that is no positive number is refused under its own key, not under the sum's.
        usable = all(isinstance(area, int | float) and 1e-3 <= area <= 1e5 for area in areas)
        return table | {"sail_area_m2": sum(areas) if usable else 1.0}


class WindageSpec(Spec):
    """What the wind sees besides the hull. An empty table says that the hull is all."""

    profiles_m: tuple[Outline, ...] = Field(
        (), max_length=MAX_ENTRIES, description="Outlines of [x, z] points: cabins, screens."
    )
    area_m2: Area | None = Field(None, description="The whole ALV, in place of the measured one.")
    height_m: Length | None = Field(None, description="Of its centre above the water.")


class CrewAreaSpec(Spec):
    """A deck or cockpit where people may stand or sit under way."""

    breadth_m: Length
    length_m: Length | None = Field(None, description="Needed by the full offset-load method.")
    area_m2: Area | None = Field(None, description="Usable area, for the 2002 edition.")
    persons: Count | None = Field(None, description="Its share of the crew. Default: all.")
    narrow_side_decks: StrictBool = Field(False, description="It has side decks under 0.4 m wide.")


class RecessSpec(Spec):
    """A cockpit or well, as a box up to the level at which it holds water."""

    name: Name
    x_m: Span
    breadth_m: Length
    z_m: Span = Field(description="The sole, and the level at which it overflows.")
    volume_m3: Area | None = Field(None, description="Default: that of the box.")
    freeboards_m: tuple[Length, Length, Length] | None = Field(
        None, description="Round it: aft, at the side, forward. Default: to the top of the box."
    )
    quick_draining: StrictBool = Field(False, description="By ISO 11812.")
    drain_area_m2: NonNegative = Field(0.0, description="On each side.")
    drains_in: Literal["lowest quarter", "lowest half", "full depth"] = "full depth"
    exempt: Literal["shallow", "low bulwark"] | None = None

    @property
    def length_m(self) -> float:
        """Its length, fore and aft."""
        return self.x_m[1] - self.x_m[0]

    @property
    def capacity_m3(self) -> float:
        """The water that it holds."""
        return self.volume_m3 or self.length_m * self.breadth_m * (self.z_m[1] - self.z_m[0])

    @property
    def drains_key(self) -> str:
        """The key of the drain area that exempts it, among the unconfirmed values."""
        return f"drains_{self.drains_in.replace(' ', '_')}_per_m"

    @property
    def inertia_m4(self) -> float:
        """The second moment of its free surface, about its fore-and-aft axis."""
        return self.length_m * self.breadth_m**3 / 12


class OpeningDetails(Spec):
    """What the standard asks about one of [[openings]]. The defaults ask the most of it."""

    area_mm2: Annotated[float, Field(strict=True, ge=1, le=1e9)] | None = None
    is_main_hatch: StrictBool = Field(False, description="Or a cockpit that is not quick-draining.")
    recess: Name | None = Field(None, description="The recess that it opens into.")
    at_outboard: StrictBool = Field(False, description="It is the notch for an outboard engine.")


class BuoyancySpec(Spec):
    """What displaces water in a swamped boat: a volume, or a mass of some material."""

    name: Name
    volume_m3: Area | None = None
    mass_kg: Mass | None = None
    material: Name | None = None
    density_kg_m3: Annotated[float, Field(strict=True, ge=1, le=25_000)] | None = None

    @model_validator(mode="after")
    def _has_volume(self) -> Self:
        given = self.model_fields_set - {"name"}
        if given not in ({"volume_m3"}, {"mass_kg", "material"}, {"mass_kg", "density_kg_m3"}):
            raise ValueError("give volume_m3 alone, or mass_kg with material or density_kg_m3")
        if self.material not in (None, *(known := [*DENSITY_KG_M3, "lead"])):
            raise ValueError(
                f'unknown material "{self.material}". {suggest(str(self.material), known)}'
            )
        return self

    def displaced_m3(self, lead_kg_m3: float = UNCONFIRMED["lead_kg_m3"].value) -> float:
        """The volume that it takes up."""
        if self.mass_kg is None:
            return self.volume_m3 or 0.0
        densities = {**DENSITY_KG_M3, "lead": lead_kg_m3}
        return self.mass_kg / (self.density_kg_m3 or densities[self.material or ""])


class Declarations(Spec):
    """What only the designer can say. A key that is left out is not assessed."""

    openings_identified: StrictBool | None = _answer("Every downflooding opening is listed.")
    closures_watertight: StrictBool | None = _answer("Windows, hatches and doors meet ISO 12216.")
    hatches_clear: StrictBool | None = _answer("No opening hatch or port is near the waterline.")
    seacocks_comply: StrictBool | None = _answer("Through-hulls have seacocks where required.")
    openings_closable: StrictBool | None = _answer("All but air inlets have closures (A and B).")
    water_removal: StrictBool | None = _answer("Bilge water drains to a pump and can be detected.")
    flotation_approved: StrictBool | None = _answer("Foam and air tanks meet the standard.")
    watertight_access: StrictBool | None = _answer("To compartments that give buoyancy.")
    warning_signs: StrictBool | None = _answer("For reefing, or for a boat that may not right.")
    upright_at_90_flooded: StrictBool | None = _answer("GZ is positive at 90° when flooded.")
    floats_inverted: StrictBool | None = _answer("A habitable multihull floats upside down.")
    escape_inverted: StrictBool | None = _answer("It has a means of escape when upside down.")


class OffsetLoadTest(Spec):
    """The result of a physical offset-load test."""

    persons: Count
    heel_deg: Angle = Field(description="The greatest, to either side and in either loading.")
    freeboard_m: Offset | None = Field(None, description="The least, to a downflooding opening.")


class WindStiffnessTest(Spec):
    """The result of heeling the real boat by a pull on its mast."""

    pull_kg: Mass
    lever_m: Length
    heel_deg: Annotated[float, Field(strict=True, gt=0, le=45)]


class CapsizeTest(Spec):
    """The result of a capsize-recovery test."""

    floats_capsized: StrictBool | None = _answer("For over 5 minutes.")
    righted_by_crew: StrictBool | None = _answer("By the minimum crew, within 5 minutes.")
    can_be_bailed: StrictBool | None = _answer("With one person of 75 kg aboard.")
    floats_level: StrictBool | None = _answer("With all the crew, two thirds of the sheer dry.")


class PhysicalTests(Spec):
    """Results from the real boat. Each replaces the calculation, where there is one."""

    offset_load: OffsetLoadTest | None = None
    swamped_heel_deg: Angle | None = Field(None, description="The greatest, after 5 minutes.")
    swamped_load_kg: NonNegative | None = Field(
        None, description="Weight in water carried while level, with two thirds of the sheer dry."
    )
    swamped_with_crew: StrictBool | None = _answer("It also carries the crew and 10 % of stores.")
    dry_on_beam_ends: StrictBool | None = _answer("When light, it ships no water at 90°.")
    knockdown_masthead_in_water: StrictBool | None = _answer("It recovers after 60 s (C).")
    knockdown_mast_level: StrictBool | None = _answer("It recovers after 10 s (D).")
    wind_stiffness: WindStiffnessTest | None = None
    capsize: CapsizeTest = Field(default_factory=CapsizeTest)


class ConditionRoles(Spec):
    """Which condition stands for each of the standard's. Default: the one of that name."""

    maximum: Name | None = None
    minimum_operating: Name | None = None
    loaded_arrival: Name | None = None
    light_with_one_person: Name | None = None
    offset_load: tuple[Name, ...] = Field((), max_length=10)


class CurveSpec(Spec):
    """A condition as another program computed it. Heights are above its waterline."""

    name: Name
    mass_kg: Mass
    file: str | None = Field(None, description="A sheet with the columns heel_deg and gz_m.")
    heel_deg: tuple[Heel, ...] = Field((), max_length=MAX_POINTS)
    gz_m: tuple[Offset, ...] = Field((), max_length=MAX_POINTS)
    downflooding_deg: Angle | None = Field(None, description="φD, to the first opening.")
    downflooding_area_deg: Angle | None = Field(None, description="φDA. Default: φD.")
    hatch_deg: Angle | None = Field(None, description="The lesser of φDC and φDH. Default: φD.")
    gm_m: Offset | None = Field(None, description="Default: from the first step of the curve.")
    vcg_m: Offset | None = Field(None, description="Above the baseline; for a sailing multihull.")
    length_waterline_m: Length | None = None
    beam_waterline_m: Length | None = None
    mid_draft_m: Length | None = Field(None, description="Of the canoe body, at mid-waterline.")
    windage_m2: Area | None = None
    windage_height_m: Length | None = None
    sail_height_m: Length | None = None
    lateral_depth_m: Length | None = None
    waterplane_area_m2: Area | None = None

    @model_validator(mode="after")
    def _one_table(self) -> Self:
        if (self.file is None) != bool(self.heel_deg or self.gz_m):
            raise ValueError('a curve has one source. Give file = "...", or heel_deg and gz_m')
        if len(self.heel_deg) != len(self.gz_m):
            raise ValueError(
                f"heel_deg has {len(self.heel_deg)} values and gz_m has {len(self.gz_m)}. "
                "Give one lever for each heel"
            )
        return self


class StabilitySpec(ServiceKeys):
    """[stability]: what ISO 12217 and the rule sets need beyond the hull and its loads."""

    edition: Literal[2002, 2015] = 2015
    option: Annotated[int, Field(strict=True, ge=1, le=8)] | None = Field(
        None, description="Use this option for the categories that it covers. Default: the best."
    )
    deck: Literal["enclosed", "partial", "open"] | None = None
    habitable: StrictBool | None = _answer("A multihull has an enclosed cabin to sleep in.")
    freeboard_m: Length | None = Field(None, description="Amidships, loaded. Default: measured.")
    downflooding_height_m: Offset | None = Field(
        None, description="Of the lowest opening, loaded, where there is no hull to measure."
    )
    downflooding_method: Literal["simple", "full"] = "simple"
    offset_load_method: Literal["simplified", "full"] = "simplified"
    wind_moment: Literal["lesser", "centroids", "draft"] = "lesser"
    crew_areas: tuple[CrewAreaSpec, ...] = Field((), max_length=20)
    recesses: tuple[RecessSpec, ...] | None = Field(
        None, max_length=20, description="Cockpits and wells. Write [] if there are none."
    )
    openings: dict[Name, OpeningDetails] = Field(default_factory=dict, max_length=MAX_ENTRIES)
    buoyancy: tuple[BuoyancySpec, ...] = Field((), max_length=MAX_ENTRIES)
    conditions: ConditionRoles = Field(default_factory=lambda: ConditionRoles.model_validate({}))
    linked_tanks: tuple[Annotated[tuple[Name, ...], Field(min_length=2)], ...] | None = Field(
        None, max_length=50, description="Each list of tanks has an open cross-connection."
    )
    curves: tuple[CurveSpec, ...] = Field((), max_length=20)
    declared: Declarations = Field(default_factory=Declarations)
    tests: PhysicalTests = Field(default_factory=lambda: PhysicalTests.model_validate({}))
    overrides: dict[str, Annotated[float, Field(strict=True, ge=1e-6, le=1e9)]] = Field(
        default_factory=dict, description="Values from the standard, for the unconfirmed ones."
    )
    criteria: tuple[Name, ...] = Field(
        (), max_length=MAX_ENTRIES, description="Names of installed criteria to check as well."
    )

    @field_validator("recesses", "curves")
    @classmethod
    def _distinct(cls, entries: tuple[RecessSpec | CurveSpec, ...] | None) -> object:
        for name, following in pairwise(sorted(entry.name for entry in entries or ())):
            if name == following:
                raise ValueError(f'two are named "{name}". Rename one')
        return entries

    @field_validator("overrides")
    @classmethod
    def _known_overrides(cls, overrides: dict[str, float]) -> dict[str, float]:
        for key in overrides.keys() - UNCONFIRMED.keys():
            raise ValueError(f'unknown key "{key}". {suggest(key, UNCONFIRMED)}')
        return overrides

    @model_validator(mode="after")
    def _known_recesses(self) -> Self:
        names = [recess.name for recess in self.recesses or ()]
        for name in {details.recess for details in self.openings.values()} - {None, *names}:
            raise ValueError(f'openings: there is no recess "{name}". {suggest(str(name), names)}')
        return self

    @model_validator(mode="after")
    def _whole_crew_areas(self) -> Self:
        if len({area.persons is None for area in self.crew_areas}) > 1:
            raise ValueError("only some crew_areas have persons. Give it for all, or for none")
        lengths = [area.length_m for area in self.crew_areas]
        if self.offset_load_method == "full" and not (lengths and all(lengths)):
            raise ValueError("the full offset-load method needs crew_areas, each with length_m")
        return self


class CriteriaTables(Spec):
    """The top-level keys of this subject."""

    stability: StabilitySpec = Field(default_factory=lambda: StabilitySpec.model_validate({}))
    rig: RigSpec | None = None
    windage: WindageSpec | None = None
