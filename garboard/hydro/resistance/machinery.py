"""The drive and the catalogues that [powering] describes."""

from collections.abc import Callable, Sequence
from pathlib import Path

from garboard.core.sheets import read_records
from garboard.core.spec import validate
from garboard.errors import assume, warn
from garboard.hydro.resistance.propulsion import JET_EFFICIENCY, PROPELLER_EFFICIENCY, Drive
from garboard.hydro.resistance.spec import MachineSpec, PoweringSpec

_ALIASES = {"kw": "power_kw", "model": "name", "weight_kg": "mass_kg", "g_kwh": "sfc_g_kwh"}


def drive_of(spec: PoweringSpec) -> Drive:
    """The drive's efficiencies and margin, with a warning if a typical efficiency stands in."""
    efficiency = spec.efficiency or (
        JET_EFFICIENCY if spec.drive == "jet" else PROPELLER_EFFICIENCY
    )
    if spec.efficiency is None:
        other = " or powering.propeller" if spec.drive == "propeller" else ""
        warn(
            f"The {spec.drive}'s efficiency is only a typical one. Set powering.efficiency{other}."
        )
        assume(f"The {spec.drive} has a typical efficiency (powering.efficiency).")
    return Drive(efficiency, spec.gear_efficiency, spec.margin)


def catalogue(
    entries: Sequence[MachineSpec] | str, locate: Callable[[str], Path]
) -> list[MachineSpec]:
    """The engines or jets to choose from: typed, or read from a sheet with the same headings."""
    if not isinstance(entries, str):
        return list(entries)
    machines = []
    for row in read_records(locate(entries), ("name", "power_kw"), _ALIASES, every_worksheet=True):
        figures = {key: row.optional(key) for key in ("mass_kg", "sfc_g_kwh")}
        data = {"name": row.text("name"), "power_kw": row.number("power_kw"), **figures}
        machines.append(validate(MachineSpec, data, row.place))
    return machines
