"""Writes keys.md from the boat file's schema, and flags.md from the commands' help.

Run `python docs/reference.py` after changing a key, a flag or the description of either.
"""

import inspect
import json
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from cyclopts import App, Argument, Parameter

from garboard.boat import registry
from garboard.boat.boat_file import BoatFile
from garboard.boat.option_units import unit_of_option
from garboard.cli.app import COMMANDS, load_command
from garboard.core.files import write_text
from garboard.core.quantities import UNITS, quantity_of
from garboard.core.units import split_unit

Schema = dict[str, Any]

FOLDER = Path(__file__).parent
COMMAND = "python docs/reference.py"
# A bound this large only keeps the arithmetic finite, and tells a reader nothing.
NO_REAL_BOUND = 1e12
TYPE_WORDS = {
    "string": "text",
    "number": "number",
    "integer": "whole number",
    "boolean": "true or false",
}

KEYS_OPENING = f"""# Keys of the boat file

`{COMMAND}` writes this page from the schema. [The boat file](boat-file.md) gives the
axes, and the other units that a key may be typed in. A table in double brackets may be repeated. A
key with no default is optional, unless it is marked as required.
"""
UNITS_OPENING = "A key, a sheet's column or a figure after a flag may be in any unit of its kind.\n"
FLAGS_OPENING = f"""# Commands and their flags

`{COMMAND}` writes this page from the commands' help. [Commands](commands.md) says how
lists and units are typed, and what each exit status means.
"""


def _table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    cells = [[" ".join(cell.split()).replace("|", "\\|") for cell in line] for line in lines]
    return "".join(f"| {' | '.join(line)} |\n" for line in cells)


def _link(heading: str) -> str:
    anchor = re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
    return f"[`{heading}`](#{anchor})"


def _typed(value: Any) -> str:
    """A value as it is typed in TOML."""
    return f"`{value:g}`" if isinstance(value, float) else f"`{json.dumps(value)}`"


def _forms(key: Schema) -> list[Schema]:
    """The forms that a key's value may take."""
    if members := key.get("anyOf") or key.get("oneOf"):
        return [form for member in members for form in _forms(member)]
    return [] if key.get("type") == "null" else [key]


def _tables_in(key: Schema, path: str, repeated: bool = False) -> Iterator[tuple[str, str]]:
    """The model and the heading of each table that the key at `path` holds."""
    for form in _forms(key):
        if "$ref" in form:
            yield form["$ref"].rpartition("/")[2], f"[[{path}]]" if repeated else f"[{path}]"
        elif "items" in form:
            yield from _tables_in(form["items"], path, True)
        elif isinstance(entries := form.get("additionalProperties"), dict):
            yield from ((model, f"[{path}]") for model, _ in _tables_in(entries, path))


def _bounds(form: Schema) -> str:
    words = {
        "exclusiveMinimum": "over",
        "minimum": "at least",
        "exclusiveMaximum": "under",
        "maximum": "at most",
    }
    found = {word: form[key] for key, word in words.items() if key in form}
    found = {word: bound for word, bound in found.items() if abs(bound) < NO_REAL_BOUND}
    if found.keys() >= {"at least", "at most"}:
        return f"{found['at least']:g} to {found['at most']:g}"
    return ", ".join(f"{word} {bound:g}" for word, bound in found.items())


def _is_required(name: str, model: Schema) -> bool:
    """A key that may be typed in another unit is required through `allOf`: see core/spec.py."""
    lists = [model, *(rule["anyOf"][0] for rule in model.get("allOf", ()))]
    return any(name in each.get("required", ()) for each in lists)


def _unit(name: str) -> str:
    if found := quantity_of(name):
        return found[1].symbol
    stem, unit = split_unit(name)
    return f"per {unit}" if stem.endswith("_per") else unit


def _units() -> str:
    kinds: dict[str, list[str]] = {}
    for unit in UNITS.values():
        kinds.setdefault(unit.kind, []).append(f"`{unit.spellings[0]}`")
    return _table(["Kind", "Endings"], [[kind, ", ".join(each)] for kind, each in kinds.items()])


