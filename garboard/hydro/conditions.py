"""Loading conditions from a boat file's tables: those typed, and those of ISO 12217."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from garboard.core.lazy import LazyModule
from garboard.errors import InputError
from garboard.hydro.loads import Item, Loading, Tank
from garboard.hydro.spec import (
    CONSUMED_LIQUIDS,
    ISO_CONDITIONS,
    ItemList,
    LoadingTables,
    MassesSpec,
)

weight_sheet = LazyModule("garboard.hydro.weight_sheet")  # few boats have one
PERSON_KG = 75.0
_LIGHT = ("craft", "standard")
_ON_PLATE = ("crew", "effects", "provisions", "stores", "cargo", "life raft", "portable tank")


def minimum_crew_kg(length_hull_m: float) -> float:
    """The crew of the minimum operating condition. Unconfirmed, though two worksheets agree."""
    return PERSON_KG * (1 + (length_hull_m > 8) + (length_hull_m > 16))


def builders_plate_kg(maximum: Loading) -> float:
    """The load that the builder's plate may show: people, their effects, stores and cargo."""
    return sum(item.mass_kg for item in maximum.items if item.tag in _ON_PLATE)


class Conditions:
    """Builds every loading condition from the tables.

    `structure` gives the structure's mass as an item, `lightship` that of the inclining
    experiment, and `length_m` the hull's length.
    """

    def __init__(
        self,
        tables: LoadingTables,
        tanks: Mapping[str, Tank],
        locate: Callable[[str], Path],
        structure: Callable[[], Item | None],
        length_m: Callable[[], float],
        lightship: Callable[[], Item | None] = lambda: None,
    ) -> None:
        self._tables, self._tanks, self._locate = tables, tanks, locate
        self._structure, self._length_m, self._lightship = structure, length_m, lightship

    def build(self) -> dict[str, Loading]:
        """The conditions by name. A typed one replaces a derived one of the same name."""
        tables = self._tables
        usual = {tank.name: tank.fill for tank in tables.tanks}
        parts = self._derived(tables.masses, usual) if tables.masses else {}
        derived = dict(parts)
        for spec in tables.conditions:
            items, fills = derived[spec.base] if spec.base else ([], usual)
            parts[spec.name] = [*items, *self._items(spec)], fills | spec.tanks
        return {
            name: Loading.of(
                name,
                items,
                (self._tanks[tank].filled(fill) for tank, fill in fills.items() if fill > 1e-6),
                tables.free_surface,
            )
            for name, (items, fills) in parts.items()
        }

    def _items(self, spec: ItemList) -> list[Item]:
        items = [
            Item(i.name, i.mass_kg * i.count, i.at_m, i.tag, i.x_m, i.free_surface_kg_m)
            for i in spec.items
        ]
        if spec.file:
            items += weight_sheet.read_items(self._locate(spec.file))
        if spec.lightship and (lightship := self._lightship()):
            items.insert(0, lightship)
        return [structure, *items] if spec.structure and (structure := self._structure()) else items

    def _derived(
        self, spec: MassesSpec, usual: dict[str, float]
    ) -> dict[str, tuple[list[Item], dict[str, float]]]:
        items = self._with_crew(self._items(spec))
        left = dict.fromkeys(CONSUMED_LIQUIDS, spec.arrival_liquids)
        left["provisions"] = spec.arrival_provisions

        def carrying(tags: Iterable[str]) -> list[Item]:
            kept = set(tags)
            return [item for item in items if item.tag in kept]

        arrival = [item._replace(mass_kg=item.mass_kg * left.get(item.tag, 1)) for item in items]
        operating = carrying((*_LIGHT, "stores", "life raft")) + self._minimum_crew(items)
        on_arrival = {
            name: fill * left.get(self._tanks[name].tag, 1) for name, fill in usual.items()
        }
        dry: dict[str, float] = {}
        parts = (carrying(_LIGHT), dry), (operating, dry), (arrival, on_arrival), (items, usual)
        return dict(zip(ISO_CONDITIONS, parts, strict=True))

    def _with_crew(self, items: list[Item]) -> list[Item]:
        crew = self._tables.crew
        listed_kg = sum(item.mass_kg for item in items if item.tag == "crew")
        if crew and crew.at_m:
            if listed_kg:
                raise InputError("[crew] at_m and items tagged crew both add the crew. Keep one.")
            return [*items, Item("crew", PERSON_KG * crew.limit, crew.at_m, "crew")]
        if crew and listed_kg < PERSON_KG * crew.limit - 0.5:
            raise InputError(
                f"[masses]: items tagged crew weigh {listed_kg:g} kg, but a crew of {crew.limit} "
                f"weighs {PERSON_KG * crew.limit:g} kg. List them all, or give [crew] at_m."
            )
        return items

    def _minimum_crew(self, items: list[Item]) -> list[Item]:
        people, crew = (
            [item for item in items if item.tag == "crew" and item.mass_kg],
            self._tables.crew,
        )
        if not people:
            return []
        everyone = Loading.of("crew", people)
        typed = crew.minimum_kg if crew else None
        mass = min(minimum_crew_kg(self._length_m()), everyone.mass_kg) if typed is None else typed
        return [Item("minimum crew", mass, (crew and crew.helm_m) or everyone.cog_m, "crew")]
