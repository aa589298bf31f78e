"""The stability booklet, for the skipper and the surveyor.

Its contents follow the IS Code 2008, part B, 3.6.
"""

from dataclasses import replace

import numpy as np

from garboard.boat.boat import Boat
from garboard.boat.principal import principal_particulars
from garboard.core.results import Result, Table
from garboard.hydro.curves import first_immersion
from garboard.hydro.spec import OpeningSpec
from garboard.output import afloat
from garboard.output.documents.conditions import condition_of, condition_sections
from garboard.output.documents.curves import curve_sections
from garboard.output.documents.sections import Findings, Section, with_columns
from garboard.output.documents.verdicts import what_it_rests_on

# The `order` of the studies of loading and stability. Any study within it joins the booklet.
STABILITY_ORDER = range(200, 300)
# It draws on these too. What is still to do may well be the masses that every verdict rests on.
ALSO_STUDIES = ("todo", "inspect", "hydrostatics", "compartments")
_SET_OUT_HERE = (*ALSO_STUDIES, "loading", "inclining", "equilibrium", "gz", "kn")
_CRITERIA_STUDIES = ("stability", "rules", "hsc")
_DAMAGE = ("name", "condition", "status", "outcome", "heel_deg", "trim_deg", "gmt_m")
_BLANK_LINES = 12
_HOW_TO_USE = (
    "Before sailing, find the standard condition that is nearest to how the boat is loaded, and "
    "see that it passes its criteria. Check her draughts against it.",
    "Her design category holds only up to the heaviest standard condition and her limit of "
    "persons, and with weight no higher than in those conditions. Do not load her beyond them.",
    'For any other loading, work the condition out as "Working out another condition" shows.',
    "Keep shut at sea every opening that is listed as closed. The figures hold only if they are.",
    "Keep few tanks slack, the bilges dry, the freeing ports clear, and all loads secured. Water "
    "on deck, ice and lifted loads raise G, and are counted only where a condition lists them.",
    "Meeting the criteria does not make a boat safe in all weather. Speed, course and the "
    "decision to sail remain the skipper's.",
    "Any change to structure, ballast, rig or heavy gear puts this booklet out of date.",
)
_HOW_TO_WORK_OUT = (
    "List the lightship and all that is aboard. Take each tank's mass, centre and free-surface "
    "moment from its sounding table; if in doubt, take the greatest free-surface moment.",
    "Multiply each mass by its x and by its z. Add up the masses and each column of moments.",
    "LCG is the total x moment over the total mass. The fluid VCG is the total z moment plus the "
    "free-surface moments, over the total mass. Take off the baseline's z to get the fluid KG.",
    "Enter each hydrostatic table with the mass, and find the two trims whose LCBs lie either side "
    "of the LCG. Interpolate between them, by the LCG, for the trim, the draughts and KMt. GM is "
    "KMt less the fluid KG. If the mass or the LCG is outside the tables, ask the designer.",
    "Enter the cross curves with the mass, and interpolate to that trim. At each heel φ, GZ is KN "
    "less the fluid KG times sin φ. Do not count on it beyond the downflooding angle.",
)
_WITH_LIMITS = (
    "The fluid KG must be under the limiting KG of every rule set at that mass. Those limits hold "
    "for a boat that is upright and trimmed as in the standard conditions. They do not cover the "
    "design category, which may be lost at a lower KG, nor what the structure can carry."
)
_WITHOUT_LIMITS = (
    "This booklet has no limiting KG, so these figures cannot show that the condition is safe. If "
    "the mass or the fluid KG is greater than in the standard conditions, ask the designer."
)


def booklet_sections(found: Findings) -> list[Section]:
    """The booklet's sections, after the first page's title block and verdicts."""
    boat = found.boat
    description = Result(
        summary=boat.spec.description,
        figures=found.portrait(),
        tables=[principal_particulars(boat)],
        notes=[_axes(found)] if boat.has_hull else [],
    )
    sections = [
        Section("The boat", description, starts_page=True),
        found.section("Design category", "stability", Result(summary=found.category()), level=2),
        Section("How to use this booklet", items=_HOW_TO_USE),
        *_arrangement(found),
        *condition_sections(found),
        *_criteria(found),
        *curve_sections(found),
        _worksheet(found),
        _inclining(found),
    ]
    return [*sections, *what_it_rests_on(found.assessment, sections)]


def _axes(found: Findings) -> str:
    return (
        "Positions are in the hull's axes: x forward, y to port and z up. The baseline is at "
        f"z = {found.boat.hull.baseline_z_m:.3f} m. Draughts, KG and KM are measured above it. "
        f"The water weighs {found.boat.spec.water_density_kg_m3:.0f} kg/m³."
    )


