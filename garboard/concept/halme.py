"""Halme's (2008) sizing chain for a sailing catamaran, as corrected from Romic (2017)."""

import math
from dataclasses import dataclass

from garboard.concept.economics import length_displacement_ratio
from garboard.concept.spec import CatamaranSpec
from garboard.core.units import KNOT_M_S
from garboard.core.units import SEA_WATER_KG_M3 as RHO
from garboard.hydro.criteria.formulas import multihull
from garboard.hydro.spec import LIQUID_KG_M3

ADVISED = {
    "length_beam_ratio": (9.0, 12.0),
    "beam_draft_ratio": (1.5, 2.8),
    "midship_coefficient": (0.5, 0.9),
    "prismatic_coefficient": (0.55, 0.64),
    "waterplane_coefficient": (0.69, 0.72),
}
EMPTY_SHARE = 0.7  # of the loaded mass


@dataclass(frozen=True)
class Hulls:
    """The hulls' dimensions, masses and engine power.

    Beam, draught and midship area are those of one hull; the rest are of both.
    """

    hull_beam_waterline_m: float
    canoe_draft_m: float
    midship_area_m2: float
    hull_spacing_m: float
    beam_overall_m: float
    freeboard_m: float
    wet_deck_clearance_m: float
    loaded_mass_kg: float
    minimum_operating_mass_kg: float
    empty_mass_kg: float
    length_displacement_ratio: float
    waterplane_area_m2: float
    wetted_area_m2: float
    bmt_m: float
    bml_m: float
    power_kw: float
    motoring_speed_kn: float
    fuel_kg: float
    fuel_l: float


@dataclass(frozen=True)
class Sails:
    """The sail plan. Heights are above the water."""

    main_luff_m: float
    main_foot_m: float
    foretriangle_height_m: float
    foretriangle_base_m: float
    main_aspect_ratio: float
    foretriangle_aspect_ratio: float
    main_area_m2: float
    foretriangle_area_m2: float
    sail_area_m2: float
    gennaker_area_m2: float
    mast_foot_height_m: float
    air_draft_m: float
    main_centre_height_m: float
    foretriangle_centre_height_m: float
    sail_centre_height_m: float
    lateral_centre_depth_m: float

    @property
    def lever_m(self) -> float:
        """The heeling lever, from the centre of lateral resistance to the sails' centre."""
        return self.sail_centre_height_m + self.lateral_centre_depth_m


@dataclass(frozen=True)
class Moments:
    """Righting and heeling moments, and the wind at which to reef."""

    righting_moment_nm: float
    heeling_moment_nm: float
    mast_moment_nm: float
    size_factor: float
    peak_heel_deg: float
    limiting_roll_moment_nm: float
    limiting_pitch_moment_nm: float
    limiting_moment_nm: float
    reefing_wind_kn: float


@dataclass(frozen=True)
class Foils:
    """The board and rudder of each side, at the reefing wind. The hulls' force is that of both."""

    foil_speed_m_s: float
    hull_lift_coefficient: float
    hull_lateral_area_m2: float
    hull_side_force_n: float
    foil_side_force_n: float
    foil_lift_coefficient: float
    foil_area_m2: float
    board_area_m2: float
    board_span_m: float
    board_chord_m: float
    rudder_area_m2: float
    rudder_span_m: float
    rudder_chord_m: float


@dataclass(frozen=True)
class Performance:
    """Potential speeds, and the ratios that boats are compared by."""

    speed_with_jib_kn: float
    speed_with_gennaker_kn: float
    sail_wetted_ratio: float
    sail_displacement_ratio: float
    bruce_number: float


