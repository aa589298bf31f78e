"""What every option asks: scope, loadings, deck, closures and pumps."""

import math
from collections.abc import Iterator

from garboard.core.phrases import listed
from garboard.hydro.criteria import recess_checks
from garboard.hydro.criteria.condition import Condition
from garboard.hydro.criteria.design import Design
from garboard.hydro.criteria.formulas.common import Category
from garboard.hydro.criteria.wanted import DECK
from garboard.hydro.criteria.worksheet import Finding, Worksheet, on_worse_side

# Below this a boat lolls or is on the point of it.
_LEAST_GM_M = 0.001
DECK_TESTS = {"enclosed": "Fully enclosed", "partial": "Partly protected"}


def out_of_scope(design: Design) -> Finding | None:
    """Why neither Part 1 nor Part 2 can give this boat a category, if that is so."""
    sheet, spec = Worksheet(design, "Scope", "1"), design.spec
    if design.length_m > 24:
        sheet.edition = "ISO 12217"
        return sheet.not_assessed(
            f"ISO 12217 ends at a hull length of 24 m, and this is {design.length_m:.2f} m."
        )
    if design.length_m < 6 and _small_boat_qualifies(design) is False:
        sheet.edition = "ISO 12217-3"
        why = "has a recess that is not quick-draining"
        return sheet.not_assessed(
            "A boat under 6 m comes under ISO 12217-3, none of whose limits could be confirmed. "
            "Parts 1 and 2 cannot be used in its place, as it "
            f"{why if spec.deck in ('enclosed', None) else 'is not fully decked'}."
        )
    return None


def _small_boat_qualifies(design: Design) -> bool | None:
    spec = design.spec
    if design.sailing and design.is_multihull and spec.habitable:
        return True
    if spec.deck in ("partial", "open") or any(not r.quick_draining for r in spec.recesses or ()):
        return False
    return None if spec.deck is None or design.missing.recesses else True


def basis(design: Design) -> Iterator[Finding]:
    """That the right part is applied, in the right conditions, to a boat that stands upright."""
    if design.length_m < 6 and _small_boat_qualifies(design) is None:
        yield Worksheet(design, "Scope", "1").not_assessed(
            "A boat under 6 m comes under ISO 12217-3, none of whose limits could be confirmed. "
            f"Part {design.part} may be used only if it is decked, with quick-draining recesses.",
            [*([] if design.spec.deck else [DECK]), *design.missing.recesses],
        )
    if design.missing.craft:
        yield Worksheet(design, "Sailing or non-sailing", "5.2").not_assessed(
            f"Taken as a {'sailing' if design.sailing else 'non-sailing'} boat. "
            f"Needs {', '.join(design.missing.craft)}.",
            design.missing.craft,
        )
    if design.missing.size:
        yield Worksheet(design, "Main dimensions", "3.3").not_assessed(
            f"Needs {', '.join(design.missing.size)}.", design.missing.size
        )
    if design.missing.conditions:
        tested = ", ".join(dict.fromkeys(f'"{side.name}"' for side in design.operating))
        yield Worksheet(design, "Loading conditions", "3.4").not_assessed(
            f"Tested in {tested} only. Needs {', '.join(design.missing.conditions)}.",
            design.missing.conditions,
        )

    def upright(name: str, side: Condition | None = None) -> Finding:
        sheet = Worksheet(design, f"Stands upright (GM), {name}", "")
        sheet.edition = "Garboard"
        gm = sheet.reaches(side, side.gm_m) if side else design.other_gm_m[name]
        advice = f"The boat lolls or capsizes. Lower G by well over {-gm:.2f} m, or widen the hull."
        note = "From the GZ curve's slope."
        return sheet.at_least(gm, _LEAST_GM_M, "m", advice=advice, note=note if side else "")

    yield from on_worse_side(design.operating, lambda side: upright(side.name, side))
    yield from map(upright, design.other_gm_m)


def _deck(design: Design, least: str) -> Iterator[Finding]:
    sheet, deck = Worksheet(design, DECK_TESTS[least], "3.1"), design.spec.deck
    sheet.withhold_pass([] if deck else [DECK])
    advice = f'The deck is "{deck}". Deck the boat over, or use an option for open boats.'
    yield sheet.holds(deck in (None, least, "enclosed"), advice=advice)


def fully_enclosed(design: Design, category: Category) -> Iterator[Finding]:
    """That the boat is fully decked, with no more than small recesses that hold their water."""
    yield from _deck(design, "enclosed")
    holding = recess_checks.undrained(design.spec, design.spec.recesses or ())
    if not (holding or design.missing.recesses):
        return
    sheet = Worksheet(design, "Undrained recesses", "3.1")
    sheet.withhold_pass(design.missing.recesses)
    if not holding:
        yield sheet.holds(True)
        return
    sheet.unconfirmed("undrained_recess_divisor")
    freeboard = sheet.need(design.freeboard_m, "stability.freeboard_m")
    yield sheet.at_most(
        sum(recess.capacity_m3 for recess in holding),
        recess_checks.allowed_undrained_m3(design.spec, design.length_m, design.beam_m, freeboard),
        "m³",
        note="A boat with more is not fully enclosed.",
        advice=f"Make {listed([recess.name for recess in holding])} smaller, or quick-draining by "
        "ISO 11812 and then set quick_draining = true.",
    )


def partly_protected(design: Design, category: Category) -> Iterator[Finding]:
    """That the boat is at least partly decked."""
    return _deck(design, "partial")


def declarations(design: Design, category: Category) -> Iterator[Finding]:
    """What only the designer can say: closures, seacocks and the removal of water."""
    sheet = Worksheet(design, "Openings and closures", "6.2.1" if design.sailing else "6.1.1")
    keys = ["openings_identified", "closures_watertight", "hatches_clear", "seacocks_comply"]
    clearance = sheet.unconfirmed("hatch_clearance_m")
    yield sheet.declared(
        *keys,
        *(["openings_closable"] if category in "AB" else []),
        note="As declared.",
        advice=f"Fit the closures and seacocks, with hatches {clearance:g} m above the water.",
    )
    if design.closed_openings:
        lowest = min(design.closed_openings, key=lambda opening: opening.height_m)
        sheet = Worksheet(design, f"Height of closed openings, {lowest.name}", sheet.clause)
        advice = f"Raise it by {clearance - lowest.height_m:.2f} m, or make it a fixed light."
        yield sheet.at_least(
            lowest.height_m, sheet.unconfirmed("hatch_clearance_m"), "m", advice=advice
        )
    sheet = Worksheet(design, "Detection and removal of water", "6.11" if design.sailing else "6.9")
    yield sheet.declared(
        "water_removal",
        note="As declared.",
        advice="Let the bilge drain to pumps that meet ISO 15083, and fit a bilge alarm.",
    )


def survives_inversion(sheet: Worksheet, note: str) -> Finding:
    """That a habitable multihull floats upside down, and can then be escaped from."""
    advice = "Give it buoyancy and a means of escape when upside down (ISO 12217-2, 7.12 and 7.13)."
    return sheet.declared("floats_inverted", "escape_inverted", note=note, advice=advice)


def lower_g(shortfall_m: float, heel_deg: float) -> str:
    """Advice for a GZ that is too small at one heel."""
    sine = math.sin(math.radians(heel_deg)) if math.isfinite(heel_deg) else 0
    if sine < 0.05 or not math.isfinite(shortfall_m):
        return "Lower the centre of gravity"
    return f"Lower the centre of gravity by about {max(shortfall_m / sine, 0.01):.2f} m"
