"""The masses aboard in each condition, and the still-water loads on the hull."""

from __future__ import annotations

from dataclasses import asdict
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from garboard.boat.boat import Boat
from garboard.boat.registry import study
from garboard.core.results import Figure, Result, Table
from garboard.errors import warn
from garboard.hydro.conditions import builders_plate_kg
from garboard.hydro.loads import Item, Liquid, Loading
from garboard.hydro.strength import StillWaterLoads, still_water_loads
from garboard.hydro.weight_sheet import WeightSheet, read_weight_sheet

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_LIQUIDS = ("fuel", "oil", "water", "waste")
_UNGROUPED = "Other items"
_LACKS = "there is no load. Add a [[conditions]] or [masses] table."


@study("Loading", order=200, lacks=lambda boat: None if boat.conditions else _LACKS)
def loading(boat: Boat, *, condition: str | None = None) -> Result:
    """Mass and centre of each condition; shear force and bending moment.

    Parameters
    ----------
    condition
        Only this one.
    """
    heaviest = boat.condition(condition)
    loads = [heaviest] if condition else list(boat.conditions.values())
    girder = {
        load.name: still_water_loads(boat.flotation(load.name), boat.floating(load.name))
        for load in loads
        if boat.has_hull
    }
    rows = [_totals(load) | _peaks(girder.get(load.name)) for load in loads]
    values = {**rows[loads.index(heaviest)], "conditions": rows}
    summary = f'The heaviest condition, "{heaviest.name}", weighs {heaviest.mass_kg:,.0f} kg.'
    notes = []
    if boat.spec.masses:
        values["builders_plate_kg"] = plate = builders_plate_kg(boat.condition("maximum"))
        summary += f" Her load, as a builder's plate counts it, is {plate:,.0f} kg."
        notes.append(
            "The four ISO 12217 conditions follow from the tags. Unconfirmed: the minimum crew "
            "(crew.minimum_kg) and the provisions left on arrival (masses.arrival_provisions)."
        )
    if loose := _without_free_surface(loads):
        notes.append(
            f"No free surface is counted for {loose}. Give free_surface_kg_m, or a [[tanks]] entry."
        )
    sheets = _sheets(boat)
    notes += [note for sheet in sheets for note in sheet.notes]
    values["groups"] = groups = _groups(heaviest)
    grouped = (
        [Table.from_rows("groups", f"Groups: {heaviest.name}", groups).explained("no mass")]
        if groups
        else []
    )
    if girder:
        values["still_water"] = {name: asdict(each) for name, each in girder.items()}
        notes.append(
            "A positive moment hogs the hull. An item with no x_m acts at a point, so a whole "
            "boat typed as one item gives a sagging moment far above the real one."
        )
        _warn_if_outside(boat, loads)
    return Result(
        summary=summary,
        values=values,
        tables=[
            Table.from_rows("conditions", "Conditions", rows),
            *grouped,
            *(_items(index, load) for index, load in enumerate(loads, 1)),
            *_left_out(sheets),
        ],
        figures=[Figure("girder", "Still-water loads", partial(_plot, girder), (7, 4.6))]
        if girder
        else [],
        notes=notes,
    )


def _totals(load: Loading) -> dict[str, Any]:
    return {
        "name": load.name,
        "mass_kg": load.mass_kg,
        **dict(zip(("lcg_m", "tcg_m", "vcg_m"), load.cog_m, strict=True)),
        "free_surface_kg_m": load.free_surface_kg_m,
        "fluid_vcg_m": load.cog_m[2] + load.free_surface_kg_m / load.mass_kg,
    }


def _sheets(boat: Boat) -> list[WeightSheet]:
    lists = [boat.spec.masses, *boat.spec.conditions]
    names = dict.fromkeys(each.file for each in lists if each and each.file)
    return [read_weight_sheet(boat.path(name)) for name in names]


def _groups(load: Loading) -> list[dict[str, Any]]:
    """The mass and centre under each heading of a weight sheet; none if it has no groups."""
    groups: dict[str, list[Item | Liquid]] = {}
    for item in load.items:
        groups.setdefault(item.group or _UNGROUPED, []).append(item)
    if set(groups) <= {_UNGROUPED}:
        return []
    if load.liquids:
        groups.setdefault("Tanks", []).extend(load.liquids)
    rows = []
    for name, parts in groups.items():
        mass = sum(part.mass_kg for part in parts)
        moments = np.sum([np.multiply(part.mass_kg, part.at_m) for part in parts], axis=0)
        centre = (moments / mass).tolist() if mass else [None] * 3
        rows.append(
            {"name": name, "mass_kg": mass, "share_pct": 100 * mass / load.mass_kg}
            | dict(zip(("lcg_m", "tcg_m", "vcg_m"), centre, strict=True))
        )
    return rows


def _left_out(sheets: list[WeightSheet]) -> list[Table]:
    rows = [
        {
            "row": total.name or "unnamed",
            "place": total.place,
            "mass_kg": total.mass_kg,
            "sum_of_its_items_kg": sum(item.mass_kg for item in total.sums) if total.sums else None,
        }
        for sheet in sheets
        for total in sheet.totals
    ]
    return (
        [Table.from_rows("totals", "Rows left out as totals", rows).explained("no items")]
        if rows
        else []
    )


def _without_free_surface(loads: list[Loading]) -> str:
    liquids = (item for load in loads for item in load.items if item.tag in _LIQUIDS)
    return ", ".join(dict.fromkeys(f'"{i.name}"' for i in liquids if not i.free_surface_kg_m))


def _peaks(loads: StillWaterLoads | None) -> dict[str, float]:
    if loads is None:
        return {}
    return {
        "greatest_shear_n": float(loads.shear_n[np.abs(loads.shear_n).argmax()]),
        "greatest_moment_nm": float(loads.moment_nm[np.abs(loads.moment_nm).argmax()]),
        "moment_at_x_m": float(loads.x_m[np.abs(loads.moment_nm).argmax()]),
    }


def _items(index: int, load: Loading) -> Table:
    parts: list[Item | Liquid] = [*load.items, *load.liquids]
    rows = [
        {
            "item": part.name if isinstance(part, Item) else f"{part.name}, {part.fill:.0%} full",
            "tag": part.tag if isinstance(part, Item) else part.tank.tag,
            "mass_kg": part.mass_kg,
            **dict(zip(("x_m", "y_m", "z_m"), part.at_m, strict=True)),
            **({"group": part.group} if isinstance(part, Item) and part.group else {}),
        }
        for part in parts
    ]
    return Table.from_rows(f"items_{index}", f"Items: {load.name}", rows).explained("none")


def _warn_if_outside(boat: Boat, loads: list[Loading]) -> None:
    low, high = boat.hull.mesh.bounds
    reach = boat.hull.length_m * np.array([0.25, 0.25, 2])
    for item in {item for load in loads for item in load.items}:
        if (item.at_m < low - reach).any() or (item.at_m > high + reach).any():
            warn(
                f'"{item.name}" is far outside the hull. Give at_m in metres, in the hull\'s axes.'
            )


def _plot(girder: dict[str, StillWaterLoads], canvas: Canvas) -> None:
    shear, moment = canvas.subplots(2, 1, sharex=True)
    lines = [shear.plot(loads.x_m, loads.shear_n / 1000)[0] for loads in girder.values()]
    for loads in girder.values():
        moment.plot(loads.x_m, loads.moment_nm / 1000)
    shear.set(ylabel="Shear force (kN)")
    moment.set(xlabel="x (m)", ylabel="Bending moment (kN·m)")
    shear.legend(lines, list(girder))