def hulls(brief: CatamaranSpec) -> Hulls:
    """Size the hulls from the brief's length and ratios."""
    length, cm, cw = (
        brief.length_waterline_m,
        brief.midship_coefficient,
        brief.waterplane_coefficient,
    )
    beam = length / brief.length_beam_ratio
    draft = beam / brief.beam_draft_ratio
    spacing = brief.hull_spacing_m or brief.length_hull_m / 2.2
    volume = 2 * length * beam * draft * brief.prismatic_coefficient * cm
    waterplane = 2 * cw * length * beam
    girth_factor = 1.2434 * cm**3 - 1.4545 * cm**2 + 0.6935 * cm + 0.8614
    power, speed = 4 * volume, 2.44 * math.sqrt(length)
    fuel = 1.2 * brief.range_nmi / speed * brief.fuel_kg_per_kwh * power
    return Hulls(
        hull_beam_waterline_m=beam,
        canoe_draft_m=draft,
        midship_area_m2=cm * beam * draft,
        hull_spacing_m=spacing,
        beam_overall_m=spacing + brief.hull_beam_ratio * beam,
        freeboard_m=brief.freeboard_m or 0.12 * brief.length_hull_m,
        wet_deck_clearance_m=0.06 * length,
        loaded_mass_kg=RHO * volume,
        minimum_operating_mass_kg=0.8 * RHO * volume,
        empty_mass_kg=EMPTY_SHARE * RHO * volume,
        length_displacement_ratio=length_displacement_ratio(length, RHO * volume),
        waterplane_area_m2=waterplane,
        wetted_area_m2=math.hypot(beam, 2 * draft) / beam * girth_factor * waterplane,
        bmt_m=(beam**3 * length * cw**2 / 6 + waterplane * (spacing / 2) ** 2) / volume,
        bml_m=0.92 * length**3 * beam * cw**2 / 6 / volume,
        power_kw=power,
        motoring_speed_kn=speed,
        fuel_kg=fuel,
        fuel_l=1000 * fuel / LIQUID_KG_M3["fuel"],
    )


def sails(brief: CatamaranSpec, hull: Hulls) -> Sails:
    """Size the sail plan from the brief's ratios."""
    length = brief.length_waterline_m
    # With none given, the heights keep the proportions of Romic's 15 m boat.
    boom = brief.boom_height_m or 0.113 * length
    foot = brief.mast_foot_height_m or 0.22 * length
    p, e, j = (r * length for r in (brief.luff_ratio, brief.foot_ratio, brief.foretriangle_ratio))
    i = 0.85 * (p + boom)
    main, fore = 0.7 * p * e, 0.5 * i * j
    main_height, fore_height = foot + boom + 0.4 * p, foot + 0.4 * i
    return Sails(
        main_luff_m=p,
        main_foot_m=e,
        foretriangle_height_m=i,
        foretriangle_base_m=j,
        main_aspect_ratio=p / e,
        foretriangle_aspect_ratio=i / j,
        main_area_m2=main,
        foretriangle_area_m2=fore,
        sail_area_m2=main + fore,
        gennaker_area_m2=1.65 * i * j,
        mast_foot_height_m=foot,
        air_draft_m=1.01 * p + boom + foot,
        main_centre_height_m=main_height,
        foretriangle_centre_height_m=fore_height,
        sail_centre_height_m=(main * main_height + fore * fore_height) / (main + fore),
        lateral_centre_depth_m=0.04 * hull.loaded_mass_kg ** (1 / 3),
    )


