"""The booklet's tables, from which another condition is worked out.

Hydrostatics and cross curves are given at level trim, and at trims that span the conditions' own.
"""

from dataclasses import replace

import numpy as np

from garboard.boat.boat import Boat
from garboard.core.number_lists import round_steps
from garboard.core.quantities import UNITS
from garboard.core.results import Result, Table
from garboard.hydro import trimmed
from garboard.output.documents.conditions import draught_marks_x_m, where_draughts_are_read
from garboard.output.documents.sections import Findings, Section, with_columns

_HEELS_DEG = (5, 10, 15, 20, 25, 30, 40, 50, 60, 75, 90)
_MASS_ROWS = 10
_LIGHTEST, _HEAVIEST = 0.85, 1.2  # of the conditions' masses: how far the tables reach
_SOUNDING_COLUMNS = (
    "sounding_m", "fill_pct", "volume_m3", "mass_kg", "lcg_m", "tcg_m", "vcg_m",
    "free_surface_moment_kg_m",
)  # fmt: skip
_NO_LIMITS = (
    "No rule set that is applied gives a limiting KG, so only the standard conditions are judged. "
    'Name one that does, such as "is-code-2008", in rule_sets under [stability].'
)


def curve_sections(found: Findings) -> list[Section]:
    """The chapter of tables and curves."""
    states = found.result("equilibrium").values.get("conditions", [])
    trims = [row["trim_deg"] for row in states if row["outcome"] == "floats"]
    hydrostatics, cross = _by_trim(found.boat, trims) if trims else _level(found)
    limits = Result(
        figures=found.figures("rules", "limiting_*"), tables=found.tables("rules", "limiting")
    )
    soundings = found.tables("compartments", "soundings_*")
    tanks = Result(
        summary="" if soundings else "No tank is listed.",
        tables=[with_columns(each, _SOUNDING_COLUMNS) for each in soundings],
    )
    return [
        Section("Tables and curves", starts_page=True),
        found.section("Hydrostatics", "hydrostatics", hydrostatics, level=2),
        found.section("Cross curves", "kn", cross, level=2),
        Section("Limiting KG", limits, level=2, lacks="" if limits.figures else _NO_LIMITS),
        Section("Sounding tables", tanks, level=2),
    ]


def _level(found: Findings) -> tuple[Result, Result]:
    """The studies' own tables, for a hull that has no condition in which it floats."""
    keys = ("draft_m", *trimmed.TrimmedHydrostatics._fields)
    tables = [
        replace(with_columns(t, keys), title="") for t in found.tables("hydrostatics", "table")
    ]
    return (
        Result(summary="Upright, at level trim.", tables=tables),
        Result(
            summary="At free trim.", tables=found.tables("kn", "kn"), notes=found.result("kn").notes
        ),
    )


def _by_trim(boat: Boat, trims_deg: list[float]) -> tuple[Result, Result]:
    hull, density, marks = boat.hull, boat.spec.water_density_kg_m3, draught_marks_x_m(boat)
    kg_m = float(np.mean([load.cog_m[2] for load in boat.conditions.values()])) - hull.baseline_z_m
    masses, hydrostatics, cross = _masses_kg(boat), [], []
    for trim in trimmed.trims_spanning(trims_deg):
        rows = [trimmed.trimmed_hydrostatics(hull, mass, trim, marks, density) for mass in masses]
        levers = np.array(
            [trimmed.trimmed_kn_m(hull, row, trim, kg_m, _HEELS_DEG, density) for row in rows]
        )
        end = "stern" if trim > 0 else "bow"
        words = f"trimmed {abs(trim):g}° by the {end}" if trim else "at level trim"
        hydrostatics.append(
            Table.from_rows("table", f"Hydrostatics, {words}", (r._asdict() for r in rows))
        )
        columns = {f"{heel}° (m)": levers[:, index] for index, heel in enumerate(_HEELS_DEG)}
        columns = {"displacement_kg": np.array(masses), **columns}
        cross.append(Table("kn", f"KN at each heel, {words}", columns, why_empty="no stable trim"))
    upright = (
        f"Upright. {where_draughts_are_read(boat)} TPC is the mass that sinks her by one unit of "
        "draught, and MTC the moment that trims her by one unit between those marks."
    )
    heeled = (
        "Each table is for her trim when upright. She is free to trim as she heels, with a KG "
        f"taken as {kg_m:.2f} m. KN counts the whole hull as watertight, past downflooding too."
    )
    return Result(summary=upright, tables=hydrostatics), Result(summary=heeled, tables=cross)


def _masses_kg(boat: Boat) -> list[float]:
    """Round in the unit that is read, from below the lightest condition to above the heaviest."""
    unit_kg = UNITS["lb"].size / UNITS["kg"].size if boat.spec.display_units == "us" else 1.0
    loads = [load.mass_kg / unit_kg for load in boat.conditions.values()]
    low, high = _LIGHTEST * min(loads), _HEAVIEST * max(loads)
    step = round_steps(0, high - low, _MASS_ROWS - 1)[0]
    masses = unit_kg * step * np.arange(max(low // step, 1), high // step + 1.5)
    most = 0.98 * boat.hull.volume_m3 * boat.spec.water_density_kg_m3
    return [mass for mass in masses.tolist() if mass < most]
