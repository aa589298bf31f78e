"""Gathers a boat's conditions and other figures into the `Design` that the tests read."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from garboard.errors import BoatFileError, assume, suggest, warn
from garboard.geometry.hull import Hull
from garboard.hydro.conditions import PERSON_KG
from garboard.hydro.criteria import contradictions
from garboard.hydro.criteria.category import options
from garboard.hydro.criteria.condition import Sides
from garboard.hydro.criteria.design import Design, MissingInputs
from garboard.hydro.criteria.formulas import common
from garboard.hydro.criteria.formulas.multihull import SLENDEREST_RATIO
from garboard.hydro.criteria.from_hull import HullConditions
from garboard.hydro.criteria.from_tables import TabulatedConditions
from garboard.hydro.criteria.inputs import CategoryInputs
from garboard.hydro.criteria.unconfirmed import UNCONFIRMED
from garboard.hydro.criteria.wanted import RECESSES, WINDAGE
from garboard.hydro.loads import Loading

# How far curves are computed. A non-sailing boat's must show whether stability outlasts 90°.
_WHOLE_DEG, _MOTOR_DEG, _SMALL_DEG = 180, 95, 50
_FULL_LOAD_RATIO_2002 = 1.15


@dataclass(frozen=True)
class _Roles:
    """The names of the conditions that stand for the standard's."""

    inputs: CategoryInputs
    masses_kg: Mapping[str, float]

    def known(self, name: str, key: str) -> str:
        if name not in self.masses_kg:
            raise BoatFileError(
                f"{self.inputs.source}: stability.conditions.{key}: there is no condition "
                f'"{name}". {suggest(name, self.masses_kg)}'
            )
        return name

    def find(self, role: str) -> str | None:
        key = role.replace(" ", "_")
        if chosen := getattr(self.inputs.stability.conditions, key, None):
            return self.known(chosen, key)
        return self._by_key.get(key)

    @cached_property
    def _by_key(self) -> dict[str, str]:
        """Each name, under its spelling as a key. Of two that spell alike, the first stands."""
        return {name.lower().replace(" ", "_"): name for name in reversed(list(self.masses_kg))}

    def absent(self, *roles: str) -> tuple[str, ...]:
        return tuple(f'a "{role}" condition' for role in roles if not self.find(role))

    @cached_property
    def maximum(self) -> str:
        return self.find("maximum") or max(self.masses_kg, key=self.masses_kg.__getitem__)

    @property
    def maximum_absent(self) -> tuple[str, ...]:
        """The heaviest condition is the maximum load, unless it is known to be another."""
        others = ("light", "light with one person", "minimum operating", "loaded arrival")
        return self.absent("maximum") if self.maximum in map(self.find, others) else ()

    def operating(self, sailing: bool) -> tuple[list[str], tuple[str, ...]]:
        """The lightest first, with what is absent. Then every other condition stands in."""
        least, arrival = self.find("minimum operating"), self.find("loaded arrival")
        if least and not sailing and self.inputs.stability.edition == 2002:
            heavy = self.masses_kg[self.maximum] > _FULL_LOAD_RATIO_2002 * self.masses_kg[least]
            return [least, self.maximum] if heavy else [least], ()
        if least and arrival:
            return list(dict.fromkeys([least, arrival])), ()
        crewed = [name for name in self.masses_kg if name != self.find("light")]
        names = sorted(crewed or self.masses_kg, key=lambda n: (n != least, self.masses_kg[n]))
        return names, self.absent("minimum operating", "loaded arrival")


