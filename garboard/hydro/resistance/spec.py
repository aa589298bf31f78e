"""Boat-file tables for resistance and powering."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, StrictBool, model_validator

from garboard.core.spec import Count, Fraction, Name, NonNegative, Number, Positive, Spec

MAX_SPEEDS = 1000
Method = Literal[
    "savitsky", "savitsky-short", "mercier-savitsky", "royce", "delft-1998", "delft-2008",
    "holtrop-1982", "holtrop-1984", "oortmerssen", "southampton", "michell", "michell-holtrop",
]  # fmt: skip
Efficiency = Annotated[float, Field(strict=True, ge=0.05, le=1)]

# Hydrogen, the richest fuel, burnt with no loss. Any less is in another unit, and would give a
# range several hundred times too long.
_LEAST_SFC_G_KWH = 30.0


def _in_grams(sfc_g_kwh: float) -> float:
    if sfc_g_kwh < _LEAST_SFC_G_KWH:
        raise ValueError(
            f"no engine burns as little as {sfc_g_kwh:g} g/kWh; a diesel burns about 220. Multiply "
            "kg/kWh by 1000, or lb/hp·h by 608"
        )
    return sfc_g_kwh


Consumption = Annotated[Positive, AfterValidator(_in_grams)]


class FlapsSpec(Spec):
    """Trim flaps at the transom."""

    chord_m: Positive = Field(description="Their length, fore and aft.")
    span_ratio: Fraction = Field(description="The span of all flaps, over the chine beam.")
    angle_deg: NonNegative = Field(le=45, description="Their deflection, downwards.")


class ResistanceSpec(Spec):
    """[resistance]: the method, and what to add to the bare hull."""

    method: Method | None = Field(
        None,
        description="One method for all speeds. Default: those that suit the hull and the speed.",
    )
    speeds_kn: tuple[Positive, ...] = Field(
        (),
        max_length=MAX_SPEEDS,
        description="The speeds to tabulate. Default: a range that suits the boat.",
    )
    roughness_allowance: NonNegative | None = Field(
        None,
        le=0.01,
        description="ΔCf or CA, for all methods but Delft. Give 0 against a towing tank. Default: "
        "0.0004; 0.00051 for van Oortmerssen; Holtrop's own CA; 0 for Southampton and Michell.",
    )
    friction_line: Literal["ittc-57", "schoenherr"] | None = Field(
        None,
        description="For all methods but Delft. Default: schoenherr for Royce and Mercier, and "
        "else ittc-57.",
    )
    air: StrictBool = Field(False, description="Add still-air drag on the hull's frontal area.")
    frontal_area_m2: Positive | None = Field(None, description="Add still-air drag on this area.")
    air_drag_coefficient: Positive = Field(0.7, le=3, description="On the frontal area.")
    appendages: StrictBool = Field(
        False,
        description="Add 5 % + 0.5 % × Fn∇² for shafts, struts and rudders. The formula is "
        "unconfirmed.",
    )
    appendage_share: Fraction | None = Field(
        None, description="Add this share for them, in place of that formula."
    )
    appendage_area_m2: NonNegative | None = Field(
        None,
        description="The appendages' wetted area, for Holtrop, van Oortmerssen, Southampton and "
        "Mercier. Default: that of the keel, skeg and rudder.",
    )
    appendage_factor: float | None = Field(
        None, strict=True, ge=1, le=10, description="1 + k2 of that area. Default: 1.5."
    )
    stern_shape: Number | None = Field(
        None, ge=-25, le=10, description="Holtrop's Cstern: -25 pram, -10 V, 0 normal, 10 U."
    )
    whisker_spray: StrictBool = Field(
        False,
        description="Add the spray drag of Savitsky, DeLorme and Datla (2007) to a planing method.",
    )
    spray_length_ratio: NonNegative = Field(
        0.0, le=3, description="Δλ for Savitsky, in place of whisker_spray."
    )
    hump_factor: StrictBool = Field(
        False, description="Apply the factor of Blount and Fox (1976) to a planing method."
    )
    bottom_velocity: Literal["deadrise", "flat-plate", "boat"] = Field(
        "deadrise",
        description="The speed at which Savitsky takes friction: the bottom's mean, with deadrise "
        "or as on a flat plate, or the boat's.",
    )
    flaps: FlapsSpec | None = Field(None, description="Trim flaps, for Savitsky.")
    thrust_angle_deg: Number = Field(
        0.0,
        ge=-20,
        le=30,
        description="The thrust line's angle to the keel, for savitsky and royce.",
    )
    thrust_below_cg_m: Number = Field(0.0, description="How far that line passes below G.")
    thrust_lift: StrictBool = Field(
        False, description="Let thrust and friction carry weight, in Savitsky's method."
    )
    wave_height_m: Positive | None = Field(
        None,
        description="The significant height of a head sea. A planing method then gives added "
        "resistance and mean impact acceleration (Savitsky and Brown 1976). The trim term at low "
        "speed is unconfirmed.",
    )
    heel_deg: NonNegative = Field(0.0, le=35, description="The heel, for Delft.")
    side_force_n: NonNegative = Field(0.0, description="The side force, for Delft's induced drag.")
    form_factor: float | None = Field(
        None,
        strict=True,
        ge=1,
        le=3,
        description="1 + k, for Michell. Default: Holtrop's for michell-holtrop; else Molland's "
        "fit, which is unconfirmed on a hull with no transom.",
    )

    @model_validator(mode="after")
    def _spray_once(self) -> Self:
        if self.whisker_spray and self.spray_length_ratio:
            raise ValueError("whisker_spray and spray_length_ratio are the same drag. Keep one")
        return self

    def upright(self) -> Self:
        """The same with no heel or side force, which come from the sails."""
        return self.model_copy(update={"heel_deg": 0.0, "side_force_n": 0.0})


class MachineSpec(Spec):
    """An engine or a waterjet."""

    name: Name = Field(description='Its model. A sheet may head this column "model".')
    power_kw: Positive = Field(description='Its rating. A sheet may head this column "kW".')
    mass_kg: Positive | None = Field(
        None,
        description="An engine dry, or a jet with its water. A sheet may head this column "
        '"weight_kg".',
    )
    sfc_g_kwh: Consumption | None = Field(
        None, description='An engine\'s fuel consumption. A sheet may head this column "g/kWh".'
    )


class PropellerSpec(Spec):
    """The propeller on each shaft. What is left out of its sizes and gear is chosen."""

    series: Literal["wageningen-b", "gawn"] | None = Field(
        None,
        description="Wageningen B has 2 to 7 blades, P/D 0.5 to 1.4 and area ratios of 0.3 to "
        "1.05. Gawn, from one listing, has 3 blades, P/D 0.8 to 1.4 and 0.2 to 1.1. Default: Gawn "
        "above Fn∇ 2, if it covers the propeller.",
    )
    blades: int | None = Field(
        None, strict=True, ge=2, le=7, description="Their number. Default: chosen, from 3 to 5."
    )
    diameter_m: Positive | None = Field(
        None, ge=0.02, le=12, description="Default: chosen, up to max_diameter_m."
    )
    max_diameter_m: Positive | None = Field(
        None,
        ge=0.02,
        le=12,
        description="The room for a chosen propeller. Default: 0.35 ∇^⅓, within shaft_depth_m "
        "over 0.75, or else within a slow boat's draught.",
    )
    pitch_ratio: Positive | None = Field(None, description="Pitch over diameter. Default: chosen.")
    pitch_m: Positive | None = Field(
        None,
        description="With diameter_m, in place of pitch_ratio. A 17 × 12 is diameter_in = 17 and "
        "pitch_in = 12.",
    )
    area_ratio: Positive | None = Field(
        None, description="Expanded blade area over the disc's. Default: chosen."
    )
    gear_ratio: Positive | None = Field(
        None, ge=0.2, le=30, description="Engine over shaft rpm. Default: chosen, from 1 to 6."
    )
    wake: Number | None = Field(
        None,
        ge=-0.2,
        le=0.6,
        description="Taylor's wake fraction, held at every speed. Default: that of Molland, "
        "Turnock and Hudson (2011) for trawlers or twin screws, with a warning above Fn∇ 2.6.",
    )
    thrust_deduction: Number | None = Field(
        None,
        ge=-0.1,
        le=0.5,
        description="Held at every speed. Default: from the same tables as the wake.",
    )
    rotative_efficiency: Positive | None = Field(
        None, ge=0.8, le=1.15, description="The relative rotative efficiency. Default: 1."
    )
    shaft_depth_m: Positive | None = Field(
        None, le=30, description="Of the hub, under the water. Default: the tips are just covered."
    )
    cavitation_line: Literal["tug", "merchant", "fast"] | None = Field(
        None, description="Burrill's line. Default: fast above Fn∇ 2, and else merchant."
    )

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if self.diameter_m and self.shaft_depth_m and self.shaft_depth_m < self.diameter_m / 2:
            raise ValueError(
                f"a propeller of {self.diameter_m:g} m breaks the surface at a shaft_depth_m of "
                f"{self.shaft_depth_m:g}. Give a smaller diameter_m, or a deeper shaft"
            )
        if self.diameter_m and self.max_diameter_m and self.diameter_m > self.max_diameter_m:
            raise ValueError("diameter_m is more than max_diameter_m. Keep one")
        if self.pitch_m and self.pitch_ratio:
            raise ValueError("pitch_m and pitch_ratio say the same. Keep one")
        if self.pitch_m and not self.diameter_m:
            raise ValueError("pitch_m needs diameter_m. Give that too, or give pitch_ratio")
        return self

    def by_pitch_ratio(self) -> Self:
        """The same, with a typed pitch turned into its ratio."""
        if not (self.pitch_m and self.diameter_m):
            return self
        ratio = round(self.pitch_m / self.diameter_m, 9)  # so that 10 × 14 in is within 1.4
        return self.model_copy(update={"pitch_m": None, "pitch_ratio": ratio})


class PoweringSpec(Spec):
    """[powering]: the drive, the engines to choose from, and the fuel."""

    drive: Literal["propeller", "jet"] = Field(
        "propeller", description="It sets only the default efficiency."
    )
    efficiency: Efficiency | tuple[tuple[NonNegative, Efficiency], ...] | None = Field(
        None,
        description="Effective over delivered power: one figure, or [knots, figure] points. A "
        "curve is straight between them and level beyond, with a warning if the design or "
        "cruising speed lies there. Default, with a warning: 0.55; for a jet 0.62 at 30 kn, 0.67 "
        "at 40 and 0.72 at 60, from one maker's chart as read by Chrysaidos (2011).",
    )
    gear_efficiency: Efficiency = Field(0.97, description="Delivered over brake power.")
    margin: Fraction = Field(0.0, description="The share added to the power, for sea and fouling.")
    shafts: Count = Field(1, ge=1, le=8, description="Their number. They share the power equally.")
    installed_kw: Positive | None = Field(
        None, description="On each shaft, if the engines are already chosen."
    )
    rated_rpm: Positive | None = Field(
        None,
        ge=30,
        le=30_000,
        description="The engine's revolutions at its rated power. A propeller needs it.",
    )
    propeller: PropellerSpec | None = Field(
        None, description="A propeller to choose or check, in place of efficiency."
    )
    engines: tuple[MachineSpec, ...] | str = Field(
        (), description="A catalogue: a list, or the name of a CSV or xlsx sheet."
    )
    jets: tuple[MachineSpec, ...] | str = Field(
        (), description="A catalogue of waterjets, given in the same way."
    )
    sfc_g_kwh: Consumption | None = Field(
        None,
        description="Fuel consumption. Under 30 is refused, as being in another unit. Default: "
        "the chosen engine's.",
    )
    cruise_speed_kn: Positive | None = Field(
        None, description="For fuel and range. Default: speed_kn."
    )
    range_nmi: Positive | None = Field(None, description="The range wanted.")
    fuel_kg: Positive | None = Field(None, description="What the tanks hold.")
    reserve: Fraction = Field(0.1, description="The share added to the fuel for a passage.")

    @model_validator(mode="after")
    def _curve_ascends(self) -> Self:
        if isinstance(points := self.efficiency, tuple) and (
            not points or any(a[0] >= b[0] for a, b in pairwise(points))
        ):
            raise ValueError("efficiency needs points in rising order of speed. Sort them")
        return self

    @model_validator(mode="after")
    def _one_drive(self) -> Self:
        if self.propeller and self.drive == "jet":
            raise ValueError('drive = "jet" has no propeller. Remove one of the two keys')
        return self


class ResistanceTables(Spec):
    """The boat file's top-level keys for resistance and powering."""

    resistance: ResistanceSpec | None = Field(
        None, description="The method, and what to add to the bare hull."
    )
    powering: PoweringSpec | None = Field(None, description="The drive, the engines and the fuel.")
