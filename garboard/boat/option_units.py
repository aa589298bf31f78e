"""The units of the studies' options, so that `--draft 18in` can be converted."""

from garboard.core.quantities import UNITS, Unit, quantity_of

# Options whose names do not end in their unit. "" is for a plain number.
_NAMED = {
    "m": "draft drafts stations waterlines buttocks cog lcg min_gm min_gz30",
    "mm": "gap",
    "kg": "mass masses",
    "kn": "speed speeds winds",
    "°": "heel heels trim angles min_vanishing",
    "": "fills",
}
OPTION_UNITS = {name: symbol for symbol, names in _NAMED.items() for name in names.split()}


def unit_of_option(name: str) -> Unit | None:
    """The unit of a bare figure given for the option `name`; None if it has none."""
    found = quantity_of(name)
    return found[1] if found else UNITS.get(OPTION_UNITS.get(name, ""))
