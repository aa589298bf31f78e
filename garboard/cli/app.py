"""The command line. Only the command that was asked for is imported."""

import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any

from cyclopts import App, CycloptsError, Parameter

from garboard.core.lazy import LazyModule
from garboard.core.version import __version__
from garboard.errors import GarboardError, InputError, collect_warnings, suggest
from garboard.output import console

# These load the boat file's schema, which `--version` does not need.
registry: Any = LazyModule("garboard.boat.registry")
study_commands: Any = LazyModule("garboard.cli.commands.study")

# Each is a function of that name, in the module of that name under cli/commands.
COMMANDS = (
    "demo",
    "init",
    "report",
    "watch",
    "document",
    "check",
    "view",
    "export",
    "concept",
    "sweep",
    "schema",
)


def load_command(name: str) -> Callable[..., Any]:
    """The function behind the command `name`."""
    if name in COMMANDS:
        return getattr(import_module(f"garboard.cli.commands.{name}"), name)
    return study_commands.study_command(name, registry.find_study(name))


def _run(words: list[str]) -> int:
    app = App(
        name="garboard",
        help="Hydrostatics, stability, powering and structure of boats up to 24 m.",
        version=__version__,
        default_parameter=Parameter(negative_iterable=()),
    )
    if words and not words[0].startswith("-"):
        known = [*COMMANDS, *registry.study_names()]
        if words[0] not in known:
            raise InputError(f'There is no command "{words[0]}". {suggest(words[0], known)}')
        app.command(load_command(words[0]), name=words[0])
    elif words != ["--version"]:
        for name in COMMANDS:
            app.command(load_command(name), name=name, group="Whole boat")
        for name, study in registry.all_studies().items():
            app.command(load_command(name), name=name, group="Studies", sort_key=study.order)
    try:
        command, bound, _ = app.parse_args(words, print_error=False, exit_on_error=False)
    except CycloptsError as error:
        usage = " ".join(["garboard", *(word for word in words[:1] if word[0] != "-"), "--help"])
        raise InputError(f"{str(error).strip()} See `{usage}`.") from None
    return int(command(*bound.args, **bound.kwargs) or 0)


def main(words: Sequence[str] | None = None) -> int:
    """Exit status: 0 done, 1 a check failed, 2 bad input."""
    words = list(sys.argv[1:] if words is None else words)
    console.prepare_streams()
    try:
        with collect_warnings() as stray:
            status = _run(words)
        console.show_warnings(stray)
    except GarboardError as error:
        print(console.printable(str(error)), file=sys.stderr)
        if "--json" in words:
            console.show_json({"error": str(error), "warnings": []})
        return 2
    except KeyboardInterrupt:
        print("Stopped.", file=sys.stderr)
        return 130
    return status
