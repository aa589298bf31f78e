"""The conditions of ISO 12217, computed by floating and heeling the hull."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from garboard.errors import BoatFileError, assume, warn
from garboard.geometry.hull import Hull
from garboard.hydro.criteria import loadings, shape
from garboard.hydro.criteria.condition import Condition, Sides
from garboard.hydro.criteria.design import Opening, Recess
from garboard.hydro.criteria.formulas import common
from garboard.hydro.criteria.heeling import CLOSE_HEELS_DEG, Heeling, heel_both_ways
from garboard.hydro.criteria.immersion import FloodingAngles, flooding_angles, immersion_deg
from garboard.hydro.criteria.inputs import CategoryInputs
from garboard.hydro.criteria.openings import Openings
from garboard.hydro.criteria.shape import Plane
from garboard.hydro.criteria.spec import RecessSpec
from garboard.hydro.criteria.vessel import Vessel
from garboard.hydro.edges import deck_edge
from garboard.hydro.flotation import Flotation
from garboard.hydro.loads import Loading, Tank
from garboard.hydro.spec import CONSUMED_LIQUIDS

HALF_FULL = "maximum with half-full tanks"
# Below this filling at the maximum load, a tank was not just typed with a little more ullage.
_PART_FULL = 0.9
_FREEBOARD_TOLERANCE = 1.1  # a typed freeboard may count a toe rail that is not drawn


class HullConditions:
    """What the hull, its loads and its openings tell of a boat."""

    def __init__(
        self,
        inputs: CategoryInputs,
        hull: Hull,
        conditions: Mapping[str, Loading],
        flotation: Callable[[Loading | str], Flotation],
        tanks: Mapping[str, Tank],
        openings: Openings,
    ) -> None:
        """`flotation` floats the hull under a load, or in the condition of that name."""
        self._inputs, self.hull, self.watertight, self.tanks = inputs, hull, openings, tanks
        self._conditions, self.loads, self._flotation = conditions, dict(conditions), flotation
        self.masses_kg = {name: load.mass_kg for name, load in conditions.items()}
        self._found: dict[tuple[str, float], tuple[float, Sides]] = {}

    def _derived(self, name: str, load: Loading) -> str:
        self.loads[name] = replace(load, name=name)
        return name

    def _afloat(self, name: str) -> Flotation:
        return self._flotation(name if name in self.masses_kg else self.loads[name])

    def with_tanks_full(self, maximum: str) -> str:
        """The name of the maximum load as the standard has it: with its tanks full."""
        load = self.loads[maximum]
        if (full := loadings.with_tanks_full(load, self.tanks)) is load:
            return maximum
        fills = {liquid.name: liquid.fill for liquid in load.liquids}
        for name, tank in self.tanks.items():
            if tank.tag in CONSUMED_LIQUIDS and fills.get(name, 0) < _PART_FULL:
                warn(
                    f'The tank "{name}" is {fills.get(name, 0):.0%} full in "{maximum}", but the '
                    f"maximum load has full tanks, so it is tested {loadings.FULL:.0%} full. Take "
                    "out its fill, and give a part-full tank a condition of its own."
                )
        assume(f"The maximum load has every tank but ballast at least {loadings.FULL:.0%} full.")
        return self._derived(f"{maximum} with full tanks", full)

    def with_wide_tanks(self, maximum: str, widest_m: float) -> list[str]:
        """The name of the maximum load with all tanks half full, if one is wider than this."""
        links = self._inputs.stability.linked_tanks
        tanks = loadings.linked(self.tanks, links or (), self._inputs.source)
        if links is None and len({tank.tag for tank in tanks}) < len(tanks):
            assume("No tanks are cross-connected (stability.linked_tanks).")
        if not any(np.ptp(tank.compartment.mesh.bounds[:, 1]) > widest_m for tank in tanks):
            return []
        load = loadings.with_tanks_at(self.loads[maximum], tanks, 0.5)
        return [self._derived(HALF_FULL, load)]

    def upright_gm_m(self, name: str) -> float:
        """A condition's GM when it is held upright; NaN if it would stand on end."""
        state = self._afloat(name).upright
        return state.gmt_m if state else math.nan

    def sides(self, name: str, reach_deg: float, extra_crew_kg: float = 0.0) -> Sides:
        """A condition heeled to `reach_deg`: one side if both are alike, or else the two."""
        reached, sides = self._found.get((name, extra_crew_kg), (-1, ()))
        if reached < reach_deg:
            load = loadings.with_crew(self.hull, self._inputs.crew, self.loads[name], extra_crew_kg)
            sides = self._sides(load, reach_deg)
            self._found[name, extra_crew_kg] = reach_deg, sides
        return sides

    def offset_load(self, name: str, reach_deg: float, extra_crew_kg: float) -> Sides:
        """As `sides`, less the waterline and profiles: they are slow, and that test reads none."""
        load = loadings.with_crew(self.hull, self._inputs.crew, self.loads[name], extra_crew_kg)
        return self._sides(load, reach_deg, profiles=False)

    def in_full(self, load: Loading, vessel: Vessel, fully_loaded: bool) -> Sides:
        """A loading heeled to 180°, with all that criteria other than ISO 12217's may ask."""
        known: dict[str, Any] = {
            "described": vessel,
            "fully_loaded": fully_loaded,
            "free_surface_m": load.free_surface_kg_m / load.mass_kg,
            "opening_areas_m2": self.watertight.areas_cm2 / 1e4,
        }
        return [replace(side, **known) for side in self._sides(load, 180, in_full=True)]

    def _sides(
        self, load: Loading, reach_deg: float, profiles: bool = True, in_full: bool = False
    ) -> Sides:
        # Under its name, a condition is floated once for all who ask.
        flotation = self._flotation(load.name if load is self._conditions.get(load.name) else load)
        solve = partial(loadings.heeling, flotation)
        near, centreline = flotation.levers_near, self.hull.centreline_y_m
        heeling, alike = heel_both_ways(
            solve, near, reach_deg, centreline, reach_deg > 90, CLOSE_HEELS_DEG if in_full else None
        )
        row = int(heeling.heel_deg.searchsorted(0))
        upright: dict[str, Any] = {
            "name": load.name,
            "mass_kg": load.mass_kg,
            "vcg_m": load.cog_m[2] - self.hull.baseline_z_m,
            "unknown_openings": self.watertight.unknown,
        }
        if profiles and math.isfinite(offset := float(heeling.offset_m[row])):
            upright |= self._profiles((heeling.normal[row], offset))
            upright |= self._form((heeling.normal[row], offset), load) if in_full else {}
        starboard = self._towards(heeling, 1, in_full)
        if alike and self.watertight.is_symmetric and not in_full:
            return [Condition(gm_m=starboard["curve"].gm_m, **starboard, **upright)]
        port = self._towards(heeling, -1, in_full)
        if not alike:
            return [
                Condition(side=side, gm_m=found["curve"].gm_m, **found, **upright)
                for side, found in (("starboard", starboard), ("port", port))
            ]
        # The curves are alike, but the openings need not be.
        worse = {key: min(starboard[key], port[key]) for key in FloodingAngles._fields}
        worse["clearance_m"] = np.minimum(starboard["clearance_m"], port["clearance_m"])
        if in_full:
            key = "deck_clearance_m"
            worse[key] = np.minimum(starboard[key], port[key])
            worse["opening_deg"] = np.vstack([starboard["opening_deg"], port["opening_deg"]])
        return [Condition(gm_m=starboard["curve"].gm_m, **starboard | worse, **upright)]

    def _form(self, plane: Plane, load: Loading) -> dict[str, Any]:
        hull, spec, ((nx, ny, nz), offset) = self.hull, self._inputs.stability, plane
        x = np.linspace(hull.parts.box_m[0, 0], hull.parts.box_m[1, 0], 21).tolist()
        freeboards = [hull.parts.sheer_z_m(at) - shape.water_z_m(hull, plane, at) for at in x]
        return {
            "form": shape.rolling_form(hull, plane, load.cog_m[2], spec),
            "waterplane": (float(nx), float(nz), float(offset - ny * hull.centreline_y_m)),
            "mean_freeboard_m": float(np.mean(freeboards)),
        }

    def _towards(self, heeling: Heeling, sign: int, in_full: bool) -> dict[str, Any]:
        openings, rig = self.watertight, self._inputs.rig
        curve, heights = heeling.towards(sign, openings.points_m)
        immersed = immersion_deg(curve.heel_deg, heights)
        angles = flooding_angles(immersed, openings.areas_cm2, openings.is_hatch, self._area_cm2())
        if len(openings.coamings.at_m):  # φDC: the rim of a recess that does not drain
            rims = immersion_deg(curve.heel_deg, heeling.towards(sign, openings.coamings.at_m)[1])
            angles = angles._replace(hatch_deg=min(angles.hatch_deg, float(rims.min())))
        masthead = None
        if rig and rig.masthead_z_m is not None:
            top = [shape.amidships_m(self.hull), self.hull.centreline_y_m, rig.masthead_z_m]
            masthead = immersion_deg(curve.heel_deg, heeling.towards(sign, np.array([top]))[1])[0]
        more = {}
        if in_full:
            edge = heeling.towards(sign, deck_edge(self.hull))[1].min(axis=1)
            more = {"deck_clearance_m": edge, "opening_deg": immersed[None]}
        return {
            **more,
            "curve": curve,
            "clearance_m": heights.min(axis=1, initial=np.inf),
            "masthead_deg": masthead,
            **angles._asdict(),
        }

    def _area_cm2(self) -> float:
        """The total area of openings that sets φDA. It matters only if some have a typed size."""
        if not np.isfinite(self.watertight.areas_cm2).any():
            return 0.0
        freeboard = self.freeboard_m(max(self.masses_kg, key=self.masses_kg.__getitem__))
        return common.flooding_area_cm2(*self.size_m(), freeboard)

    def size_m(self) -> tuple[float, float]:
        """The hull's length and beam, as in `boat.particulars` but with no need to float it."""
        typed = self._inputs.particulars
        length, beam = (typed.length_hull_m, typed.beam_hull_m) if typed else (None, None)
        return length or self.hull.length_hull_m, beam or self.hull.beam_hull_m

    def _profiles(self, plane: Plane) -> dict[str, Any]:
        hull, windage, rig = self.hull, self._inputs.windage, self._inputs.rig
        cut = hull.canoe_body.tree.cut(*plane)
        area, height, depth = shape.windage(hull, plane, windage)
        (aft, fwd), (starboard, port) = cut.u_range, cut.v_range
        middle = shape.mid_waterline_x_m(plane, aft, fwd)
        level = shape.water_z_m(self.hull, plane, middle)
        beam = port - starboard
        if shape.hull_spacing_m(hull, level):
            beam = shape.added_waterline_beams_m(hull.canoe_body.mesh, *plane)
        return {
            "waterline_z_m": level,
            "length_waterline_m": fwd - aft,
            "beam_waterline_m": beam,
            "mid_draft_m": level - shape.extent_at(hull.mesh, 1, middle)[0],
            "waterplane_area_m2": cut.area,
            "waterplane_inertia_m4": cut.inertia_t,
            "windage_m2": area,
            "windage_height_m": height,
            "sail_height_m": self._sail_height_m(level),
            "lateral_depth_m": (rig and rig.lateral_depth_m) or depth,
        }

    def _sail_height_m(self, level_m: float) -> float | None:
        rig = self._inputs.rig
        for plan in filter(None, (rig, rig and rig.reefed)):
            if plan.centre_z_m is not None and plan.centre_z_m <= level_m:
                raise BoatFileError(
                    f"{self._inputs.source}: rig: centre_z_m = {plan.centre_z_m:g} is under the "
                    f"water, at z = {level_m:.2f} m. Give it in the hull's own axes."
                )
        if rig is None:
            return None
        return rig.centre_height_m if rig.centre_z_m is None else rig.centre_z_m - level_m

    def _at_rest(self, name: str) -> Plane:
        return loadings.at_rest(self._afloat(name), self._inputs.source)

    def openings(self, maximum: str) -> tuple[Sequence[Opening], tuple[str, ...]]:
        """The openings in the condition `maximum`, and the inputs that they lack."""
        return self.watertight.afloat(*self._at_rest(maximum)), self.watertight.unknown

    def closed_openings(self, maximum: str) -> Sequence[Opening]:
        """The openings that are shut at sea, in the condition `maximum`."""
        return self.watertight.closed(*self._at_rest(maximum))

    def recess(self, spec: RecessSpec, arrival: str) -> Recess:
        """A recess with its freeboards in the condition `arrival`."""
        plane = self._at_rest(arrival)
        aft, forward = (spec.z_m[1] - shape.water_z_m(self.hull, plane, x) for x in spec.x_m)

        def swamped(filling: float) -> Sides:
            density = self._inputs.water_density_kg_m3
            load = loadings.with_water(self.hull, self.loads[arrival], spec, filling, density)
            return self._sides(load, 90)

        freeboards = spec.freeboards_m or (aft, (aft + forward) / 2, forward)
        return Recess(spec, freeboards, spec.x_m[0] >= shape.amidships_m(self.hull), swamped)

    def freeboard_m(self, maximum: str) -> float:
        """The freeboard amidships in the condition `maximum`: as typed, unless that is too much."""
        typed = self._inputs.stability.freeboard_m
        measured = shape.freeboard_m(self.hull, self._at_rest(maximum))
        if typed and typed > _FREEBOARD_TOLERANCE * measured:
            warn(
                f"stability.freeboard_m is {typed:g}, but the hull has {measured:.2f} m at the "
                "maximum load, which is taken. Correct it, or take it out."
            )
            return measured
        return typed or measured

    def hull_spacing_m(self, maximum: str) -> float:
        """The distance between the outer hulls' centres of buoyancy; zero for a monohull."""
        level = shape.water_z_m(self.hull, self._at_rest(maximum), shape.amidships_m(self.hull))
        return shape.hull_spacing_m(self.hull, level) if math.isfinite(level) else 0.0

    def beam_waterline_m(self, maximum: str) -> float | None:
        """The waterline beams of a multihull's hulls, added; None for a monohull."""
        if not self.hull_spacing_m(maximum):
            return None
        return shape.added_waterline_beams_m(self.hull.canoe_body.mesh, *self._at_rest(maximum))
