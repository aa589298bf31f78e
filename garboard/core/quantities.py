"""Kinds of quantity and their units: what a key measures, and the same figure in another unit.

The foot, pound and gallons have their exact legal values; the rest follow from them.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from typing import Any, NamedTuple

from garboard.core.units import GRAVITY_M_S2, KNOT_M_S, METRES_PER_UNIT, split_unit
from garboard.errors import InputError

_FT, _IN, _LB = METRES_PER_UNIT["ft"], METRES_PER_UNIT["in"], 0.45359237
_LBF, _LONG_TON, _GALLON = _LB * GRAVITY_M_S2, 2240 * _LB, 231 * _IN**3
_HP, _PSI = 550 * _FT * _LBF, _LBF / _IN**2

# For each kind, each unit's symbol, its size in SI, and how keys and headings spell it.
_KINDS: dict[str, list[tuple[str, float, str]]] = {
    "length": [
        ("m", 1, "m metre metres meter meters"), ("cm", 0.01, "cm"),
        ("mm", 0.001, "mm millimetres millimeters"), ("ft", _FT, "ft feet foot"),
        ("in", _IN, "in inch inches"),
    ],
    "area": [
        ("m²", 1, "m2 sq_m sqm"), ("cm²", 1e-4, "cm2"), ("mm²", 1e-6, "mm2"),
        ("ft²", _FT**2, "ft2 sq_ft sqft"), ("in²", _IN**2, "in2 sq_in"),
    ],
    "volume": [
        ("m³", 1, "m3"), ("L", 1e-3, "l litres liters"), ("cm³", 1e-6, "cm3"),
        ("ft³", _FT**3, "ft3 cu_ft"), ("in³", _IN**3, "in3"),
        ("US gal", _GALLON, "us_gal usgal gal_us"), ("imp gal", 4.54609e-3, "imp_gal uk_gal"),
    ],
    "second moment": [
        ("m⁴", 1, "m4"), ("cm⁴", 1e-8, "cm4"), ("ft⁴", _FT**4, "ft4"), ("in⁴", _IN**4, "in4"),
    ],
    "mass": [
        ("kg", 1, "kg kgs kilograms"), ("t", 1000, "t tonne tonnes"),
        ("lb", _LB, "lb lbs pounds"), ("oz", _LB / 16, "oz"), ("gram", 1e-3, "g grams"),
        ("long ton", _LONG_TON, "long_ton long_tons lt"),
        ("short ton", 2000 * _LB, "short_ton short_tons"),
    ],
    "mass moment": [
        ("kg·m", 1, "kg_m kgm"), ("kg·mm", 1e-3, "kg_mm"), ("t·m", 1000, "t_m tm tonne_m"),
        ("lb·ft", _LB * _FT, "lb_ft ft_lb lbs_ft ft_lbs lbft"),
        ("lb·in", _LB * _IN, "lb_in in_lb in_lbs"), ("long ton·ft", _LONG_TON * _FT, "lt_ft ft_lt"),
    ],
    "density": [
        ("kg/m³", 1, "kg_m3"), ("t/m³", 1000, "t_m3 g_cm3 kg_l"),
        ("lb/ft³", _LB / _FT**3, "lb_ft3 pcf"), ("lb/in³", _LB / _IN**3, "lb_in3"),
        ("lb/US gal", _LB / _GALLON, "lb_us_gal"),
    ],
    "mass per area": [
        ("kg/m²", 1, "kg_m2"), ("g/m²", 1e-3, "g_m2 gsm"), ("lb/ft²", _LB / _FT**2, "lb_ft2"),
        ("oz/yd²", _LB / 16 / (3 * _FT) ** 2, "oz_yd2"), ("oz/ft²", _LB / 16 / _FT**2, "oz_ft2"),
    ],
    "mass per length": [
        ("kg/m", 1, "kg_per_m"), ("t/cm", 1e5, "t_per_cm"), ("lb/ft", _LB / _FT, "lb_per_ft"),
        ("lb/in", _LB / _IN, "lb_per_in"),
    ],
    "moment to trim": [
        ("t·m/cm", 1e5, "tm_per_cm"), ("lb·ft/in", _LB * _FT / _IN, "lb_ft_per_in"),
    ],
    "force": [("N", 1, "n"), ("kN", 1000, "kn"), ("lbf", _LBF, "lbf lb")],
    "force per length": [
        ("N/mm", 1000, "n_per_mm"), ("kN/m", 1000, "kn_per_m"),
        ("lbf/in", _LBF / _IN, "lbf_per_in"),
    ],
    "moment": [
        ("N·m", 1, "nm"), ("kN·m", 1000, "knm"),
        ("lbf·ft", _LBF * _FT, "lbf_ft lb_ft ft_lb ft_lbf"), ("lbf·in", _LBF * _IN, "lbf_in"),
    ],
    "moment per width": [("N·mm/mm", 1, "nmm_per_mm"), ("lbf·in/in", _LBF, "lbf_in_per_in")],
    "stiffness per width": [
        ("N·mm²/mm", 1e-3, "nmm2_per_mm"), ("lbf·in²/in", _LBF * _IN, "lbf_in2_per_in"),
    ],
    "bending stiffness": [("N·mm²", 1e-6, "nmm2"), ("lbf·in²", _LBF * _IN**2, "lbf_in2")],
    "pressure": [
        ("Pa", 1, "pa"), ("kPa", 1e3, "kpa kn_m2"), ("MPa", 1e6, "mpa n_mm2"), ("GPa", 1e9, "gpa"),
        ("psi", _PSI, "psi"), ("ksi", 1e3 * _PSI, "ksi"), ("Msi", 1e6 * _PSI, "msi"),
        ("lbf/ft²", _LBF / _FT**2, "psf"),
    ],
    "power": [
        ("kW", 1000, "kw"), ("hp", _HP, "hp bhp shp"),
        ("metric hp", 75 * GRAVITY_M_S2, "metric_hp mhp ps cv"),
    ],
    "speed": [
        ("kn", KNOT_M_S, "kn kt kts knots"), ("m/s", 1, "m_s"), ("km/h", 1 / 3.6, "km_h kmh"),
        ("mph", 5280 * _FT / 3600, "mph"), ("ft/s", _FT, "ft_s"),
    ],
    "acceleration": [
        ("g", GRAVITY_M_S2, "g"), ("m/s²", 1, "m_s2"), ("ft/s²", _FT, "ft_s2"),
    ],
    "range": [("nmi", 1852, "nmi"), ("km", 1000, "km"), ("mi", 5280 * _FT, "statute_mi")],
    "angle": [("°", 1, "deg degree degrees"), ("rad", 57.29577951308232, "rad")],
    "area under GZ": [
        ("m·deg", 1, "m_deg"), ("m·rad", 57.29577951308232, "m_rad"), ("ft·deg", _FT, "ft_deg"),
    ],
    "curvature": [("1/m", 1, "per_m"), ("1/ft", 1 / _FT, "per_ft")],
    "Gaussian curvature": [("1/m²", 1, "per_m2"), ("1/ft²", _FT**-2, "per_ft2")],
    "viscosity": [("m²/s", 1, "m2_s"), ("ft²/s", _FT**2, "ft2_s")],
    "flow": [("L/h", 1e-3, "l_per_h"), ("US gal/h", _GALLON, "us_gal_per_h")],
    "mass flow": [("kg/h", 1, "kg_per_h"), ("lb/h", _LB, "lb_per_h")],
    "specific fuel consumption": [
        ("g/kWh", 1, "g_kwh"), ("kg/kWh", 1000, "kg_per_kwh"),
        ("lb/hp·h", 1e6 * _LB / _HP, "lb_hph lb_hp_h lb_per_hph"),
    ],
    "temperature": [("°C", 1, "degc"), ("°F", 5 / 9, "degf")],
    "share": [("%", 1, "pct percent")],
}  # fmt: skip
_ZEROS = {"°F": 32.0}  # what the scale reads at 0 °C
_QUESTIONS = {
    r"(^|_)tons?(_|$)": "Which ton is meant? Write t (1,000 kg), long_ton (2,240 lb) or "
    "short_ton (2,000 lb).",
    r"(^|_)(gal|gals|gallons?|gph)(_|$)": "Which gallon is meant? Write us_gal or imp_gal.",
    r"^(mi|miles?)$": "Which mile is meant? Write nmi or statute_mi.",
}
# A stem that ends in one of these holds the first half of a unit that is not known here, as in
# `cost_per_kg` or `pressure_kn_m2`. Converting the second half alone would be wrong.
_HALF_A_UNIT = re.compile(r"(^|_)per$|_(kn|kg|kw|nm|knm|mm|m|m2|m3)$")


class Unit(NamedTuple):
    """A unit: its `size` is in the SI unit of its `kind`. Keys end in its first spelling."""

    symbol: str
    kind: str
    size: float
    spellings: tuple[str, ...]


UNITS = {
    symbol: Unit(symbol, kind, size, tuple(spellings.split()))
    for kind, units in _KINDS.items()
    for symbol, size, spellings in units
}
_SPELT = {(unit.kind, spelling): unit for unit in UNITS.values() for spelling in unit.spellings}
SPELLINGS = frozenset(spelling for _, spelling in _SPELT)


@lru_cache(maxsize=4096)  # the search for a header spells each cell several times
def as_key(text: str) -> str:
    """A heading or a unit as keys spell it: "Mass (kg)" gives `mass_kg`, and "ft²" `ft2`."""
    text = text.lower().translate(str.maketrans("²³⁴", "234", "^"))
    return re.sub(r"[\W_]+", "_", text.replace("°", " deg").replace("%", " pct")).strip("_")


@cache
def quantity_of(key: str) -> tuple[str, Unit] | None:
    """The stem and unit of one of Garboard's own keys; None if it has none, or is unclear."""
    stem, symbol = split_unit(key)
    if symbol not in UNITS or is_unclear(key):
        return None
    return stem, UNITS[symbol]


