"""Sailing multihulls, after ISO 12217-2:2002 as Romic (2017) quotes it.

Masses are those of the minimum operating condition. `spacing_m` is BCB, between the centres of
buoyancy of the outer hulls, and `beam_waterline_m` is that of all hulls, added.
"""

import math

SLENDEREST_RATIO = 5.0


def size_factor(mass_kg: float, length_hull_m: float, spacing_m: float) -> float:
    """The multihull size factor, which categories A and B set a floor on."""
    return 1.75 * mass_kg * math.sqrt(length_hull_m * spacing_m)


def peak_heel_deg(
    mass_kg: float, length_waterline_m: float, beam_waterline_m: float, spacing_m: float
) -> float:
    """An estimate of the heel at which GZ is greatest."""
    return math.degrees(
        math.atan(mass_kg / (254 * length_waterline_m * beam_waterline_m * spacing_m))
    )


def limiting_roll_moment_nm(
    mass_kg: float, spacing_m: float, height_m: float, peak_deg: float
) -> float:
    """The greatest righting moment in roll. `height_m` is that of the centre of gravity."""
    heel = math.radians(peak_deg)
    return 9.4 * mass_kg * (0.5 * spacing_m * math.cos(heel) - height_m * math.sin(heel))


def limiting_pitch_moment_nm(
    mass_kg: float, waterplane_area_m2: float, beam_waterline_m: float
) -> float:
    """The greatest righting moment in pitch."""
    return 2.45 * mass_kg * waterplane_area_m2 / beam_waterline_m


def limiting_moment_nm(
    roll_nm: float,
    pitch_nm: float,
    length_hull_m: float,
    length_waterline_m: float,
    spacing_m: float,
) -> float:
    """The moment that limits the sail carried. Pitch counts only on a short, wide boat."""
    return (
        roll_nm if (length_hull_m + length_waterline_m) / spacing_m >= 4 else min(roll_nm, pitch_nm)
    )


def reefing_wind_kn(limiting_moment_nm: float, sail_area_m2: float, lever_m: float) -> float:
    """The apparent wind at which to reef."""
    return 1.6 * math.sqrt(max(limiting_moment_nm, 0) / (sail_area_m2 * lever_m))
