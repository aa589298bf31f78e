"""Each method fed from a boat's particulars, and the choice among them."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from garboard.errors import MissingDataError, warn
from garboard.geometry.areas import outline
from garboard.hydro.particulars import Particulars
from garboard.hydro.resistance import additions, delft, michell
from garboard.hydro.resistance.curve import ResistanceCurve, checked_speeds, join
from garboard.hydro.resistance.mercier import TransomHull, mercier_savitsky
from garboard.hydro.resistance.planing import PlaningHull
from garboard.hydro.resistance.royce import royce
from garboard.hydro.resistance.savitsky import Flaps, savitsky
from garboard.hydro.resistance.spec import ResistanceSpec
from garboard.hydro.resistance.water import Water

_OF_SAVITSKY = ("savitsky", "savitsky-short")
PLANING = (*_OF_SAVITSKY, "royce")
_DELFT = ("delft-1998", "delft-2008")
# The options that only some methods can use.
_TAKEN_BY = {
    **dict.fromkeys(("flaps", "spray_length_ratio", "thrust_lift"), _OF_SAVITSKY),
    **dict.fromkeys(("whisker_spray", "hump_factor", "wave_height_m"), PLANING),
    **dict.fromkeys(("thrust_angle_deg", "thrust_below_cg_m"), ("savitsky", "royce")),
    **dict.fromkeys(("heel_deg", "side_force_n"), _DELFT),
    **dict.fromkeys(
        ("roughness_allowance", "friction_line"), (*PLANING, "mercier-savitsky", "michell")
    ),
    "form_factor": ("michell",),
}


class ResistanceMethods:
    """Every method, ready to run on one boat.

    `inputs` gathers the particulars that were used, with where each came from.
    """

    def __init__(
        self, particulars: Particulars, spec: ResistanceSpec, water: Water, sail: bool
    ) -> None:
        self.particulars, self.spec, self.water, self.sail = particulars, spec, water, sail
        self.inputs: dict[str, tuple[float, str]] = {}
        typed = {key: getattr(spec, key) for key in ("roughness_allowance", "friction_line")}
        self._friction: dict[str, Any] = {k: v for k, v in typed.items() if v is not None}
        self._friction["water"] = water

    def _get(self, key: str) -> float | None:
        if (value := self.particulars.get(key)) is not None:
            self.inputs[key] = value, "typed" if key in self.particulars.typed else "measured"
        return value

    def _need(self, key: str) -> float:
        self._get(key)
        return self.particulars[key]

    def _or(self, key: str, derive: Callable[[], float]) -> float:
        if (value := self._get(key)) is None:
            self.inputs[key] = (value := derive()), "derived"
        return value

    def _from_transom(self, key: str) -> float:
        return self._need(key) - (self._get("transom_x_m") or 0.0)

    @property
    def _is_round_bilged(self) -> bool:
        """Typing the chine beam says that there is a chine."""
        chine = self.particulars.body.chine if self.particulars.body else None
        return bool(chine and not chine.is_knuckle and "chine_beam_m" not in self.particulars.typed)

    def choose(self, speeds_kn: np.ndarray) -> tuple[np.ndarray, str]:
        """A method for each speed, and the reason."""
        particulars, names = self.particulars, np.empty(len(speeds_kn), dtype=object)
        if (particulars.get("hulls") or 1) > 1:
            names[:] = "michell"
            return names, "the hulls are slender and their waves interfere"
        if self._is_round_bilged and (
            particulars["length_waterline_m"] >= michell.SLENDER * particulars["beam_waterline_m"]
        ):
            names[:] = "michell"
            return names, "the hull is slender and has no chine"
        if self.sail:
            names[:] = "delft-2008"
            return names, "it is a sailing monohull"
        if self._is_round_bilged and not particulars["transom_area_m2"]:
            names[:] = "delft-2008"
            return names, "like a yacht's, the hull has no chine and no immersed transom"
        froude = additions.volume_froude_number(speeds_kn, particulars["mass_kg"], self.water)
        names[:] = "savitsky-short" if particulars.get("vcg_m") is None else "savitsky"
        reason = "a hull with a chine or transom is taken to plane above Fn∇ = 2"
        keys = ("length_waterline_m", "draft_m", "half_entrance_deg", "transom_area_m2")
        if all(particulars.get(key) is not None for key in (*keys, "max_section_area_m2")):
            names[froude <= 2] = "mercier-savitsky"
            reason += ", and is nearly planing from 1 to 2"
        if particulars.body is not None:
            names[froude < 1] = "michell"
            reason += "; below that, only thin-ship theory is on offer"
        return names, reason

    def curve(self, method: str | None, speeds_kn: ArrayLike) -> ResistanceCurve:
        """The resistance by the named method; with None, by that which suits each speed."""
        speeds = checked_speeds(speeds_kn)
        if method is not None:
            return self._with_additions(self._bare(method, speeds))
        names = self.choose(speeds)[0]
        return join([(names == n, self.curve(n, speeds[names == n])) for n in dict.fromkeys(names)])

    def unconfirmed(self) -> tuple[str, ...]:
        """The unconfirmed values that the curves so far rest on, for a check to name."""
        value, source = self.inputs.get("form_factor", (0, ""))
        unconfirmed = {
            f"Form factor = {value:.3g} (set resistance.form_factor to override)": (
                source == "unconfirmed"
            ),
            "The appendage formula (set resistance.appendage_share to override)": (
                self.spec.appendages and self.spec.appendage_share is None
            ),
        }
        return tuple(caveat for caveat, applies in unconfirmed.items() if applies)

    def warn_of_unused(self, methods: set[str]) -> None:
        """Warn of options in [resistance] that none of these methods can use."""
        for key, takers in _TAKEN_BY.items():
            if getattr(self.spec, key) and not methods & set(takers):
                warn(f"resistance.{key} is left out, as only {' and '.join(takers)} can use it.")

    def _bare(self, method: str, speeds: np.ndarray) -> ResistanceCurve:
        """The bare hull's resistance, by the named method."""
        if method in _DELFT:
            return self._delft(speeds, 1998 if method == "delft-1998" else 2008)
        if method == "michell":
            return self._michell(speeds)
        if method == "mercier-savitsky":
            return self._for_all_hulls(
                mercier_savitsky(self._transom_hull, speeds, **self._friction)
            )
        if method in PLANING:
            return self._for_all_hulls(self._planing(method, speeds))
        raise NotImplementedError(f"ResistanceMethods._bare has no branch for {method}")

    @property
    def _hulls(self) -> int:
        return int(self.particulars.get("hulls") or 1)

    def _for_all_hulls(self, curve: ResistanceCurve) -> ResistanceCurve:
        if self._hulls == 1:
            return curve
        warn("Each hull is taken alone with an equal share of the weight: no interference counts.")
        return replace(curve, parts={key: self._hulls * part for key, part in curve.parts.items()})

    @cached_property
    def planing_hull(self) -> PlaningHull:
        """One hull as a prism, for Savitsky's and Royce's methods."""
        vcg = self._get("vcg_m")
        if self._is_round_bilged:
            warn("No chine was found, and the planing methods need one: they will read low.")
        return PlaningHull(
            mass_kg=self._need("mass_kg") / self._hulls,
            chine_beam_m=self._need("chine_beam_m"),
            deadrise_deg=self._need("deadrise_deg"),
            lcg_m=self._from_transom("lcg_m"),
            vcg_m=None if vcg is None else vcg - (self._get("keel_z_m") or 0.0),
            length_m=self._get("length_waterline_m") or self._get("length_hull_m"),
            thrust_angle_deg=self.spec.thrust_angle_deg,
            thrust_below_cg_m=self.spec.thrust_below_cg_m,
        )

    def _planing(self, method: str, speeds: np.ndarray) -> ResistanceCurve:
        hull, spec, water = self.planing_hull, self.spec, self.water
        if method == "royce":
            curve = royce(hull, speeds, **self._friction)
        else:
            curve = savitsky(
                hull,
                speeds,
                short=method == "savitsky-short",
                bottom_velocity=spec.bottom_velocity,
                spray_length_ratio=spec.spray_length_ratio,
                flaps=Flaps(**dict(spec.flaps)) if spec.flaps else None,
                thrust_lift=spec.thrust_lift,
                **self._friction,
            )
        curve = curve.plus(limits={"no chine": self._is_round_bilged})
        curve = additions.with_porpoising_limit(curve, hull, water)
        if spec.hump_factor:
            curve = additions.with_hump(curve, hull, water)
        if spec.whisker_spray:
            curve = additions.with_spray(curve, hull, water)
        if spec.wave_height_m:
            length = self._need("length_waterline_m")
            curve = additions.with_waves(curve, hull, length, spec.wave_height_m, water)
        return curve

    def _with_additions(self, curve: ResistanceCurve) -> ResistanceCurve:
        spec = self.spec
        if spec.appendages or spec.appendage_share is not None:
            typed = () if spec.appendage_share is None else (spec.appendage_share, 0.0)
            if not typed:
                warn("The appendage formula is unconfirmed. Set resistance.appendage_share.")
            # On the calm-water hull, so that waves do not add appendage drag.
            calm = replace(curve, parts={k: v for k, v in curve.parts.items() if "waves" not in k})
            added = additions.with_appendages(calm, self._need("mass_kg"), self.water, *typed)
            curve = curve.plus({"appendages_n": added["appendages_n"]})
        if spec.air or spec.frontal_area_m2:
            curve = additions.with_air(curve, self._frontal_area_m2, spec.air_drag_coefficient)
        return curve

    @cached_property
    def _frontal_area_m2(self) -> float:
        area, source = self.spec.frontal_area_m2, "typed"
        if area is None:
            if self.particulars.body is None:
                raise MissingDataError("[resistance]: air needs a hull. Give frontal_area_m2.")
            loops = outline(self.particulars.body.hull.mesh, 0)
            whole = sum((o[:-1, 0] * o[1:, 1] - o[1:, 0] * o[:-1, 1]).sum() for o in loops) / 2
            area, source = abs(float(whole)) - self.particulars["max_section_area_m2"], "measured"
        self.inputs["frontal_area_m2"] = area, source
        return area

    @cached_property
    def _transom_hull(self) -> TransomHull:
        wetted, key = self._get("wetted_area_m2"), "demihull_beam_m"
        return TransomHull(
            mass_kg=self._need("mass_kg") / self._hulls,
            length_waterline_m=self._need("length_waterline_m"),
            beam_m=self._get(key) or self._get("beam_waterline_m") or self._need("chine_beam_m"),
            draft_m=self._need("draft_m"),
            half_entrance_deg=self._need("half_entrance_deg"),
            transom_ratio=self._need("transom_area_m2") / self._need("max_section_area_m2"),
            wetted_area_m2=wetted and wetted / self._hulls,
        )

    def _delft(self, speeds: np.ndarray, edition: delft.Edition) -> ResistanceCurve:
        need = self._need
        length, beam, draft = map(need, ("length_waterline_m", "beam_waterline_m", "draft_m"))
        volume = self._or(
            "volume_m3",
            lambda: need("mass_kg") / self.water.density_kg_m3 - (self._get("keel_volume_m3") or 0),
        )
        bow = (self._get("waterline_aft_x_m") or 0.0) + length
        cp = need("cp")
        body = delft.CanoeBody(
            length_m=length,
            beam_m=beam,
            draft_m=draft,
            volume_m3=volume,
            waterplane_area_m2=self._or("waterplane_area_m2", lambda: need("cwp") * length * beam),
            cp=cp,
            cm=self._or("cm", lambda: volume / (cp * length * beam * draft)),
            lcb_m=bow - self._or("lcb_m", partial(need, "lcg_m")),
            lcf_m=bow - need("lcf_m"),
            wetted_area_m2=self._get("wetted_area_m2"),
        )
        keel, rudder = self._keel(draft), self._blade("rudder")
        if missing := [name for name, part in (("keel", keel), ("rudder", rudder)) if not part]:
            warn(f"The resistance includes no {' and no '.join(missing)}: none was found or typed.")
        return delft.delft(
            body,
            speeds,
            edition=edition,
            keel=keel,
            rudder=delft.Blade(**rudder) if rudder else None,
            heel_deg=self.spec.heel_deg,
            side_force_n=self.spec.side_force_n,
            water=self.water,
        )

    def _blade(self, name: str) -> dict[str, float]:
        if not self._get(f"{name}_wetted_area_m2"):
            return {}
        keys = ("wetted_area_m2", "mean_chord_m", "thickness_ratio")
        return {key: self._need(f"{name}_{key}") for key in keys}

    def _keel(self, canoe_draft_m: float) -> delft.Keel | None:
        if not (blade := self._blade("keel")):
            return None
        total = self._or("total_draft_m", lambda: canoe_draft_m + self._need("keel_span_m"))
        return delft.Keel(
            **blade,
            volume_m3=self._need("keel_volume_m3"),
            centre_depth_m=self._or("keel_centre_depth_m", lambda: (total - canoe_draft_m) / 2),
            total_draft_m=total,
            taper_ratio=self._or("keel_taper_ratio", lambda: 1.0),
        )

    @cached_property
    def _thin_hulls(self) -> list[michell.ThinHull]:
        if self.particulars.body is None:
            raise MissingDataError(
                "michell needs the hull's own sections. Give a hull, and a load, --mass or --draft."
            )
        hulls = michell.thin_hulls(self.particulars.body)
        if len(hulls) > 1 and (stretch := self._need("hull_spacing_m")):
            stretch /= hulls[-1].y_m - hulls[0].y_m
            hulls = [replace(hull, y_m=stretch * hull.y_m) for hull in hulls]
        return hulls

    def _michell(self, speeds: np.ndarray) -> ResistanceCurve:
        hulls, length = self._thin_hulls, self._need("length_waterline_m")
        form_factor, source = self.spec.form_factor, "typed"
        if form_factor is None:
            slenderness = length / math.cbrt(self._need("volume_m3") / len(hulls))
            constant = michell.FORM_FACTOR_TWO if len(hulls) > 1 else michell.FORM_FACTOR_ONE
            form_factor, source = michell.molland_form_factor(slenderness, constant), "unconfirmed"
        self.inputs["form_factor"] = form_factor, source
        foils = sum(self._get(f"{name}_wetted_area_m2") or 0 for name in ("keel", "rudder"))
        area = self._need("wetted_area_m2") + foils
        return michell.michell(
            hulls,
            speeds,
            length_m=length,
            wetted_area_m2=area,
            form_factor=form_factor,
            **self._friction,
        )
