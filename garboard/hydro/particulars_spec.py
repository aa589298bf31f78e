"""The boat file's [particulars] table."""

from typing import Annotated

from pydantic import Field

from garboard.core.spec import NonNegative, Number, Positive, Spec

Coefficient = Annotated[float, Field(strict=True, gt=0, le=1)]
Angle = Annotated[float, Field(strict=True, ge=0, lt=90)]


class ParticularsSpec(Spec):
    """Each value replaces the one measured from the hull.

    With a hull, positions are in the hull's own axes. With none, they are forward of the transom
    and above the keel. Volume, areas and coefficients leave out keel and rudder.
    """

    length_hull_m: Positive | None = Field(None, description="The length of hull, LH.")
    beam_hull_m: Positive | None = Field(None, description="The beam of hull, BH.")
    length_waterline_m: Positive | None = Field(
        None, description="The canoe body's waterline, LWL."
    )
    beam_waterline_m: Positive | None = Field(
        None, description="The waterline's beam, over all hulls."
    )
    chine_beam_m: Positive | None = Field(None, description="Of one hull, at 0.4 LWL from aft.")
    deadrise_deg: Angle | None = Field(
        None, description="At 0.4 LWL from aft, leaving out a chine flat."
    )
    draft_m: Positive | None = Field(None, description="The canoe body's greatest draught.")
    midship_draft_m: Positive | None = Field(
        None,
        description="The deepest from 0.4 to 0.75 LWL, which leaves out a dome or forefoot. The "
        "displacement methods take it.",
    )
    forward_draft_m: Positive | None = Field(
        None, description="The draught at a bulb. Default: that amidships."
    )
    total_draft_m: Positive | None = Field(
        None, description="The draught with keel, skeg and rudder."
    )
    mass_kg: Positive | None = Field(
        None, description="The boat's mass. For ISO 12217, at maximum load."
    )
    lcg_m: Number | None = Field(None, description="The x of G; with no hull, from the transom.")
    vcg_m: Number | None = Field(None, description="The z of G; with no hull, above the keel.")
    waterline_aft_x_m: Number | None = Field(None, description="The aft end of the waterline.")
    transom_x_m: Number | None = Field(None, description="The foot of the transom.")
    keel_z_m: Number | None = Field(None, description="The bottom of the canoe body, at 0.4 LWL.")
    hulls: int | None = Field(
        None, strict=True, ge=1, le=5, description="How many hulls are in the water."
    )
    hull_spacing_m: Positive | None = Field(
        None,
        description="Between the outer hulls' centrelines. Resistance needs it for a catamaran "
        "with no hull file.",
    )
    demihull_beam_m: Positive | None = Field(None, description="The waterline beam of one hull.")
    volume_m3: Positive | None = Field(None, description="The canoe body's displaced volume.")
    wetted_area_m2: Positive | None = Field(
        None, description="The canoe body's. With no hull, the displacement methods estimate it."
    )
    waterplane_area_m2: Positive | None = Field(None, description="Of all hulls.")
    max_section_area_m2: Positive | None = Field(None, description="The greatest immersed section.")
    transom_area_m2: NonNegative | None = Field(
        None, description="The part of the transom that is immersed at rest."
    )
    bulb_area_m2: NonNegative | None = Field(
        None, description="A bow bulb's section, at the forward end of the waterline."
    )
    bulb_height_m: NonNegative | None = Field(
        None, description="Of that section's centre, above the keel."
    )
    lcb_m: Number | None = Field(None, description="The centre of buoyancy, measured as lcg_m is.")
    lcf_m: Number | None = Field(None, description="The centre of flotation, measured as lcg_m is.")
    cb: Coefficient | None = Field(None, description="The block coefficient.")
    cp: Coefficient | None = Field(None, description="The prismatic coefficient.")
    cm: Coefficient | None = Field(None, description="The greatest section's coefficient.")
    cwp: Coefficient | None = Field(None, description="The waterplane coefficient.")
    half_entrance_deg: Angle | None = Field(
        None,
        description="Half the waterline's angle at the bow. With no hull, the displacement "
        "methods estimate it.",
    )
    keel_volume_m3: Positive | None = Field(None, description="What the keel displaces.")
    keel_wetted_area_m2: NonNegative | None = Field(
        None,
        description="Of both sides; 0 for no keel. A skeg stands for the keel if there is none.",
    )
    keel_span_m: Positive | None = Field(None, description="From root to tip.")
    keel_mean_chord_m: Positive | None = Field(
        None, description="The keel's mean length, fore and aft."
    )
    keel_thickness_ratio: Coefficient | None = Field(None, description="Thickness over chord.")
    keel_taper_ratio: NonNegative | None = Field(None, le=2, description="Tip over root chord.")
    keel_centre_depth_m: Positive | None = Field(
        None, description="Of the keel's centre of volume, below the canoe body."
    )
    rudder_wetted_area_m2: NonNegative | None = Field(
        None, description="Of both sides, with its skeg; 0 for no rudder."
    )
    rudder_span_m: Positive | None = Field(None, description="From root to tip, under the water.")
    rudder_mean_chord_m: Positive | None = Field(
        None, description="The rudder's mean length, fore and aft."
    )
    rudder_thickness_ratio: Coefficient | None = Field(None, description="Thickness over chord.")
