"""The least change that cures a failing panel: to its laminate, or else to its width.

Each change is tried under the rule itself, since a narrower panel takes a higher pressure and a
thicker skin moves the neutral axis.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import count, takewhile

from garboard.errors import collect_warnings
from garboard.fem.materials.laminate import Laminate, Ply
from garboard.fem.members import Panel
from garboard.fem.rules.base import Rule
from garboard.fem.rules.outcome import PanelOutcome

MOST_PLIES_ADDED = 64
MOST_GROWTH = 8  # a layer that must be thicker than this many times needs another design
LEAST_WIDTH_SHARE = 0.2  # and so does a panel that must be narrower than this
Change = tuple[Laminate, str]


def least_cure(rule: Rule, found: PanelOutcome) -> str:
    """The lightest change of one layer, and the greatest width, with which nothing fails.

    It is "" if neither is enough.
    """
    panel, laminate = found.member, found.laminate

    def holds(panel: Panel, laminate: Laminate) -> bool:
        criteria = rule.check_panel(panel, laminate).criteria
        return all(c.advisory or c.factor is None or c.factor >= 1 for c in criteria)

    with collect_warnings():  # the panel itself has given them already
        change = _lightest(laminate, lambda trial: holds(panel, trial))
        width_mm = _greatest_width_mm(panel, lambda trial: holds(trial, laminate))
    cures = [change[1]] if change else []
    cures += [f"cut the width to {width_mm} mm"] if width_mm else []
    text = ", or ".join(cures)
    return text and f"{text[0].upper()}{text[1:]}."


def _lightest(laminate: Laminate, holds: Callable[[Laminate], bool]) -> Change | None:
    """Of all the ways to strengthen a laminate, the lightest change that holds."""
    best, to_beat = None, math.inf

    def ends_search(trial: Laminate) -> bool:
        return _bulk(trial) >= to_beat or holds(trial)  # more steps only add to its bulk

    for make, most in _ways(laminate):
        change = _least(make, most, ends_search)
        if change and _bulk(change[0]) < to_beat:
            best, to_beat = change, _bulk(change[0])
    return best


def _bulk(laminate: Laminate) -> float:
    return laminate.mass_kg_m2 or laminate.solid_mm


def _ways(laminate: Laminate) -> Iterator[tuple[Callable[[int], Change], int]]:
    """Each way to strengthen a laminate, as the change after so many steps, and the most steps."""
    for ply in dict.fromkeys(laminate.plies):
        if ply.material.kind == "ply" and len(laminate.plies) > 1:
            yield (lambda n, ply=ply: _with_plies(laminate, ply, n)), MOST_PLIES_ADDED  # type: ignore[misc]
        else:
            most = math.ceil(MOST_GROWTH * ply.thickness_mm / _step_mm(ply))
            yield (lambda n, ply=ply: _thickened(laminate, ply, n)), most  # type: ignore[misc]
    faces = laminate.plies[0], laminate.plies[-1]
    is_planked = any(ply.material.kind == "timber" for ply in laminate.plies)
    if is_planked and all(ply.material.kind == "ply" for ply in faces):
        # Planks gain from their sheathing only when both faces have enough of it.
        yield partial(_sheathed, laminate), MOST_PLIES_ADDED
    if laminate.cores:
        core = max(laminate.cores, key=lambda ply: ply.thickness_mm)
        # Thin skins and a thin core often fail together.
        for extra in (1, 2, 4):
            outer = laminate.skins[1]
            cloth = max(outer, key=lambda ply: ply.material.e1_mpa)
            heavier, words = _with_plies(laminate, cloth, extra)

            def both(steps: int, heavier: Laminate = heavier, words: str = words) -> Change:
                thicker, more = _thickened(heavier, core, steps)
                return thicker, f"{words} and {more}"

            yield both, math.ceil(MOST_GROWTH * core.thickness_mm)


def _step_mm(ply: Ply) -> float:
    return 1.0 if ply.is_core else 0.01 if ply.thickness_mm < 10 else 0.1


def _thickened(laminate: Laminate, ply: Ply, steps: int) -> Change:
    thickness = round(ply.thickness_mm + steps * _step_mm(ply), 2)
    plies = (p._replace(thickness_mm=thickness) if p == ply else p for p in laminate.plies)
    layer = f"the {ply.material.name}" + (f" at {ply.angle_deg:g}°" if ply.angle_deg else "")
    what = "it" if len(laminate.plies) == 1 else layer
    what = f"each layer of {layer}" if laminate.plies.count(ply) > 1 else what
    return replace(laminate, plies=tuple(plies)), f"make {what} {thickness:g} mm thick"


def _with_plies(laminate: Laminate, ply: Ply, added: int) -> Change:
    """In a single skin they go beside their like, and in a sandwich on each side of the core."""
    plies = list(laminate.plies)
    places = [plies.index(ply)]
    if laminate.cores:
        places = [len(plies) - len(laminate.skins[1]), len(laminate.skins[0])]
    for place in places:
        plies[place:place] = [ply] * added
    words = f"add {added} {'ply' if added == 1 else 'plies'} of {ply.material.name}"
    words += f" at {ply.angle_deg:g}°" if ply.angle_deg else ""
    words += " on each side of the core" if laminate.cores else f" beside ply {places[0] + 1}"
    return replace(laminate, plies=tuple(plies)), words


def _sheathed(laminate: Laminate, added: int) -> Change:
    cloth = laminate.plies[-1]
    plies = (*[cloth] * added, *laminate.plies, *[cloth] * added)
    words = f"add {added} {'ply' if added == 1 else 'plies'} of {cloth.material.name} on each face"
    return replace(laminate, plies=plies), words


def _least(
    make: Callable[[int], Change], most: int, holds: Callable[[Laminate], bool]
) -> Change | None:
    steps = _first(lambda steps: holds(make(steps)[0]), most)
    return make(steps) if steps else None


def _greatest_width_mm(panel: Panel, holds: Callable[[Panel], bool]) -> int | None:
    whole = math.ceil(panel.width_mm)

    def narrowed(cut_mm: int) -> Panel:
        # The plating keeps its radius, so its crown falls with the square of the width.
        camber = panel.camber_width_mm * ((whole - cut_mm) / panel.width_mm) ** 2
        typed = panel.curvature_factor and 1.0  # a typed kC belongs to the old width
        return replace(
            panel, width_mm=whole - cut_mm, camber_width_mm=camber, curvature_factor=typed
        )

    cut_mm = _first(lambda cut: holds(narrowed(cut)), int((1 - LEAST_WIDTH_SHARE) * whole))
    return whole - cut_mm if cut_mm else None


def _first(is_enough: Callable[[int], bool], most: int) -> int | None:
    """The least number of steps, from 1 to `most`, that is enough: by doubling, then halving."""
    low = 0
    for high in (*takewhile(lambda steps: steps < most, (2**n for n in count())), most):
        if high and is_enough(high):
            break
        low = high
    else:
        return None
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if is_enough(middle) else (middle, high)
    return high
