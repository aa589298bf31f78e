"""A ballast keel's bolts and floors, with the boat on its side. An engineering estimate.

The keel's weight acts at 90° of heel, and the keel pivots on one edge of its root. The rest is
statics. The factors of ISO 12215-9 were not available, so the user gives the safety factor.
"""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from garboard.core.checks import Check
from garboard.core.results import Table
from garboard.errors import assume, warn
from garboard.fem.materials.laminate import Section
from garboard.fem.materials.material import Material, Strengths
from garboard.fem.members import Stiffener
from garboard.fem.rules.beam import Beam
from garboard.fem.rules.iso import stiffeners
from garboard.fem.rules.iso.common import Iso12215
from garboard.fem.rules.iso.edition2008 import Iso2008
from garboard.fem.rules.outcome import rounded_up
from garboard.fem.scantlings import Scantlings
from garboard.fem.whole_boat.ballast import Ballast, find_ballast
from garboard.fem.whole_boat.findings import ESTIMATE, Findings, earned
from garboard.fem.whole_boat_spec import KeelSpec
from garboard.hydro.loads import Item

# Lloyd's Register, Special Service Craft, Part 4, Chapter 3, Section 6.
LEAST_BOLT_MM, WASHER_DIAMETERS, WASHER_THICKNESS_SHARE, THICKEST_WASHER_MM = 14.0, 4, 0.25, 8.0
WEAKEST_BOLT_MPA = 170.0  # the yield stress of annealed 316L
LEAST_FACTOR = 2.0  # Garboard's own: the load is the keel's weight at rest, with no seaway
SHORTEST_FLOOR_SHARE = 1 / 3  # of the waterline beam: a short floor has the greater shear force
# Diameters and pitches of coarse metric threads, in mm (ISO 261).
_THREADS = (
    (4, 6, 12, 14, 16, 18, 22, 24, 27, 30, 36, 64),
    (0.7, 1, 1.75, 2, 2, 2.5, 2.5, 3, 3, 3.5, 4, 6),
)
_PLACE = "structure.keel"
_SOURCE: dict[str, Any] = {"clause": "keel at 90° of heel", "edition": ESTIMATE}
_NOTE = (
    "The keel's checks are an engineering estimate, at 90° of heel. Grounding, fatigue, the fin "
    "itself and the laminate under the washers are left out."
)


def bolt_force_n(moment_nm: float, offsets_mm: Sequence[float], root_width_mm: float) -> float:
    """The greatest pull in a bolt, on the worse tack: M b / Σ b², with b from the pivoting edge."""
    levers = [[root_width_mm / 2 + tack * y for y in offsets_mm] for tack in (1, -1)]
    return max(1000 * moment_nm * max(b) / sum(lever**2 for lever in b) for b in levers)


def floor_loads(moment_nm: float, span_mm: float, bolt_spread_mm: float) -> tuple[float, float]:
    """For all floors together: the force at each end in N, and the greatest moment in N·m."""
    reaction = 1000 * moment_nm / span_mm
    return reaction, reaction * (span_mm - bolt_spread_mm) / 2000


def stress_area_mm2(diameter_mm: float) -> float:
    """The tensile stress area of a coarse metric thread (ISO 898-1)."""
    return math.pi / 4 * (diameter_mm - 0.9382 * float(np.interp(diameter_mm, *_THREADS))) ** 2


def check_keel(found: Scantlings, items: Sequence[Item]) -> Findings:
    """The bolts and floors of a ballast keel. `items` are the masses of the boat's load."""
    spec = found.structure.spec.keel or KeelSpec.model_validate({})
    if (ballast := find_ballast(found, items)) is None:
        return Findings()
    if spec.kind == "unballasted":
        if ballast.mass_kg is None or f"{_PLACE}.mass_kg" in ballast.missing:
            return Findings()
        warn(
            f'{_PLACE}.kind is "unballasted", but {ballast.mass_kg:.0f} kg hangs there. Correct it.'
        )
    names = ["Keel bolts"] * (spec.kind != "integral") + ["Keel floors"]
    if not (ballast.mass_kg and ballast.arm_m):
        reason = f"The keel's load is not known. Give mass_kg and arm_m in [{_PLACE}]."
        return Findings([Check.not_assessed(n, reason, **_SOURCE) for n in names], notes=[_NOTE])
    moment_nm = ballast.weight_n * ballast.arm_m
    shown = {"mass_kg": ballast.mass_kg, "arm_m": ballast.arm_m, "moment_knm": moment_nm / 1000}
    checks = [] if spec.kind == "integral" else [*_bolts(spec, ballast, moment_nm, shown)]
    checks += _floors(found, spec, ballast, shown)
    table = Table.from_values("keel", "Keel at 90° of heel", shown)
    return Findings(checks, [table], {"keel_moment_knm": moment_nm / 1000}, [_NOTE])


