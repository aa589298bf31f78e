"""Conditions from GZ tables that another program computed."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from garboard.core.sheets import read_records
from garboard.errors import BoatFileError, assume, warn
from garboard.hydro.criteria.condition import Condition, Sides
from garboard.hydro.criteria.curve import ALIKE_M, RightingCurve
from garboard.hydro.criteria.design import Opening, Recess
from garboard.hydro.criteria.formulas.weather import RollingForm
from garboard.hydro.criteria.inputs import CategoryInputs
from garboard.hydro.criteria.spec import CurveSpec, RecessSpec
from garboard.hydro.criteria.spec_types import MAX_POINTS
from garboard.hydro.criteria.vessel import Vessel
from garboard.hydro.particulars import Particulars

_ALIASES = {
    **dict.fromkeys(
        ("heel", "angle", "angle_deg", "heel_angle", "heel_angle_deg", "heel_to_starboard_deg"),
        "heel_deg",
    ),
    **dict.fromkeys(("gz", "righting_arm", "righting_arm_m", "righting_lever_m"), "gz_m"),
}  # fmt: skip
_COARSE_DEG = 15


class TabulatedConditions:
    """What [[stability.curves]] and the typed figures beside it tell of a boat."""

    def __init__(
        self, inputs: CategoryInputs, particulars: Particulars, locate: Callable[[str], Path]
    ) -> None:
        """`locate` gives the path of a sheet that the boat file names."""
        self._inputs, self._particulars, self._locate = inputs, particulars, locate
        self._curves = {each.name: each for each in inputs.stability.curves}
        self.masses_kg = {name: each.mass_kg for name, each in self._curves.items()}
        self._found: dict[str, Sides] = {}

    def size_m(self) -> tuple[float, float]:
        """The hull's length and beam."""
        return self._particulars["length_hull_m"], self._particulars["beam_hull_m"]

    def sides(self, name: str, reach_deg: float, extra_crew_kg: float = 0.0) -> Sides:
        """The condition's sides.

        A table stands as it is: it can be neither lengthened nor loaded.
        """
        if name not in self._found:
            self._found[name] = self._sides(self._curves[name])
        return self._found[name]

    def in_full(self, name: str, vessel: Vessel, fully_loaded: bool) -> Sides:
        """The condition's sides, with what a table can tell criteria other than ISO 12217's."""
        first, spec, form = self.sides(name, 180)[0], vessel.spec, None
        if first.length_waterline_m and first.mid_draft_m and first.vcg_m is not None:
            assume("The block coefficient and any bilge not typed give the greatest roll.")
            form = RollingForm(
                length_waterline_m=first.length_waterline_m,
                beam_m=vessel.beam_m,
                draft_m=first.mid_draft_m,
                block_coefficient=self._particulars.typed.get("cb", 1.0),
                g_above_water_m=first.vcg_m - first.mid_draft_m,
                sharp_bilge=spec.bilge == "sharp",
                keel_area_m2=spec.bilge_keel_area_m2,
            )
        return [
            replace(side, described=vessel, fully_loaded=fully_loaded, form=form)
            for side in self.sides(name, 180)
        ]

    def _sides(self, spec: CurveSpec) -> Sides:
        curve = self._read(spec).completed()
        other = curve.to_other_side()
        levers = np.interp(curve.heel_deg, other.heel_deg, other.gz_m)
        if np.abs(levers - curve.gz_m).max() <= ALIKE_M:
            return [self._condition(spec, curve, "")]
        return [self._condition(spec, curve, "starboard"), self._condition(spec, other, "port")]

    def _read(self, spec: CurveSpec) -> RightingCurve:
        place = f'{self._inputs.source}: stability.curves["{spec.name}"]'
        points = list(zip(spec.heel_deg, spec.gz_m, strict=True))
        if spec.file:
            place = str(path := self._locate(spec.file))
            records = read_records(path, ["heel_deg", "gz_m"], _ALIASES)
            points = [(record.number("heel_deg"), record.number("gz_m")) for record in records]
        return checked_curve(points, self._particulars["beam_hull_m"], place)

    def _condition(self, spec: CurveSpec, curve: RightingCurve, side: str) -> Condition:
        rig, windage = self._inputs.rig, self._inputs.windage
        first = math.inf if spec.downflooding_deg is None else spec.downflooding_deg
        unknown = (
            () if spec.downflooding_deg is not None else ("stability.curves.downflooding_deg",)
        )
        typed, by_area = self._particulars.typed, spec.downflooding_area_deg
        beam = typed.get("beam_waterline_m")
        if "hull_spacing_m" in typed:
            beam = typed.get("hulls", 2) * typed.get("demihull_beam_m", 0) or None
        return Condition(
            name=spec.name,
            side=side,
            mass_kg=spec.mass_kg,
            curve=curve,
            gm_m=curve.gm_m if spec.gm_m is None else spec.gm_m,
            downflooding_deg=first,
            downflooding_area_deg=first if by_area is None else by_area,
            hatch_deg=first if spec.hatch_deg is None else spec.hatch_deg,
            unknown_openings=unknown,
            vcg_m=spec.vcg_m,
            length_waterline_m=spec.length_waterline_m or typed.get("length_waterline_m"),
            beam_waterline_m=spec.beam_waterline_m or beam,
            mid_draft_m=spec.mid_draft_m or typed.get("draft_m"),
            waterplane_area_m2=spec.waterplane_area_m2,
            windage_m2=spec.windage_m2 or (windage.area_m2 if windage else None),
            windage_height_m=spec.windage_height_m or (windage.height_m if windage else None),
            sail_height_m=spec.sail_height_m or (rig.centre_height_m if rig else None),
            lateral_depth_m=spec.lateral_depth_m or (rig.lateral_depth_m if rig else None),
        )

    def openings(self, maximum: str) -> tuple[Sequence[Opening], tuple[str, ...]]:
        """The lowest opening, by its typed height, and the inputs that it lacks."""
        height = self._inputs.stability.downflooding_height_m
        if height is None:
            return (), ("stability.downflooding_height_m",)
        return [Opening("lowest opening", height)], ()

    def recess(self, spec: RecessSpec, arrival: str) -> Recess:
        """A recess with its typed freeboards."""
        return Recess(spec, spec.freeboards_m, in_forward_half=None)

    def hull_spacing_m(self, maximum: str) -> float:
        """The typed distance between the outer hulls; zero for a monohull."""
        typed = self._particulars.typed
        return self._particulars["hull_spacing_m"] if typed.get("hulls", 1) > 1 else 0.0

    def freeboard_m(self, maximum: str) -> float | None:
        """The typed freeboard, as tables do not tell it."""
        return self._inputs.stability.freeboard_m

    def beam_waterline_m(self, maximum: str) -> float | None:
        """The typed waterline beam in the condition `maximum`."""
        return self.sides(maximum, 0)[0].beam_waterline_m


