"""A boat: its file, and the hull, loads and particulars that follow from it on demand."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from garboard.boat.boat_file import parse_boat_file
from garboard.boat.dotted_keys import copied, set_dotted, texts_in
from garboard.core.files import beside
from garboard.core.lazy import LazyModule
from garboard.core.spec import read_toml
from garboard.errors import (
    BoatFileError,
    InputError,
    MissingDataError,
    assume,
    collect_assumptions,
    collect_warnings,
    suggest,
    warn,
)
from garboard.geometry.compartments.compartment import Compartment, cut_compartment
from garboard.geometry.compartments.spec import with_names_resolved
from garboard.geometry.hull import Hull
from garboard.geometry.load import hull_from_spec
from garboard.hydro.conditions import Conditions
from garboard.hydro.criteria.inputs import is_sailing
from garboard.hydro.flotation import Equilibrium, Flotation, GzCurve
from garboard.hydro.loads import Item, Loading, Tank, heaviest_first
from garboard.hydro.spec import LIQUID_KG_M3, TankSpec
from garboard.hydro.upright import level_draft

if TYPE_CHECKING:
    from garboard.hydro import particulars as measuring
    from garboard.hydro.inclining import conduct, lightship
else:  # a short command needs none of these, and would spend much of its time loading them
    measuring = LazyModule("garboard.hydro.particulars")
    conduct = LazyModule("garboard.hydro.inclining.conduct")
    lightship = LazyModule("garboard.hydro.inclining.lightship")

T = TypeVar("T")
_FIGURE_AND_WORD = re.compile(r"\d \w")
LACKS_INCLINING = "there is no inclining experiment. Add an [inclining] table."


class Boat:
    """A boat file's tables, validated as `spec`, and all that follows from them.

    A study is given one. The hull, compartments, loads and particulars are each worked out on first
    use, and then kept.
    """

    def __init__(
        self,
        data: Mapping[str, Any],
        source: Path = Path("boat.toml"),
        hull: Hull | None = None,
    ) -> None:
        """Validate the tables.

        Parameters
        ----------
        data
            The boat file's tables, as TOML gives them.
        source
            The boat file's path. Files that it names are found beside it.
        hull
            A hull that is already open, in place of [hull].
        """
        self.data, self.source = data, source
        self.spec = parse_boat_file(data, str(source))
        self.inputs: list[Path] = []
        self.warnings: list[str] = []
        self._given_hull = hull
        self._found: dict[str, tuple[Any, list[str], list[str]]] = {}

    @property
    def name(self) -> str:
        """The file's `name`, or else the stem of its path."""
        return self.spec.name or self.source.stem

    @property
    def own_names(self) -> list[str]:
        """The names in the boat file that hold a figure and a word, such as "10 m launch"."""
        return [
            text for text in dict.fromkeys(texts_in(self.data)) if _FIGURE_AND_WORD.search(text)
        ]

    @property
    def has_hull(self) -> bool:
        """Whether there is a hull, and not only particulars or tables."""
        return self._given_hull is not None or self.spec.hull is not None

    def path(self, name: str) -> Path:
        """A file that the boat file names. It is recorded as an input."""
        path = beside(self.source, name)
        if path not in self.inputs:
            self.inputs.append(path)
        return path

    def once(self, key: str, find: Callable[[], T]) -> T:
        """`find()`, run once. Every study that uses it gets its warnings and assumptions."""
        if key not in self._found:
            with collect_warnings() as warnings, collect_assumptions() as assumed:
                self._found[key] = find(), warnings, assumed
        value, warnings, assumed = self._found[key]
        for message in warnings:
            warn(message)
        for text in assumed:
            assume(text)
        return value

    @property
    def hull(self) -> Hull:
        """The closed hull. It is read, or taken from the cache, on first use."""
        return self.once("hull", self._open_hull)

    def _open_hull(self) -> Hull:
        if self._given_hull is not None:
            hull = self._given_hull
        elif self.spec.hull is None:
            raise MissingDataError(f'{self.source}: there is no hull. Add [hull] file = "...".')
        else:
            hull = hull_from_spec(self.spec.hull, self.path)
        for message in hull.record.warnings:
            warn(message)
        return hull

    @property
    def compartments(self) -> Mapping[str, Compartment]:
        """The compartments, cut from the hull, by name."""
        return self.once(
            "compartments",
            lambda: {
                s.name: cut_compartment(self.hull, s, self.path) for s in self.spec.compartments
            },
        )

    @property
    def rooms(self) -> Mapping[str, Compartment]:
        """The same as `compartments`, for programs written with this name."""
        return self.compartments

    @property
    def tanks(self) -> Mapping[str, Tank]:
        """The tanks, cut from the hull, by name."""
        return self.once("tanks", lambda: {s.name: self._tank(s) for s in self.spec.tanks})

    def _tank(self, spec: TankSpec) -> Tank:
        compartments = {
            compartment.name: compartment
            for compartment in (*self.spec.compartments, *self.spec.tanks)
        }
        try:
            bounds = with_names_resolved(spec, compartments, f'"{spec.name}"')
        except ValueError as error:
            raise BoatFileError(f"{self.source}: tanks: {error}") from None
        density = spec.density_kg_m3 or LIQUID_KG_M3[spec.liquid]
        return Tank(cut_compartment(self.hull, bounds, self.path), density, spec.liquid)

    @property
    def conditions(self) -> Mapping[str, Loading]:
        """Every loading condition, typed or derived, by name."""
        return self.once("conditions", self._weigh)

    def _weigh(self) -> dict[str, Loading]:
        def length_m() -> float:
            typed = self.spec.particulars and self.spec.particulars.length_hull_m
            return typed or self.hull.length_hull_m

        def build(structure: Item | None) -> dict[str, Loading]:
            return Conditions(
                self.spec, self.tanks, self.path, lambda: structure, length_m, self._lightship
            ).build()

        if not any(each.structure for each in [*self.spec.conditions, self.spec.masses] if each):
            return build(None)
        return build(self._structure_item(build))

    @property
    def inclining(self) -> lightship.Experiment:
        """What the inclining experiment shows: the boat as inclined, and its lightship."""
        if (spec := self.spec.inclining) is None:
            raise MissingDataError(f"{self.source}: {LACKS_INCLINING}")
        density = self.spec.water_density_kg_m3
        return self.once(
            "inclining", lambda: lightship.analyse(self.hull, spec, self.tanks, density)
        )

    def _lightship(self) -> Item:
        found, spec = self.inclining, self.spec.inclining
        sailing = is_sailing(self.spec.craft, self.spec.rig)
        checks = conduct.conduct_checks(spec, found, self.hull, sailing) if spec else []
        if any(check.status == "fail" for check in checks):
            warn(
                "The lightship is from an inclining experiment that fails some of its checks. Run "
                "`garboard inclining`, and put them right."
            )
        return found.lightship

    def _structure_item(self, build: Callable[[Item], Mapping[str, Loading]]) -> Item:
        """The structure's mass as an item of the load.

        A round bilge's bottom plating ends at the waterline, which depends on this mass. So the
        structure is weighed at half depth first, and again at the waterline that this gives.
        """
        # Only a boat that weighs its own structure pays for loading the layout.
        from garboard.fem.mass import structure_mass  # noqa: PLC0415

        (aft, _, bottom), (fwd, _, top) = self.hull.parts.box_m.tolist()

        def weighed(normal: Any, offset_m: float) -> Item:
            found = structure_mass(self.hull, self.spec, normal, offset_m, self.path)
            return Item("structure", found.mass_kg, found.centre_m, x_m=(aft, fwd))

        with collect_warnings():
            first = weighed((0, 0, 1), (bottom + top) / 2)
        afloat = self.flotation(heaviest_first(build(first).values())[0])
        state = afloat.upright or afloat.settled()
        return weighed(state.normal, state.offset_m)

    def condition(self, name: str | None = None) -> Loading:
        """The loading condition of this `name`, or else the heaviest."""
        conditions = self.conditions
        if name is not None and name not in conditions:
            raise InputError(
                f'{self.source}: there is no condition "{name}". {suggest(name, conditions)}'
            )
        if not conditions:
            raise MissingDataError(f"{self.source}: there is no load. Add a [[conditions]] table.")
        return conditions[name] if name else heaviest_first(conditions.values())[0]

    def flotation(self, load: Loading | str | None = None) -> Flotation:
        """The hull afloat under a `load`: a loading, a condition's name, or else the heaviest."""
        density = self.spec.water_density_kg_m3
        if not (load is None or isinstance(load, str)):
            return Flotation(self.hull, load, density)
        named = self.condition(load)
        return self.once(f"flotation {named.name}", lambda: Flotation(self.hull, named, density))

    def floating(self, name: str | None = None) -> Equilibrium:
        """Free equilibrium in the condition of this `name`, or else the heaviest."""
        return self.flotation(name).settled()

    def gz(self, name: str | None, heels_deg: Iterable[float]) -> GzCurve:
        """The GZ curve at `heels_deg`, with free trim and free surface.

        `name` is a condition's; None is the heaviest.
        """
        return self.flotation(name).curve(heels_deg)

    @property
    def particulars(self) -> measuring.Particulars:
        """The main dimensions: from [particulars], or else measured in the heaviest condition."""
        return self.once(
            "particulars",
            lambda: measuring.find_particulars(
                self.spec.particulars,
                self.hull if self.has_hull else None,
                self.condition() if self.conditions else None,
                self.spec.water_density_kg_m3,
            ),
        )

    @property
    def design_draft_m(self) -> float | None:
        """The level draught in the heaviest condition, or else that in [particulars]."""
        typed, hull = self.spec.particulars, self.hull
        mass_kg = typed and typed.mass_kg
        if mass_kg := mass_kg or (self.condition().mass_kg if self.conditions else None):
            return level_draft(hull, mass_kg, density_kg_m3=self.spec.water_density_kg_m3)
        if typed and typed.draft_m:
            rise = hull.canoe_body.mesh.bounds[0, 2] - hull.mesh.bounds[0, 2]
            return typed.draft_m + float(rise)
        return None

    def changed(self, changes: Mapping[str, Any]) -> Boat:
        """A copy with dotted keys set, as in `{"conditions.loaded.items.0.mass_kg": 900}`."""
        data = copied(dict(self.data))
        for key, value in changes.items():
            set_dotted(data, key, value)
        boat = type(self)(data, self.source, self._given_hull)
        boat.inputs, boat.warnings = self.inputs, self.warnings
        if "hull" in self._found and boat.spec.hull == self.spec.hull:
            boat._found["hull"] = self._found["hull"]
            if boat.spec.compartments == self.spec.compartments:
                kept = (
                    ["compartments", "tanks"]
                    if _tank_shapes(boat) == _tank_shapes(self)
                    else ["compartments"]
                )
                boat._found |= {key: self._found[key] for key in kept if key in self._found}
        return boat


def _tank_shapes(boat: Boat) -> list[dict[str, Any]]:
    return [vars(tank) | {"fill": None} for tank in boat.spec.tanks]


def load_boat(source: str | Path, **hull_options: Any) -> Boat:
    """Open a boat file, or a hull file as a boat.

    Parameters
    ----------
    source
        A .toml boat file, or a hull file in any format that Garboard reads.
    hull_options
        Keys of [hull], such as `units="mm"`, which override the file's.
    """
    path = Path(source)
    options = {key: value for key, value in hull_options.items() if value is not None}
    is_boat_file = path.suffix.lower() == ".toml"
    with collect_warnings() as warnings:
        data = read_toml(path) if is_boat_file else {"hull": {"file": path.name}}
    if options and isinstance(hull := data.get("hull", {}), dict):
        data["hull"] = hull
        for key, value in options.items():
            set_dotted(hull, key, value)
    boat = Boat(data, path)
    boat.warnings += warnings
    if is_boat_file:
        boat.inputs.append(path)
    return boat
