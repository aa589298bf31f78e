"""Global loads on a catamaran, and their sharing between its cross beams. Forces are in kN."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from garboard.core.checks import Check, UnconfirmedValues
from garboard.core.results import Table
from garboard.errors import InputError
from garboard.fem.catalogue import Catalogue
from garboard.fem.class_rules_spec import CrossBeamSpec, VeritasSpec
from garboard.fem.rules.aluminium import is_aluminium, rule_yield_mpa
from garboard.fem.rules.base import unnumbered
from garboard.fem.rules.beam import Beam
from garboard.fem.rules.outcome import rounded_up

RULE_GRAVITY_M_S2 = 9.807  # as the rule rounds it
# All of one moment acts with 70 % of the other.
COMBINATIONS = ((1.0, 0.7), (0.7, 1.0))
_DIVISORS = ("transverse_moment_divisor", "pitch_moment_divisor")


class CrossDeck(NamedTuple):
    """A catamaran's figures for the loads between its hulls. `gap_m` is clear between them."""

    displacement_t: float
    length_m: float
    gap_m: float
    hull_spacing_m: float


def bow_digging_kn(displacement_t: float, length_m: float, bow_m: float) -> tuple[float, float]:
    """The vertical and horizontal force on a bow that digs in, at 10° of trim and heel.

    `bow_m` is the hull's length ahead of the forward beam.
    """
    sinkings = length_m * (3 * math.tan(math.radians(10)) + math.tan(math.radians(16))) / 8
    weight_kn = RULE_GRAVITY_M_S2 * displacement_t
    vertical = 1.8 * weight_kn * bow_m * math.sin(math.radians(10)) / sinkings
    return vertical, vertical * math.cos(math.radians(80))


def twist_shears(moment: float, x_m: Sequence[float], springs: Sequence[float]) -> list[float]:
    """Each beam's shear force, where rigid hulls pitch against each other."""
    pairs = list(zip(springs, x_m, strict=True))
    centre = sum(spring * x for spring, x in pairs) / sum(springs)
    twist = moment / sum(spring * (x - centre) ** 2 for spring, x in pairs)
    return [spring * twist * (x - centre) for spring, x in pairs]


def check_cross_beams(
    deck: CrossDeck,
    options: VeritasSpec,
    values: UnconfirmedValues,
    catalogue: Catalogue,
    edition: str,
) -> tuple[list[Table], list[Check]]:
    """Tables of the global loads and of each beam's share, and checks of its stresses."""
    specs = options.cross_beams
    inertia_kn = RULE_GRAVITY_M_S2 * options.acceleration_g * deck.displacement_t
    transverse = inertia_kn * deck.hull_spacing_m / values[_DIVISORS[0]]
    pitch, shear = inertia_kn * deck.length_m / values[_DIVISORS[1]], inertia_kn / 3
    loads = {
        "transverse_moment_knm": transverse,
        "pitch_connecting_moment_knm": pitch,
        "Centreline shear (kN)": shear,
    }
    if specs:
        bow_m = max(deck.length_m - max(spec.x_m for spec in specs), 0)
        vertical, horizontal = bow_digging_kn(deck.displacement_t, deck.length_m, bow_m)
        loads |= {
            "Bow digging, vertical (kN)": vertical,
            "Bow digging, horizontal (kN)": horizontal,
        }
    loads |= {
        "acceleration_g": options.acceleration_g,
        "Displacement (t)": deck.displacement_t,
        "length_m": deck.length_m,
        "hull_spacing_m": deck.hull_spacing_m,
    }
    tables = [Table.from_values("global_loads", "Loads between the hulls", loads)]
    common = {
        "clause": unnumbered("global strength"),
        "edition": edition,
        "unconfirmed": values.notes(*_DIVISORS),
    }
    if len({spec.x_m for spec in specs}) < 2:
        reason = (
            "List two or more, at different places, in [[structure.bureau_veritas.cross_beams]]."
        )
        return tables, [Check.not_assessed("Cross beams", reason, **common)]
    rows = _beam_rows(deck, specs, catalogue, (transverse, pitch, shear))
    checks = [
        Check.at_most(
            f"Cross beam {row['name']}: {what} stress",
            (stress := row[f"{what}_mpa"]),
            (allowed := row[f"allowed_{what}_mpa"]),
            unit="MPa",
            advice=f"Make its {part} {rounded_up(stress / allowed)} times as large."
            * (stress > allowed),
            **common,
        )
        for row in rows
        for what, part in (("bending", "section modulus"), ("shear", "web area"))
    ]
    return [*tables, Table.from_rows("cross_beams", "Cross beams", rows)], checks


def _beam(spec: CrossBeamSpec, span_m: float, catalogue: Catalogue) -> Beam:
    section, plating = catalogue.sections[spec.section], catalogue.laminates[spec.laminate]
    if not all(map(is_aluminium, (*section.walls, plating))):
        raise InputError(
            f'structure.bureau_veritas.cross_beams["{spec.name}"]: the rule is given here for '
            "aluminium only. Name an aluminium section and plate."
        )
    return Beam(section, plating, spec.plating_mm or 200 * span_m)


def _beam_rows(
    deck: CrossDeck,
    specs: Sequence[CrossBeamSpec],
    catalogue: Catalogue,
    loads: tuple[float, float, float],
) -> list[dict[str, Any]]:
    transverse, pitch, shear = loads
    spans = [spec.span_m or deck.gap_m for spec in specs]
    beams = [_beam(spec, span, catalogue) for spec, span in zip(specs, spans, strict=True)]
    springs = [_spring(beam, 1000 * span) for beam, span in zip(beams, spans, strict=True)]
    bends = [beam.stiffness / span for beam, span in zip(beams, spans, strict=True)]
    twists = twist_shears(pitch, [spec.x_m for spec in specs], springs)
    rows = []
    for spec, beam, span, spring, bend, twist in zip(
        specs, beams, spans, springs, bends, twists, strict=True
    ):
        moment = max(
            a * transverse * bend / sum(bends) + b * abs(twist) * span / 2 for a, b in COMBINATIONS
        )
        force = max(a * shear * spring / sum(springs) + b * abs(twist) for a, b in COMBINATIONS)
        # The hulls float free, so they do not fix the beam's ends against the mast.
        moment, force = moment + spec.mast_load_kn * span / 4, force + spec.mast_load_kn / 2
        strength = min(rule_yield_mpa(part.ply.material) for part in beam.parts)
        rows.append(
            {
                "name": spec.name,
                "x_m": spec.x_m,
                "span_m": span,
                "EI (N·mm²)": beam.stiffness,
                "web_area_cm2": beam.web_area_cm2,
                "Share of bending": bend / sum(bends),
                "Share of shear": spring / sum(springs),
                "Shear from pitch (kN)": abs(twist),
                "Mast load (kN)": spec.mast_load_kn,
                "modulus_cm3": beam.modulus_cm3,
                "moment_knm": moment,
                "Shear force (kN)": force,
                "bending_mpa": 1000 * moment / beam.modulus_cm3,
                "allowed_bending_mpa": 0.5 * strength,
                "shear_mpa": 10 * force / beam.web_area_cm2,
                "allowed_shear_mpa": 0.45 * strength,
            }
        )
    return rows


def _spring(beam: Beam, span_mm: float) -> float:
    """Shear force per mm of sway, with both ends fixed."""
    in_shear = beam.section.web.main_material.g12_mpa * 100 * beam.web_area_cm2
    return 1 / (span_mm**3 / (12 * beam.stiffness) + span_mm / in_shear)
