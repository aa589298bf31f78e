"""What moved between two results of a study, in words: figures, defects and verdicts."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Mapping
from typing import Any

from garboard.core.checks import Check
from garboard.core.phrases import place
from garboard.core.results import Result
from garboard.output import text, us_units

Values = Mapping[str, Any]
_SAME_DEFECT_M = 0.1  # one of the same kind this near, or within its own length, has only moved
_MOST_DEFECTS = 8  # the report lists them all


def _figure(key: str, form: str) -> Callable[[Values], str | None]:
    return lambda values: None if values.get(key) is None else form.format(values[key])


def _displacement(values: Values) -> str | None:
    is_model = (values.get("mass_kg") or 0) < 100
    return _figure("mass_kg", "{:.2f} kg" if is_model else "{:,.0f} kg")(values)


def _category(values: Values) -> str | None:
    if "category" not in values:
        return None
    earned, provisional = values["category"], values.get("provisional_category")
    more = f" (provisionally {provisional})" if provisional and provisional != earned else ""
    return f"{earned or 'none'}{more}"


def _worst_panel(values: Values) -> str | None:
    panels = [panel for panel in values.get("panels", ()) if panel["utilisation"] is not None]
    worst = max(panels, key=lambda panel: panel["utilisation"], default=None)
    return worst and f"{worst['name']} at a utilisation of {worst['utilisation']:.3f}"


# By study, in the order in which they are run: its headline, and how to find the figure.
_HEADLINES: dict[str, tuple[str, Callable[[Values], str | None]]] = {
    "loading": ("Displacement", _displacement),
    "equilibrium": ("GM", _figure("gmt_m", "{:.3f} m")),
    "stability": ("Category", _category),
    "powering": ("Top speed", _figure("top_speed_kn", "{:.1f} kn")),
    "scantlings": ("Worst panel", _worst_panel),
}
HEADLINE_STUDIES = tuple(_HEADLINES)


def moves(name: str, old: Result | None, new: Result | None) -> list[str]:
    """A line for each thing that differs between the `old` and `new` results of the study `name`.

    Either is None if the study did not run.
    """
    if new is None:
        return [f"{old.title}: no longer run"] if old else []
    lines = []
    if name in _HEADLINES:
        before, after = _headline(name, old), _headline(name, new)
        if before != after:
            steps = filter(None, (before, after or "not found"))
            lines.append(f"{_HEADLINES[name][0]}: {' → '.join(steps)}")
    if name == "fairness":
        lines += [_in_display_units(line, new) for line in _defects(old, new)]
    return lines + _verdicts(old and us_units.for_display(old), us_units.for_display(new))


def standing(results: Mapping[str, Result]) -> str:
    """The headline figures of these `results`, by study name, in one line."""
    found = {words: _headline(name, results.get(name)) for name, (words, _) in _HEADLINES.items()}
    return " ".join(f"{words} {figure}." for words, figure in found.items() if figure)


def _headline(name: str, result: Result | None) -> str | None:
    figure = result and _HEADLINES[name][1](result.values)
    return _in_display_units(figure, result) if figure and result else None


def _in_display_units(words: str, result: Result) -> str:
    return us_units.in_sentences(words, result.own_names) if result.display_units == "us" else words


def _defects(old: Result | None, new: Result) -> list[str]:
    if "defects" not in new.values:  # it was not assessed, and so none is known to have gone
        return []
    gone, lines = list(old.values.get("defects", ()) if old else ()), []
    for defect in new["defects"]:
        reach_m = max(_SAME_DEFECT_M, defect["length_m"] / 2)
        apart = [
            math.dist(each["at_m"], defect["at_m"]) if each["kind"] == defect["kind"] else math.inf
            for each in gone
        ]
        if min(apart, default=math.inf) > reach_m:
            lines.append(f"New defect: {_defect(defect)}")
        elif (was := _size(gone.pop(apart.index(min(apart))))) != _size(defect):
            lines.append(f"Defect: {_defect(defect)}; it was {was}")
    lines += [f"Defect gone: {_defect(defect)}" for defect in gone]
    lines.sort(key=lambda line: not line.startswith("New"))
    if (more := len(lines) - _MOST_DEFECTS) > 0:
        lines[_MOST_DEFECTS:] = [f"Defects: {more} more changes"]
    return lines


def _size(defect: Values) -> str:
    return f"{defect['size_mm']:.3g} mm"


def _defect(defect: Values) -> str:
    return f"{defect['kind'].replace('_', ' ')} of {_size(defect)} at {place(defect['at_m'])}"


def _by_name(result: Result | None) -> dict[tuple[str, int], Check]:
    """Two checks of one study may have the same name."""
    count: Counter[str] = Counter()
    found = {}
    for check in result.checks if result else ():
        count[check.name] += 1
        found[check.name, count[check.name]] = check
    return found


def _verdicts(old: Result | None, new: Result) -> list[str]:
    """Checks that changed status. One that comes or goes is told only if it is not a pass."""
    before, after, lines = _by_name(old), _by_name(new), []
    for key in after | before:
        was, now = before.get(key), after.get(key)
        if (was.status if was else "pass") == (now.status if now else "pass"):
            continue
        steps = [text.STATUS_WORDS[was.status]] if was else []
        steps.append(text.STATUS_WORDS[now.status] if now else "no longer checked")
        heading = new.title if key[0] == new.title else f"{new.title}: {key[0]}"
        lines.append(f"{heading}: {' → '.join(steps)}{_why(now) if now else ''}")
    return lines


def _why(check: Check) -> str:
    if check.status == "not_assessed":
        return f". {check.note}"
    actual, required = text.requirement(check)
    return f" ({actual}, and needs {required})" if actual and required else ""