def is_unclear(key: str) -> bool:
    """Whether a key ends in what may be either of two units, and `units.py` does not say which."""
    stem, symbol = split_unit(key)
    if symbol == "kn":
        return not re.search(r"speed|wind|vmg|current|gust|velocity", stem)
    if symbol == "kg·m":
        return not re.search(r"moment|free_surface|fsm|crowding|launching", stem)
    if symbol == "m" and stem.endswith("_kg"):  # KG, as `units.py` has settled
        return False
    return bool(symbol and _HALF_A_UNIT.search(stem))


def unit_spelt(spelling: str, kind: str) -> Unit | None:
    """The unit of this kind that is so spelt, if there is one."""
    return _SPELT.get((kind, spelling))


def question_about(spelling: str) -> str:
    """What to ask of a unit that has several sizes, such as the ton; "" for any other."""
    if spelling in SPELLINGS or len(spelling.split("_")) > 2:
        return ""
    return next((ask for pattern, ask in _QUESTIONS.items() if re.search(pattern, spelling)), "")


def choices(kind: str) -> str:
    """The units of a kind, as keys spell them, for a message."""
    return ", ".join(unit.spellings[0] for unit in UNITS.values() if unit.kind == kind)


def convert(value: Any, given: Unit, wanted: Unit) -> Any:
    """A figure, or lists of figures, in another unit. Anything else is kept as it is."""
    if isinstance(value, list | tuple):
        return [convert(each, given, wanted) for each in value]
    if isinstance(value, Mapping):
        return {key: convert(each, given, wanted) for key, each in value.items()}
    if given == wanted or isinstance(value, bool) or not isinstance(value, int | float):
        return value
    if isinstance(value, int) and value.bit_length() > 1000:  # no float holds it
        return value
    exact = (value - _ZEROS.get(given.symbol, 0)) * given.size / wanted.size
    # Rounded, so that 12 in is 0.3048 m to the last bit, and meets a limit as that does.
    return float(f"{exact + _ZEROS.get(wanted.symbol, 0):.14g}")


