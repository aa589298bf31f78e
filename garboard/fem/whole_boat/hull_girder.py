"""The hull in sagging, and its deck in buckling (ISO 12215-6:2008, 6.2 and Annex D).

It is a screen: a boat that fails it needs a stiffer deck, or a fuller analysis.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from garboard.core.checks import Check, UnconfirmedValues
from garboard.core.results import Table
from garboard.errors import assume
from garboard.fem.materials.laminate import Laminate
from garboard.fem.members import Panel
from garboard.fem.rules.craft import Craft
from garboard.fem.rules.iso.common import Iso12215
from garboard.fem.rules.iso.edition2008 import Pressures2008
from garboard.fem.rules.outcome import rounded_up
from garboard.fem.rules.strip import core_shear_stiffness, strip_of
from garboard.fem.scantlings import Scantlings
from garboard.fem.whole_boat.findings import PART_6, Findings, earned, worst_of
from garboard.fem.whole_boat.girder_section import (
    GirderSection,
    PanelCut,
    axial_stiffness,
    girder_section,
)

FAST_SPEED_RATIO = 6.0  # V / √LWL, in knots and metres
SLENDER_DEPTHS = 12.0
DECKED_SHARE = 2 / 3  # with less of its breadth decked, a section has a large opening: our reading
BUCKLING_SHARE = 0.8  # of the critical stress
MIDSHIP = (0.3, 0.7)  # the part of the length over which the whole moment is taken to act
_SANDWICH = "a sandwich deck's buckling stress is Garboard's own: the standard gives none"
_SOURCE: dict[str, Any] = {"clause": "Annex D", "edition": PART_6}


def sagging_moment_nm(mass_kg: float, length_hull_m: float, acceleration_g: float | None) -> float:
    """The design moment. `acceleration_g` is a motor craft's nCG, and None under sail."""
    k_glob = 2.7 if acceleration_g is None else 0.5 + 0.6 * acceleration_g
    return k_glob * mass_kg * length_hull_m


def buckling_stress_mpa(panel: Panel, laminate: Laminate) -> float:
    """The mean stress in the skins at which a flat, simply supported panel buckles (D.4).

    The standard's E t² is written as 12 EI / t, so that it holds for any laminate. An orthotropic
    one takes its softer direction wherever the two are mixed.
    """
    along, across = (strip_of(laminate, angle).stiffness for angle in (0.0, 90.0))
    if laminate.kind in ("timber", "plywood"):  # wood twists far more easily than it bends
        across = min(across, along, _twisting_stiffness(laminate))
    if panel.length_angle_deg:  # the long edge is athwartships
        support = (panel.width_mm / panel.length_mm) ** 2 * min(1, across / along) ** 0.5
        load = 0.9 * (1 + support) ** 2 * 12 * along / panel.width_mm**2
    else:
        load = 3.6 * 12 * min(along, across) / panel.width_mm**2
    if laminate.cores:
        # The core shears in series with the bending (Allen 1969), and the skins may wrinkle first.
        load = 1 / (1 / load + 1 / core_shear_stiffness(laminate))
        core = min((ply.material for ply in laminate.cores), key=lambda m: m.e1_mpa * m.g13_mpa)
        skins_mpa = axial_stiffness(laminate) / laminate.solid_mm
        wrinkling = 0.5 * (skins_mpa * core.e1_mpa * core.g13_mpa) ** (1 / 3)
        return min(load / laminate.solid_mm, wrinkling)
    elastic, yield_mpa = load / laminate.solid_mm, laminate.main_material.yield_mpa
    if yield_mpa and elastic > 0.5 * yield_mpa:
        return yield_mpa * (1 - 0.25 * yield_mpa / elastic)
    return elastic


def _twisting_stiffness(laminate: Laminate) -> float:
    """The EI of an even plate that buckles as this one does: (√(Dx Dy) + 2 Dxy) / 2."""
    along, across = (strip_of(laminate, angle).stiffness for angle in (0.0, 90.0))
    shear_mpa = min(ply.material.g_along(ply.angle_deg) for ply in laminate.plies)
    return ((along * across) ** 0.5 + shear_mpa * laminate.thickness_mm**3 / 6) / 2


