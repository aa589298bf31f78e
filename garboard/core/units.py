"""Physical constants, and the units that keys carry as suffixes."""

import re

GRAVITY_M_S2 = 9.80665
SEA_WATER_KG_M3 = 1025.0
KNOT_M_S = 1852 / 3600
METRES_PER_UNIT = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}

_SUFFIXES = {
    "nmm_per_mm": "N·mm/mm", "nmm2_per_mm": "N·mm²/mm", "n_per_mm": "N/mm", "t_per_cm": "t/cm",
    "tm_per_cm": "t·m/cm", "kg_m3": "kg/m³", "kg_m2": "kg/m²", "g_m2": "g/m²", "kg_per_m": "kg/m",
    "m_deg": "m·deg", "m_rad": "m·rad", "m_s": "m/s", "m_s2": "m/s²", "m2_s": "m²/s",
    "l_per_h": "L/h", "kg_per_h": "kg/h", "per_m": "1/m", "per_m2": "1/m²", "kg_m": "kg·m",
    "g_kwh": "g/kWh", "kg_per_kwh": "kg/kWh",
    "m": "m", "m2": "m²", "m3": "m³", "m4": "m⁴", "mm": "mm", "mm2": "mm²", "cm2": "cm²",
    "cm3": "cm³", "cm4": "cm⁴", "kg": "kg", "t": "t", "deg": "°", "kn": "kn", "n": "N",
    "nm": "N·m", "knm": "kN·m", "kpa": "kPa", "mpa": "MPa", "kw": "kW", "nmi": "nmi", "l": "L",
    "h": "h", "s": "s", "g": "g", "pct": "%", "degc": "°C", "years": "years",
}  # fmt: skip
# Keys whose ending is not what it usually is: `kn` is knots, and `kg_m` a moment. Each pattern
# gives the stem. A key that neither this nor `quantities.is_unclear` settles is never converted.
_EXCEPTIONS = {
    r"(.*(?:load|force|thrust|shear|compression|tension|pull|drag|resistance))_kn": "kN",
    r"(.*(?:limiting|max|maximum|greatest|highest|actual|fluid|solid|lightship)_kg)_m": "m",
}
_CAPITALS = {
    "lwl": "LWL", "bwl": "BWL", "loa": "LOA", "lcb": "LCB", "tcb": "TCB", "lcf": "LCF", "kb": "KB",
    "bmt": "BMt", "bml": "BMl", "km": "KM", "kmt": "KMt", "kml": "KMl", "kg": "KG", "kn": "KN",
    "gm": "GM", "gmt": "GMt", "gml": "GMl", "gz": "GZ", "lcg": "LCG", "tcg": "TCG", "vcg": "VCG",
    "tpc": "TPC", "mtc": "MTC", "cb": "Cb", "cp": "Cp", "cm": "Cm", "cwp": "Cwp", "fe": "FE",
    "r2": "R²", "boa": "BOA", "stix": "STIX", "sfc": "SFC", "cg": "CG", "npv": "NPV", "iso": "ISO",
    "x": "x", "y": "y", "z": "z", "vmg": "VMG",
}  # fmt: skip
# A table's heading is also its key in the JSON, which may not change when the wording does.
FORMER_HEADINGS = {"Interlaminar shear": "Shear through the stack"}


def split_unit(key: str) -> tuple[str, str]:
    """A key's stem and the unit that it ends in.

    `wetted_area_m2` gives ("wetted_area", "m²"). A key with no unit gives "".
    """
    for pattern, symbol in _EXCEPTIONS.items():
        if found := re.fullmatch(pattern, key):
            return found[1], symbol
    words = key.split("_")
    for first in range(1, len(words)):
        if unit := _SUFFIXES.get("_".join(words[first:])):
            return "_".join(words[:first]), unit
    return key, ""


def label(key: str) -> str:
    """A key as a heading: `wetted_area_m2` gives "Wetted area (m²)". Other text is kept."""
    if " " in key:
        for heading, former in FORMER_HEADINGS.items():
            key = key.replace(former, heading)
        return key
    stem, unit = split_unit(key)
    words = stem.split("_")
    text = " ".join(_CAPITALS.get(word, word) for word in words)
    if words[0].islower() and words[0] not in _CAPITALS:
        text = text[:1].upper() + text[1:]
    return f"{text} ({unit})" if unit else text
