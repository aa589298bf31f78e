"""A hull in, the text of a boat file to start from out.

Only the name, the hull and the `todo` list are in force. All else is commented out: it holds what
was measured from the hull, and a "?" for each thing that only the designer knows. A "?" is not
TOML, so no line can take effect with a value that was made up. Even an empty table is commented
out, since an empty [windage] or list of openings is a declaration.
"""

import re
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from garboard.boat.writing import toml_text
from garboard.core.phrases import listed
from garboard.core.units import METRES_PER_UNIT
from garboard.geometry.hull import Hull

_WIDTH = 100
_REMARK_COLUMN = 32
_HOW_TO_USE = (
    "A boat file to start from. Lines that begin with ## are notes. To use any other commented "
    "line, delete its first # and replace each ? with your own value; the figures that are already "
    "there were measured from the hull. Take one block at a time, with its [heading], and leave "
    "out what the boat does not have. `garboard check` on this file then names what is missing."
)
_TODO = [
    "Confirm how the hull was read",
    "Type of boat, category and speed",
    "Masses and crew",
    "Openings, windage and stability",
    "Structure",
]
_DECLARATIONS = {
    "openings_identified": "every downflooding opening is listed",
    "closures_watertight": "windows, hatches and doors meet ISO 12216",
    "hatches_clear": "no opening hatch or port is within 0.2 m of the water",
    "seacocks_comply": "through-hulls have the required seacocks",
    "water_removal": "bilge water drains to pumps, and can be detected from the helm",
    "openings_closable": "every opening but air inlets has a closure",
}


@dataclass(frozen=True)
class _Units:
    """The endings of the keys, and the `display_units` that goes with them."""

    display: str
    length: str
    thickness: str
    mass: str
    power: str

    def figure(self, metres: float) -> str:
        """A length in these units."""
        return f"{round(float(metres) / METRES_PER_UNIT[self.length], 3) + 0.0:g}"

    def figures(self, metres: Iterable[float]) -> str:
        """A point or a range in these units, as a TOML list."""
        return f"[{', '.join(map(self.figure, metres))}]"


_METRIC = _Units("metric", "m", "mm", "kg", "kw")
_US = _Units("us", "ft", "in", "lb", "hp")


def starting_file(name: str, hull: Hull, hull_table: Mapping[str, Any]) -> str:
    """The text of the boat file. It is in feet and pounds if the hull is in feet or inches.

    Parameters
    ----------
    name
        The boat's.
    hull
        The hull, as it was read.
    hull_table
        The keys of [hull]: its file, and the options that the user gave.
    """
    units = _US if hull.record.units in ("ft", "in") else _METRIC
    blocks = [
        _note(_HOW_TO_USE),
        _heading(name, units),
        _hull(hull, hull_table, units),
        _masses(hull, units),
        _stability(hull, units),
        _propulsion(units),
        _structure(hull, units),
    ]
    return "\n\n".join("\n".join(block) for block in blocks) + "\n"


def _note(text: str) -> list[str]:
    """Prose. Names from the hull's file may hold line breaks, which would end the comment."""
    plain = "".join(letter if letter.isprintable() else " " for letter in text)
    plain = re.sub(" +", " ", plain)
    return [f"## {line}" for line in textwrap.wrap(plain, _WIDTH - 3, break_on_hyphens=False)]


def _blank(line: str, remark: str = "") -> str:
    """A line for the designer to fill in and uncomment."""
    return f"# {line:{_REMARK_COLUMN - 3}} # {remark}" if remark else f"# {line}"


def _heading(name: str, units: _Units) -> list[str]:
    return [
        *toml_text({"format": 1, "name": name, "display_units": units.display}).splitlines(),
        _blank("designer = ?", "in quotes, for the documents' title block"),
        _blank("revision = ?", 'for that too, such as "A"'),
        _blank("craft = ?", '"motor" or "sail"'),
        _blank("category = ?", 'the design category that you aim for, "A" to "D"'),
        _blank("speed_kn = ?", "the design speed, under power"),
        "",
        *_note("Each of these is not assessed, and fails `check --strict`, until you delete it."),
        *toml_text({"todo": _TODO}).splitlines(),
    ]