def check_hull_girder(found: Scantlings) -> Findings:
    """Screen a monohull that is cut from its hull, under either edition of ISO 12215-5."""
    structure, rule, craft = found.structure, found.rule, found.rule.craft
    if not isinstance(rule, Iso12215) or (craft.hulls or 1) > 1:
        return Findings()
    if not (structure.layout and structure.layout.plates):
        return Findings(notes=["The hull girder needs the hull and its zones, and is left out."])
    sections = list(_midship_sections(found))
    left_out = {piece.zone for piece in structure.layout.unplated}
    left_out = (left_out | set(structure.layout.missing_zones)) - structure.spec.zones.keys()
    lacking = [zone for zone in ("bottom", "side", "deck") if zone in left_out]
    reason, missing = _why_needed(found, sections, deck_is_known="deck" not in lacking)
    if lacking or not sections:
        cure = f"Add {' and '.join(lacking) or 'every zone'} to [structure]."
        note = f"It is needed, since {reason}, but the midship section is not whole. {cure}"
        return Findings([Check.not_assessed("Hull girder", note, **_SOURCE)] if reason else [])
    if not structure.spec.hull_girder.deck_opening_m:
        assume("The deck has no large opening but those drawn (structure.hull_girder).")
    acceleration, caveat = _acceleration_g(craft)
    moment = sagging_moment_nm(craft.need("mass_kg"), craft.need("length_hull_m"), acceleration)
    rows, stresses, buckles = [], [], []
    for section in sections:
        for strake in _top_strakes(section):
            stress, buckle = _strake_checks(found, rule, section, strake, moment)
            stresses.append(earned(stress, missing, rule.out_of_scope or caveat))
            # The formula is for a deck. A side's stress falls away below the gunwale.
            if is_deck := strake.panel.zone == "deck":
                buckles.append(earned(buckle, missing, rule.out_of_scope or caveat))
            rows.append(
                {
                    "panel": strake.panel.name,
                    "x_m": section.x_m,
                    "neutral_axis_mm": section.axis_mm,
                    "EI (N·mm²)": section.stiffness,
                    "stress_mpa": buckle.actual,
                    "allowed_in_strength_mpa": stress.required,
                    "allowed_in_buckling_mpa": buckle.required if is_deck else None,
                }
            )
    need = f"It is needed, since {reason}." if reason else "This boat is not required to meet it."
    note = f"Under a sagging moment of {moment / 1000:.4g} kN·m. {need}"
    return Findings(
        [worst_of(alike) for alike in (stresses, buckles) if alike and reason],
        [Table.from_rows("hull_girder", "Hull girder amidships", rows, note).explained("no deck")],
        {"sagging_moment_knm": moment / 1000},
        [] if buckles else ["With no deck amidships, the gunwale's buckling is left out."],
    )


def _midship_sections(found: Scantlings) -> Iterator[GirderSection]:
    """One in each bay that reaches into the middle of the length."""
    structure = found.structure
    assert structure.layout
    stations, girder = structure.layout.stations_x_m, structure.spec.hull_girder
    start, end = (stations[0] + share * (stations[-1] - stations[0]) for share in MIDSHIP)
    for aft, fore in pairwise(stations):
        low, high = max(aft, start), min(fore, end)
        # Just off the middle, where two panels of one bay may meet and would both be counted.
        x_m = low + 0.4937 * (high - low)
        if high - low > 1e-6 and (
            cut := girder_section(structure, x_m, girder.deck_opening_m or 0)
        ):
            yield cut


