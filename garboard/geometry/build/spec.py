"""[hull.form]: hulls that Garboard builds.

x = 0 is the transom, and z = 0 the lowest point of the canoe body.
"""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from garboard.core.spec import Number, Positive, Spec

Size = Annotated[float, Field(strict=True, ge=0.01, le=300)]
Extra = Annotated[float, Field(strict=True, ge=0, le=100)]


class Form(Spec):
    """The dimensions and targets that every kind of hull takes."""

    length_m: Size = Field(description="Overall.")
    beam_m: Size = Field(description="Overall.")
    depth_m: Size = Field(
        description="From z = 0, the canoe body's lowest point, to the sheer at the transom."
    )
    draft_m: Size | None = Field(
        None, description="The design draught of the canoe body, without the keel."
    )
    displacement_kg: Positive | None = Field(
        None, description="A target, in sea water, with keel, bulb and rudder."
    )
    lcb_m: Number | None = Field(
        None, description="A target for the centre of buoyancy, forward of the transom."
    )
    length_waterline_m: Size | None = Field(
        None,
        description="A target, for the canoe body. A rudder that pierces the surface adds to it.",
    )

    @model_validator(mode="after")
    def _is_a_boat(self) -> Self:
        if not (self.beam_m < self.length_m and self.depth_m < 0.6 * self.length_m):
            raise ValueError("the beam or depth is too great for length_m. Check their units")
        if min(self.beam_m, self.depth_m) < 0.01 * self.length_m:
            raise ValueError("the beam or depth is under 1 % of length_m. Check their units")
        if self.draft_m and self.draft_m > 0.8 * self.depth_m:
            raise ValueError("draft_m leaves too little freeboard. Keep it under 0.8 of depth_m")
        if (self.lcb_m or self.length_waterline_m) and not (self.draft_m or self.displacement_kg):
            raise ValueError("the targets need a waterline. Give draft_m or displacement_kg")
        return self


class PlaningForm(Form):
    """A hard-chine planing hull."""

    kind: Literal["planing"] = Field(
        description="One hard chine with flats, flared straight sides, a raked stem and an "
        "upright transom."
    )
    deadrise_deg: float = Field(
        18.0, strict=True, ge=0, le=35, description="Of the bottom aft, from 0 to 35."
    )
    chine_beam_m: Size | None = Field(
        None,
        description="Over the flats. Default: 0.87 of beam_m, and free to move for the targets.",
    )
    chine_flat_m: Extra | None = Field(
        None, description="The width of each flat, or 0 for none. Default: 0.03 of beam_m."
    )
    sheer_rise_m: Extra | None = Field(
        None, description="How much higher the sheer is at the bow. Default: 0.15 of depth_m."
    )

    @model_validator(mode="after")
    def _chine_fits(self) -> Self:
        chine = self.chine_beam_m or 0.87 * self.beam_m
        if not 0.4 * self.beam_m <= chine <= self.beam_m:
            raise ValueError("chine_beam_m must be from 0.4 of beam_m up to beam_m")
        if (self.chine_flat_m or 0) > 0.2 * chine:
            raise ValueError("chine_flat_m is too wide. Keep it under a fifth of the chine beam")
        return self


class Foil(Spec):
    """A fin with a four-digit NACA section. What is left out is in proportion to the hull."""

    x_m: Number | None = Field(
        default=None,
        description="Of the middle of the root chord. Default: 0.48 of length_m for a keel, and "
        "0.07 for a rudder.",
    )
    span_m: Size | None = Field(
        default=None,
        description="Below the hull at that point. Default: 0.13 of length_m for a keel, and 0.12 "
        "for a rudder.",
    )
    root_chord_m: Size | None = Field(
        default=None,
        description="At the hull. Default: 0.15 of length_m for a keel, and 0.045 for a rudder.",
    )
    tip_chord_m: Size | None = Field(
        default=None, description="At the tip. Default: two thirds of the root chord."
    )
    sweep_deg: float = Field(
        default=10.0, strict=True, ge=-30, le=60, description="Of the mid-chord line, positive aft."
    )
    thickness_ratio: float = Field(
        default=0.12,
        strict=True,
        ge=0.04,
        le=0.25,
        description="Thickness over chord, of a four-digit NACA section.",
    )