class KeysPage:
    """keys.md. A table that several keys hold is listed once, at the one nearest the top."""

    def __init__(self) -> None:
        self.root = BoatFile.model_json_schema()
        self.models: dict[str, Schema] = self.root["$defs"]
        self.headings: dict[str, str] = {}  # by model
        self.named: set[str] = set()  # headings whose entries the user names
        waiting = [("", self.root)]
        for prefix, model in waiting:
            for name, key in model["properties"].items():
                for held, heading in _tables_in(key, prefix + name):
                    if held not in self.headings:
                        self.headings[held] = heading
                        own_name = "NAME." if "additionalProperties" in key else ""
                        self.named |= {heading} if own_name else set()
                        waiting.append((f"{prefix}{name}.{own_name}", self.models[held]))

    def undescribed(self) -> list[str]:
        """The keys that have no description."""
        tables = [("", self.root), *((f"{m}.", self.models[m]) for m in self.headings)]
        return [
            prefix + name
            for prefix, model in tables
            for name, key in model["properties"].items()
            if not self._meaning(key)
        ]

    def text(self) -> str:
        """The page."""
        parts = [KEYS_OPENING, "## Top level\n", self._keys(self.root)]
        # In the order of the alphabet, which puts each table straight after the one that holds it.
        for heading in sorted(set(self.headings.values()), key=lambda h: h.strip("[]").split(".")):
            parts.append(f"{'###' if '.' in heading else '##'} {heading}\n")
            if heading in self.named:
                parts.append("Each entry has a name of your own, and these keys lie within it.\n")
            kinds = [model for model, its in self.headings.items() if its == heading]
            for model in kinds:
                if len(kinds) > 1:
                    parts.append(f"#### {self._type(self.models[model]['properties']['kind'])}\n")
                parts += [self._about(model) + "\n", self._keys(self.models[model])]
        return "\n".join([*parts, "## Units\n", UNITS_OPENING, _units()])

    def _about(self, model: str) -> str:
        """A model's docstring, without the name of its table."""
        about = re.sub(r"^\[[\w.]+\]: ", "", self.models[model].get("description", ""))
        return about[:1].upper() + about[1:]

    def _meaning(self, key: Schema) -> str:
        """A key's own description, or else that of the one table that it holds."""
        held = {model for model, _ in _tables_in(key, "")}
        inherited = self._about(held.pop()).partition("\n\n")[0] if len(held) == 1 else ""
        return key.get("description") or inherited

    def _keys(self, model: Schema) -> str:
        rows = []
        for name, key in model["properties"].items():
            default = "" if key.get("default") in (None, [], {}, "") else _typed(key["default"])
            default = "required" if _is_required(name, model) else default
            rows.append([f"`{name}`", self._type(key), _unit(name), default, self._meaning(key)])
        return _table(["Key", "Takes", "Unit", "Default", "Meaning"], rows)

    def _type(self, key: Schema) -> str:
        return " or ".join(dict.fromkeys(map(self._form, _forms(key))))

    def _form(self, form: Schema) -> str:
        if "$ref" in form:
            return _link(self.headings[form["$ref"].rpartition("/")[2]])
        if "enum" in form or "const" in form:
            return ", ".join(map(_typed, form.get("enum") or [form["const"]]))
        if "prefixItems" in form:
            return "\\[" + ", ".join(map(self._type, form["prefixItems"])) + "\\]"
        if form.get("type") == "array":
            most = form.get("maxItems") or form.get("maxLength")
            return f"list{f' of up to {most}' if most else ''}: {self._type(form['items'])}"
        if form.get("type") == "object":
            entries = form.get("additionalProperties")
            return f"by name: {self._type(entries)}" if isinstance(entries, dict) else "table"
        word, bounds = TYPE_WORDS[form["type"]], _bounds(form)
        return f"{word} ({bounds})" if bounds else word


class FlagsPage:
    """flags.md, of Garboard's own commands: an installed study from outside is left out."""

    def __init__(self) -> None:
        self.studies = [
            name
            for name, study in registry.all_studies().items()
            if study.function.__module__.startswith("garboard.")
        ]
        self.commands = {name: load_command(name) for name in (*COMMANDS, *self.studies)}
        self.arguments = {}
        for name, command in self.commands.items():
            app = App(default_command=command, default_parameter=Parameter(negative_iterable=()))
            found = app.assemble_argument_collection(parse_docstring=True)
            self.arguments[name] = [argument for argument in found if argument.show]

    def undescribed(self) -> list[str]:
        """The flags that have no help."""
        return [
            f"{name} {argument.name}"
            for name, arguments in self.arguments.items()
            for argument in arguments
            if not argument.parameter.help
        ]

    def text(self) -> str:
        """The page."""
        plainest = self.arguments["inspect"]  # it has no flag of its own
        shared = {(argument.name, argument.parameter.help) for argument in plainest}
        parts = [
            FLAGS_OPENING,
            "## Shared flags\n",
            "A command takes those of these that its first line shows.\n",
            self._flags("", [argument for argument in plainest if not argument.keys]),
            "### Hull options\n",
            "Each overrides the key of [`[hull]`](keys.md#hull) that has the same meaning.\n",
            self._flags("", [argument for argument in plainest if argument.keys]),
        ]
        for name, arguments in self.arguments.items():
            about = (inspect.getdoc(self.commands[name]) or "").partition("\nParameters\n")[0]
            own = [each for each in arguments if (each.name, each.parameter.help) not in shared]
            parts += [f"## {name}\n", f"`{self._usage(name)}`\n", about.strip() + "\n"]
            parts += [self._flags(name, own)] if own else []
        return "\n".join(parts)

    def _usage(self, name: str) -> str:
        words = []
        for argument in self.arguments[name]:
            word = "HULL OPTIONS" if argument.keys else min(argument.names, key=len)
            words.append(word if argument.required else f"[{word}]")
        return " ".join(["garboard", name, *dict.fromkeys(words)])

    def _flags(self, command: str, arguments: Sequence[Argument]) -> str:
        rows = []
        for argument in arguments:
            default = argument.field_info.default
            unset = default is None or default is False or default == ()
            unit = unit_of_option(argument.name.lstrip("-").replace("-", "_"), command)
            rows.append(
                [
                    ", ".join(f"`{name}`" for name in argument.names),
                    ", ".join(f"`{choice}`" for choice in argument.get_choices() or ()),
                    unit.symbol if unit else "",
                    "required" if argument.required else "" if unset else f"`{default}`",
                    argument.parameter.help or "",
                ]
            )
        headings = ["Flag", "Choices", "Unit", "Default", "Meaning"]
        used = [index for index in range(len(headings)) if any(row[index] for row in rows)]
        return _table([headings[i] for i in used], [[row[i] for i in used] for row in rows])


PAGES = {"keys.md": KeysPage, "flags.md": FlagsPage}

if __name__ == "__main__":
    for file_name, page in PAGES.items():
        write_text(FOLDER / file_name, page().text())
