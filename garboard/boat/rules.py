"""From a `Boat` to a rule set's checks in each of its loadings, and to its limiting KG."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from garboard.boat import stability
from garboard.boat.boat import Boat
from garboard.boat.criteria import Criterion
from garboard.boat.openings import category_inputs, watertight
from garboard.core.checks import Check
from garboard.errors import assume, collect_warnings
from garboard.hydro.conditions import PERSON_KG
from garboard.hydro.criteria import loadings, measure
from garboard.hydro.criteria.condition import Condition, Sides
from garboard.hydro.criteria.wanted import earned
from garboard.hydro.damage.flooding import DamagedBoat
from garboard.hydro.damage.righting import reserves
from garboard.hydro.edges import deck_edge
from garboard.hydro.loads import Item, Loading
from garboard.hydro.rules.limiting import Limit, limiting_kg
from garboard.hydro.rules.plate import SmallBoat
from garboard.hydro.rules.rule_set import Flooded, RuleSet
from garboard.hydro.spec import CONSUMED_LIQUIDS

_MASSES = 10


def service_loads(boat: Boat, rules: RuleSet) -> list[Loading]:
    """The boat's conditions as these rules load them, the heaviest last."""
    hull, crew = boat.hull, boat.spec.crew
    loads = [load for name, load in boat.conditions.items() if name != "light"]
    *lighter, full = sorted(loads or boat.conditions.values(), key=lambda load: load.mass_kg)
    if rules.test_fill is not None:
        lighter, full = [], loadings.with_tanks_at(full, boat.tanks.values(), rules.test_fill)
    elif rules.greatest_free_surface(stability.vessel(boat)):
        # A tank that is full at departure is slack soon after.
        pressed = [liquid.tank for liquid in full.liquids if liquid not in full.slack]
        moment = sum(t.greatest_free_surface_kg_m for t in pressed if t.tag in CONSUMED_LIQUIDS)
        full = full.plus(Item("free surface", 0.0, full.cog_m, free_surface_kg_m=moment))
        full = replace(full, free_surface="greatest moment")
    extra_kg = (rules.person_kg - PERSON_KG) * (crew.limit if crew else 0)
    if extra_kg:
        assume(f"The conditions hold persons of 75 kg, here made up to {rules.person_kg:g} kg.")
    return [
        loadings.with_crew(hull, crew, load, 0 if load.name == "minimum operating" else extra_kg)
        for load in (*lighter, full)
    ]


def service_conditions(boat: Boat, rules: RuleSet) -> list[Sides]:
    """Those loadings, heeled; or the boat's GZ tables, as they stand."""
    if boat.spec.stability.curves:
        every = stability.every_condition(boat)
        return [sides for sides in every if rules.test_fill is None or sides[0].fully_loaded]
    loads = service_loads(boat, rules)
    return [stability.heeled(boat, load, load is loads[-1]) for load in loads]


def intact_checks(boat: Boat, rules: RuleSet, conditions: Sequence[Sides]) -> list[Check]:
    """Each criterion in each condition, with no pass if the conditions cannot be believed."""
    wanted = [*stability.vessel(boat).unknown_deckhouse, *_wanted_of_loads(boat)]
    return [earned(c, wanted) for f in rules.criteria for c in Criterion(f).over(conditions)]


def _wanted_of_loads(boat: Boat) -> Iterator[str]:
    if not boat.spec.stability.curves:
        yield from measure.wanted_in_service(
            category_inputs(boat),
            boat.hull,
            boat.conditions,
            boat.spec.masses is not None,
        )


def damage_cases(boat: Boat, rules: RuleSet) -> dict[str, list[Check]]:
    """The rules' checks with each compartment flooded, and each typed damage, in each loading."""
    damages: dict[str, tuple[str, ...]] = {
        each.name: (each.name,) for each in boat.spec.compartments
    }
    damages |= {each.name: each.compartments for each in boat.spec.damages}
    if boat.spec.stability.curves or not damages:
        return {}
    openings, cases = watertight(boat), {}
    unsure = rules.damage_turns_on(stability.vessel(boat))
    for load in service_loads(boat, rules):
        for name, breached in damages.items():
            case = DamagedBoat(boat.flotation(load), boat.compartments, boat.tanks, breached)
            checks = rules.damaged(_flooded(case, openings.points_m))
            cases[f"{name} ({load.name})"] = [earned(c, openings.unknown, unsure) for c in checks]
    return cases


