"""From a boat's particulars to the hull that each resistance method takes.

Every figure that is read is recorded with where it came from, for the result's table of inputs.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

from garboard.errors import InputError, MissingDataError, assume
from garboard.geometry.areas import outline
from garboard.hydro.particulars import Particulars
from garboard.hydro.resistance import delft, michell
from garboard.hydro.resistance.displacement import DisplacementHull
from garboard.hydro.resistance.mercier import TransomHull
from garboard.hydro.resistance.planing import PlaningHull
from garboard.hydro.resistance.spec import ResistanceSpec
from garboard.hydro.resistance.water import Water

_GREATEST_CB = 1.02  # a box has 1, and rounding may add a little


class MethodInputs:
    """A boat's particulars, its [resistance] table, its water, and whether it is a sailing boat.

    `used` gathers the particulars that were read, each with "typed", "measured" or "derived".
    """

    def __init__(
        self, particulars: Particulars, spec: ResistanceSpec, water: Water, sail: bool
    ) -> None:
        self.particulars, self.spec, self.water, self.sail = particulars, spec, water, sail
        self.used: dict[str, tuple[float, str]] = {}

    def get(self, key: str) -> float | None:
        """A particular, or None if it is not known."""
        if (value := self.particulars.get(key)) is not None:
            self.used[key] = value, "typed" if key in self.particulars.typed else "measured"
        return value

    def need(self, key: str) -> float:
        """A particular, or a message that names its key."""
        self.get(key)
        return self.particulars[key]

    def _or(self, key: str, derive: Callable[[], float]) -> float:
        if (value := self.get(key)) is None:
            self.used[key] = (value := derive()), "derived"
        return value

    @property
    def friction(self) -> dict[str, Any]:
        """The water, and the friction options that were typed, as each method's keywords."""
        typed = {key: getattr(self.spec, key) for key in ("roughness_allowance", "friction_line")}
        return {key: value for key, value in typed.items() if value is not None} | {
            "water": self.water
        }

    @property
    def hulls(self) -> int:
        """How many hulls are wet. A typed spacing says that there are two."""
        spaced = "hull_spacing_m" in self.particulars.typed
        return int(self.particulars.get("hulls") or (2 if spaced else 1))

    @property
    def is_round_bilged(self) -> bool:
        """Whether the hull was found to have no chine. Typing the chine beam says that it has."""
        chine = self.particulars.body.chine if self.particulars.body else None
        return bool(chine and not chine.is_knuckle and "chine_beam_m" not in self.particulars.typed)

    @property
    def foil_area_m2(self) -> float:
        """The wetted area of keel, skeg and rudder."""
        return sum(self.get(f"{name}_wetted_area_m2") or 0 for name in ("keel", "rudder"))

    def volume_m3(self) -> float:
        """That of all canoe bodies."""

        def from_mass() -> float:
            whole = self.need("mass_kg") / self.water.density_kg_m3
            return whole - (self.get("keel_volume_m3") or 0)

        return self._or("volume_m3", from_mass)

    @cached_property
    def planing_hull(self) -> PlaningHull:
        """One hull as a prism, for Savitsky's and Royce's methods."""
        vcg = self.get("vcg_m")
        return PlaningHull(
            mass_kg=self.need("mass_kg") / self.hulls,
            chine_beam_m=self.need("chine_beam_m"),
            deadrise_deg=self.need("deadrise_deg"),
            lcg_m=self.need("lcg_m") - (self.get("transom_x_m") or 0.0),
            vcg_m=None if vcg is None else vcg - (self.get("keel_z_m") or 0.0),
            length_m=self.get("length_waterline_m") or self.get("length_hull_m"),
            thrust_angle_deg=self.spec.thrust_angle_deg,
            thrust_below_cg_m=self.spec.thrust_below_cg_m,
        )

    @cached_property
    def transom_hull(self) -> TransomHull:
        """One hull, for Mercier and Savitsky's regression."""
        wetted, key = self.get("wetted_area_m2"), "demihull_beam_m"
        section = self.get("max_section_area_m2") or self.section_area_m2()
        return TransomHull(
            mass_kg=self.need("mass_kg") / self.hulls,
            length_waterline_m=self.need("length_waterline_m"),
            beam_m=self.get(key) or self.get("beam_waterline_m") or self.need("chine_beam_m"),
            draft_m=self.need("draft_m"),
            half_entrance_deg=self.need("half_entrance_deg"),
            transom_ratio=self.need("transom_area_m2") / section,
            wetted_area_m2=wetted and wetted / self.hulls,
        )

    def section_area_m2(self) -> float:
        """The greatest section of all hulls. A typed Cp or Cm gives it, if it is not typed."""
        typed, key = self.particulars.typed, "max_section_area_m2"
        if key in typed or not {"cp", "cm"} & typed.keys():
            return self.need(key)
        if "cp" in typed:
            area = self.volume_m3() / (self.need("cp") * self.need("length_waterline_m"))
        else:
            area = self.need("cm") * self.hulls * self.beam_m() * self._draft_m()
        self.used[key] = area, "derived"
        return area

    def beam_m(self) -> float:
        """The waterline beam of one hull."""
        if self.hulls == 1:
            return self.need("beam_waterline_m")
        overall, spacing = map(self.particulars.get, ("beam_waterline_m", "hull_spacing_m"))
        if overall and spacing and overall > spacing:
            return self._or("demihull_beam_m", lambda: overall - spacing)
        if overall and spacing and self.particulars.get("demihull_beam_m") is None:
            raise MissingDataError(
                f"[particulars]: beam_waterline_m is across both hulls, and {overall:g} m is "
                "within their spacing. Give the beam of one hull as demihull_beam_m."
            )
        return self.need("demihull_beam_m")

    def _draft_m(self) -> float:
        return self.get("midship_draft_m") or self.need("draft_m")

    @cached_property
    def displacement_hull(self) -> DisplacementHull:
        """One hull, for Holtrop's, van Oortmerssen's and the Southampton methods."""
        count, length = self.hulls, self.need("length_waterline_m")
        beam, draft, volume = self.beam_m(), self._draft_m(), self.volume_m3() / count
        if volume > _GREATEST_CB * length * beam * draft:
            raise InputError(
                f"[particulars]: {volume:.4g} m³ does not fit in a hull of {length:g} by {beam:g} "
                f"by {draft:g} m. Check mass_kg, volume_m3 and draft_m."
            )
        if not any(self.particulars.get(key) for key in ("max_section_area_m2", "cp", "cm")):
            self.need("cp")

        def of_one(key: str) -> float | None:
            return (value := self.get(key)) and value / count

        cwp = self.get("cwp") if "cwp" in self.particulars.typed else None
        if cwp is None and (plan := of_one("waterplane_area_m2")):
            cwp = plan / (length * beam)
        centre = self._or("lcb_m", partial(self.need, "lcg_m"))
        wetted = of_one("wetted_area_m2")
        if wetted and self.particulars.body and "wetted_area_m2" not in self.particulars.typed:
            wetted -= self.particulars.body.transom[0] / count  # no water runs along a transom
        bulb = of_one("bulb_area_m2") or 0.0
        return DisplacementHull(
            length_m=length,
            beam_m=beam,
            draft_m=draft,
            volume_m3=volume,
            cm=self.section_area_m2() / (count * beam * draft),
            lcb_pct=100 * ((centre - (self.get("waterline_aft_x_m") or 0.0)) / length - 0.5),
            cwp=cwp,
            half_entrance_deg=self.get("half_entrance_deg"),
            wetted_area_m2=wetted,
            transom_area_m2=of_one("transom_area_m2"),
            forward_draft_m=self.get("forward_draft_m"),
            bulb_area_m2=bulb,
            bulb_height_m=self.need("bulb_height_m") if bulb else 0.0,
            stern_shape=self.spec.stern_shape or 0.0,
        )

    @cached_property
    def canoe_body(self) -> delft.CanoeBody:
        """The hull, for the Delft series."""
        need = self.need
        length, beam, draft = map(need, ("length_waterline_m", "beam_waterline_m", "draft_m"))
        volume, cp = self.volume_m3(), need("cp")
        bow = (self.get("waterline_aft_x_m") or 0.0) + length
        return delft.CanoeBody(
            length_m=length,
            beam_m=beam,
            draft_m=draft,
            volume_m3=volume,
            waterplane_area_m2=self._or("waterplane_area_m2", lambda: need("cwp") * length * beam),
            cp=cp,
            cm=self._or("cm", lambda: volume / (cp * length * beam * draft)),
            lcb_m=bow - self._or("lcb_m", partial(need, "lcg_m")),
            lcf_m=bow - need("lcf_m"),
            wetted_area_m2=self.get("wetted_area_m2"),
        )

    def _blade(self, name: str) -> dict[str, float]:
        if not self.get(f"{name}_wetted_area_m2"):
            return {}
        keys = ("wetted_area_m2", "mean_chord_m", "thickness_ratio")
        return {key: self.need(f"{name}_{key}") for key in keys}

    @property
    def rudder(self) -> delft.Blade | None:
        """The rudder, for the Delft series."""
        return delft.Blade(**blade) if (blade := self._blade("rudder")) else None

    @property
    def keel(self) -> delft.Keel | None:
        """The keel, for the Delft series."""
        if not (blade := self._blade("keel")):
            return None
        canoe = self.need("draft_m")
        total = self._or("total_draft_m", lambda: canoe + self.need("keel_span_m"))
        if self.particulars.get("keel_taper_ratio") is None:
            assume("The keel has no taper (particulars.keel_taper_ratio).")
        return delft.Keel(
            **blade,
            volume_m3=self.need("keel_volume_m3"),
            centre_depth_m=self._or("keel_centre_depth_m", lambda: (total - canoe) / 2),
            total_draft_m=total,
            taper_ratio=self._or("keel_taper_ratio", lambda: 1.0),
        )

    @cached_property
    def thin_hulls(self) -> list[michell.ThinHull]:
        """Each hull's offsets, for Michell's integral."""
        if self.particulars.body is None:
            raise MissingDataError(
                "michell needs the hull's own sections. Give a hull, and a load, --mass or --draft."
            )
        hulls = michell.thin_hulls(self.particulars.body)
        if len(hulls) > 1 and (stretch := self.need("hull_spacing_m")):
            stretch /= hulls[-1].y_m - hulls[0].y_m
            hulls = [replace(hull, y_m=stretch * hull.y_m) for hull in hulls]
        return hulls

    @property
    def slenderness(self) -> float:
        """The length over the cube root of one hull's volume."""
        return self.need("length_waterline_m") / math.cbrt(self.volume_m3() / self.hulls)

    @cached_property
    def frontal_area_m2(self) -> float:
        """What the air meets: typed, or the hull seen from ahead, above the water."""
        area, source = self.spec.frontal_area_m2, "typed"
        if area is None:
            if self.particulars.body is None:
                raise MissingDataError("[resistance]: air needs a hull. Give frontal_area_m2.")
            loops = outline(self.particulars.body.hull.mesh, 0)
            whole = sum((o[:-1, 0] * o[1:, 1] - o[1:, 0] * o[:-1, 1]).sum() for o in loops) / 2
            area, source = abs(float(whole)) - self.particulars["max_section_area_m2"], "measured"
        self.used["frontal_area_m2"] = area, source
        return area
