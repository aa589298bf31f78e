"""Recess size: what a flooded cockpit may cost in stability."""

from collections.abc import Callable, Iterator

from garboard.errors import CannotFloatError
from garboard.hydro.criteria.condition import Condition
from garboard.hydro.criteria.design import Design, Recess
from garboard.hydro.criteria.formulas import common
from garboard.hydro.criteria.formulas.common import Category
from garboard.hydro.criteria.worksheet import Finding, Worksheet, worst

# What heels a swamped boat, in N·m: the wind and the crew, for a non-sailing boat.
Upsetting = Callable[[Worksheet, Condition, Category], float]


def _sheet(design: Design, recess: Recess | None = None) -> Worksheet:
    name = f"Recess size, {recess.spec.name}" if recess else "Recess size"
    return Worksheet(design, name, "6.3" if design.sailing else "6.5")


def size(
    design: Design, category: Category, upsetting: Upsetting | None = None
) -> Iterator[Finding]:
    """That no flooded recess costs too much stability: by exemption, by loss of GM, or directly."""
    if all(side.curve.range_deg > 90 for side in design.arrival):
        yield _sheet(design).holds(True, note="Exempt, as stability vanishes beyond 90°.")
        return
    yield from _none_listed(design)
    for recess in design.recesses:
        found = _exempt(design, recess) or _by_gm_loss(design, recess, category)
        if found.check.status == "fail" and recess.swamped and recess.freeboards_m:
            filling = common.recess_filling(min(recess.freeboards_m), design.length_m)
            try:
                sides = recess.swamped(filling)
            except CannotFloatError:
                yield found
                continue
            direct = worst(_direct(design, recess, side, category, upsetting) for side in sides)
            found = direct if direct.check.status == "pass" else found
        yield found


def forward_recesses(design: Design, category: Category) -> Iterator[Finding]:
    """All that option 6 of Part 1 asks: a large recess forward must drain quickly."""
    yield from _none_listed(design)
    for recess in design.recesses:
        sheet = _sheet(design, recess)
        if recess.spec.quick_draining or recess.in_forward_half is False:
            yield sheet.holds(True, note="It is quick-draining, or not wholly forward.")
            continue
        freeboard = sheet.need(design.freeboard_m, "stability.freeboard_m")
        limit = design.length_m * design.beam_m * freeboard / 40
        advice = "Make it quick-draining, or smaller."
        yield sheet.at_most(recess.spec.capacity_m3, limit, "m³", advice=advice)


def _none_listed(design: Design) -> Iterator[Finding]:
    if design.missing.recesses or not design.recesses:
        sheet = _sheet(design)
        sheet.withhold_pass(design.missing.recesses)
        yield sheet.holds(True, note="The boat has no recesses.")


def _exempt(design: Design, recess: Recess) -> Finding | None:
    sheet, spec = _sheet(design, recess), recess.spec
    if spec.exempt:
        return sheet.holds(True, note=f"Exempt, as declared: {spec.exempt}.")
    drainage, required = (
        spec.drain_area_m2 / spec.capacity_m3,
        sheet.unconfirmed(spec.drains_key),
    )
    if drainage < required:
        return None
    return sheet.at_least(drainage, required, "1/m", note="Exempt, by the area of its drains.")


def _by_gm_loss(design: Design, recess: Recess, category: Category) -> Finding:
    """The standard allows any of three estimates."""
    sheet, spec = _sheet(design, recess), recess.spec
    if recess.freeboards_m is None:
        key = f"stability.recesses.{spec.name}.freeboards_m"
        return sheet.not_assessed(f"Needs {key}.", [key])
    side, inertia = design.arrival[0], spec.inertia_m4
    losses = {
        "loss_by_size_pct": common.gm_loss_by_size_pct(
            spec.length_m, spec.breadth_m, design.length_m, design.beam_m
        ),
        "loss_by_gm_pct": common.gm_loss_by_gm_pct(inertia, side.mass_kg, side.gm_m),
    }
    if waterplane := side.waterplane_inertia_m4:
        losses["loss_by_waterplane_pct"] = common.gm_loss_by_waterplane_pct(inertia, waterplane)
    freeboard = common.mean_recess_freeboard_m(*recess.freeboards_m)
    sheet.workings |= losses | {"mean_freeboard_m": freeboard}
    drains = design.unconfirmed[spec.drains_key] * spec.capacity_m3
    return sheet.at_most(
        min(losses.values()),
        common.allowed_gm_loss_pct(category, freeboard, design.length_m),
        "%",
        note="Loss of GM when it is flooded.",
        advice=f"Make it narrower or shorter, or give it {drains:.2f} m² of drains on each side.",
    )


def _direct(
    design: Design, recess: Recess, side: Condition, category: Category, upsetting: Upsetting | None
) -> Finding:
    sheet = _sheet(design, recess)
    sheet.withhold_pass(side.unknown_openings)
    limit = min(side.downflooding_deg, side.curve.range_deg, 90 if design.sailing else 50)
    righting = common.moment_nm(side.mass_kg, side.curve.peak(limit)[1])
    residual = righting - (upsetting(sheet, side, category) if upsetting else 0)
    factor = sheet.unconfirmed(
        f"{'sail' if design.sailing else 'motor'}_residual_{category.lower()}"
    )
    required = factor * design.arrival[0].mass_kg
    return sheet.at_least(residual, required, "N·m", note="Righting moment left when swamped.")