def _why_needed(
    found: Scantlings, sections: Sequence[GirderSection], deck_is_known: bool
) -> tuple[str, list[str]]:
    """Why 6.2 asks for the screen, or "". Then any key without which that is not certain."""
    craft, girder = found.rule.craft, found.structure.spec.hull_girder
    is_open = any(section.decked_share < DECKED_SHARE for section in sections)
    if girder.deck_opening_m or (is_open and deck_is_known):
        return "the deck has a large opening", []
    if craft.depth_m and craft.need("length_hull_m") > SLENDER_DEPTHS * craft.depth_m:
        return f"the hull is over {SLENDER_DEPTHS:g} depths long", []
    strakes = [strake for section in sections for strake in section.strakes]
    crosswise = [strake for strake in strakes if strake.panel.length_angle_deg]
    is_transverse = any(strake.panel.zone == "deck" for strake in crosswise) or (
        2 * sum(strake.girth_mm for strake in crosswise) > sum(s.girth_mm for s in strakes)
    )
    if deck_is_known and not is_transverse:
        return "", []
    framing = f"it {'is' if is_transverse else 'may be'} transversely framed"
    if craft.kind == "sail":
        unknown = ["structure.hull_girder.large_rig_loads"] * (girder.large_rig_loads is None)
        return ("", []) if girder.large_rig_loads is False else (f"{framing} and rigged", unknown)
    if craft.speed_kn is None:
        return f"{framing} and may be fast", ["speed_kn"]
    ratio = craft.speed_kn / craft.need("length_waterline_m") ** 0.5
    return (f"{framing}, at V/√LWL = {ratio:.1f}" if ratio > FAST_SPEED_RATIO else ""), []


def _acceleration_g(craft: Craft) -> tuple[float | None, str]:
    """The nCG of the 2008 edition, to which Part 6 belongs, and why no pass can rest on it."""
    if craft.kind == "sail":
        return None, ""
    pressures = Pressures2008(craft, UnconfirmedValues({}, {}, ""))
    return pressures.acceleration, pressures.caveat


def _top_strakes(section: GirderSection) -> list[PanelCut]:
    """The deck where it is in compression; in an open boat, the highest plating."""
    above = [strake for strake in section.strakes if strake.top_mm > section.axis_mm]
    deck = [strake for strake in above if strake.panel.zone == "deck"]
    return deck or [max(section.strakes, key=lambda strake: strake.top_mm)]


def _strake_checks(
    found: Scantlings, rule: Iso12215, section: GirderSection, strake: PanelCut, moment_nm: float
) -> tuple[Check, Check]:
    """One panel's strength and buckling, both in the mean stress of its skins."""
    panel, laminate = strake.panel, found.structure.laminates[strake.panel.laminate]
    modulus = axial_stiffness(laminate) / laminate.solid_mm
    stress = modulus * section.strain(moment_nm, strake.top_mm)
    allowed = modulus * _design_strain(rule, laminate)
    critical = BUCKLING_SHARE * buckling_stress_mpa(panel, laminate)
    shared = _SOURCE | {"unit": "MPa", "note": f"{panel.name} governs, at x = {section.x_m:.2f} m."}
    thicker = rounded_up((stress / critical) ** 0.5)
    return (
        Check.at_most(
            "Hull girder: deck stress",
            stress,
            allowed,
            advice=f"Give the deck about {rounded_up(stress / allowed)} times the section.",
            unconfirmed=laminate.unconfirmed,
            **shared,
        ),
        Check.at_most(
            "Hull girder: deck buckling",
            stress,
            critical,
            advice=f"Add deck longitudinals, or make {panel.name} up to {thicker} times as thick. "
            "This is a screen, which a fuller analysis may overrule.",
            unconfirmed=(_SANDWICH,) if laminate.cores else (),
            **shared,
        ),
    )


def _design_strain(rule: Iso12215, laminate: Laminate) -> float:
    """The strain along the hull at which the first ply reaches its design stress."""
    strains = []
    for ply in (ply for ply in laminate.plies if not ply.is_core):
        material = ply.material.in_plane
        allowed = 0.5 * rule.strength_factor(material) * material.strengths.along(ply.angle_deg)[1]
        if material.yield_mpa:
            allowed = 0.7 * material.yield_mpa
        elif material.kind == "timber":  # it crushes at about half its flexural strength
            allowed /= 2
        strains.append(allowed / material.e_along(ply.angle_deg))
    return min(strains)