def _arrangement(found: Findings) -> list[Section]:
    boat = found.boat
    spaces = Result(
        figures=found.figures("compartments", "plan"),
        tables=[*found.tables("compartments", "compartments"), _tanks(boat)],
    )
    rows = [
        {"number": number, "opening": each.name}
        | dict(zip(("x_m", "y_m", "z_m"), each.at_m, strict=True))
        | {"on_both_sides": each.mirrored, "at_sea": "closed" if each.closed else "can flood"}
        for number, each in enumerate(boat.spec.openings, 1)
    ]
    note = ""
    if rows and not found.lacks("gz"):
        note = f'Each goes under at that heel in the condition "{boat.condition().name}".'
        heaviest = found.result("gz")
        if through := heaviest["downflooding_through"]:
            first = f"{heaviest['downflooding_deg']:.0f}°: {through}"
            note += f" Heeling to starboard, she first floods at {first}."
        for row, each in zip(rows, boat.spec.openings, strict=True):
            row["under_water_at_deg"] = _floods_at_deg(boat, each)
    listed = Table.from_rows("openings", "", rows, note).explained("stays dry")
    unlisted = "openings" not in boat.spec.model_fields_set
    openings = Result(
        summary="" if rows or unlisted else "The boat has no opening.",
        figures=[afloat.openings_figure(boat)] if rows and boat.has_hull else [],
        tables=[listed, *found.tables("inspect", "sills")],
    )
    lacks = "No opening is listed. Add [[openings]], or openings = [] if there is none." * unlisted
    return [
        Section("Compartments and openings", starts_page=True),
        found.section("Compartments", "compartments", spaces, level=2),
        Section("Openings and closures", openings, level=2, lacks=lacks),
    ]


def _floods_at_deg(boat: Boat, opening: OpeningSpec) -> float:
    """The least heel, to either side, that wets it in the heaviest condition."""
    x, y, z = opening.at_m
    points = np.array([(x, y, z), (x, 2 * boat.hull.centreline_y_m - y, z)][: 1 + opening.mirrored])
    return min(first_immersion(boat.flotation(), points, side)[0] for side in (1, -1))


def _tanks(boat: Boat) -> Table:
    rows = (
        {"tank": name, "holds": tank.tag, "capacity_kg": tank.capacity_kg}
        | {"capacity_l": 1000 * tank.capacity_kg / tank.density_kg_m3}
        | {"density_kg_m3": tank.density_kg_m3}
        for name, tank in (boat.tanks if boat.has_hull else {}).items()
    )
    return Table.from_rows("tanks", "Tanks", rows, "The sounding tables give their centres.")


def _criteria(found: Findings) -> list[Section]:
    """Each study that judges the boat, with the checks that are not in a condition's spread."""
    sections = [Section("Criteria for the boat as a whole", starts_page=True)]
    if all(found.lacks(study) for study in _CRITERIA_STUDIES):
        sections = [replace(sections[0], lacks=found.lacks("stability"))]
    shown = {
        "stability": (),
        "rules": ("plate", "not_covered"),
        "hsc": (),
        "damage": ("cases",),
        "floodable": (),
    }
    for study, result in found.assessment.results.items():
        if study in _SET_OUT_HERE:
            continue
        checks = [check for check in result.checks if condition_of(check, found.boat) is None]
        content = replace(result, checks=checks, notes=())
        if study in shown:
            content = replace(content, figures=(), tables=found.tables(study, *shown[study]))
        if study == "damage":
            content = replace(content, tables=[with_columns(t, _DAMAGE) for t in content.tables])
        if study == "stability":
            # That her stability would do for a higher category must not tempt the skipper.
            asked = f"Design category {found.plate_category}"
            checks = [each.amended(note="") if each.name == asked else each for each in checks]
            content = replace(content, summary=found.category(), checks=checks)
        sections.append(Section(result.title, content, level=2))
    return sections


def _worksheet(found: Findings) -> Section:
    items = ["Lightship", *[""] * _BLANK_LINES, "Total"]
    headings = "mass_kg", "x_m", "x moment (kg·m)", "z_m", "z moment (kg·m)", "free_surface_kg_m"
    columns = {"item": items} | {heading: [""] * len(items) for heading in headings}
    form = Result(tables=[Table("form", "Form to copy", columns)])
    heading = "Working out another condition"
    last = _WITH_LIMITS if found.figures("rules", "limiting_*") else _WITHOUT_LIMITS
    return Section(heading, form, starts_page=True, items=[*_HOW_TO_WORK_OUT, last], numbered=True)


def _inclining(found: Findings) -> Section:
    heading, result = "Inclining report", found.result("inclining")
    if reason := found.lacks("inclining"):
        return Section(heading, lacks=f"The lightship has not been measured. {reason}")
    place, date = (result[key] or "not recorded" for key in ("place", "date"))
    summary = f"{result.summary} Place: {place}. Date: {date}."
    signed = Table("signed", "", {"witnessed_by": [""], "approved_by": [""], "date": [""]})
    content = replace(result, summary=summary, tables=[*result.tables, signed])
    return Section(heading, content, starts_page=True)
