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

    length_hull_m: Positive | None = None
    beam_hull_m: Positive | None = None
    length_waterline_m: Positive | None = None
    beam_waterline_m: Positive | None = Field(None, description="Over all hulls.")
    chine_beam_m: Positive | None = Field(None, description="Of one hull, at 0.4 LWL from aft.")
    deadrise_deg: Angle | None = Field(None, description="At 0.4 LWL from aft.")
    draft_m: Positive | None = Field(None, description="Of the canoe body.")
    midship_draft_m: Positive | None = Field(
        None, description="The same, with no dome or forefoot."
    )
    forward_draft_m: Positive | None = Field(None, description="For a bulb. Default: amidships.")
    total_draft_m: Positive | None = Field(None, description="With keel, skeg and rudder.")
    mass_kg: Positive | None = None
    lcg_m: Number | None = Field(None, description="Hull's x; with no hull, from the transom.")
    vcg_m: Number | None = Field(None, description="Hull's z; with no hull, above the keel.")
    waterline_aft_x_m: Number | None = Field(None, description="Aft end of the waterline.")
    transom_x_m: Number | None = Field(None, description="Foot of the transom.")
    keel_z_m: Number | None = Field(None, description="Bottom of the canoe body at 0.4 LWL.")
    hulls: int | None = Field(None, strict=True, ge=1, le=5)
    hull_spacing_m: Positive | None = Field(None, description="Between the outer centrelines.")
    demihull_beam_m: Positive | None = Field(None, description="Waterline beam of one hull.")
    volume_m3: Positive | None = None
    wetted_area_m2: Positive | None = None
    waterplane_area_m2: Positive | None = None
    max_section_area_m2: Positive | None = None
    transom_area_m2: NonNegative | None = Field(None, description="Immersed at rest.")
    bulb_area_m2: NonNegative | None = Field(None, description="Its section at the stem.")
    bulb_height_m: NonNegative | None = Field(None, description="Of its centre, above the keel.")
    lcb_m: Number | None = None
    lcf_m: Number | None = None
    cb: Coefficient | None = None
    cp: Coefficient | None = None
    cm: Coefficient | None = None
    cwp: Coefficient | None = None
    half_entrance_deg: Angle | None = None
    keel_volume_m3: Positive | None = None
    keel_wetted_area_m2: NonNegative | None = Field(None, description="Both sides; 0 for none.")
    keel_span_m: Positive | None = None
    keel_mean_chord_m: Positive | None = None
    keel_thickness_ratio: Coefficient | None = None
    keel_taper_ratio: NonNegative | None = Field(None, le=2, description="Tip over root chord.")
    keel_centre_depth_m: Positive | None = Field(
        None, description="Of the keel's centre of volume, below the canoe body."
    )
    rudder_wetted_area_m2: NonNegative | None = Field(None, description="Both sides; 0 for none.")
    rudder_span_m: Positive | None = None
    rudder_mean_chord_m: Positive | None = None
    rudder_thickness_ratio: Coefficient | None = None
