"""Boat-file tables for stability criteria: [stability], [rig] and [windage]."""

from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import ConfigDict, Field, StrictBool, field_validator, model_validator

from garboard.core.spec import Count, Name, NonNegative, Number, Span, Spec
from garboard.errors import suggest
from garboard.hydro.criteria.service_spec import ServiceKeys
from garboard.hydro.criteria.unconfirmed import UNCONFIRMED, overrides_in_words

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

    profile_area_m2: Area | None = Field(
        None, description="The sails seen from abeam, overlaps included."
    )
    centre_z_m: Number | None = Field(
        None, description="The height of the sails' centre, in the hull's axes."
    )
    centre_height_m: Length | None = Field(
        None, description="The same above the water, in place of centre_z_m."
    )

    @model_validator(mode="after")
    def _one_height(self) -> Self:
        if self.centre_z_m is not None and self.centre_height_m is not None:
            raise ValueError("centre_z_m and centre_height_m say the same. Keep one")
        return self


class RigSpec(SailPlanSpec):
    """The full sail plan for going to windward."""

    # sail_area_m2 is filled in from the sails, so the schema must not ask for it.
    model_config = ConfigDict(json_schema_extra=lambda schema: schema.pop("required", None))

    sail_area_m2: Area = Field(
        description="The nominal sail area, AS. From 0.07 m^(2/3), with m the loaded mass, ISO "
        "12217 takes the boat as a sailing boat whatever craft says; below that, as a motor "
        "sailer. Default: main_m2 plus jib_m2."
    )
    main_m2: Area | None = Field(None, description="The mainsail. The polar needs it.")
    jib_m2: Area | None = Field(None, description="The jib. Default: none.")
    spinnaker_m2: Area | None = Field(None, description="The spinnaker. Default: none.")
    spinnaker: Literal["symmetric", "asymmetric"] = Field(
        "symmetric", description="Its kind. An asymmetric one is set on the centreline."
    )
    mast_height_m: Length | None = Field(
        None, description="Above the sheer, for the polar. Default: 0.2 m above the sails."
    )
    freeboard_m: Length | None = Field(
        None, description="The mean, for the polar. Default: measured, or 0.1 LH with no hull."
    )
    p_m: Length | None = Field(None, description="The mainsail's luff. The polar needs it.")
    i_m: Length | None = Field(None, description="The foretriangle's height above the sheer.")
    boom_height_m: Length | None = Field(None, description="Above the sheer. The polar needs it.")
    hiking_kg: NonNegative | None = Field(
        None, description="Of the condition's mass, what moves to windward. Default: nothing."
    )
    hiking_arm_m: NonNegative | None = Field(None, description="How far hiking_kg moves.")
    masthead_z_m: Number | None = Field(
        None, description="In the hull's axes, for knockdown recovery in category C."
    )
    lateral_depth_m: Length | None = Field(
        None,
        description="The depth of the underwater profile's centre. Type it if the keel is not "
        "drawn. Default: measured.",
    )
    reefed: SailPlanSpec | None = Field(
        None, description="A smaller sail plan, for wind stiffness."
    )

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
        (),
        max_length=MAX_ENTRIES,
        description="Outlines of cabins, canopies, spars and outboards, as [x, z] points. They "
        "join the hull's silhouette, and overlaps count once. The underwater profile stays the "
        "hull's own. An outline that crosses itself is replaced by the convex one round it.",
    )
    area_m2: Area | None = Field(
        None,
        description="The whole side area above the water, ALV. It replaces the measured one, but "
        "cannot be less than the hull's.",
    )
    height_m: Length | None = Field(
        None, description="Of that area's centre, above the water. Default: measured."
    )


class CrewAreaSpec(Spec):
    """A deck or cockpit where people may stand or sit under way."""

    breadth_m: Length = Field(description="Between the outermost places where people may be.")
    length_m: Length | None = Field(
        None, description="Fore and aft. The full offset-load method needs it."
    )
    area_m2: Area | None = Field(None, description="Usable area, for the 2002 edition.")
    persons: Count | None = Field(None, description="Its share of the crew. Default: all.")
    narrow_side_decks: StrictBool = Field(False, description="It has side decks under 0.4 m wide.")