def _hull(hull: Hull, table: Mapping[str, Any], units: _Units) -> list[str]:
    record, parts, unit = hull.record, hull.parts, units.length
    (aft, _, _), (forward, _, _) = parts.box_m
    roles = list(dict.fromkeys(part.role for part in parts.listed if not part.lid))
    measured = [
        f"Measured: LH {units.figure(hull.length_hull_m)} {unit}, "
        f"BH {units.figure(hull.beam_hull_m)} {unit}. Parts: {listed(roles, len(roles))}.",
        "Positions are [x, y, z] about the hull file's origin: x forward, y to port and z up.",
        f"The hull runs from x = {units.figure(aft)} to {units.figure(forward)} {unit}, and its "
        f"centreline is at y = {units.figure(hull.centreline_y_m)} {unit}.",
        f"Its lowest point is at z = {units.figure(hull.mesh.bounds[0, 2])} {unit}, and the sheer "
        f"amidships at z = {units.figure(parts.sheer_z_m((aft + forward) / 2))} {unit}.",
        *(f"Warning: {message}" for message in record.warnings),
    ]
    lines = [line for text in measured for line in _note(text)]
    lines += ["[hull]", *toml_text(table).splitlines()]
    # In force, a guess would silence the warning that it may be wrong.
    if guessed := [key for key in ("units", "up", "bow") if key not in table]:
        lines += _note(
            "As it was read. Look at `garboard inspect` on this file, then uncomment these. If one "
            "is wrong, so are the figures here: run `garboard init` again with --units, --up or "
            "--bow."
        )
        lines += [_blank(f'{key} = "{getattr(record, key)}"') for key in guessed]
    if "superstructure" in roles:
        lines.append(_blank("superstructure_floods = ?", "false only if it is weathertight"))
    return lines


def _masses(hull: Hull, units: _Units) -> list[str]:
    unit, centre = units.length, f"[?, {units.figure(hull.centreline_y_m)}, ?]"

    def item(name: str, more: str = "") -> str:
        return _blank(
            f'  {{ name = "{name}", mass_{units.mass} = ?, at_{unit} = {centre}{more} }},'
        )

    has_keel = any(foil.role in ("keel", "bulb") for foil in hull.parts.foils)
    return [
        *_note(
            "All that is aboard at the maximum load; the four ISO conditions follow from the tags. "
            'Or name a sheet of weights, with file = "weights.xlsx". An item has no free surface: '
            "give a fixed tank as [[tanks]] instead, with its name and its x, y and z ranges."
        ),
        _blank("[masses]"),
        _blank("items = ["),
        item("hull, deck and outfit", f", x_{unit} = {units.figures(hull.parts.box_m[:, 0])}"),
        *([item("keel")] if has_keel else []),
        item("machinery"),
        item("fuel", ', tag = "fuel"'),
        item("stores", ', tag = "stores"'),
        _blank("]"),
        "",
        _blank("[crew]"),
        _blank("limit = ?", "the most people aboard"),
        _blank(f"at_{unit} = {centre}", "their centre"),
    ]


