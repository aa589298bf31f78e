"""The stability booklet, for the skipper and the surveyor.

Its contents follow the IS Code 2008, part B, 3.6.
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from garboard.boat.principal import principal_particulars
from garboard.core.checks import Check
from garboard.core.results import Result, Table
from garboard.output.documents import afloat
from garboard.output.documents.sections import Findings, Section, with_columns, with_rows
from garboard.output.documents.verdicts import what_it_rests_on

# The `order` of the studies of loading and stability. Any study within it joins the booklet.
STABILITY_ORDER = range(200, 300)
HULL_STUDIES = ("inspect", "hydrostatics", "compartments")
_SET_OUT_HERE = (*HULL_STUDIES, "loading", "inclining", "equilibrium", "gz", "kn")
_CRITERIA_STUDIES = ("stability", "rules", "hsc")
_HYDROSTATIC_COLUMNS = (
    "draft_m", "displacement_kg", "lcb_m", "lcf_m", "kb_m", "kmt_m", "kml_m", "tpc_t_per_cm",
    "mtc_tm_per_cm",
)  # fmt: skip
_SOUNDING_COLUMNS = (
    "sounding_m", "fill_pct", "volume_m3", "mass_kg", "lcg_m", "tcg_m", "vcg_m",
    "free_surface_moment_kg_m",
)  # fmt: skip
_BLANK_LINES = 12
_HOW_TO_USE = (
    "Before sailing, find the standard condition that is nearest to how the boat is loaded, and "
    "see that it passes its criteria. Check her draughts against it.",
    "If she is heavier, or carries weight higher or further to one side, work the condition out "
    'as "Working out another condition" shows.',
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
    "Enter the hydrostatic table with the mass, for the draught and KMt. GM is KMt less the fluid "
    "KG. The trim is the mass times the distance from LCB to LCG, over the moment to trim, "
    "all in the units of that table's headings.",
    "Enter the cross curves with the mass. At each heel φ, GZ is KN less the fluid KG times sin φ.",
    "The fluid KG must be under the limiting KG of every rule set at that mass. Those limits hold "
    "for a boat that is upright and trimmed as in the standard conditions.",
)


def booklet_sections(found: Findings) -> list[Section]:
    """The booklet's sections, after the first page's title block and verdicts."""
    boat = found.boat
    description = Result(
        summary=boat.spec.description,
        figures=found.figures("inspect", "parts"),
        tables=[principal_particulars(boat)],
        notes=[_axes(found)] if boat.has_hull else [],
    )
    sections = [
        Section("The boat", description, starts_page=True),
        Section("How to use this booklet", items=_HOW_TO_USE),
        *_arrangement(found),
        *_conditions(found),
        *_criteria(found),
        *_curves(found),
        _worksheet(),
        _inclining(found),
    ]
    return [*sections, *what_it_rests_on(found.assessment)]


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
        tables=found.tables("compartments", "compartments"),
    )
    rows = [
        {"number": number, "opening": each.name}
        | dict(zip(("x_m", "y_m", "z_m"), each.at_m, strict=True))
        | {"on_both_sides": each.mirrored, "at_sea": "closed" if each.closed else "can flood"}
        for number, each in enumerate(boat.spec.openings, 1)
    ]
    openings = Result(
        summary="" if rows else "The boat file lists no opening.",
        figures=[afloat.openings_figure(boat)] if rows and boat.has_hull else [],
        tables=[Table.from_rows("openings", "", rows), *found.tables("inspect", "sills")],
    )
    unlisted = "openings" not in boat.spec.model_fields_set
    lacks = "No opening is listed. Add [[openings]], or openings = [] if there is none." * unlisted
    return [
        Section("Compartments and openings", starts_page=True),
        found.section("Compartments", "compartments", spaces, level=2),
        Section("Openings and closures", openings, 2, bool(spaces.figures), lacks=lacks),
    ]


def _conditions(found: Findings) -> list[Section]:
    """An overview, and then a spread for each condition."""
    columns = ("name", "mass_kg", "lcg_m", "tcg_m", "vcg_m", "free_surface_kg_m", "fluid_vcg_m")
    totals = [with_columns(table, columns) for table in found.tables("loading", "conditions")]
    overview = Result(tables=[*totals, *found.tables("equilibrium", "states")])
    sections = [found.section("Standard conditions", "loading", overview)]
    weights = found.tables("loading", "items_*")
    rows = found.result("loading").values.get("conditions", [])
    for load, items in zip(rows, weights, strict=True):
        name = load["name"]
        total = {"item": "Total", "mass_kg": load["mass_kg"], "tag": ""}
        total |= {f"{axis}_m": load[f"{c}cg_m"] for axis, c in zip("xyz", "ltv", strict=True)}
        listed = [dict(zip(items.columns, row, strict=True)) for row in items.rows]
        weighed = Result(tables=[Table.from_rows("weights", "Weights", [*listed, total])])
        sections.append(Section(f"Condition: {name}", weighed, level=2, starts_page=True))
        sections += [Section(content=each) for each in _afloat(found, load)]
    return sections


def _afloat(found: Findings, load: dict[str, Any]) -> list[Result]:
    """The boat afloat, her draughts and angles, her GZ curve and her criteria, in one condition."""
    name, parts = load["name"], []
    state, angles = (_row(found, study, name) for study in ("equilibrium", "gz"))
    if state:
        figures = {
            "Draught aft (m)": state["draft_aft_m"],
            "Draught forward (m)": state["draft_fwd_m"],
        }
        figures |= {
            "Heel to starboard (°)": state["heel_deg"],
            "Trim by the stern (°)": state["trim_deg"],
        }
        figures |= {"Fluid VCG (m)": load["fluid_vcg_m"], "GM (m)": state["gmt_m"]}
        draughts = Table.from_rows("state", "At rest", [figures])
        lost = "" if state["outcome"] == "floats" else f"The boat {state['outcome']}."
        drawing = afloat.afloat_figure(found.boat, name)
        parts.append(Result(summary=lost, figures=[drawing], tables=[draughts]))
    if angles:
        curves = found.tables("gz", "curves")[0].columns
        levers = curves.get(f"{name}: GZ (m)", curves.get("gz_m"))
        plot = afloat.gz_figure(np.asarray(curves["heel_deg"]), np.asarray(levers), angles)
        parts.append(Result(figures=[plot], tables=[_angles(angles)]))
    checks = [
        check.amended(name=check.name.removesuffix(f", {name}"))
        for study in found.assessment.results
        for check in found.result(study).checks
        if _condition_of(check, found) == name
    ]
    cases = [
        replace(with_rows(table, lambda row: row["case"] == name), title="HSC Code criteria")
        for table in found.tables("hsc", "criteria")
    ]
    judged = checks or any(table.columns for table in cases)
    none = "" if judged else "No criterion is applied to this condition on its own."
    return [*parts, Result(summary=none, checks=checks, tables=cases)]


def _row(found: Findings, study: str, condition: str) -> dict[str, Any]:
    rows = found.result(study).values.get("conditions", [])
    return next((row for row in rows if row["condition"] == condition), {})


def _angles(row: dict[str, Any]) -> Table:
    def angle(key: str, otherwise: str = "not reached") -> float | str:
        return otherwise if row[key] is None or math.isnan(row[key]) else round(row[key], 1)

    figures = {
        "Greatest GZ (m)": row["gz_max_m"],
        "At a heel of (°)": angle("gz_max_at_deg", "not found"),
        "Deck edge (°)": angle("deck_edge_deg"),
        "Downflooding (°)": angle("downflooding_deg", "no listed opening"),
        "Through": row["downflooding_through"] or "none",
        "Vanishing angle (°)": angle("vanishing_deg", "not found"),
    }
    return Table.from_rows("angles", "", [figures])


def _condition_of(check: Check, found: Findings) -> str | None:
    """The condition that a check's name ends in; the longest, as a name may hold a comma."""
    names = [name for name in found.boat.conditions if check.name.endswith(f", {name}")]
    return max(names, key=len, default=None)


