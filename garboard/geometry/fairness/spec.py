"""Boat-file tables for fairness."""

from pydantic import Field

from garboard.core.spec import Positive, Spec


class FairnessSpec(Spec):
    """Limits of fairness. L is the hull's length."""

    batten_mm: Positive | None = Field(
        default=None, description="Greatest bump or hollow against a batten. Default: L / 6000."
    )
    foil_mm: Positive | None = Field(
        default=None,
        description="The same on a keel, board or rudder. Default: its mean chord / 1000, and no "
        "more than batten_mm.",
    )
    gap_mm: Positive | None = Field(
        default=None, description="Greatest gap between faces. Default: L / 9000."
    )
    tangent_deg: Positive = Field(
        default=1.0, le=90, description="Greatest angle at a smooth seam."
    )
    crease_deg: Positive = Field(
        default=10.0,
        le=90,
        description="A seam this sharp is a crease; fore and aft, half as sharp.",
    )
    curvature_per_m: Positive | None = Field(
        default=None, description="Greatest step in curvature across a seam. Default: 1 / L."
    )
    max_move_mm: Positive | None = Field(
        default=None, description="How far smoothing may move the surface. Default: L / 1000."
    )
    against_mm: Positive | None = Field(
        default=None, description="Greatest distance from the hull of --against. Default: L / 1000."
    )
    plate_width_m: Positive | None = Field(
        default=None, description="For the map of developable plate. Default: L / 9."
    )
    plate_strain_pct: Positive = Field(
        default=0.1, le=100, description="The stretch that a plate takes without being formed."
    )


class FairnessTables(Spec):
    """The boat file's top-level key for fairness."""

    fairness: FairnessSpec = Field(default_factory=FairnessSpec.model_construct)