def _stability(hull: Hull, units: _Units) -> list[str]:
    unit = units.length
    sills = [
        line
        for sill in hull.parts.sills
        for line in _note(
            f'As drawn, water enters "{sill.name}" at {units.figures(sill.at_m)} {unit}.'
        )
    ]
    deck = '"enclosed", "partial" or "open"' + ("; none is drawn" if len(hull.open_sheer) else "")
    cockpit = f'name = "cockpit", x_{unit} = [?, ?], breadth_{unit} = ?, z_{unit} = [?, ?]'
    return [
        *_note(
            "One block for each vent, hatch or cut-out by which water can enter. If there is none, "
            "write openings = [] at the top, under the name."
        ),
        *sills,
        _blank("[[openings]]"),
        _blank("name = ?", "in quotes"),
        _blank(f"at_{unit} = [?, ?, ?]", "the corner that water reaches first"),
        _blank("mirrored = ?", "true if there is one on each side"),
        "",
        *_note(
            "Outlines, as [x, z] points, of cabins, canopies and spars that are not drawn. The "
            "heading alone says that there are none."
        ),
        _blank("[windage]"),
        _blank(f"profiles_{unit} = [[[?, ?], [?, ?], [?, ?], [?, ?]]]"),
        "",
        *_note(
            'A commercial boat also names her rules here, as in rule_sets = ["mgn280"]. They give '
            "the stability booklet its limiting KG."
        ),
        _blank("[stability]"),
        _blank("deck = ?", deck),
        _blank(f"crew_areas = [{{ breadth_{unit} = ? }}]", "how wide a space the crew can use"),
        _blank(f"recesses = [{{ {cockpit} }}]", "or []"),
        "",
        *_note("Each is true or false, and only you can say which."),
        _blank("[stability.declared]"),
        *(_blank(f"{key} = ?", meaning) for key, meaning in _DECLARATIONS.items()),
    ]


def _propulsion(units: _Units) -> list[str]:
    unit = units.length
    return [
        *_note("Under power. This needs speed_kn too."),
        _blank("[powering]"),
        _blank(f"installed_{units.power} = ?", "on each shaft"),
        _blank("shafts = ?"),
        _blank("efficiency = ?", "effective over delivered power"),
        "",
        *_note("Under sail."),
        _blank("[rig]"),
        _blank(f"sail_area_{unit}2 = ?", "the main and the jib together"),
        _blank(f"main_{unit}2 = ?"),
        _blank(f"jib_{unit}2 = ?"),
        _blank(f"p_{unit} = ?", "the mainsail's luff"),
        _blank(f"i_{unit} = ?", "the foretriangle's height"),
        _blank(f"boom_height_{unit} = ?", "above the sheer"),
        _blank(f"profile_area_{unit}2 = ?", "the sails from abeam, overlaps included"),
        _blank(f"centre_z_{unit} = ?", "of that area"),
    ]


def _structure(hull: Hull, units: _Units) -> list[str]:
    small = units.thickness
    bar = f'shape = "flat_bar", material = ?, height_{small} = ?, thickness_{small} = ?'
    members = 'longitudinal = "stringer", frame = "frame"'
    zones = _zones(hull)
    lids = [role for role in ("deck", "transom") if role in zones and _is_lid(hull, role)]
    return [
        *_note('Materials are named as "5083-H111", "steel_A", "plywood_600" or "softwood_500".'),
        *_note("A laminate lists its layers from the inside out."),
        _blank("[laminates]"),
        *(_blank(f"{zone} = [{{ material = ?, thickness_{small} = ? }}]") for zone in zones),
        "",
        _blank("[sections]"),
        _blank(f"stringer = {{ {bar} }}"),
        _blank(f"frame = {{ {bar} }}"),
        "",
        *_note(
            "Longitudinals are counted on one side."
            + "".join(
                f' No {role} is drawn: if the boat has none, list "{role}" in open = [...] here, '
                "in place of its line."
                for role in lids
            )
        ),
        _blank("[structure]"),
        _blank(f"frame_spacing_{units.length} = ?"),
        *(
            _blank(f'{zone} = {{ laminate = "{zone}", longitudinals = ?, {members} }}')
            for zone in zones
        ),
    ]


def _zones(hull: Hull) -> Sequence[str]:
    """The zones of [structure] that this hull has."""
    bridged = any(each.roof_z_m is not None for each in hull.parts.demihulls)
    transom = hull.has_role("transom").any()
    return ["bottom", "side", "deck", *["transom"] * bool(transom), *["wet_deck"] * bridged]


def _is_lid(hull: Hull, role: str) -> bool:
    return all(part.lid for part in hull.parts.listed if part.role == role)
