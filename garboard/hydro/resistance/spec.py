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

    chord_m: Positive
    span_ratio: Fraction = Field(description="Of all flaps, over the chine beam.")
    angle_deg: NonNegative = Field(le=45)


class ResistanceSpec(Spec):
    """[resistance]: the method, and what to add to the bare hull."""

    method: Method | None = Field(None, description="Default: by the hull and the speed.")
    speeds_kn: tuple[Positive, ...] = Field((), max_length=MAX_SPEEDS)
    roughness_allowance: NonNegative | None = Field(None, le=0.01, description="ΔCf, or CA.")
    friction_line: Literal["ittc-57", "schoenherr"] | None = None
    air: StrictBool = Field(False, description="Add air drag on the hull's frontal area.")
    frontal_area_m2: Positive | None = Field(None, description="Add air drag on this area.")
    air_drag_coefficient: Positive = Field(0.7, le=3)
    appendages: StrictBool = Field(False, description="Add shafts, struts and rudders.")
    appendage_share: Fraction | None = Field(None, description="Replaces the unconfirmed formula.")
    appendage_area_m2: NonNegative | None = Field(
        None, description="Wetted. Default: that of the keel, skeg and rudder."
    )
    appendage_factor: float | None = Field(None, strict=True, ge=1, le=10, description="1 + k2.")
    stern_shape: Number | None = Field(
        None, ge=-25, le=10, description="Holtrop's Cstern: -25 pram, -10 V, 0 normal, 10 U."
    )
    whisker_spray: StrictBool = False
    spray_length_ratio: NonNegative = Field(0.0, le=3, description="Δλ, in place of whisker_spray.")
    hump_factor: StrictBool = Field(False, description="Blount and Fox's.")
    bottom_velocity: Literal["deadrise", "flat-plate", "boat"] = "deadrise"
    flaps: FlapsSpec | None = None
    thrust_angle_deg: Number = Field(0.0, ge=-20, le=30, description="To the keel.")
    thrust_below_cg_m: Number = 0.0
    thrust_lift: StrictBool = Field(False, description="Let thrust and friction carry weight.")
    wave_height_m: Positive | None = Field(None, description="Significant, of a head sea.")
    heel_deg: NonNegative = Field(0.0, le=35)
    side_force_n: NonNegative = 0.0
    form_factor: float | None = Field(None, strict=True, ge=1, le=3, description="1 + k.")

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

    name: Name
    power_kw: Positive
    mass_kg: Positive | None = Field(None, description="An engine dry; a jet with its water.")
    sfc_g_kwh: Consumption | None = Field(None, description="An engine's fuel consumption.")


class PropellerSpec(Spec):
    """The propeller on each shaft. What is left out of its sizes and gear is chosen."""

    series: Literal["wageningen-b", "gawn"] | None = Field(
        None, description="Default: Gawn's for a planing boat, if it covers the propeller."
    )
    blades: int | None = Field(None, strict=True, ge=2, le=7)
    diameter_m: Positive | None = Field(None, ge=0.02, le=12)
    max_diameter_m: Positive | None = Field(None, ge=0.02, le=12, description="If it is chosen.")
    pitch_ratio: Positive | None = Field(None, description="Pitch over diameter.")
    pitch_m: Positive | None = Field(None, description="With diameter_m, in place of pitch_ratio.")
    area_ratio: Positive | None = Field(None, description="Expanded blade area over the disc's.")
    gear_ratio: Positive | None = Field(None, ge=0.2, le=30, description="Engine over shaft rpm.")
    wake: Number | None = Field(None, ge=-0.2, le=0.6, description="Taylor's wake fraction.")
    thrust_deduction: Number | None = Field(None, ge=-0.1, le=0.5)
    rotative_efficiency: Positive | None = Field(None, ge=0.8, le=1.15, description="Relative.")
    shaft_depth_m: Positive | None = Field(None, le=30, description="Of the hub, under the water.")
    cavitation_line: Literal["tug", "merchant", "fast"] | None = Field(
        None, description="Burrill's. Default: fast for a planing boat, else merchant."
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

    drive: Literal["propeller", "jet"] = "propeller"
    efficiency: Efficiency | tuple[tuple[NonNegative, Efficiency], ...] | None = Field(
        None, description="Effective over delivered power: one figure, or [knots, figure] points."
    )
    gear_efficiency: Efficiency = 0.97
    margin: Fraction = Field(0.0, description="Added to the power, for sea and fouling.")
    shafts: Count = Field(1, ge=1, le=8)
    installed_kw: Positive | None = Field(None, description="On each shaft, if already chosen.")
    rated_rpm: Positive | None = Field(None, ge=30, le=30_000, description="Of the engine.")
    propeller: PropellerSpec | None = Field(None, description="In place of efficiency.")
    engines: tuple[MachineSpec, ...] | str = Field((), description="A catalogue, or its sheet.")
    jets: tuple[MachineSpec, ...] | str = Field((), description="A catalogue, or its sheet.")
    sfc_g_kwh: Consumption | None = Field(None, description="Default: that of the chosen engine.")
    cruise_speed_kn: Positive | None = Field(None, description="Default: speed_kn.")
    range_nmi: Positive | None = None
    fuel_kg: Positive | None = Field(None, description="What the tanks hold.")
    reserve: Fraction = 0.1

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

    resistance: ResistanceSpec | None = None
    powering: PoweringSpec | None = None