def in_other_unit(typed: str, keys: Iterable[str]) -> tuple[str, Unit, Unit] | None:
    """Which of `keys` the key `typed` stands for, with the unit typed and the key's own."""
    for key in keys:
        if (found := quantity_of(key)) and typed.startswith(f"{found[0]}_"):
            stem, own = found
            if given := unit_spelt(typed[len(stem) + 1 :], own.kind):
                return key, given, own
    return None


_FIGURE = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_FEET_AND_INCHES = re.compile(
    rf"([-+]?)(?:({_FIGURE}) *(?:ft|['′’]))?[ -]*"
    rf"(?:({_FIGURE})?(?:[ -]*(?<![\d.])(\d+)/([1-9]\d*))? *(?:in|[\"″”]))?"
)


def parse_figure(text: str, wanted: Unit | None, place: str) -> float:
    """A typed figure in the unit `wanted`. It may carry its own: 18in, 2.5 t, 5ft6in or 5' 6".

    `place` names it in the message if it cannot be read.
    """
    text = text.strip()
    if re.fullmatch(rf"[-+]?{_FIGURE}", text):
        return float(text)
    if wanted is None:
        raise InputError(f'{place}: "{text[:40]}" is not a number. Type the figure alone.')
    imperial = _FEET_AND_INCHES.fullmatch(text) if len(text) < 40 else None
    if wanted.kind == "length" and imperial and any(imperial.groups()[1:]):
        feet, inches, over, under = (float(part or 0) for part in imperial.groups()[1:])
        inches += 12 * feet + over / (under or 1)
        return float(convert(-inches if imperial[1] == "-" else inches, UNITS["in"], wanted))
    found = re.fullmatch(rf"([-+]?{_FIGURE})\s*([^\d\s.,].*)", text)
    spelling = as_key(found[2]) if found else ""
    if found and (given := unit_spelt(spelling, wanted.kind)):
        return float(convert(float(found[1]), given, wanted))
    cure = question_about(spelling) or (
        f"Type the figure alone, for {wanted.symbol}, or with one of: {choices(wanted.kind)}."
    )
    raise InputError(f'{place}: "{text[:40]}" is not a number with a unit of {wanted.kind}. {cure}')
