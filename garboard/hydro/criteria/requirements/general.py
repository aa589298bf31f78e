"""What every option asks: scope, loadings, deck, closures and pumps."""

import math
from collections.abc import Iterator

from garboard.hydro.criteria.design import Condition, Design
from garboard.hydro.criteria.formulas.common import Category
from garboard.hydro.criteria.worksheet import Finding, Worksheet, on_worse_side

# Below this a boat lolls or is on the point of it.
_LEAST_GM_M = 0.001
_DECKS = {"enclosed": "Fully enclosed", "partial": "Partly protected"}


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
    return None if spec.deck is None or spec.recesses is None else True


def basis(design: Design) -> Iterator[Finding]:
    """That the right part is applied, in the right conditions, to a boat that stands upright."""
    if design.length_m < 6 and _small_boat_qualifies(design) is None:
        keys = [key for key in ("deck", "recesses") if getattr(design.spec, key) is None]
        yield Worksheet(design, "Scope", "1").not_assessed(
            "A boat under 6 m comes under ISO 12217-3, none of whose limits could be confirmed. "
            f"Part {design.part} may be used only if it is decked, with quick-draining recesses.",
            [f"stability.{key}" for key in keys],
        )
    if design.missing.craft:
        yield Worksheet(design, "Sailing or non-sailing", "5.2").not_assessed(
            f"Taken as a {'sailing' if design.sailing else 'non-sailing'} boat. "
            f"Needs {', '.join(design.missing.craft)}.",
            design.missing.craft,
        )
    if design.missing.conditions:
        tested = ", ".join(dict.fromkeys(f'"{side.name}"' for side in design.operating))
        yield Worksheet(design, "Loading conditions", "3.4").not_assessed(
            f"Tested in {tested} only. Needs {', '.join(design.missing.conditions)}.",
            design.missing.conditions,
        )

    def upright(side: Condition) -> Finding:
        sheet = Worksheet(design, f"Stands upright (GM), {side.name}", "")
        sheet.edition = "Garboard"
        gm = sheet.reaches(side, side.gm_m)
        advice = f"The boat lolls or capsizes. Lower G by well over {-gm:.2f} m, or widen the hull."
        return sheet.at_least(gm, _LEAST_GM_M, "m", advice=advice)

    yield from on_worse_side(design.operating, upright)


def _deck(design: Design, least: str) -> Iterator[Finding]:
    sheet, deck = Worksheet(design, _DECKS[least], "3.1"), design.spec.deck
    sheet.withhold_pass([] if deck else ["stability.deck"])
    advice = f'The deck is "{deck}". Deck the boat over, or use an option for open boats.'
    yield sheet.holds(deck in (None, least, "enclosed"), advice=advice)


def fully_enclosed(design: Design, category: Category) -> Iterator[Finding]:
    """That the boat is fully decked."""
    return _deck(design, "enclosed")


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