def _flooded(case: DamagedBoat, openings_m: np.ndarray) -> Flooded:
    if (state := case.state) is None or state.capsized:
        return Flooded(180.0, 0.0, 0.0, 0.0, 0.0)
    sides = reserves(case.final, state, openings_m)
    return Flooded(
        heel_deg=abs(state.heel_deg),
        range_deg=min(side.range_deg for side in sides),
        gz_max_m=min(side.gz_max_m for side in sides),
        area_m_rad=min(side.area_m_rad(side.rest_deg, side.end_deg) for side in sides),
        freeboard_m=float(state.heights_m(deck_edge(case.final.hull)).min()),
    )


def usual_masses_kg(boat: Boat) -> list[float]:
    """Ten displacements, from a tenth under the lightest condition to a tenth over the heaviest."""
    masses = [load.mass_kg for load in boat.conditions.values()]
    most = min(1.1 * max(masses), 0.98 * boat.flotation().buoyancy_kg)
    return [float(f"{mass:.4g}") for mass in np.linspace(0.9 * min(masses), most, _MASSES)]


def limits(boat: Boat, rules: RuleSet, masses_kg: Sequence[float]) -> list[Limit]:
    """The limiting KG at each mass.

    G is on the centreline, and as far forward as the conditions of that mass have it.
    """
    hull, criteria = boat.hull, [Criterion(function) for function in rules.criteria]
    loads = sorted(boat.conditions.values(), key=lambda load: load.mass_kg)
    lcgs = np.interp(masses_kg, [q.mass_kg for q in loads], [q.cog_m[0] for q in loads]).tolist()
    deckhouse = stability.vessel(boat).unknown_deckhouse
    kg_m, found = loads[-1].cog_m[2] - hull.baseline_z_m, []

    def judge(condition: Condition) -> Iterator[Check]:
        return (earned(c, deckhouse) for criterion in criteria for c in criterion.checks(condition))

    with collect_warnings():  # they would be of trial loads, not of the boat's
        for mass, lcg in zip(masses_kg, lcgs, strict=True):

            def afloat(kg_m: float, mass: float = mass, lcg: float = lcg) -> Sides:
                centre = lcg, hull.centreline_y_m, hull.baseline_z_m + kg_m
                return stability.heeled(boat, Loading.point(mass, centre), fully_loaded=True)

            found.append(
                limiting_kg(afloat, judge, kg_m, hull.mesh.bounds[0, 2] - hull.baseline_z_m)
            )
    return found


def small_boat(boat: Boat) -> SmallBoat:
    """The boat as 33 CFR 183 takes it."""
    spec, drive, heaviest = boat.spec, boat.spec.powering, boat.condition()
    light = boat.conditions.get("light") or min(boat.conditions.values(), key=lambda q: q.mass_kg)
    fuel_kg = sum(tank.capacity_kg for tank in boat.tanks.values() if tank.tag == "fuel")
    fuel_kg += sum(item.mass_kg for item in heaviest.items if item.tag == "fuel")
    dry = [item for item in light.items if item.tag != "fuel"]
    water = [liquid for liquid in light.liquids if liquid.tank.tag != "fuel"]
    return SmallBoat(
        hull=boat.hull,
        vessel=stability.vessel(boat),
        openings=watertight(boat),
        light=Loading.of(light.name, dry, water),
        heaviest=heaviest,
        fuel_kg=fuel_kg,
        installed_kw=drive.shafts * drive.installed_kw if drive and drive.installed_kw else None,
        seat_z_m=spec.crew.at_m[2] if spec.crew and spec.crew.at_m else None,
    )
