"""The US capacity plate of a hull, and the boat's crew, load, power and flotation against it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from garboard.core.checks import Check
from garboard.core.defaults import assume_defaults
from garboard.core.quantities import UNITS
from garboard.errors import BoatFileError, assume, suggest
from garboard.geometry.hull import Hull
from garboard.hydro.criteria import shape
from garboard.hydro.criteria.openings import Openings
from garboard.hydro.criteria.spec import BuoyancySpec
from garboard.hydro.criteria.vessel import Vessel
from garboard.hydro.criteria.wanted import CREW, CREW_AREAS, earned
from garboard.hydro.edges import deck_edge
from garboard.hydro.flotation import Flotation
from garboard.hydro.loads import Item, Loading
from garboard.hydro.rules import capacity
from garboard.hydro.rules.rule_set import recalled, second_hand

TITLE = "33 CFR 183"
NOT_COVERED = (
    "The attitude of the swamped boat, and its stability tests: only the amount of flotation is "
    "checked.",
    "The performance test for power, the weights of twin motors, and the opening allowed in a "
    "motor well.",
    "Flotation materials, the form of the plate, and the electrical, fuel and ventilation rules.",
    "Whether the boat is a canoe, kayak or inflatable, to which none of this applies.",
)
POUND_KG, FOOT_M = UNITS["lb"].size, UNITS["ft"].size
_FRESH_WATER_KG_M3 = 62.4 * POUND_KG / FOOT_M**3
_LONGEST_M, _HIGH_TRANSOM_M = 20 * FOOT_M, 20 * UNITS["in"].size
# The rule does not say. A bottom with less deadrise than this trips like a flat one.
_FLAT_DEG = 5.0
_UP = np.array([0.0, 0.0, 1.0])


class Plate(NamedTuple):
    """What may be marked, and the figures behind it. `power_hp` is None for an inboard."""

    persons: int
    persons_lb: float
    weight_lb: float
    power_hp: float | None
    displacement_lb: float
    boat_lb: float
    motor_lb: float


class Swamped(NamedTuple):
    """What a swamped boat must float, and what floats it.

    `load_lb` is the persons and gear, and `motor_lb` the outboard, each as weight in water.
    `lost_m3` is the part of `volume_m3` in the two largest air chambers, and `unsure` names the key
    that would say which those are.
    """

    boat_lb: float
    gear_lb: float
    load_lb: float
    motor_lb: float
    volume_m3: float
    lost_m3: float
    unsure: list[str]


def _in_hp(power_kw: float) -> float:
    """To a tenth, as the rule's tables are: 35 hp must not come back from kW as 34.99999."""
    return round(1000 * power_kw / UNITS["hp"].size, 1)


def out_of_scope(vessel: Vessel) -> str | None:
    """Why the boat has no capacity plate, or None if it has."""
    if vessel.length_m >= _LONGEST_M:
        return f"The rules are for boats under 20 ft, and LH is {vessel.length_m / FOOT_M:.1f} ft."
    if vessel.sailing or vessel.hulls > 1:
        return "The rules are not for sailing boats or multihulls."
    return None


