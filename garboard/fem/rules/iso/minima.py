"""The minimum scantlings of ISO 12215-5:2008, 10.6. In 2019 the like are only advice."""

from collections.abc import Iterator, Sequence

from garboard.fem.materials.laminate import Laminate, Ply, total
from garboard.fem.members import Panel
from garboard.fem.rules.craft import Craft, clamp
from garboard.fem.rules.iso.factors import CATEGORY_FACTORS, least_speed_kn
from garboard.fem.rules.iso.planking import DIAGONAL_SHARE, planking_of
from garboard.fem.rules.outcome import Criterion, rounded_up

_SHELL = ("bottom", "side", "transom")
# Reference strength in MPa, then the constant and the factors on speed and mass^0.33.
_HULL_THICKNESS = {
    "aluminium": (125, 1, 0.02, 0.1),
    "steel": (240, 1, 0.015, 0.08),
    "wood": (30, 3, 0.05, 0.3),
}
_DECK_THICKNESS = {"aluminium": (1.35, 0.06), "steel": (1.5, 0.07), "wood": (3.8, 0.17)}
NO_WEIGHT = "A ply's dry weight is not known. Give it weight_g_m2 and fibre."


def minimum_scantlings(
    craft: Craft, panel: Panel, laminate: Laminate, puncture_warning: bool
) -> Iterator[Criterion]:
    """The least thickness, or the least dry fibre, of this panel."""
    zone = panel.zone
    if zone not in (*_SHELL, "deck"):
        return
    length, mass = craft.length_waterline_m, craft.mass_kg
    if length is None or mass is None:
        note = "It needs length_waterline_m and mass_kg. Add them to [particulars]."
        yield Criterion("minimum scantlings", None, None, note=note)
    elif laminate.cores:
        k_4 = {"deck": 0.7, "side": 0.9}.get(zone, 1.0)
        k_6 = 0.9 if puncture_warning else 1.0
        least = CATEGORY_FACTORS[craft.category or "A"] * k_4 * k_6 * (0.1 * length + 0.15)
        yield _fibre("outer skin's fibre", least, laminate.skins[1])
        yield _fibre("inner skin's fibre", 0.7 * least, laminate.skins[0])
    else:
        speed = design_speed_kn(craft, length) if zone == "bottom" else 0
        yield _single_skin(panel, laminate, length, mass, speed)


def design_speed_kn(craft: Craft, length_waterline_m: float) -> float:
    """The speed in a bottom's minimum. Sides and transoms have no such term (Table 14)."""
    slow = least_speed_kn(length_waterline_m)
    return slow if craft.kind == "sail" else max(craft.speed_kn or 0, slow)


def least_glass_kg_m2(speed_kn: float, mass_kg: float) -> float:
    """The least dry fibre in a single-skin hull, before k5."""
    return 0.43 * (1.5 + 0.03 * speed_kn + 0.15 * mass_kg**0.33)


def least_core_shear_mpa(length_hull_m: float) -> float:
    """The design shear stress that a bottom's core must have."""
    return clamp(0.25 + 0.03 * (length_hull_m - 10), 0.25, 0.40)


def fibre_factor(plies: Sequence[Ply]) -> float:
    """k5: 1 for glass with mat, 0.9 for continuous glass, 0.7 for carbon or aramid."""
    materials = [ply.material for ply in plies]
    if all(material.family in ("carbon", "aramid") for material in materials):
        return 0.7
    return 1.0 if any(material.weave in ("csm", None) for material in materials) else 0.9


def _single_skin(
    panel: Panel, laminate: Laminate, length: float, mass: float, speed: float
) -> Criterion:
    zone, planks = panel.zone, planking_of(panel, laminate)
    main = planks.timber.material if planks else laminate.main_material
    if main.kind == "ply" and zone != "deck":
        return _fibre("fibre", least_glass_kg_m2(speed, mass), laminate.plies)
    if main.kind == "ply":
        least = fibre_factor(laminate.plies) * (1.45 + 0.14 * length)
    elif main.family not in _HULL_THICKNESS:
        return Criterion("minimum thickness", None, None, note="It is not known for this metal.")
    elif zone == "deck":
        constant, by_length = _DECK_THICKNESS[main.family]
        least = constant + by_length * length
    else:
        reference, constant, by_speed, by_mass = _HULL_THICKNESS[main.family]
        strength = main.yield_mpa or min(main.strengths.tension_1, main.strengths.tension_2)
        if main.kind == "timber":
            # The table has only plywood. Timber is never judged by its strength across the grain.
            unclassed = DIAGONAL_SHARE * main.strengths.tension_1
            strength = planks.best_flexural_mpa if planks else unclassed
        least = (reference / strength) ** 0.5 * (constant + by_speed * speed + by_mass * mass**0.33)
    advice = f"Make it {rounded_up(least)} mm thick."
    return Criterion(
        "minimum thickness", least, laminate.thickness_mm, "mm", "minima", advice, minimum=True
    )


def _fibre(what: str, least_kg_m2: float, plies: Sequence[Ply]) -> Criterion:
    least, weight = fibre_factor(plies) * least_kg_m2, total(ply.fibre_kg_m2 for ply in plies)
    advice = f"Add {1000 * (least - (weight or 0)):.0f} g/m² of fabric."
    note = NO_WEIGHT if weight is None else ""
    return Criterion(
        f"minimum {what}", least, weight, "kg/m²", "minima", advice, note, minimum=True
    )