class Bulb(Spec):
    """An ellipsoid, centred on the middle of the keel's tip."""

    length_m: Size = Field(description="Fore and aft.")
    diameter_m: Size = Field(description="At its middle.")


class SailingForm(Form):
    """A round-bilge sailing hull, with keel and rudder."""

    kind: Literal["sailing"] = Field(
        description="A round-bilge canoe body with overhangs, fused with its keel and rudder."
    )
    beam_waterline_m: Size | None = Field(None, description="A target for the waterline's beam.")
    transom_ratio: float = Field(
        0.72, strict=True, ge=0.2, le=1, description="The transom's share of the beam."
    )
    sheer_rise_m: Extra | None = Field(
        None, description="How much higher the sheer is at the bow. Default: 0.15 of depth_m."
    )
    keel: Foil | Literal[False] = Field(default=Foil(), description="A fin, or false for none.")
    rudder: Foil | Literal[False] = Field(default=Foil(), description="A fin, or false for none.")
    bulb: Bulb | None = Field(
        None, description="An ellipsoid, centred on the keel's tip. Default: none."
    )

    @model_validator(mode="after")
    def _bulb_has_a_keel(self) -> Self:
        if self.bulb and not self.keel:
            raise ValueError("a bulb hangs from the keel. Remove bulb, or keel = false")
        return self


class CatamaranForm(Form):
    """Two round-bilge hulls and a bridge deck."""

    kind: Literal["catamaran"] = Field(
        description="Two round-bilge hulls and a bridge deck, flush with a level deck."
    )
    hull_beam_m: Size | None = Field(
        None, description="Of one hull. Default: 0.12 of length_m, but at most 0.3 of beam_m."
    )
    beam_waterline_m: Size | None = Field(
        None, description="A target for one hull's waterline beam."
    )
    wet_deck_m: Size | None = Field(
        None, description="The height of the bridge deck's underside. Default: 0.6 of depth_m."
    )
    bridge_x_m: tuple[Number, Number] | None = Field(
        None,
        description="The bridge deck's aft and forward ends. Default: 0.08 and 0.7 of length_m.",
    )

    @property
    def demihull_beam_m(self) -> float:
        """The beam of one hull."""
        return self.hull_beam_m or min(0.12 * self.length_m, 0.3 * self.beam_m)

    @property
    def wet_deck_z_m(self) -> float:
        """The height of the bridge deck's underside."""
        return self.wet_deck_m or 0.6 * self.depth_m

    @model_validator(mode="after")
    def _bridge_fits(self) -> Self:
        if self.demihull_beam_m > 0.45 * self.beam_m:
            raise ValueError("the hulls would nearly touch. Keep hull_beam_m under 0.45 of beam_m")
        if (
            not max(self.draft_m or 0, 0.35 * self.depth_m)
            < self.wet_deck_z_m
            < 0.98 * self.depth_m
        ):
            raise ValueError("wet_deck_m must be above draft_m, and 0.35 to 0.98 of depth_m")
        aft, fwd = (x / self.length_m for x in self.bridge_x_m or (0.1, 0.7))
        if self.bridge_x_m and not (aft >= 0.005 and aft + 0.1 <= fwd <= 0.9):
            raise ValueError("bridge_x_m must run from ahead of the transom to 0.9 of length_m")
        return self


HullForm = Annotated[PlaningForm | SailingForm | CatamaranForm, Field(discriminator="kind")]


class FormTable(Spec):
    """[hull.form] alone, for validating a form that comes with no other key of [hull]."""

    form: HullForm = Field(description="The hull to build.")