@dataclass(frozen=True)
class SmallBoat:
    """A boat under 20 ft.

    `fuel_kg` is what its fixed tanks hold, and `light` is without it. `installed_kw` is the power
    of all its motors together.
    """

    hull: Hull
    vessel: Vessel
    openings: Openings
    light: Loading
    heaviest: Loading
    fuel_kg: float
    installed_kw: float | None
    seat_z_m: float | None

    def assess(self) -> tuple[Plate, list[Check]]:
        """The plate, and the checks."""
        spec = self.vessel.spec.capacity
        assume_defaults(spec, "stability.capacity", "propulsion", "remote_steering")
        allowed_hp = self._allowed_hp() if spec.propulsion == "outboard" else None
        marked_hp = _in_hp(spec.power_kw) if spec.power_kw else allowed_hp
        plate = self._plate(marked_hp and allowed_hp and min(marked_hp, allowed_hp))
        checks = [*self._loads(plate), *self._power(allowed_hp), self._flotation(plate)]
        return plate, [check.amended(edition=TITLE) for check in checks]

    @property
    def _water_enters_m(self) -> np.ndarray:
        """A decked boat too is taken to fill once its deck edge is under."""
        return np.vstack([self.openings.points_m, deck_edge(self.hull)])

    def _boat_kg(self) -> float:
        if typed := self.vessel.spec.capacity.boat_kg:
            return typed
        assume(
            f'The boat weighs as in "{self.light.name}", with any outboard in it, and with full '
            "fixed fuel tanks (stability.capacity.boat_kg)."
        )
        return self.light.mass_kg + self.fuel_kg

    def _plate(self, power_hp: float | None) -> Plate:
        spec, level = self.vessel.spec.capacity, float(self._water_enters_m[:, 2].min())
        displacement = _FRESH_WATER_KG_M3 * self.hull.tree.cut(_UP, level).volume / POUND_KG
        boat, motor = self._boat_kg() / POUND_KG, 0.0
        if spec.propulsion == "inboard":
            machinery = spec.machinery_kg and spec.machinery_kg / POUND_KG
            people = weight = capacity.inboard_capacity_lb(displacement, boat, machinery)
        elif power_hp is None or power_hp <= capacity.LOW_POWER_HP:
            weight = capacity.outboard_capacity_lb(displacement, boat, low_power=True)
            people = capacity.low_power_persons_lb(weight, has_motor=power_hp is not None)
        else:
            weight = capacity.outboard_capacity_lb(displacement, boat)
            motor = capacity.outboard(power_hp).dry_lb
            people = weight - motor
        if 0 < people < capacity.TESTED_UNDER_LB and (motor or spec.propulsion == "inboard"):
            side_load = spec.side_load_kg or self._side_load_kg(boat * POUND_KG, motor * POUND_KG)
            people = capacity.persons_after_test_lb(people, side_load / POUND_KG)
        people, weight = max(people, 0), max(weight, 0)
        return Plate(capacity.persons(people), people, weight, power_hp, displacement, boat, motor)

    def _side_load_kg(self, boat_kg: float, motor_kg: float) -> float:
        """The most that can be laid along one side with the boat at rest and dry."""
        hull, points, parts = self.hull, self._water_enters_m, self.hull.parts
        assume(
            "The side-load test is calculated, with the load at the edge of the crew area and at "
            "the crew's height or else the gunwale's (stability.capacity.side_load_kg)."
        )
        aft, middle, y = float(parts.box_m[0, 0]), shape.amidships_m(hull), hull.centreline_y_m
        height = min(parts.sheer_z_m(middle), self.seat_z_m or np.inf)
        motor = Item("motor", motor_kg, (aft, y, parts.sheer_z_m(aft)))
        boat = Loading.point(boat_kg, self.light.cog_m).plus(motor)

        def stays_dry(mass_kg: float, side: int) -> bool:
            at = (self.light.cog_m[0], y + side * self.vessel.deck_breadth_m / 2, height)
            afloat = Flotation(hull, boat.plus(Item("load", mass_kg, at)), _FRESH_WATER_KG_M3)
            state = None if afloat.sinks else afloat.at_rest
            return state is not None and bool(state.heights_m(points).min() > 0)

        low, high = 0.0, 0.6 * capacity.TESTED_UNDER_LB * POUND_KG  # more could change nothing
        while high - low > 0.1:
            trial = (low + high) / 2
            low, high = (
                (trial, high) if stays_dry(trial, 1) and stays_dry(trial, -1) else (low, trial)
            )
        return low

    def _allowed_hp(self) -> float:
        hull, spec = self.hull, self.vessel.spec.capacity
        mesh, aft, length = hull.canoe_body.mesh, hull.parts.box_m[0, 0], self.vessel.length_m
        transom = hull.surface_of("transom").reshape(-1, 3)
        width = float(np.ptp(transom[:, 1])) if len(transom) else 0.0
        if width <= hull.beam_hull_m / 2:  # no full transom: the after quarter's greatest beam
            stations = np.linspace(aft, aft + length / 4, 6)
            width = max(float(np.ptp(shape.extent_at(mesh, 2, x))) for x in stations)
        stern = shape.extent_at(mesh, 1, aft + 0.02 * length)[0]
        notch = self.openings.points_m[self.openings.points_m[:, 0] < aft + 0.05 * length, 2]
        height = spec.transom_height_m or notch.min(initial=hull.parts.sheer_z_m(aft)) - stern
        return capacity.power_hp(
            length / FOOT_M,
            min(spec.transom_width_m or width, self.vessel.beam_m) / FOOT_M,
            spec.remote_steering and height >= _HIGH_TRANSOM_M - 1e-3,
            self._is_flat() if spec.flat_bottom is None else spec.flat_bottom,
        )

    def _is_flat(self) -> bool:
        hull = self.hull
        x, chine = hull.parts.box_m[0, 0] + 0.4 * hull.length_hull_m, hull.parts.line("chine", 0, 1)
        if chine is None:
            return False
        (y, z), keel = chine.at(x), shape.extent_at(hull.canoe_body.mesh, 1, x)[0]
        return bool(np.degrees(np.arctan2(z - keel, abs(y - hull.centreline_y_m))) < _FLAT_DEG)

    def _loads(self, plate: Plate) -> Iterator[Check]:
        vessel, inboard = self.vessel, self.vessel.spec.capacity.propulsion == "inboard"
        flags = recalled("The weight capacity of an inboard") if inboard else ()
        flags += second_hand("The motor's weight") if plate.motor_lb else ()
        small = plate.persons_lb < capacity.TESTED_UNDER_LB and (plate.motor_lb or inboard)
        placed = vessel.spec.crew_areas or vessel.spec.capacity.side_load_kg or not small
        check = Check.at_most(
            "Persons",
            vessel.persons,
            plate.persons,
            clause="183.39 to 183.43",
            advice="Lower the crew limit, or mark less power (stability.capacity.power_kw).",
            unconfirmed=flags,
        )
        lacks = [*self.openings.unknown, *([] if vessel.persons else [CREW])]
        yield earned(check, lacks, [] if placed else [CREW_AREAS])
        fixed_fuel = sum(q.mass_kg for q in self.heaviest.liquids if q.tank.tag == "fuel")
        fixed_fuel += sum(item.mass_kg for item in self.heaviest.items if item.tag == "fuel")
        empty_kg = plate.boat_lb * POUND_KG - self.fuel_kg
        check = Check.at_most(
            f"Load, {self.heaviest.name}",
            (self.heaviest.mass_kg - fixed_fuel - empty_kg) / POUND_KG,
            plate.weight_lb,
            unit="lb",
            clause="183.33 to 183.37",
            advice="Carry less, or raise the lowest place where water enters.",
            unconfirmed=flags if inboard else (),
        )
        apart = self.light.name != self.heaviest.name or vessel.spec.capacity.boat_kg
        yield earned(check, [*lacks, *([] if apart else ["stability.capacity.boat_kg"])])

    def _power(self, allowed_hp: float | None) -> Iterator[Check]:
        if allowed_hp is None:
            return
        wanted_kw = max(self.vessel.spec.capacity.power_kw or 0, self.installed_kw or 0)
        check = Check.at_most(
            "Power",
            _in_hp(wanted_kw) if wanted_kw else None,
            allowed_hp,
            unit="hp",
            clause="183.53",
            advice="Fit a smaller motor. Remote steering with a 20 in transom may allow more.",
        )
        yield earned(check, [] if wanted_kw else ["powering.installed_kw"])

    def swamped(self, plate: Plate) -> Swamped:
        """The weights and volumes that the flotation check follows from."""
        spec, gear = self.vessel.spec, plate.weight_lb - plate.persons_lb - plate.motor_lb
        is_level = plate.motor_lb and plate.power_hp
        share = capacity.level_flotation_lb if is_level else capacity.basic_flotation_lb
        lost, unsure = _two_largest_air_chambers(spec.buoyancy, spec.capacity.air_chambers)
        return Swamped(
            # Fuel floats, so it is left out of the weight and of the volume alike.
            boat_lb=plate.boat_lb - self.fuel_kg / POUND_KG,
            gear_lb=max(gear, 0),
            load_lb=share(plate.persons_lb, gear),
            motor_lb=capacity.outboard(plate.power_hp).swamped_lb if plate.power_hp else 0,
            volume_m3=sum(item.displaced_m3() for item in spec.buoyancy),
            lost_m3=lost,
            unsure=unsure,
        )

    def _flotation(self, plate: Plate) -> Check:
        spec, swamped = self.vessel.spec, self.swamped(plate)
        name, clause, flags = "Basic flotation", "183.105", tuple[str, ...]()
        if plate.motor_lb and plate.power_hp:
            name, clause, flags = "Level flotation", "183.220", second_hand("The motor's weight")
        elif spec.capacity.propulsion != "inboard":
            name, clause, flags = "Flotation", "183.320", recalled("The load of a low-powered boat")
        least = (swamped.boat_lb + swamped.load_lb + swamped.motor_lb) * POUND_KG
        least /= _FRESH_WATER_KG_M3
        actual = swamped.volume_m3 - swamped.lost_m3
        check = Check.at_least(
            name,
            actual if spec.buoyancy else None,
            least,
            unit="m³",
            clause=clause,
            note="What the swamped boat displaces, without its two largest air chambers.",
            advice=f"Add {least - actual:.2f} m³ of foam.",
            unconfirmed=flags,
        )
        return earned(check, [] if spec.buoyancy else ["stability.buoyancy"], swamped.unsure)


def _two_largest_air_chambers(
    buoyancy: tuple[BuoyancySpec, ...], named: tuple[str, ...] | None
) -> tuple[float, list[str]]:
    """Their volume; and the key, if it is missing and any plain volume was taken for air."""
    names = [item.name for item in buoyancy]
    for name in set(named or ()) - set(names):
        raise BoatFileError(
            f'stability.capacity.air_chambers: stability.buoyancy has no "{name}". '
            f"{suggest(name, names)}"
        )
    air = [item for item in buoyancy if (item.volume_m3 if named is None else item.name in named)]
    lost = sum(sorted(item.displaced_m3() for item in air)[-2:])
    return lost, ["stability.capacity.air_chambers"] if named is None and air else []