class RecessSpec(Spec):
    """A cockpit or well, as a box up to the level at which it holds water."""

    name: Name = Field(description="What the checks call it.")
    x_m: Span = Field(description="Its aft and forward ends.")
    breadth_m: Length = Field(description="Across the boat.")
    z_m: Span = Field(description="The sole, and the level at which it overflows.")
    volume_m3: Area | None = Field(
        None, description="The water that it holds. Default: the box's volume."
    )
    freeboards_m: tuple[Length, Length, Length] | None = Field(
        None, description="Round it: [aft, side, forward]. Default: to the top of the box."
    )
    quick_draining: StrictBool = Field(
        False, description="It is quick-draining by ISO 11812. Ignored if its sole is under water."
    )
    drain_area_m2: NonNegative = Field(
        0.0,
        description="Of its drains, on each side. Enough exempts it, unless its sole is under "
        "water.",
    )
    drains_in: Literal["lowest quarter", "lowest half", "full depth"] = Field(
        "full depth", description="The part of its depth that holds those drains."
    )
    exempt: Literal["shallow", "low bulwark"] | None = Field(
        None,
        description="Why it needs no test. Ignored if it is deeper than 3 % of its breadth "
        "(shallow) or BH / 8 (low bulwark).",
    )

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

    area_mm2: Annotated[float, Field(strict=True, ge=1, le=1e9)] | None = Field(
        None, description="Its size. One of unknown size counts as large."
    )
    is_main_hatch: StrictBool = Field(
        False,
        description="It is the main hatch, or a cockpit that is not quick-draining. Until one "
        "opening is marked, any may be.",
    )
    recess: Name | None = Field(None, description="The recess that it opens into.")
    at_outboard: StrictBool = Field(False, description="It is the notch for an outboard engine.")


class BuoyancySpec(Spec):
    """What displaces water in a swamped boat: a volume, or a mass of some material."""

    name: Name = Field(description="What it is.")
    volume_m3: Area | None = Field(
        None, description="The water that it displaces, in place of mass_kg."
    )
    mass_kg: Mass | None = Field(None, description="Its mass, with material or density_kg_m3.")
    material: Name | None = Field(
        None,
        description="One of grp, foam core, balsa, timber, iron, lead, metalwork, windows, diesel "
        "engine, petrol engine, outboard, drive, spars, sails and gear.",
    )
    density_kg_m3: Annotated[float, Field(strict=True, ge=1, le=25_000)] | None = Field(
        None, description="In place of material."
    )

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

    openings_identified: StrictBool | None = _answer(
        "Every downflooding opening is listed, inside ones too. All categories need this."
    )
    closures_watertight: StrictBool | None = _answer(
        "Windows, hatches and doors meet ISO 12216. All categories need this."
    )
    hatches_clear: StrictBool | None = _answer(
        "No opening hatch or port is within 0.2 m of the water. All categories need this. A "
        "closed opening that is listed lower fails, whatever is declared."
    )
    seacocks_comply: StrictBool | None = _answer(
        "Through-hulls have the required seacocks. All categories need this."
    )
    openings_closable: StrictBool | None = _answer(
        "Every opening but air inlets has a closure. For A and B."
    )
    water_removal: StrictBool | None = _answer(
        "Bilge water drains to ISO 15083 pumps, and can be detected from the helm. All categories "
        "need this."
    )
    flotation_approved: StrictBool | None = _answer(
        "Foam and air tanks meet the standard. For the options with flotation."
    )
    watertight_access: StrictBool | None = _answer(
        "Access to buoyant compartments is watertight. For sailing B with a smaller vanishing "
        "angle."
    )
    warning_signs: StrictBool | None = _answer(
        "The signs are fitted. For a reefed plan, and sailing B with a smaller vanishing angle."
    )
    upright_at_90_flooded: StrictBool | None = _answer(
        "GZ is positive at 90° when flooded. For the STIX allowance."
    )
    floats_inverted: StrictBool | None = _answer("A habitable multihull floats upside down.")
    escape_inverted: StrictBool | None = _answer(
        "People can get out of a habitable multihull that is upside down."
    )


class OffsetLoadTest(Spec):
    """The result of a physical offset-load test."""

    persons: Count = Field(description="How many people the test stood for.")
    heel_deg: Angle = Field(
        description="The greatest, to either side and in either loading. Under a third of the "
        "calculated heel, it does not pass."
    )
    freeboard_m: Offset | None = Field(None, description="The least, to a downflooding opening.")


class WindStiffnessTest(Spec):
    """The result of heeling the real boat by a pull on its mast."""

    pull_kg: Mass = Field(description="The pull on the mast.")
    lever_m: Length = Field(description="The lever of that pull.")
    heel_deg: Annotated[float, Field(strict=True, gt=0, le=45)] = Field(
        description="The heel that it gave: no more than the downflooding angle."
    )


