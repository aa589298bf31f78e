"""The units of the studies' options, so that `--draft 18in` can be converted."""

from garboard.core.quantities import UNITS, Unit, quantity_of

# Options whose names do not end in their unit. "" is for a plain number. A name that
# another study might use for something else is given with its own study's.
_NAMED = {
    "m": "draft drafts stations waterlines buttocks cog lcg min_gm min_gz30 seams_x seams_z",
    "mm": "gap plates.thickness plates.sheet frames.thickness frames.depth",
    "kg": "mass masses",
    "kn": "speed speeds winds",
    "°": "heel heels trim angles min_vanishing",
    "": "fills max_strain",
}
OPTION_UNITS = {name: symbol for symbol, names in _NAMED.items() for name in names.split()}


def unit_of_option(name: str, study: str = "") -> Unit | None:
    """The unit of a bare figure given for the option `name` of a `study`; None if it has none."""
    if found := quantity_of(name):
        return found[1]
    return UNITS.get(OPTION_UNITS.get(f"{study}.{name}") or OPTION_UNITS.get(name, ""))