def _reach_mm(offsets_mm: Sequence[float]) -> float:
    """How far the bolts reach from the centreline, on the side where they reach less."""
    return min(max(offsets_mm, default=0), -min(offsets_mm, default=0))


def _factor_caveat(spec: KeelSpec) -> str:
    if spec.safety_factor is None:
        return f"That is with no margin. Give {_PLACE}.safety_factor."
    if spec.safety_factor < LEAST_FACTOR:
        return (
            "The load is only the keel's weight at rest, so a pass needs a "
            f"{_PLACE}.safety_factor of at least {LEAST_FACTOR:g}."
        )
    return ""


def _bolts(
    spec: KeelSpec, ballast: Ballast, moment_nm: float, shown: dict[str, float]
) -> Iterator[Check]:
    offsets, diameter = spec.bolts_y_mm, spec.bolt_diameter_mm
    drawn_mm = 1000 * ballast.fin.thickness_m if ballast.fin else 0
    width_mm = spec.root_width_mm or max(drawn_mm, 2 * max(map(abs, offsets), default=0))
    if not (offsets and diameter and width_mm / 2 + _reach_mm(offsets) > 0):
        reason = (
            f"They must hold {moment_nm / 1000:.3g} kN·m. Give bolts_y_mm, bolt_diameter_mm, "
            f"bolt_yield_mpa, root_width_mm and safety_factor in [{_PLACE}]."
        )
        yield Check.not_assessed("Keel bolts", reason, **_SOURCE)
        return
    missing = [*ballast.missing]
    if not spec.root_width_mm:
        assume(f"The keel's joint is {width_mm:.0f} mm wide ({_PLACE}.root_width_mm).")
        missing += [f"{_PLACE}.root_width_mm"] * (width_mm > drawn_mm)
    if not spec.bolt_yield_mpa:
        assume(f"Keel bolts yield at {WEAKEST_BOLT_MPA:g} MPa ({_PLACE}.bolt_yield_mpa).")
        missing += [f"{_PLACE}.bolt_yield_mpa"]
    pull = shown["bolt_force_n"] = bolt_force_n(moment_nm, offsets, width_mm)
    # The bolts share the keel's weight in shear, with no help from friction (von Mises).
    stress = math.hypot(pull, math.sqrt(3) * ballast.weight_n / len(offsets)) / stress_area_mm2(
        diameter
    )
    allowed = (spec.bolt_yield_mpa or WEAKEST_BOLT_MPA) / (spec.safety_factor or 1)
    check = Check.at_most(
        "Keel bolts",
        stress,
        allowed,
        unit="MPa",
        note=f"The worst bolt is pulled with {pull / 1000:.3g} kN.",
        advice=f"Use {math.ceil(diameter * (stress / allowed) ** 0.5)} mm bolts, or spread them.",
        **_SOURCE,
    )
    yield earned(check, missing, _factor_caveat(spec))
    thinnest = min(WASHER_THICKNESS_SHARE * diameter, THICKEST_WASHER_MM)
    for name, key, least in (
        ("Keel bolts: diameter", "bolt_diameter_mm", LEAST_BOLT_MM),
        ("Keel washers: diameter", "washer_diameter_mm", WASHER_DIAMETERS * diameter),
        ("Keel washers: thickness", "washer_thickness_mm", thinnest),
    ):
        size = getattr(spec, key)
        check = Check.at_least(
            name,
            size,
            least,
            unit="mm",
            clause="Part 4, Chapter 3, Section 6",
            edition="Lloyd's Special Service Craft",
            note="" if size else f"Give {_PLACE}.{key}.",
            advice=f"Make it {least:g} mm.",
        )
        yield earned(check)


