"""The defaults that hydrostatics and stability rest on, each with the key that replaces it."""

from collections.abc import Mapping

from garboard.boat.boat import Boat
from garboard.core.checks import UnconfirmedValue
from garboard.core.phrases import listed, place
from garboard.errors import assume, warn
from garboard.hydro.criteria.openings import deckhouse_floats
from garboard.hydro.spec import LIQUID_KG_M3

_OFF_CENTRE_M = 0.01
_LEAST_USUAL_PERMEABILITY = 0.6  # that of a space full of stores
_NARROW_CREW_AREA = 0.5  # of the beam
_FAR_OVERRIDE = 3.0  # a recalled value may be wrong, but hardly by this factor


def assume_water(boat: Boat) -> None:
    """The water's density, unless the boat file sets it."""
    density = boat.spec.water_density_kg_m3
    keys = {"water_density_kg_m3", "water_temperature_degc", "water_salinity_pct"}
    if not keys & boat.spec.model_fields_set:
        assume(f"Sea water of {density:g} kg/m³. Set water_density_kg_m3 for any other.")


def assume_hull(boat: Boat) -> None:
    """How the hull was read, and what of it counts as buoyancy."""
    hull, spec = boat.hull, boat.spec.hull
    typed = spec.model_fields_set if spec else set()
    if spec and spec.file and (open_keys := [k for k in ("units", "up", "bow") if k not in typed]):
        read = ", ".join(f'hull.{key} = "{getattr(hull.record, key)}"' for key in open_keys)
        assume(f"From the hull's file or shape, {read}.")
    if deckhouse_floats(hull) and "superstructure_floods" not in typed:
        assume("The deckhouse is weathertight, and floats the boat (hull.superstructure_floods).")
    covered = any(part.role == "recess" and part.floats for part in hull.parts.listed)
    if covered and "cockpit_floods" not in typed:
        assume("The cockpit stays dry until water reaches its rim (hull.cockpit_floods).")


def assume_afloat(boat: Boat) -> None:
    """The hull and the water."""
    assume_hull(boat)
    assume_water(boat)


def assume_loads(boat: Boat) -> None:
    """What the conditions take for granted about liquids and items."""
    spec = boat.spec
    if "tanks" not in spec.model_fields_set:
        assume("No tanks: only an item's free_surface_kg_m gives a free surface ([[tanks]]).")
    items = [item for load in boat.conditions.values() for item in load.items]
    if spec.masses and not any(item.tag == "crew" for item in items):
        assume("No one is aboard (crew.limit, with crew.at_m).")
    if still := [i.name for i in items if i.tag in LIQUID_KG_M3 and not i.free_surface_kg_m]:
        assume(f"No free surface in {listed(list(dict.fromkeys(still)))} (free_surface_kg_m).")
    if spec.tanks and "free_surface" not in spec.model_fields_set:
        assume('Liquids run as the boat heels (free_surface = "shift").')
    for tank in spec.tanks:
        unset = {
            "fill": f"{tank.fill:.0%} full unless a condition says otherwise",
            "liquid": "for fuel",
            "density_kg_m3": f"at {boat.tanks[tank.name].density_kg_m3:g} kg/m³",
            "permeability": "with no structure inside",
        }
        if keys := [key for key in unset if key not in tank.model_fields_set]:
            words = ", ".join(unset[key] for key in keys)
            assume(f'The tank "{tank.name}" is taken {words}. See tanks: {", ".join(keys)}.')
    untagged = [
        i.name
        for i in (spec.masses.items if spec.masses else ())
        if "tag" not in i.model_fields_set
    ]
    if untagged:
        assume(f"Aboard in every condition, as they have no tag: {listed(untagged)}.")


def assume_openings(boat: Boat) -> None:
    """What is taken as watertight. An enclosed boat with no opening at all is a warning."""
    spec, hull = boat.spec, boat.hull
    deck = spec.stability.deck
    if deck is None:
        assume("The deck is watertight where it is drawn, and open where not (stability.deck).")
    elif deck == "enclosed":
        for sill in hull.parts.sills:
            assume(
                f"What is drawn open ({sill.name}, lowest at {place(sill.at_m)}) is watertight, "
                'as stability.deck = "enclosed".'
            )
    if "openings" not in spec.model_fields_set:
        assume("No opening lets water in ([[openings]]).")
    one_sided = [
        each.name
        for each in spec.openings
        if "mirrored" not in each.model_fields_set
        and abs(each.at_m[1] - hull.centreline_y_m) > _OFF_CENTRE_M
    ]
    if one_sided:
        assume(f"On one side only: {listed(one_sided)} (openings: mirrored).")
    if spec.stability.recesses is None and deck not in ("open", "partial"):
        assume("No cockpit or well fills over its rim (stability.recesses).")
    for recess in spec.stability.recesses or ():
        if "quick_draining" not in recess.model_fields_set:
            assume(f'The recess "{recess.name}" is not quick-draining (quick_draining).')


def assume_verdict(boat: Boat) -> None:
    """All that a verdict on a loaded hull rests on."""
    assume_afloat(boat)
    assume_loads(boat)
    assume_openings(boat)
    if boat.spec.stability.deck == "enclosed" and not boat.spec.openings:
        warn(
            "The boat is enclosed and lists no opening, though nearly every boat has a hatch or an "
            'air inlet. Add each as [[openings]] name = "...", at_m = [x, y, z].'
        )


def assume_windage(boat: Boat) -> None:
    """That a [windage] table with no outlines leaves the wind only what is drawn."""
    windage = boat.spec.windage
    if windage is None:
        return
    if not (windage.profiles_m or windage.area_m2):
        assume(
            "The wind sees only what is drawn: no other deckhouse, canopy, spar or outboard motor "
            "(windage.profiles_m, windage.area_m2)."
        )
    elif windage.area_m2 and not windage.height_m:
        assume("The windage's centre is that of the measured profile (windage.height_m).")


def assume_permeabilities(boat: Boat) -> None:
    """The compartments whose permeability is the default, or less than an empty space has."""
    unset = [c for c in boat.spec.compartments if "permeability" not in c.model_fields_set]
    if unset:
        names = listed([each.name for each in unset])
        assume(f"A permeability of {unset[0].permeability:g} for {names} (permeability).")
    for each in boat.spec.compartments:
        if each.permeability < _LEAST_USUAL_PERMEABILITY:
            assume(
                f'"{each.name}" is {1 - each.permeability:.0%} full of foam or solids that keep '
                f"water out (permeability = {each.permeability:g})."
            )


def assume_crew_areas(boat: Boat, beam_m: float) -> None:
    """That people keep to crew areas which are much narrower than the boat."""
    widest = max((area.breadth_m for area in boat.spec.stability.crew_areas), default=beam_m)
    if widest < _NARROW_CREW_AREA * beam_m:
        assume(
            f"Under way, people keep to a breadth of {widest:g} m, in a beam of {beam_m:.2f} m "
            "(stability.crew_areas)."
        )


def assume_overrides(
    typed: Mapping[str, float], built_in: Mapping[str, UnconfirmedValue], table: str
) -> None:
    """Each value of a rule that the file replaces. One far from Garboard's is a warning too."""
    for key, value in typed.items():
        own = built_in[key].value if key in built_in else value
        if abs(value - own) > 1e-3 * value:
            words = f"{table}.{key} = {value:g}, in place of {own:.4g}"
            assume(f"The rule has {words}.")
            if value < own / _FAR_OVERRIDE or value > own * _FAR_OVERRIDE:
                warn(f"The verdict rests on {words}. Check its unit against your copy of the rule.")
