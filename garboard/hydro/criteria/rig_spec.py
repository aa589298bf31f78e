"""[rig] and [windage]: the sails, and all else that the wind sees."""

from typing import Any, Literal, Self

from pydantic import ConfigDict, Field, model_validator

from garboard.core.spec import NonNegative, Number, Spec
from garboard.hydro.criteria.spec_types import MAX_ENTRIES, Area, Length, Outline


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

    @property
    def greatest_area_m2(self) -> float:
        """The greater of the nominal area and the profile."""
        return max(self.sail_area_m2, self.profile_area_m2 or 0)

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