class CapsizeTest(Spec):
    """The result of a capsize-recovery test."""

    floats_capsized: StrictBool | None = _answer("It floats capsized for over 5 minutes.")
    righted_by_crew: StrictBool | None = _answer("The minimum crew rights it within 5 minutes.")
    can_be_bailed: StrictBool | None = _answer("It can be bailed with one person of 75 kg aboard.")
    floats_level: StrictBool | None = _answer(
        "It floats with all the crew, and two thirds of the sheer dry."
    )


class PhysicalTests(Spec):
    """Results from the real boat. Each replaces the calculation, where there is one."""

    offset_load: OffsetLoadTest | None = Field(None, description="The offset-load test.")
    swamped_heel_deg: Angle | None = Field(
        None, description="Flotation of a non-sailing boat: the greatest heel, after 5 minutes."
    )
    swamped_load_kg: NonNegative | None = Field(
        None,
        description="The load carried swamped and level, with two thirds of the sheer dry. It is "
        "a weight in water: divide the dry mass by 1.099 for lead, or 1.163 for cast iron.",
    )
    swamped_with_crew: StrictBool | None = _answer(
        "Swamped, it also carries the crew and 10 % of stores. This waives the downflooding "
        "height of Part 1, option 4."
    )
    dry_on_beam_ends: StrictBool | None = _answer(
        "When light, it ships no water at 90°. This waives the same height."
    )
    knockdown_masthead_in_water: StrictBool | None = _answer(
        "It recovers after 60 s with its masthead in the water. For C."
    )
    knockdown_mast_level: StrictBool | None = _answer(
        "It recovers after 10 s with its mast level. For D."
    )
    wind_stiffness: WindStiffnessTest | None = Field(None, description="The wind-stiffness test.")
    capsize: CapsizeTest = Field(
        default_factory=CapsizeTest, description="The capsize-recovery test."
    )


class ConditionRoles(Spec):
    """Which condition stands for each of the standard's. Default: the one of that name."""

    maximum: Name | None = Field(None, description="The name of the maximum load condition.")
    minimum_operating: Name | None = Field(
        None, description="The name of the minimum operating condition."
    )
    loaded_arrival: Name | None = Field(
        None, description="The name of the loaded arrival condition."
    )
    light_with_one_person: Name | None = Field(
        None, description="The name of the condition for wind stiffness."
    )
    offset_load: tuple[Name, ...] = Field(
        (),
        max_length=10,
        description="The conditions of the offset-load test. Default: maximum load and, "
        "unconfirmed, loaded arrival.",
    )