def _criteria(found: Findings) -> list[Section]:
    """Each study that judges the boat, with the checks that are not in a condition's spread."""
    sections = [Section("Criteria for the boat as a whole", starts_page=True)]
    if all(found.lacks(study) for study in _CRITERIA_STUDIES):
        sections = [replace(sections[0], lacks=found.lacks("stability"))]
    shown = {
        "stability": ("categories", "missing"),
        "rules": ("sets", "plate", "not_covered"),
        "hsc": (),
        "damage": ("cases",),
    }
    for study, result in found.assessment.results.items():
        if study in _SET_OUT_HERE:
            continue
        checks = [check for check in result.checks if _condition_of(check, found) is None]
        content = replace(result, checks=checks, notes=())
        if study in shown:
            content = replace(content, figures=(), tables=found.tables(study, *shown[study]))
        sections.append(Section(result.title, content, level=2))
    return sections


def _curves(found: Findings) -> list[Section]:
    table = found.tables("hydrostatics", "table")
    hydrostatics = Result(
        summary="Upright, at level trim.",
        tables=[replace(with_columns(each, _HYDROSTATIC_COLUMNS), title="") for each in table],
    )
    kn = found.result("kn")
    cross = Result(summary="At free trim.", tables=found.tables("kn", "kn"), notes=kn.notes)
    limits = Result(
        figures=found.figures("rules", "limiting_*"), tables=found.tables("rules", "limiting")
    )
    no_limits = (
        "No rule set gives a limiting KG, so only the standard conditions are judged. Add "
        "rule_sets under [stability]."
    )
    soundings = found.tables("compartments", "soundings_*")
    tanks = Result(
        summary="" if soundings else "The boat file has no [[tanks]].",
        tables=[with_columns(each, _SOUNDING_COLUMNS) for each in soundings],
    )
    return [
        Section("Tables and curves", starts_page=True),
        found.section("Hydrostatics", "hydrostatics", hydrostatics, level=2),
        found.section("Cross curves", "kn", cross, level=2),
        Section("Limiting KG", limits, level=2, lacks="" if limits.figures else no_limits),
        Section("Sounding tables", tanks, level=2),
    ]


def _worksheet() -> Section:
    items = ["Lightship", *[""] * _BLANK_LINES, "Total"]
    headings = "mass_kg", "x_m", "x moment (kg·m)", "z_m", "z moment (kg·m)", "Free surface (kg·m)"
    columns = {"item": items} | {heading: [""] * len(items) for heading in headings}
    form = Result(tables=[Table("form", "Form to copy", columns)])
    heading = "Working out another condition"
    return Section(heading, form, starts_page=True, items=_HOW_TO_WORK_OUT, numbered=True)


def _inclining(found: Findings) -> Section:
    heading, result = "Inclining report", found.result("inclining")
    if reason := found.lacks("inclining"):
        return Section(heading, lacks=f"The lightship has not been measured. {reason}")
    place, date = (result[key] or "not recorded" for key in ("place", "date"))
    summary = f"{result.summary} Place: {place}. Date: {date}."
    signed = Table("signed", "", {"witnessed_by": [""], "approved_by": [""], "date": [""]})
    content = replace(result, summary=summary, tables=[*result.tables, signed])
    return Section(heading, content, starts_page=True)