def measure_design(inputs: CategoryInputs, source: HullConditions | TabulatedConditions) -> Design:
    """Choose the conditions that stand for the standard's, heel them, and note what is missing."""
    spec = inputs.stability
    roles = _Roles(inputs, source.masses_kg)
    hull = source if isinstance(source, HullConditions) else None
    maximum = hull.with_tanks_full(roles.maximum) if hull else roles.maximum
    # Tables need no curve at maximum load if its mass is typed.
    typed_kg = inputs.particulars.mass_kg if spec.curves and inputs.particulars else None
    loaded_kg = max(
        typed_kg or 0, hull.loads[maximum].mass_kg if hull else source.masses_kg[maximum]
    )
    sailing, craft_gap = _is_sailing(inputs, loaded_kg)
    names, absent = roles.operating(sailing)
    reach = _WHOLE_DEG if sailing else _MOTOR_DEG
    arrival, light = roles.find("loaded arrival") or names[-1], roles.find("light")
    crew = _crew_limit(inputs)
    offset_loads = () if sailing else _offset_loads(source, roles, maximum, crew or 0)
    one_person, one_person_gap = _one_person(source, roles, names[0]) if sailing else ((), ())
    openings, openings_gap = source.openings(maximum)
    described = inputs.windage is not None or spec.curves
    length_m, beam_m = source.size_m()
    recesses_gap: tuple[str, ...] = (RECESSES,) if spec.recesses is None else ()
    if hull:
        recesses_gap = hull.watertight.recesses.unknown
        if spec.recesses:
            spec = spec.model_copy(update={"recesses": hull.watertight.recesses.listed})
    others = [name for name in source.masses_kg if name not in (*names, light, roles.maximum)]
    design = Design(
        spec=spec,
        rig=inputs.rig,
        sailing=sailing,
        length_m=length_m,
        beam_m=beam_m,
        loaded_mass_kg=loaded_kg,
        operating=[side for name in names for side in source.sides(name, reach)],
        lightest=source.sides(names[0], reach),
        arrival=source.sides(arrival, reach),
        offset_loads=offset_loads,
        with_one_person=one_person,
        openings=openings,
        recesses=[source.recess(recess, arrival) for recess in spec.recesses or ()],
        closed_openings=hull.closed_openings(maximum) if hull else (),
        other_gm_m={name: hull.upright_gm_m(name) for name in others} if hull else {},
        crew_limit=crew,
        light_mass_kg=source.masses_kg[light] if light else None,
        freeboard_m=source.freeboard_m(maximum),
        hull_spacing_m=_hull_spacing_m(inputs, source, maximum),
        loaded_beam_waterline_m=source.beam_waterline_m(maximum),
        missing=MissingInputs(
            craft=craft_gap,
            conditions=(
                *absent,
                *(() if typed_kg else roles.maximum_absent),
                *_wrong_loads(roles, hull, length_m),
            ),
            offset_loads=() if spec.conditions.offset_load else roles.maximum_absent,
            one_person=one_person_gap,
            openings=openings_gap,
            windage=() if described else (WINDAGE,),
            recesses=recesses_gap,
            deckhouse=hull.watertight.deckhouse if hull else (),
            size=(
                *(_wrong_size(inputs, hull, maximum, sailing) if hull else ()),
                *contradictions.impossible_places(spec, length_m),
            ),
        ),
    )
    _check_option(inputs, design)
    return design


def _wrong_loads(roles: _Roles, hull: HullConditions | None, length_m: float) -> Iterator[str]:
    """What is wanted in place of conditions that cannot be the standard's."""
    inputs, masses, least = roles.inputs, roles.masses_kg, roles.find("minimum operating")
    yield from contradictions.heavier_than_maximum(masses, roles.maximum)
    if hull:
        yield from contradictions.crew_unknown(inputs, hull.hull, hull.loads[roles.maximum])
        yield from contradictions.impossible_loads(inputs, hull.hull, hull.loads.values())
    elif inputs.crew is None:
        assume("The GZ tables are for conditions with their crew aboard ([crew]).")
    else:
        yield from contradictions.nobody_aboard(inputs)
    if least is None:
        return
    for name in dict.fromkeys(filter(None, (roles.find("maximum"), roles.find("loaded arrival")))):
        if name == least:
            assume(
                f'"{name}" stands for the boat with both its least and its whole crew '
                "(stability.conditions)."
            )
        yield from contradictions.crew_not_aboard(inputs, masses, least, name, length_m)


def _wrong_size(
    inputs: CategoryInputs, source: HullConditions, maximum: str, sailing: bool
) -> Iterator[str]:
    """What is wanted in place of particulars that the hull contradicts."""
    yield from contradictions.wrong_size(inputs, source.hull)
    yield from contradictions.wrong_sails(inputs.rig)
    length, typed = source.size_m()[0], _hull_spacing_m(inputs, source, maximum)
    if sailing and SLENDEREST_RATIO * typed < length <= SLENDEREST_RATIO * source.hull_spacing_m(
        maximum
    ):
        warn(
            "[particulars] makes the boat a monohull, but it floats on hulls far apart. Take out "
            "particulars.hulls and particulars.hull_spacing_m."
        )
        yield "a particulars.hulls that agrees with the hull"