class CurveSpec(Spec):
    """A condition as another program computed it. Heights are above its waterline."""

    name: Name = Field(
        description='The condition. Wind stiffness needs one named "light with one person".'
    )
    mass_kg: Mass = Field(description="The boat's mass in this condition.")
    file: str | None = Field(
        None,
        description="A CSV or xlsx sheet with the columns heel_deg and gz_m, in place of those "
        "keys.",
    )
    heel_deg: tuple[Heel, ...] = Field(
        (),
        max_length=MAX_POINTS,
        description="The heels. A table for one side is mirrored about its GZ at upright.",
    )
    gz_m: tuple[Offset, ...] = Field(
        (), max_length=MAX_POINTS, description="The righting lever at each heel."
    )
    downflooding_deg: Angle | None = Field(
        None, description="φD, the heel at which the first opening is immersed."
    )
    downflooding_area_deg: Angle | None = Field(
        None,
        description="φDA, the heel at which the openings immersed reach the standard's area. "
        "Default: φD.",
    )
    hatch_deg: Angle | None = Field(None, description="The lesser of φDC and φDH. Default: φD.")
    gm_m: Offset | None = Field(
        None, description="Upright GM. Default: from the first step of the curve."
    )
    vcg_m: Offset | None = Field(
        None, description="The height of G above the baseline, for a sailing multihull."
    )
    length_waterline_m: Length | None = Field(None, description="Default: that of [particulars].")
    beam_waterline_m: Length | None = Field(None, description="Default: that of [particulars].")
    mid_draft_m: Length | None = Field(
        None, description="Of the canoe body, at mid-waterline. Default: particulars.draft_m."
    )
    windage_m2: Area | None = Field(
        None, description="The side area above the water. Default: windage.area_m2."
    )
    windage_height_m: Length | None = Field(
        None, description="Of that area's centre. Default: windage.height_m."
    )
    sail_height_m: Length | None = Field(
        None, description="Of the sails' centre. Default: rig.centre_height_m."
    )
    lateral_depth_m: Length | None = Field(
        None, description="Of the underwater profile's centre. Default: rig.lateral_depth_m."
    )
    waterplane_area_m2: Area | None = Field(None, description="Upright, of all hulls.")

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

    edition: Literal[2002, 2015] = Field(
        2015,
        description="Of ISO 12217. 2002 changes the offset-load limit and crew moment, the least "
        "windage (0.55 LH BH), the wind moment (by draught only), the test of heel due to wind, "
        "the downflooding angles of C and D, the conditions of Part 1 (minimum operating, and "
        "maximum load if over 15 % heavier) and the STIX allowance for flotation (+5). Every "
        "other test keeps its 2015 form, and its check says so.",
    )
    option: Annotated[int, Field(strict=True, ge=1, le=8)] | None = Field(
        None,
        description="Use only this option, for the categories that it covers. Default: the best.",
    )
    deck: Literal["enclosed", "partial", "open"] | None = Field(
        None,
        description="Fully enclosed, partly protected or open. Water enters a partial or open "
        "boat at the deck edge, even on a closed solid. If it is left out, an ISO 12217 test "
        "passes only if it would on an open boat too.",
    )
    habitable: StrictBool | None = _answer("A multihull has an enclosed cabin to sleep in.")
    freeboard_m: Length | None = Field(
        None,
        description="Amidships, loaded. It replaces the measured one, unless it is over 10 % "
        "greater.",
    )
    downflooding_height_m: Offset | None = Field(
        None, description="Of the lowest opening, loaded, where there is no hull to measure."
    )
    downflooding_method: Literal["simple", "full"] = Field(
        "simple", description="How the required downflooding height is found: full is Annex A."
    )
    offset_load_method: Literal["simplified", "full"] = Field(
        "simplified", description="The full method sets persons of 85 kg in rows, 0.5 m apart."
    )
    wind_moment: Literal["lesser", "centroids", "draft"] = Field(
        "lesser",
        description="By the centroids of the side areas, by the draught, or the lesser of the "
        "two, as the standard allows.",
    )
    crew_areas: tuple[CrewAreaSpec, ...] = Field(
        (), max_length=20, description="Where people may be. Default: as wide as the hull."
    )
    recesses: tuple[RecessSpec, ...] | None = Field(
        None,
        max_length=20,
        description="Cockpits and wells, with linked ones as one. Write [] if there are none. A "
        "list with under 60 % of a drawn cockpit's volume counts as missing.",
    )
    openings: dict[Name, OpeningDetails] = Field(
        default_factory=dict,
        max_length=MAX_ENTRIES,
        description="More about any of [[openings]], under its name.",
    )
    buoyancy: tuple[BuoyancySpec, ...] = Field(
        (), max_length=MAX_ENTRIES, description="What keeps the boat afloat when it is swamped."
    )
    conditions: ConditionRoles = Field(
        default_factory=lambda: ConditionRoles.model_validate({}),
        description="Other names for the standard's conditions.",
    )
    linked_tanks: tuple[Annotated[tuple[Name, ...], Field(min_length=2)], ...] | None = Field(
        None,
        max_length=50,
        description="Lists of tanks with an open cross-connection. The offset-load test takes "
        "each list as one tank.",
    )
    curves: tuple[CurveSpec, ...] = Field(
        (), max_length=20, description="GZ tables in place of a hull, one for each condition."
    )
    declared: Declarations = Field(
        default_factory=Declarations, description="What only the designer can say."
    )
    tests: PhysicalTests = Field(
        default_factory=lambda: PhysicalTests.model_validate({}),
        description="Results from the real boat.",
    )
    overrides: dict[str, Annotated[float, Field(strict=True, ge=1e-6, le=1e9)]] = Field(
        default_factory=dict, description=overrides_in_words()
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

    stability: StabilitySpec = Field(
        default_factory=lambda: StabilitySpec.model_validate({}),
        description="What ISO 12217 and the rule sets need to know.",
    )
    rig: RigSpec | None = Field(None, description="The sails, for stability and the polar.")
    windage: WindageSpec | None = Field(
        None, description="What the wind sees. An empty table says that the hull is all."
    )
