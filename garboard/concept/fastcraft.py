"""The loop of weight, power, engines and fuel for a planing waterjet craft (Chrysaidos 2011)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from garboard.concept import grubisic
from garboard.concept.spec import FastCraftSize, FastCraftSpec, ParentSpec
from garboard.errors import ConvergenceError
from garboard.hydro.conditions import PERSON_KG
from garboard.hydro.resistance.curve import ResistanceCurve
from garboard.hydro.resistance.planing import PlaningHull
from garboard.hydro.resistance.propulsion import Drive, fuel_for_range_kg, smallest_rated
from garboard.hydro.resistance.savitsky import savitsky
from garboard.hydro.resistance.spec import MachineSpec
from garboard.hydro.resistance.water import Water

GEAR_KG = 60.0  # for each passenger
OIL_SHARE = 0.04  # of the fuel
USUAL_SFC_G_KWH = 210.0
_AGREEMENT = 1e-4
_MOST_PASSES = 100
# Draughts, as shares of the depth: the first pass's, and the most that leaves enough freeboard.
_FIRST_DRAFT, _GREATEST_DRAFT = 0.1, 0.7


@dataclass(frozen=True)
class Iteration:
    """One turn of the loop: what a boat of `displacement_kg` would weigh."""

    displacement_kg: float
    draft_m: float
    curve: ResistanceCurve
    brake_power_kw: float
    engine: MachineSpec | None
    jet: MachineSpec | None
    lightship_kg: dict[str, float]
    deadweight_kg: dict[str, float]

    @property
    def weight_kg(self) -> float:
        """Lightship and deadweight together."""
        return sum(self.lightship_kg.values()) + sum(self.deadweight_kg.values())


@dataclass(frozen=True)
class WeightLoop:
    """A loop: displacement sets the power, and power the weight of engines and fuel."""

    brief: FastCraftSpec
    speed_kn: float
    drive: Drive
    water: Water
    engines: Sequence[MachineSpec]
    jets: Sequence[MachineSpec]
    sfc_g_kwh: float | None
    reserve: float

    @property
    def calibration(self) -> float:
        """The factor on the regressed weights: from the parent boat, or as typed, or else 1."""
        parent = self.brief.parent
        return self._calibrated(parent) if parent else self.brief.calibration or 1.0

    def _calibrated(self, parent: ParentSpec) -> float:
        jets_t = parent.engines * grubisic.waterjet_t(parent.power_kw / parent.engines)
        propulsion_t = grubisic.propulsion_t(parent.engines_dry_kg / 1000, jets_t)
        craft = self._craft(parent, parent.displacement_kg, parent.draft_m)
        return grubisic.calibration(craft, propulsion_t, parent.lightship_kg / 1000)

    def _craft(self, size: FastCraftSize, mass_kg: float, draft_m: float) -> grubisic.Craft:
        return grubisic.Craft(
            length_overall_m=size.length_overall_m,
            length_waterline_m=size.length_waterline_m,
            beam_m=size.beam_m,
            depth_m=size.depth_m,
            draft_m=draft_m,
            displacement_t=mass_kg / 1000,
            volume_m3=mass_kg / self.water.density_kg_m3,
            bulkheads=size.bulkheads,
        )

    @property
    def _kg_per_m(self) -> float:
        """The displacement for each metre of draught."""
        brief = self.brief
        plan_m2 = brief.block_coefficient * brief.length_waterline_m * brief.chine_beam_m
        return self.water.density_kg_m3 * plan_m2

    def settle(self) -> list[Iteration]:
        """Iterate until weight and displacement agree.

        It starts light and works upwards, so that it ends on the lightest boat that closes.
        """
        passes = [self._weigh(_FIRST_DRAFT * self.brief.depth_m * self._kg_per_m, None)]
        while abs(passes[-1].weight_kg / passes[-1].displacement_kg - 1) > _AGREEMENT:
            last = passes[-1]
            if last.weight_kg > _GREATEST_DRAFT * self.brief.depth_m * self._kg_per_m:
                raise _no_agreement("the hull would have too little freeboard", last)
            if len(passes) == _MOST_PASSES:
                raise _no_agreement(f"they still move after {_MOST_PASSES} passes", last)
            passes.append(self._weigh(last.weight_kg, last))
        return passes

    def _weigh(self, mass_kg: float, last: Iteration | None) -> Iteration:
        brief, draft = self.brief, mass_kg / self._kg_per_m
        hull = PlaningHull(
            mass_kg=mass_kg,
            chine_beam_m=brief.chine_beam_m,
            deadrise_deg=brief.deadrise_deg,
            lcg_m=brief.lcg_share * brief.length_waterline_m,
            length_m=brief.length_waterline_m,
        )
        speeds = [self.speed_kn, brief.cruise_speed_kn or self.speed_kn]
        curve = savitsky(hull, speeds, short=True, water=self.water)
        top_kw, cruise_kw = self.drive.brake_power_kw(curve.effective_power_kw, speeds).tolist()
        if not top_kw + cruise_kw > 0:
            raise _no_agreement("Savitsky's method has no solution", last)
        each = max(top_kw, cruise_kw) / brief.engines
        engine, jet = smallest_rated(self.engines, each), smallest_rated(self.jets, each)
        if (self.engines and not engine) or (self.jets and not jet):
            raise _no_agreement(f"no engine or jet in the catalogue takes {each:,.0f} kW", last)
        craft = self._craft(brief, mass_kg, draft)
        factor = self.calibration
        light = {name: 1000 * factor * t for name, t in grubisic.regressed_groups_t(craft).items()}
        if brief.special_systems_kg is not None:
            light["special systems"] = brief.special_systems_kg
        light["deckhouse"] = 1000 * grubisic.deckhouse_t(
            brief.deckhouse_area_m2, brief.deckhouse_plate_mm
        )
        propulsion_t = grubisic.unknown_propulsion_t(craft, top_kw)
        if engine and engine.mass_kg:
            jet_t = (
                jet.mass_kg / 1000 if jet and jet.mass_kg else grubisic.waterjet_t(engine.power_kw)
            )
            propulsion_t = brief.engines * grubisic.propulsion_t(engine.mass_kg / 1000, jet_t)
        light["propulsion"] = 1000 * propulsion_t
        sfc = self.sfc_g_kwh or (engine and engine.sfc_g_kwh) or USUAL_SFC_G_KWH
        fuel = fuel_for_range_kg(cruise_kw, speeds[1], brief.range_nmi, sfc, self.reserve)
        dead = {
            "fuel": fuel,
            "oil": OIL_SHARE * fuel,
            "people": PERSON_KG * (brief.crew + brief.passengers),
            "gear": GEAR_KG * brief.passengers,
            "payload": brief.payload_kg,
        }
        return Iteration(mass_kg, draft, curve, top_kw, engine, jet, light, dead)


def _no_agreement(cause: str, last: Iteration | None) -> ConvergenceError:
    figures = ""
    if last:
        figures = (
            f" The last pass displaced {last.displacement_kg:,.0f} kg at a draught of "
            f"{last.draft_m:.2f} m, needed {last.brake_power_kw:,.0f} kW and weighed "
            f"{last.weight_kg:,.0f} kg."
        )
    return ConvergenceError(
        f"[fastcraft]: displacement and weight do not converge, as {cause}.{figures} "
        "Ask for less speed or range, or offer larger engines or a larger hull."
    )
