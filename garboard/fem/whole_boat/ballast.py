"""A ballast keel's mass and lever, from what is typed, the load and the hull's parts.

Where two of those differ, the one that loads the joint more counts.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from garboard.core.units import GRAVITY_M_S2, SEA_WATER_KG_M3
from garboard.errors import assume
from garboard.fem.scantlings import Scantlings
from garboard.fem.whole_boat.findings import greater_of
from garboard.fem.whole_boat_spec import KeelSpec
from garboard.geometry.parts.model import Foil
from garboard.hydro.loads import Item

LEAD_KG_M3 = 11_340.0
_MASS_KEY, _ARM_KEY = "structure.keel.mass_kg", "structure.keel.arm_m"
_KEEL_WORDS = re.compile(r"(?<![a-z])(keels?|ballast|bulb|fin)(?![a-z])", re.IGNORECASE)
_INSIDE_WORDS = re.compile(r"water|internal|inside|tank", re.IGNORECASE)


@dataclass(frozen=True)
class Ballast:
    """One keel. `arm_m` runs from the joint to its centre of gravity; None is not known.

    `missing` are the keys whose worst plausible values were taken. `fin` is the keel as drawn.
    """

    mass_kg: float | None
    arm_m: float | None
    fin: Foil | None
    missing: tuple[str, ...]

    @property
    def weight_n(self) -> float:
        """Its weight in air, as when the boat lies on its side."""
        return (self.mass_kg or 0) * GRAVITY_M_S2


def find_ballast(found: Scantlings, items: Sequence[Item]) -> Ballast | None:
    """The boat's ballast keel, or None if nothing shows that it has one."""
    craft, afloat, typed = found.rule.craft, found.structure.afloat, found.structure.spec.keel
    foils = [f for f in afloat.hull.parts.foils if f.role in ("keel", "bulb")] if afloat else []
    listed = [
        item
        for item in items
        if (item.tag == "ballast" or _KEEL_WORDS.search(item.name))
        and not _INSIDE_WORDS.search(item.name)
    ]
    # A multihull's stub keels carry no ballast, and nor does a motor boat's.
    is_shown = craft.kind == "sail" and (craft.hulls or 1) == 1
    is_shown &= bool(listed) or found.structure.is_drawn_with("keel", "bulb")
    if not (typed or is_shown):
        if craft.kind == "sail":
            assume("There is no ballast keel, since none is drawn or listed (structure.keel).")
        return None
    spec = typed or KeelSpec.model_validate({})
    fins = [foil for foil in foils if foil.role == "keel"] or foils
    fin = max(fins, key=lambda foil: foil.volume_m3, default=None)
    keels = max(len({round(float(foil.root_m[1]), 1) for foil in fins}), 1)  # side by side
    hung = [(item, arm) for item in listed if (arm := _arm_m(found, fin, item)) > 0]
    listed_kg = sum(item.mass_kg for item, _ in hung)
    listed_arm = listed_kg and sum(item.mass_kg * arm for item, arm in hung) / listed_kg
    mass_kg = greater_of(_MASS_KEY, spec.mass_kg, listed_kg / keels, "the load's keel and ballast")
    arm_m = greater_of(_ARM_KEY, spec.arm_m, listed_arm, "the load's keel and ballast")
    missing = []
    if fin:
        volume_m3 = sum(foil.volume_m3 for foil in foils) / keels
        if mass_kg < SEA_WATER_KG_M3 * volume_m3 and not spec.mass_kg:  # that is not all of it
            mass_kg = min(LEAD_KG_M3 * volume_m3, craft.mass_kg or float("inf"))
            missing.append(_MASS_KEY)
            assume(f"The keel is solid lead, of {mass_kg:.0f} kg (structure.keel.mass_kg).")
        # Ballast is put low, so its centre is not above that of the keel's volume.
        centre_z_m = sum(f.volume_m3 * f.centre_m[2] for f in foils) / (keels * volume_m3)
        if arm_m:
            drawn_m = float(fin.root_m[2] - centre_z_m)
            arm_m = max(arm_m, greater_of(_ARM_KEY, spec.arm_m, drawn_m, "the keel as drawn"))
        else:
            arm_m = float(fin.root_m[2]) - min(foil.tip_z_m for foil in foils)
            missing.append(_ARM_KEY)
            assume("The keel's centre of gravity is at its tip (structure.keel.arm_m).")
    return Ballast(mass_kg or None, arm_m or None, fin, tuple(missing))


def _arm_m(found: Scantlings, fin: Foil | None, item: Item) -> float:
    """How far an item is below the keel's root, or else below the canoe body."""
    afloat = found.structure.afloat
    if fin:
        return float(fin.root_m[2]) - item.at_m[2]
    fairbody = afloat and afloat.hull.parts.line("fairbody", 0, 0)
    return float(fairbody.at(item.at_m[0])[1]) - item.at_m[2] if fairbody else 0.0
