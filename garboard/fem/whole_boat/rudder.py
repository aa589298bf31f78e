"""A spade rudder's stock, in bending and torsion at its lower bearing. An engineering estimate.

The least speed and force coefficient are those of Klaka (2020). The factors of ISO 12215-8 were not
available; the centre of pressure and the design stress are as third-hand notes report them.
"""

import math
from typing import Any, NamedTuple

from garboard.core.checks import Check
from garboard.core.results import Table
from garboard.core.units import KNOT_M_S, SEA_WATER_KG_M3
from garboard.errors import assume
from garboard.fem.rules.outcome import rounded_up
from garboard.fem.scantlings import Scantlings
from garboard.fem.whole_boat.findings import ESTIMATE, Findings, earned, greater_of
from garboard.fem.whole_boat_spec import RudderSpec
from garboard.geometry.parts.model import Foil

HULL_SPEED = 2.43  # knots over √LWL in metres: a Froude number of 0.4
LEAST_HULL_SPEEDS = 1.25
CENTRE_OF_PRESSURE = 0.3  # of the chord, from the leading edge
BEARING_SHARE = 0.1  # of the span: how far inside the hull the lower bearing may well be
WEAKEST_STOCK_MPA = 100.0  # about the design stress of a marine aluminium bar
_PLACE, _NAME, _DRAWN = "structure.rudder", "Rudder stock", "the rudder as drawn"
_SOURCE: dict[str, Any] = {"clause": "spade rudder", "edition": ESTIMATE}
_UNCONFIRMED = ("a stock's design stress, the less of yield and half the ultimate strength",)
_NOTE = (
    "The rudder's check is an engineering estimate, for the metal stock of a spade. The blade, "
    "bearings, fatigue and any rudder on a skeg or transom are left out."
)


class StockLoads(NamedTuple):
    """The blade's force, and the bending moment and torque that it puts in the stock."""

    force_n: float
    moment_nm: float
    torque_nm: float

    @property
    def equivalent_nm(self) -> float:
        """The bending moment that gives the same von Mises stress as both together."""
        return math.sqrt(self.moment_nm**2 + 0.75 * self.torque_nm**2)

    def solid_diameter_mm(self, design_mpa: float) -> float:
        """The least diameter of a solid round stock."""
        return (32_000 * self.equivalent_nm / (math.pi * design_mpa)) ** (1 / 3)


def stock_loads(
    speed_kn: float, area_m2: float, coefficient: float, bending_arm_m: float, torque_arm_m: float
) -> StockLoads:
    """The loads from a force of ½ ρ V² A C."""
    force = 0.5 * SEA_WATER_KG_M3 * (speed_kn * KNOT_M_S) ** 2 * area_m2 * coefficient
    return StockLoads(force, force * bending_arm_m, force * torque_arm_m)


