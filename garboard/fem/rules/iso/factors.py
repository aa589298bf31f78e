"""The pressure factors of ISO 12215-5. Mass is in kg, speed in knots and pressure in kPa."""

from garboard.fem.members import Member, Panel, Stiffener
from garboard.fem.rules.craft import clamp

CATEGORY_FACTORS = {"A": 1.0, "B": 0.8, "C": 0.6, "D": 0.4}
SUPERSTRUCTURE_2008 = {
    "superstructure_front": 1.0,
    "superstructure_side": 0.5,
    "superstructure_aft": 0.5,
    "superstructure_top": 0.5,
    "closed_cockpit_side": 0.5,
}


def least_speed_kn(length_m: float) -> float:
    """The speed V is taken as no less than this, for a waterline of this length."""
    return 2.36 * length_m**0.5


def accelerations(
    length_m: float, chine_beam_m: float, deadrise_deg: float, speed_kn: float, mass_kg: float
) -> tuple[float, float]:
    """The two estimates of vertical acceleration, in g: by shape, and by speed and mass alone."""
    from_shape = (
        0.32
        * (length_m / (10 * chine_beam_m) + 0.084)
        * (50 - clamp(deadrise_deg, 10, 30))
        * (speed_kn * chine_beam_m) ** 2
        / mass_kg
    )
    return from_shape, 0.5 * speed_kn / mass_kg**0.17


def light_and_stable_factor(gz60_m: float, length_m: float, mass_kg: float) -> float:
    """The slamming factor kSLS, for a light and stable sailing craft."""
    return max(1.0, (10 * gz60_m * length_m**0.5 / mass_kg**0.33) ** 0.5)


def design_area_m2(member: Member, longest_aspect: float) -> float:
    """The design area AD of a panel or stiffener."""
    if isinstance(member, Panel):
        return min(member.length_mm, longest_aspect * member.width_mm) * member.width_mm / 1e6
    assert isinstance(member, Stiffener)
    return max(member.spacing_mm, 0.33 * member.span_mm) * member.span_mm / 1e6


def component_factor(member: Member) -> float:
    """The structural component factor kR, in the displacement mode and under sail."""
    if isinstance(member, Panel):
        return max(1.5 - 3e-4 * member.width_mm, 0.0)
    assert isinstance(member, Stiffener)
    return max(1 - 2e-4 * member.span_mm, 0.0)


def area_factor(k_r: float, mass_kg: float, area_m2: float) -> float:
    """The area pressure reduction factor kAR, before any lower limit."""
    return min(1.0, k_r * 0.1 * mass_kg**0.15 / area_m2**0.3)


def curvature_factor(camber_mm: float, span_mm: float) -> float:
    """The curvature factors of 2008: kC for a panel, and kCS for a stiffener."""
    return clamp(1.1 - 3.33 * camber_mm / span_mm, 0.5, 1)


def theoretical_deck_height_m(length_m: float, position: float) -> float:
    """The theoretical deck's height ZSDT (2019). `position` is 0 to 1 along the waterline."""
    return (0.0286 * length_m + 0.115) * position + 0.0571 * length_m + 0.229


def superstructure_factor_2008(member: Member, above_deck_m: float) -> float:
    """The superstructure pressure reduction factor kSUP."""
    if member.zone == "superstructure_side" and member.walking:
        return 0.67
    if member.zone == "superstructure_top" and above_deck_m > 0.8:
        return 0.35
    return SUPERSTRUCTURE_2008[member.zone]
