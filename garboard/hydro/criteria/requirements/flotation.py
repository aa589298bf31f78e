"""Staying afloat when swamped, and recovery from a capsize."""

from collections.abc import Iterator

from garboard.hydro.criteria.design import Design
from garboard.hydro.criteria.formulas import common, motor
from garboard.hydro.criteria.formulas.common import Category
from garboard.hydro.criteria.spec import BuoyancySpec
from garboard.hydro.criteria.worksheet import Finding, Worksheet


def buoyant_volume_m3(sheet: Worksheet) -> float:
    """What the swamped boat's structure, gear and flotation displace."""

    def volume(item: BuoyancySpec) -> float:
        is_lead = item.material == "lead"
        return (
            item.displaced_m3(sheet.unconfirmed("lead_kg_m3")) if is_lead else item.displaced_m3()
        )

    return sheet.need(sum(map(volume, sheet.design.spec.buoyancy)) or None, "stability.buoyancy")


def _volume(sheet: Worksheet, required_m3: float) -> Finding:
    volume = buoyant_volume_m3(sheet)
    advice = f"Add {required_m3 - volume:.2f} m³ of foam or air tanks."
    return sheet.at_least(volume, required_m3, "m³", advice=advice)


def _elements(design: Design, clause: str) -> Finding:
    return Worksheet(design, "Flotation elements", clause).declared(
        "flotation_approved", note="As declared.", advice="Use approved foam or air tanks."
    )


def by_calculation(design: Design, category: Category) -> Iterator[Finding]:
    """Flotation of a sailing boat (Part 2), from its list of buoyant volumes."""
    required = design.loaded_mass_kg / common.FLOTATION_LIMIT_KG_M3
    yield _volume(Worksheet(design, "Flotation", "6.9"), required)
    yield _elements(design, "6.9")


def floats_when_flooded(design: Design) -> bool:
    """Whether the boat is shown to meet the flotation requirements."""
    return bool(design.spec.buoyancy) and all(
        finding.check.status == "pass" for finding in by_calculation(design, "B")
    )


def by_test(design: Design, category: Category) -> Iterator[Finding]:
    """Flotation of a non-sailing boat (Part 1), from the results of swamping it."""
    tests = design.spec.tests
    sheet = Worksheet(design, "Swamped stability", "6.8")
    load = motor.swamped_test_load_kg(design.crew_limit or 0)
    yield sheet.at_most(
        sheet.need(tests.swamped_heel_deg, "stability.tests.swamped_heel_deg"),
        motor.SWAMPED_HEEL_LIMIT_DEG,
        "°",
        note=f"By test, with {load:g} kg (in water) at the gunwale.",
        advice="Place flotation higher and further outboard.",
    )
    sheet = Worksheet(design, "Swamped load", "6.8")
    yield sheet.at_least(
        sheet.need(tests.swamped_load_kg, "stability.tests.swamped_load_kg"),
        _test_load_kg(sheet, category),
        "kg",
        note="By test, as weight in water.",
        advice="Add flotation, or lower the crew limit.",
    )
    if category == "B":
        required = motor.category_b_buoyancy_m3(design.loaded_mass_kg)
        yield _volume(Worksheet(design, "Buoyant volume", "6.8"), required)
    yield _elements(design, "6.8")


def _test_load_kg(sheet: Worksheet, category: Category) -> float:
    design, key = sheet.design, f"load_test_{category.lower()}"
    if category == "B":
        light = sheet.need(design.light_mass_kg, 'a "light" condition')
        return sheet.unconfirmed("load_test_b_share") * (design.loaded_mass_kg - light)
    crew = sheet.need(design.crew_limit, "crew.limit")
    return sheet.unconfirmed(f"{key}_kg") + sheet.unconfirmed(f"{key}_person_kg") * crew


def capsize_recovery(design: Design, category: Category) -> Iterator[Finding]:
    """Whether the crew can right the boat, from the results of the test."""
    answers = {f"stability.tests.capsize.{key}": yes for key, yes in design.spec.tests.capsize}
    yield Worksheet(design, "Capsize recovery", "6.10").answered(
        answers, note="By test.", advice="Add buoyancy, or state a heavier minimum crew."
    )
