"""[[stability.curves]]: GZ tables from another program, in place of a hull."""

from typing import Self

from pydantic import Field, model_validator

from garboard.core.spec import Name, Spec
from garboard.hydro.criteria.spec_types import MAX_POINTS, Angle, Area, Heel, Length, Mass, Offset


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
        description="φDA, the heel at which the openings under water first total 1.2 LH BH FM "
        "cm², with the hull's length, beam and freeboard amidships in m. It is an angle, and no "
        "less than downflooding_deg. Default: downflooding_deg.",
    )
    hatch_deg: Angle | None = Field(
        None,
        description="The heel at which water first enters the main hatch (φDH) or a cockpit that "
        "is not quick-draining (φDC). Default: downflooding_deg.",
    )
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