def checked_curve(points: list[tuple[float, float]], beam_m: float, place: str) -> RightingCurve:
    """The points in order, or a message if they cannot be a GZ curve in degrees and metres."""
    if not 3 <= len(points) <= MAX_POINTS:
        raise BoatFileError(f"{place}: the curve has {len(points)} points. Give 3 to {MAX_POINTS}.")
    heels, levers = np.array(sorted(set(points))).T
    steps = np.diff(heels)
    if (steps < 1e-6).any():
        raise BoatFileError(
            f"{place}: the heel {heels[steps.argmin()]:g}° has two levers. Keep one."
        )
    if not 7 <= heels[-1] <= 180 or heels[0] < -180:
        raise BoatFileError(
            f"{place}: the heels run from {heels[0]:g} to {heels[-1]:g}. Give them in degrees, "
            "from upright to at most 180."
        )
    if (largest := np.abs(levers).max()) > 2 * beam_m:
        raise BoatFileError(
            f"{place}: a GZ of {largest:g} m is too much for a beam of {beam_m:g} m. "
            "Give levers in metres, not moments or millimetres."
        )
    if heels[0] > 0:
        warn(f"{place}: the curve starts at {heels[0]:g}°. GZ is taken as zero when upright.")
        heels, levers = np.r_[0, heels], np.r_[0, levers]
    if (step := np.diff(heels)[heels[:-1] < 90].max()) > _COARSE_DEG:
        warn(f"{place}: steps of {step:g}° read the curve coarsely. Give a point every 5°.")
    return RightingCurve(heels, levers)
