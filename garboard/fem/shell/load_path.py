"""Follows a clamped panel as its pressure rises, to where it snaps through or buckles, and beyond.

The path is followed in steps of the volume that the panel sweeps, which still grows where the
pressure has peaked. Each state is found by Newton's method, and is stable if its tangent stiffness
has a Cholesky factor. So both a limit point and a bifurcation end the path. The panel then
falls to the nearest stable shape, down the slope of its energy.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from garboard.errors import ConvergenceError
from garboard.fem.shell.banded import BandFactors
from garboard.fem.shell.large_deflection import DeflectedState, NonlinearShell
from garboard.fem.shell.model import Model
from garboard.fem.shell.threads import one_thread

MOST_STEPS = 150
MOST_ITERATIONS = 6  # of one step, which is otherwise halved
MOST_FALLS = 150
STEEPEST_SLOPE = 0.35  # rad: beyond it, the linear curvature is out by over 6 %
_OVERSHOOT = 1.5  # a panel that passes that slope by more, on its way down, does not come back
_STRIDE = 0.2  # of the thickness, in one step: a shallow arch snaps at about three times this
_LONGEST_RISE = 0.35  # of the pressure sought: a thick, deep arch buckles before it has deflected
_ON_PATH, _SETTLED = 2e-3, 1e-4  # a last correction, over the whole displacement, in energy norm
_LIMIT_WITHIN = 0.004  # of the pressure
# With a crown of 1.5 thicknesses, the path runs level and never falls, but the panel has given way.
_GIVEN_WAY = 0.05  # of the first stiffness: at a true limit point, 0.3 % short of the pressure
_PAST_THE_LIMIT = 1.05


@dataclass(frozen=True)
class LoadPath:
    """Stable states, as multiples `levels` of the design pressure, and their `deflections_mm`.

    If it `ends_unstable`, the last is where the panel snaps through or buckles, and `snapped` is
    its shape at 5 % more pressure, or at the design pressure if that is more. `at_design` is its
    shape at the design pressure. Where that or the path could not be found, `fault` says so.
    """

    levels: tuple[float, ...]
    deflections_mm: tuple[float, ...]
    ends_unstable: bool
    at_design: DeflectedState | None
    snapped: DeflectedState | None
    fault: str

    @property
    def limit_factor(self) -> float | None:
        """The multiple of the design pressure at which stability is lost; None if it is not."""
        return self.levels[-1] if self.ends_unstable else None


@dataclass(frozen=True, eq=False)
class _Point:
    state: DeflectedState
    level: float
    factors: BandFactors


@one_thread()
def follow_path(model: Model, highest: float) -> LoadPath:
    """The path up to `highest` times the design pressure, or to the loss of stability.

    With a `highest` of 0, a panel that is known to be stable goes straight to its design pressure.
    """
    shell, thickness = NonlinearShell(model), min(p.laminate.thickness_mm for p in model.patches)
    start = last = shell.state(np.zeros(model.held.shape))
    levels, deflections = [0.0], [0.0]
    unstable, at_design, snapped, fault = False, None, None, ""
    try:
        for point in _stable_points(shell, start, highest, thickness) if highest else ():
            levels.append(float(point.level))
            deflections.append(point.state.deflection_mm)
            start, last = point.state if point.level <= 1 else start, point.state
        unstable = levels[-1] < highest
        beyond = _PAST_THE_LIMIT * levels[-1]
        at_design = _settled(shell, start, 1.0, thickness, nudge=unstable and levels[-1] < 1)
        if unstable:
            with suppress(ConvergenceError):  # the snap is then not shown to be harmless
                snapped = (
                    _settled(shell, last, beyond, thickness, True) if beyond > 1 else at_design
                )
    except ConvergenceError as error:
        fault = str(error)
    return LoadPath(tuple(levels), tuple(deflections), unstable, at_design, snapped, fault)


def _stable_points(
    shell: NonlinearShell, unloaded: DeflectedState, highest: float, thickness: float
) -> Iterator[_Point]:
    """The states along the path. They stop short of `highest` only where stability is lost."""
    if (factors := shell.factors(unloaded, 0.0)) is None:
        raise _lost(shell.model, 0.0)
    here, share, bracketed = _Point(unloaded, 0.0, factors), 1.0, False
    first = previous = unloaded.load @ factors.solve(unloaded.load)
    for _ in range(MOST_STEPS):
        tangent = here.factors.solve(here.state.load)
        flexibility = tangent @ here.state.load
        if here.level >= highest or first < _GIVEN_WAY * flexibility:
            return
        softening, stride = flexibility >= previous, _STRIDE * thickness
        stride = stride if softening else max(stride, here.state.deflection_mm / 2)
        rise = share * min(stride / shell.size_mm(tangent), _LONGEST_RISE * highest)
        there, lost_stability = _step(shell, here, tangent, rise)
        if there:
            here, previous = there, flexibility
            share = share if bracketed and softening else min(2 * share, 1.0)
            yield here
        elif rise > _LIMIT_WITHIN * here.level:
            share, bracketed = share / 2, True
        elif lost_stability:
            return
        else:
            break
    raise _lost(shell.model, here.level)


def _step(
    shell: NonlinearShell, here: _Point, tangent: np.ndarray, rise: float
) -> tuple[_Point | None, bool]:
    """The next stable state, if one is found; and if not, whether stability was lost."""
    state, level = shell.moved(here.state, rise * tangent), here.level + rise
    factors, stride = here.factors, shell.size_mm(rise * tangent)
    for iteration in range(MOST_ITERATIONS):
        # The first correction uses the last stiffness: it only undoes the tangent's false stretch.
        if iteration:
            if (renewed := shell.factors(state, level)) is None:
                return None, True
            factors, tangent = renewed, renewed.solve(state.load)
        residual = level * state.load - state.internal
        correction = factors.solve(residual)
        change = -(state.load @ correction) / (state.load @ tangent)  # keeps the swept volume
        correction += change * tangent
        if shell.size_mm(correction) > stride:  # towards another branch
            return None, iteration > 0
        error = abs(correction @ residual) / abs(level * state.load @ shell.free(state))
        state, level = shell.moved(state, correction), level + change
        if iteration and error < _ON_PATH**2:
            return (_Point(state, level, factors), False) if level > here.level else (None, True)
    return None, False


def _settled(
    shell: NonlinearShell, state: DeflectedState, level: float, thickness: float, nudge: bool
) -> DeflectedState:
    """The stable state, at `level` times the design pressure, that lies downhill from this one."""
    if nudge:  # a perfect panel would balance on its symmetrical shape, which a real one leaves
        noise = np.random.default_rng(0).standard_normal(len(state.load))
        if factors := shell.factors(state, 0.0, damping=1.0):
            shape = factors.solve(noise * state.load)
            state = shell.moved(state, shape * 0.02 * thickness / shell.size_mm(shape))
    damping = 0.0
    for _ in range(MOST_FALLS):
        while (factors := shell.factors(state, level, damping)) is None:
            if (damping := max(3 * damping, 0.01)) > 1e4:
                raise _lost(shell.model, level)
        residual = level * state.load - state.internal
        step = factors.solve(residual)
        work = abs(state.load @ shell.free(state))
        settled = not damping and step @ residual < _SETTLED**2 * work
        if np.abs(state.gradients).max() > STEEPEST_SLOPE * (1 if settled else _OVERSHOOT):
            raise ConvergenceError(
                f"{shell.model.name} turns through over {np.degrees(STEEPEST_SLOPE):.0f}° at "
                f"{level:.2f} times its design pressure, which is beyond the theory. Stiffen it."
            )
        if settled:
            return state
        furthest = max(thickness, state.deflection_mm / 2) / shell.size_mm(step)
        state = shell.moved(state, step * _downhill(shell, state, level, step, furthest))
        damping = damping / 3 if damping > 0.02 else 0.0
    raise _lost(shell.model, level)


def _downhill(
    shell: NonlinearShell, state: DeflectedState, level: float, step: np.ndarray, furthest: float
) -> float:
    """The multiple of `step` at which the energy first stops falling; its slope is a cubic."""
    places = min(1.0, furthest) * np.arange(4) / 2
    states = [state, *(shell.moved(state, place * step) for place in places[1:])]
    slopes = [step @ (level * each.load - each.internal) for each in states]
    roots = np.roots(np.polyfit(places, slopes, 3))
    return float(roots.real[(roots.imag == 0) & (roots.real > 0)].min(initial=furthest))


def _lost(model: Model, level: float) -> ConvergenceError:
    return ConvergenceError(
        f"The large-deflection solution of {model.name} did not converge at {level:.2f} times its "
        "design pressure. Stiffen the panel, or try another mesh_size_mm."
    )