def _frames_over(found: Scantlings, ballast: Ballast) -> dict[float, Stiffener]:
    """By station, the bottom frame nearest to the keel, wherever one crosses its root."""
    if (fin := ballast.fin) is None:
        return {}
    frames = [
        (abs(member.centre_m[1] - abs(fin.root_m[1])), round(member.centre_m[0], 2), member)
        for member in found.structure.stiffeners
        if member.transverse and member.zone == "bottom" and member.section and member.centre_m
        if abs(member.centre_m[0] - fin.root_m[0]) <= fin.root_chord_m / 2
    ]
    return {x_m: member for _, x_m, member in sorted(frames, key=lambda entry: -entry[0])}


def _floors(
    found: Scantlings, spec: KeelSpec, ballast: Ballast, shown: dict[str, float]
) -> Iterator[Check]:
    structure, frames = found.structure, _frames_over(found, ballast)
    names = [spec.floor] if spec.floor else [frame.section or "" for frame in frames.values()]
    count = spec.floors or len(frames)
    span_mm = spec.floor_span_mm or 1000 * SHORTEST_FLOOR_SHARE * (
        found.rule.craft.beam_waterline_m or 0
    )
    if not (names and count and span_mm):
        reason = f"Give floor, floors, floor_span_mm and safety_factor in [{_PLACE}]."
        yield Check.not_assessed("Keel floors", reason, **_SOURCE)
        return
    keys = ("floor", "floors", "floor_span_mm")
    absent = [f"{_PLACE}.{key}" for key in keys if getattr(spec, key) is None]
    if absent:
        assume(
            f"The keel has {count} floors of {names[0]}, spanning {span_mm:.0f} mm "
            f"({', '.join(absent)})."
        )
    # Class rules give no design stress for this load, so those of ISO 12215-5 cap it for all.
    rule = found.rule
    if not isinstance(rule, Iso12215):
        rule = Iso2008(rule.craft, structure.spec.model_copy(update={"unconfirmed": {}}))

    def design(material: Material) -> Strengths:
        usual, factor = rule.stiffener_stresses(material), spec.safety_factor or 1
        strength = material.yield_mpa or material.strengths.tension_1
        return usual.scaled(min(1, strength / factor / usual.tension_1))

    pitch_mm = 1000 * ballast.fin.root_chord_m / count if ballast.fin else span_mm / count
    beams = (_floor(found, rule, structure.sections[n], span_mm, pitch_mm) for n in names)
    beam = min(beams, key=lambda beam: beam.stiffness)
    moment_nm = ballast.weight_n * ((ballast.arm_m or 0) + beam.axis_mm / 1000) / count
    # Only bolts on both sides of the centreline spread the moment, and only over a known span.
    spread_mm = 2 * max(_reach_mm(spec.bolts_y_mm), 0)
    reaction, bending = floor_loads(moment_nm, span_mm, spread_mm if spec.floor_span_mm else 0)
    shown |= {"floors": count, "floor_shear_n": reaction, "floor_moment_nm": bending}
    criteria = [*stiffeners.bending(beam, bending, design, "simple")]
    for criterion in (*criteria, stiffeners.web_shear(beam, reaction, design)):
        times = rounded_up(1 / criterion.factor) if criterion.factor else ""
        check = Check.at_most(
            f"Keel floors: {criterion.name}",
            criterion.demand,
            criterion.capacity,
            unit="MPa",
            note=criterion.note or f"In each of {count} floors of {beam.section.name}.",
            advice=times and f"{criterion.advice} Or fit {times} times as many.",
            unconfirmed=criterion.unconfirmed,
            **_SOURCE,
        )
        yield earned(check, [*ballast.missing, *absent], _factor_caveat(spec))


def _floor(
    found: Scantlings, rule: Iso12215, section: Section, span_mm: float, pitch_mm: float
) -> Beam:
    """A floor on the keel's laminate, or else the thinnest of the bottom's, or else on its own."""
    structure = found.structure
    names = [panel.laminate for panel in structure.panels if panel.zone == "bottom"]
    if typed := structure.spec.details.keel_laminate:
        names = [typed]
    plating = min(
        (structure.laminates[n] for n in names), key=lambda each: each.solid_mm, default=None
    )
    member = Stiffener(
        name="floor",
        zone="bottom",
        laminate="",
        section=section.name,
        span_mm=span_mm,
        spacing_mm=pitch_mm,
        transverse=True,
        attached=plating is not None,
    )
    return rule.beam_of(member, section, plating or section.web)
