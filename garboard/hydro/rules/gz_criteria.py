"""Criteria on the shape of the GZ curve, which several rule sets share with their own limits.

The curve ends at downflooding, so each waits for the list of openings.
"""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from garboard.core.checks import Check
from garboard.hydro.criteria.condition import Condition
from garboard.hydro.criteria.wanted import CREW, CREW_AREAS, earned
from garboard.hydro.criteria.worksheet import longer_curve

LOWER_G = "Lower G, or widen the waterline."
_OR_RAISE_OPENINGS = "Lower G, widen the waterline, or raise the first opening to be immersed."


def _on_curve(condition: Condition, name: str, *figures: Any, **more: Any) -> Check:
    check = Check.at_least(name, *figures, advice=_OR_RAISE_OPENINGS, **more)
    short = condition.curve.end_deg < 40 and condition.end_deg == condition.curve.end_deg
    return earned(check, condition.unknown_openings, [longer_curve(condition)] if short else [])


def area(condition: Condition, start: float, stop: float, least_m_rad: float, **more: Any) -> Check:
    """The area under GZ between two heels, or up to downflooding if that is sooner."""
    name = f"Area from {start:g}° to {stop:g}°" if start else f"Area to {stop:g}°"
    return _on_curve(
        condition, name, condition.area_m_rad(start, stop), least_m_rad, unit="m·rad", **more
    )


def area_to_peak(condition: Condition, at_30_m_rad: float, per_deg: float, **more: Any) -> Check:
    """The area up to the peak. Its limit grows `per_deg` as the peak moves from 30° to 15°."""
    peak = min(max(condition.peak_deg, 15), 30)
    actual, least = condition.area_m_rad(0, peak), at_30_m_rad + per_deg * (30 - peak)
    return _on_curve(condition, "Area to the peak", actual, least, unit="m·rad", **more)


def gz_from_30(condition: Condition, least_m: float, **more: Any) -> Check:
    """The greatest GZ at a heel of 30° or more."""
    end = condition.end_deg
    lever = float(condition.curve.between(30, end)[1].max()) if end >= 30 else 0.0
    return _on_curve(condition, "GZ at 30° or more", lever, least_m, unit="m", **more)


def gz_at_30(condition: Condition, least_m: float, **more: Any) -> Check:
    """GZ at 30°."""
    lever = condition.curve.at(30) if condition.end_deg >= 30 else 0.0
    return _on_curve(condition, "GZ at 30°", lever, least_m, unit="m", **more)


def peak(condition: Condition, least_deg: float, **more: Any) -> Check:
    """The heel of the greatest GZ."""
    return _on_curve(condition, "Heel of the peak", condition.peak_deg, least_deg, unit="°", **more)


def gm(condition: Condition, least_m: float, name: str = "GM", **more: Any) -> Check:
    """The upright GM, with free surface."""
    short = least_m - condition.gm_m
    advice = f"Lower G by {short:.2f} m, or widen the waterline." if short < math.inf else LOWER_G
    return Check.at_least(name, condition.gm_m, least_m, unit="m", advice=advice, **more)


def falls_short(check: Check) -> bool:
    """Whether it fails, or would if the worst that was taken for a missing input were so."""
    return check.status == "fail" or (check.margin is not None and check.margin < 0)


def either(*ways: Sequence[Check]) -> Sequence[Check]:
    """Where a rule allows several sets of limits: the first with the fewest shortfalls."""
    return min(ways, key=lambda checks: sum(map(falls_short, checks)))


def crowding_inputs(condition: Condition, persons: int | None) -> tuple[list[str], list[str]]:
    """For `earned`: what a moment of people on one side lacks for a pass, and for a failure."""
    spec = condition.vessel.spec
    placed = spec.passenger_offset_m or spec.crew_areas
    return ([CREW], [CREW]) if persons is None else ([], [] if placed else [CREW_AREAS])


def citing(checks: Iterable[Check], clause: str, unconfirmed: tuple[str, ...] = ()) -> list[Check]:
    """The checks, all under one clause and with these flags added."""
    return [c.amended(clause=clause, unconfirmed=(*c.unconfirmed, *unconfirmed)) for c in checks]