def check_rudder(found: Scantlings) -> Findings:
    """The stock of the largest rudder that is drawn, or of the one that is typed."""
    structure, craft = found.structure, found.rule.craft
    foils = structure.afloat.hull.parts.foils if structure.afloat else ()
    blade = max((f for f in foils if f.role == "rudder"), key=lambda f: f.area_m2, default=None)
    if not (structure.is_drawn_with("rudder") or structure.spec.rudder):
        return Findings()
    spec = structure.spec.rudder or RudderSpec.model_validate({})
    if spec.kind != "spade":
        return Findings(notes=[_NOTE])
    area_m2, bending_arm_m, torque_arm_m, missing = _blade(spec, blade)
    if not (area_m2 and bending_arm_m and craft.length_waterline_m) or torque_arm_m is None:
        needed = {
            f"{_PLACE}.area_m2": area_m2,
            f"{_PLACE}.bending_arm_m": bending_arm_m,
            "particulars.length_waterline_m": craft.length_waterline_m,
        }
        reason = (
            f"Its load needs {', '.join(key for key, value in needed.items() if not value)}. "
            f'If it is no spade, set kind = "supported" in [{_PLACE}].'
        )
        return Findings([Check.not_assessed(_NAME, reason, **_SOURCE)], notes=[_NOTE])
    least_kn = LEAST_HULL_SPEEDS * HULL_SPEED * craft.length_waterline_m**0.5
    speed_kn = max(craft.speed_kn or 0, least_kn)
    caveat = "Add speed_kn." if craft.kind != "sail" and craft.speed_kn is None else ""
    assume(f"The rudder is put hard over at {speed_kn:.1f} kn (speed_kn, or 1.25 hull speeds).")
    loads = stock_loads(speed_kn, area_m2, spec.force_coefficient, bending_arm_m, torque_arm_m)
    # With no ultimate strength, it may be no more than the yield stress.
    ultimate = spec.ultimate_mpa or spec.yield_mpa or 2 * WEAKEST_STOCK_MPA
    allowed = min(spec.yield_mpa or WEAKEST_STOCK_MPA, 0.5 * ultimate)
    if absent := [f"{_PLACE}.{k}" for k in ("yield_mpa", "ultimate_mpa") if not getattr(spec, k)]:
        assume(f"The rudder stock is allowed {allowed:g} MPa ({', '.join(absent)}).")
    needed_mm = loads.solid_diameter_mm(allowed)
    shown = {"speed_kn": speed_kn, "area_m2": area_m2, "bending_arm_m": bending_arm_m}
    shown |= {**loads._asdict(), "design_stress_mpa": allowed, "solid_diameter_mm": needed_mm}
    cure = f"A solid stock needs {rounded_up(needed_mm)} mm at {allowed:g} MPa."
    if diameter := spec.stock_diameter_mm:
        if blade and diameter > 1000 * blade.thickness_m:
            caveat = f"The stock is thicker than the blade's {1000 * blade.thickness_m:.0f} mm."
        modulus_mm3 = math.pi * (diameter**4 - (spec.stock_bore_mm or 0) ** 4) / (32 * diameter)
        stress = 1000 * loads.equivalent_nm / modulus_mm3
        check = Check.at_most(
            _NAME, stress, allowed, unit="MPa", advice=cure, unconfirmed=_UNCONFIRMED, **_SOURCE
        )
        check = earned(check, [*missing, *absent], caveat)
    else:
        keys = 'stock_diameter_mm, yield_mpa and ultimate_mpa, or kind = "supported"'
        check = Check.not_assessed(_NAME, f"{cure} In [{_PLACE}], give {keys}.", **_SOURCE)
    table = Table.from_values("rudder", "Rudder stock", shown)
    return Findings([check], [table], {"rudder_force_n": loads.force_n}, [_NOTE])


def _blade(
    spec: RudderSpec, blade: Foil | None
) -> tuple[float | None, float | None, float | None, list[str]]:
    """The area, the bending arm, the torque arm, and the keys that took their worst values."""
    if blade is None:
        if spec.torque_arm_m is not None or not spec.area_m2:
            return spec.area_m2, spec.bending_arm_m, spec.torque_arm_m, []
        key = f"{_PLACE}.torque_arm_m"
        assume(f"The rudder's blade is square, with its stock at the leading edge ({key}).")
        return spec.area_m2, spec.bending_arm_m, CENTRE_OF_PRESSURE * spec.area_m2**0.5, [key]
    root, tip = blade.root_chord_m, blade.tip_chord_m
    centre_m = blade.span_m * (root + 2 * tip) / (3 * (root + tip))  # of a straight taper
    area_m2 = greater_of(f"{_PLACE}.area_m2", spec.area_m2, blade.area_m2, _DRAWN)
    missing, bending_arm_m, torque_arm_m = [], spec.bending_arm_m, spec.torque_arm_m
    if bending_arm_m is None:
        bending_arm_m = centre_m + BEARING_SHARE * blade.span_m
        missing.append(f"{_PLACE}.bending_arm_m")
        assume(
            f"The rudder's lower bearing is a tenth of its span inside the hull ({missing[-1]})."
        )
    if torque_arm_m is None:
        torque_arm_m = CENTRE_OF_PRESSURE * blade.mean_chord_m
        missing.append(f"{_PLACE}.torque_arm_m")
        assume(f"The rudder's stock is at its leading edge ({missing[-1]}).")
    bending_arm_m = greater_of(f"{_PLACE}.bending_arm_m", bending_arm_m, centre_m, _DRAWN)
    return area_m2, bending_arm_m, torque_arm_m, missing