def _is_sailing(inputs: CategoryInputs, loaded_kg: float) -> tuple[bool, tuple[str, ...]]:
    """The sail area decides. Without one, `craft` does, and any input that is lacking follows."""
    rig, craft = inputs.rig, inputs.craft
    if rig is None:
        return craft == "sail", {"motor": (), "sail": ("rig.sail_area_m2",), None: ("craft",)}[
            craft
        ]
    threshold = common.sailing_threshold_m2(loaded_kg)
    sailing = rig.sail_area_m2 >= threshold
    if craft and sailing != (craft == "sail"):
        warn(
            f'craft is "{craft}", but ISO 12217 counts it as {"" if sailing else "non-"}sailing: '
            f"it has {rig.sail_area_m2:g} m² of sail, and the line lies at {threshold:.1f} m²."
        )
    return sailing, ()


def _hull_spacing_m(
    inputs: CategoryInputs, source: HullConditions | TabulatedConditions, maximum: str
) -> float:
    typed = inputs.particulars
    if typed and typed.hulls == 1:
        return 0.0
    return (typed and typed.hull_spacing_m) or source.hull_spacing_m(maximum)


def _crew_limit(inputs: CategoryInputs) -> int | None:
    limit = inputs.crew.limit if inputs.crew else None
    shares = [area.persons for area in inputs.stability.crew_areas if area.persons is not None]
    if shares and limit and sum(shares) < limit:
        raise BoatFileError(
            f"{inputs.source}: stability.crew_areas hold {sum(shares)} persons, and the crew limit "
            f"is {limit}. Place the whole crew."
        )
    return limit


def _offset_loads(
    source: HullConditions | TabulatedConditions, roles: _Roles, maximum: str, crew: int
) -> Sides:
    spec = roles.inputs.stability
    names, extra_kg = (
        [roles.known(name, "offset_load") for name in spec.conditions.offset_load],
        0.0,
    )
    if not names:
        names = [maximum]
        if spec.edition == 2015:
            names.append(roles.find("loaded arrival") or maximum)
            extra_kg = crew * (common.TEST_PERSON_KG - PERSON_KG)
    sides = source.offset_load if isinstance(source, HullConditions) else source.sides
    if isinstance(source, HullConditions) and source.tanks:
        share = spec.overrides.get("wide_tank_share", UNCONFIRMED["wide_tank_share"].value)
        names += source.with_wide_tanks(maximum, share * source.size_m()[1])
    return [side for name in dict.fromkeys(names) for side in sides(name, _SMALL_DEG, extra_kg)]


def _one_person(
    source: HullConditions | TabulatedConditions, roles: _Roles, lightest: str
) -> tuple[Sides, tuple[str, ...]]:
    """The condition of the wind stiffness test, or the nearest to it with what is absent."""
    if name := roles.find("light with one person"):
        return source.sides(name, _SMALL_DEG), ()
    if isinstance(source, HullConditions) and (light := roles.find("light")):
        return source.sides(light, _SMALL_DEG, PERSON_KG), ()
    wanted = "light" if isinstance(source, HullConditions) else "light with one person"
    return source.sides(lightest, _WHOLE_DEG), roles.absent(wanted)


def _check_option(inputs: CategoryInputs, design: Design) -> None:
    numbers = [option.number for option in options(design.sailing, design.is_multihull)]
    if design.spec.option not in (None, *numbers):
        raise BoatFileError(
            f"{inputs.source}: stability.option: ISO 12217-{design.part} has no option "
            f"{design.spec.option} for this boat. Use {', '.join(map(str, numbers))}, or none."
        )


def wanted_in_service(
    inputs: CategoryInputs, hull: Hull, loads: Mapping[str, Loading], derived: bool
) -> Iterator[str]:
    """What is wanted before other rules than ISO 12217 can believe the conditions and the size.

    Conditions that are `derived` from [masses] have no one aboard unless the file has a crew.
    """
    roles = _Roles(inputs, {name: load.mass_kg for name, load in loads.items()})
    if derived or inputs.crew:
        yield from contradictions.crew_unknown(inputs, hull, loads[roles.maximum])
    if least := roles.find("minimum operating"):
        masses, length = roles.masses_kg, hull.length_hull_m
        yield from contradictions.crew_not_aboard(inputs, masses, least, roles.maximum, length)
    yield from contradictions.wrong_size(inputs, hull)
    yield from contradictions.impossible_loads(inputs, hull, loads.values())
    yield from contradictions.impossible_places(inputs.stability, hull.length_hull_m)