def moments(brief: CatamaranSpec, hull: Hulls, rig: Sails) -> Moments:
    """The moments that limit the sail carried.

    The mast foot stands in for the centre of gravity, which errs on the safe side.
    """
    mass, spacing = hull.minimum_operating_mass_kg, hull.hull_spacing_m
    lengths, beams = (brief.length_hull_m, brief.length_waterline_m), 2 * hull.hull_beam_waterline_m
    righting = 10 * hull.loaded_mass_kg * spacing / 2
    heeling = 0.16 * rig.sail_area_m2 * brief.design_wind_kn**2 * rig.lever_m
    peak = multihull.peak_heel_deg(mass, brief.length_waterline_m, beams, spacing)
    roll = multihull.limiting_roll_moment_nm(mass, spacing, rig.mast_foot_height_m, peak)
    pitch = multihull.limiting_pitch_moment_nm(mass, hull.waterplane_area_m2, beams)
    limit = multihull.limiting_moment_nm(roll, pitch, *lengths, spacing)
    return Moments(
        righting_moment_nm=righting,
        heeling_moment_nm=heeling,
        mast_moment_nm=min(righting, heeling),
        size_factor=multihull.size_factor(mass, brief.length_hull_m, spacing),
        peak_heel_deg=peak,
        limiting_roll_moment_nm=roll,
        limiting_pitch_moment_nm=pitch,
        limiting_moment_nm=limit,
        reefing_wind_kn=multihull.reefing_wind_kn(limit, rig.sail_area_m2, rig.lever_m),
    )


def potential_speed_kn(wind_kn: float, length_m: float, area_m2: float, mass_kg: float) -> float:
    """A rating formula: it rises with stability, and knows nothing of the hull's shape."""
    return 1.64 * wind_kn**0.66 * length_m**0.3 * area_m2**0.4 / mass_kg**0.3


def foils(brief: CatamaranSpec, hull: Hulls, rig: Sails, limits: Moments) -> Foils:
    """Size the boards and rudders to take the side force that the hulls do not."""
    length, aspect = brief.length_waterline_m, brief.foil_aspect_ratio
    wind = limits.reefing_wind_kn
    speed = KNOT_M_S * potential_speed_kn(wind, length, rig.sail_area_m2, hull.loaded_mass_kg)
    pressure = 0.5 * RHO * speed**2
    hull_lift = 0.1 * brief.leeway_deg / (1 + 2 * length / hull.canoe_draft_m)
    fullness = (
        brief.prismatic_coefficient * brief.midship_coefficient / brief.waterplane_coefficient
    )
    lateral = fullness * hull.canoe_draft_m * length
    hull_force = 2 * hull_lift * pressure * lateral
    force = max(0.0, limits.limiting_moment_nm / rig.lever_m - hull_force) / 2
    lift = 0.1 * brief.leeway_deg / (1 + 2 / aspect)
    area = force / (lift * pressure)
    board, rudder = 0.75 * area, 0.25 * area
    return Foils(
        foil_speed_m_s=speed,
        hull_lift_coefficient=hull_lift,
        hull_lateral_area_m2=lateral,
        hull_side_force_n=hull_force,
        foil_side_force_n=force,
        foil_lift_coefficient=lift,
        foil_area_m2=area,
        board_area_m2=board,
        board_span_m=math.sqrt(aspect * board),
        board_chord_m=math.sqrt(board / aspect),
        rudder_area_m2=rudder,
        rudder_span_m=math.sqrt(aspect * rudder),
        rudder_chord_m=math.sqrt(rudder / aspect),
    )


def performance(
    brief: CatamaranSpec, hull: Hulls, rig: Sails, limits: Moments, foil: Foils
) -> Performance:
    """The speed at the reefing wind, and the sail-area ratios."""
    jib, gennaker = (
        potential_speed_kn(
            limits.reefing_wind_kn, brief.length_waterline_m, area, hull.minimum_operating_mass_kg
        )
        for area in (rig.sail_area_m2, rig.main_area_m2 + rig.gennaker_area_m2)
    )
    area, mass = rig.sail_area_m2, hull.loaded_mass_kg
    return Performance(
        speed_with_jib_kn=jib,
        speed_with_gennaker_kn=gennaker,
        sail_wetted_ratio=area / (hull.wetted_area_m2 + 4 * foil.foil_area_m2),
        sail_displacement_ratio=area / (mass / RHO) ** 0.667,
        bruce_number=math.sqrt(10.764 * area) / (2.2046 * mass) ** (1 / 3),
    )
