"""A boat's resistance curve: by a named method, or by those that suit it, blended.

Each curve comes with its additions and its error band.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from garboard.errors import InputError, assume, collect_assumptions, collect_warnings, warn
from garboard.hydro.particulars import Particulars
from garboard.hydro.resistance import additions
from garboard.hydro.resistance.catalogue import METHODS
from garboard.hydro.resistance.choice import Stage, choose
from garboard.hydro.resistance.curve import ResistanceCurve, checked_speeds, join
from garboard.hydro.resistance.inputs import MethodInputs
from garboard.hydro.resistance.spec import ResistanceSpec
from garboard.hydro.resistance.water import Water

# The least width of a blend, as the logarithm of a ratio of speeds. A wider gap between two methods
# gets a wider blend, so that it never adds more than 1 % of resistance for 1 % of speed.
_NARROWEST_BLEND = 0.15
# No tank says how far a method errs outside its range. There its errors count this many times.
_OUT_OF_RANGE_ERRORS = 2


class ResistanceMethods:
    """Every method, ready to run on one boat. `boat.used` gathers the particulars read."""

    def __init__(
        self, particulars: Particulars, spec: ResistanceSpec, water: Water, sail: bool
    ) -> None:
        self.boat = MethodInputs(particulars, spec, water, sail)
        self.particulars, self.spec, self.water, self.sail = particulars, spec, water, sail

    def with_spec(self, spec: ResistanceSpec) -> ResistanceMethods:
        """The same boat under another [resistance] table."""
        return ResistanceMethods(self.particulars, spec, self.water, self.sail)

    @cached_property
    def _default(self) -> tuple[list[Stage], str]:
        return choose(self.boat)

    def _stage_of(self, speeds_kn: np.ndarray) -> np.ndarray:
        """Each speed's stage. One that is exactly where two meet goes to the trusted of them."""
        stages = self._default[0]
        starts = [
            stage.from_kn * (1 + 1e-9 if before.trusted else 1 - 1e-9)
            for before, stage in pairwise(stages)
        ]
        return np.searchsorted(starts, speeds_kn)

    def choose(self, speeds_kn: np.ndarray) -> tuple[list[str], str]:
        """The default method at each speed, and the reason."""
        stages, reason = self._default
        return [stages[index].method for index in self._stage_of(speeds_kn)], reason

    def curve(self, method: str | None, speeds_kn: ArrayLike) -> ResistanceCurve:
        """The resistance by the named method; with None, by that which suits each speed.

        Its details `resistance_low_n` and `resistance_high_n` are the error band.
        """
        speeds = checked_speeds(speeds_kn)
        if method is not None:
            curve = self._with_additions(METHODS[method].run(self.boat, speeds))
            return _with_band(curve, _error_ratios(method, curve))
        index = self._stage_of(speeds)
        return join([(index == i, self._blended(i, speeds[index == i])) for i in np.unique(index)])

    def _blended(self, index: int, speeds: np.ndarray) -> ResistanceCurve:
        """One stage, faded towards each neighbour that is trusted more.

        The gap where they meet is the part `blend_n`. So no method is used beyond its own stage.
        """
        stages = self._default[0]
        stage, (before, after) = stages[index], (stages[:index][-1:], stages[index + 1 :][:1])
        curve = self.extended(stage.method, speeds)
        errors, scale = _error_ratios(stage.method, curve), np.zeros(len(speeds))
        span = math.log(after[0].from_kn / stage.from_kn) if before and after else math.inf
        # Of two that are trusted alike, the slower stands.
        meetings = [(other, stage.from_kn) for other in before if other.trusted >= stage.trusted]
        meetings += [(other, other.from_kn) for other in after if other.trusted > stage.trusted]
        for other, at_kn in meetings:
            gap, their_errors = self._gap(stage.method, other.method, at_kn)
            if not math.isnan(gap):
                width = min(max(_NARROWEST_BLEND, abs(gap)), span)
                share = np.maximum(1 - np.abs(np.log(speeds / at_kn)) / width, 0)
                scale += share * gap
                errors = errors + share * (their_errors - errors)
        if scale.any():
            curve = curve.plus({"blend_n": curve.resistance_n * np.expm1(scale)})
        return _with_band(curve, errors)

    def _gap(self, method: str, other: str, speed_kn: float) -> tuple[float, np.ndarray]:
        """The logarithm of the `other` method's resistance over this one's, and its errors."""
        with self._aside() as trial:
            own, theirs = (trial.extended(name, np.array([speed_kn])) for name in (method, other))
        ratio = theirs.resistance_n[0] / own.resistance_n[0]
        return math.log(ratio) if ratio > 0 else math.nan, _error_ratios(other, theirs)

    @contextmanager
    def _aside(self) -> Iterator[ResistanceMethods]:
        """A copy whose inputs, warnings and assumptions are no part of this boat's result."""
        with collect_warnings(), collect_assumptions():
            yield self.with_spec(self.spec)

    def others_in_range(self, speeds_kn: np.ndarray, used: Sequence[str]) -> dict[str, np.ndarray]:
        """Each method's resistance at the speeds where it is in range but is not the one `used`.

        It is NaN at the other speeds. Of a method's editions or forms, only one is given.
        """
        found, families = {}, np.array([_family(name) for name in used])
        with self._aside() as trial:
            for name in (name for name, entry in METHODS.items() if not entry.variant):
                try:
                    curve = trial.curve(name, speeds_kn)
                except InputError:  # it lacks an input, or its formulas fail on this form
                    continue
                if (other := curve.in_range & (families != _family(name))).any():
                    found[name] = np.where(other, curve.resistance_n, np.nan)
        return found

    def unconfirmed(self) -> tuple[str, ...]:
        """The unconfirmed values that the curves so far rest on, for a check to name."""
        value, source = self.boat.used.get("form_factor", (0, ""))
        unconfirmed = {
            f"Form factor = {value:.3g} (set resistance.form_factor to override)": (
                source == "unconfirmed"
            ),
            "The appendage formula (set resistance.appendage_share to override)": (
                self.spec.appendages and self.spec.appendage_share is None
            ),
        }
        return tuple(caveat for caveat, applies in unconfirmed.items() if applies)

    def account_for_options(self, methods: Collection[str]) -> None:
        """Warn of typed options that none of these methods can use, and list the defaults."""
        spec = self.spec
        for key in dict.fromkeys(key for entry in METHODS.values() for key in entry.options):
            takers = [name for name, entry in METHODS.items() if key in entry.options]
            if getattr(spec, key) and not set(methods) & set(takers):
                warn(f"resistance.{key} is left out, as only {' and '.join(takers)} can use it.")
        for entry in (METHODS[name] for name in dict.fromkeys(methods)):
            if spec.roughness_allowance is None and "roughness_allowance" in entry.options:
                assume(
                    f"In {entry.title}, the allowance on friction is {entry.allowance} "
                    "(resistance.roughness_allowance)."
                )
        if not (spec.air or spec.frontal_area_m2):
            assume("There is no air drag (resistance.air).")
        elif "air_drag_coefficient" not in spec.model_fields_set:
            assume(
                f"The air's drag coefficient is {spec.air_drag_coefficient:g} "
                "(resistance.air_drag_coefficient)."
            )
        if not (spec.appendages or spec.appendage_share is not None or self.sail):
            assume("Shafts and struts add no drag (resistance.appendage_share).")

    def extended(self, method: str, speeds_kn: np.ndarray) -> ResistanceCurve:
        """One method as the default curve uses it, with no blend or band. See `Entry.extended`."""
        entry = METHODS[method]
        return self._with_additions((entry.extended or entry.run)(self.boat, speeds_kn))

    def _with_additions(self, curve: ResistanceCurve) -> ResistanceCurve:
        spec = self.spec
        if spec.appendages or spec.appendage_share is not None:
            typed = () if spec.appendage_share is None else (spec.appendage_share, 0.0)
            if not typed:
                warn("The appendage formula is unconfirmed. Set resistance.appendage_share.")
            # On the calm-water hull, so that waves do not add appendage drag.
            calm = replace(curve, parts={k: v for k, v in curve.parts.items() if "waves" not in k})
            added = additions.with_appendages(calm, self.boat.need("mass_kg"), self.water, *typed)
            curve = curve.plus({"appendages_n": added["appendages_n"]})
        if spec.air or spec.frontal_area_m2:
            curve = additions.with_air(curve, self.boat.frontal_area_m2, spec.air_drag_coefficient)
        return curve


def _family(method: str) -> str:
    """The name that a method's editions and forms share."""
    return method.split("-")[0]


def _error_ratios(method: str, curve: ResistanceCurve) -> np.ndarray:
    """The least and greatest of predicted over true resistance, as (2, speeds)."""
    ratios = 1 + np.array(METHODS[method].error_pct)[:, None] / 100
    return ratios ** np.where(curve.in_range, 1, _OUT_OF_RANGE_ERRORS)


def _with_band(curve: ResistanceCurve, error_ratios: np.ndarray) -> ResistanceCurve:
    high, low = curve.resistance_n / error_ratios
    return curve.plus(details={"resistance_low_n": low, "resistance_high_n": high})
