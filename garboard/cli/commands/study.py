"""The command that any study gets, made from its function's signature."""

import inspect
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

from cyclopts import Parameter

from garboard.boat.option_units import unit_of_option
from garboard.boat.registry import Study, is_list
from garboard.cli.hull_options import DETECT, HullOptions
from garboard.cli.options import Json, Source, with_unit
from garboard.core.lazy import LazyModule
from garboard.core.number_lists import parse_list
from garboard.errors import collect_warnings
from garboard.output import console
from garboard.output.us_units import writing_in

result_files = LazyModule("garboard.output.result_files")  # only --output needs it
MAX_LIST_OPTION = 10_000
_FIGURES = (float, float | None, tuple[float, float, float] | None)
Folder = Annotated[
    Path | None,
    Parameter(name=["--output", "-o"], help="A folder for tables, plots, meshes and drawings."),
]


def study_command(name: str, study: Study) -> Callable[..., int]:
    """The command for a study.

    An option typed `Sequence[float]` is a LIST. A study may define its own `output`.
    """
    own = study.options
    lists = {parameter.name for parameter in own if is_list(parameter)}
    writes_itself = any(parameter.name == "output" for parameter in own)

    def command(
        source: Source,
        /,
        *,
        output: Folder = None,
        json: Json = False,
        hull_options: HullOptions = DETECT,
        **options: Any,
    ) -> int:
        for key in lists & options.keys():
            flag = "--" + key.replace("_", "-")
            options[key] = parse_list(
                options[key], flag, MAX_LIST_OPTION, unit_of_option(key, name)
            )
        if writes_itself and output:
            options["output"] = output
        with console.show_progress():
            boat = hull_options.open(source)
            with writing_in(boat.spec.display_units, boat.own_names):  # a study may write files
                result = study(boat, **options)
            if output and not writes_itself:
                with collect_warnings() as more:
                    result_files.write_result(name, result, output)
                result = replace(result, warnings=[*result.warnings, *more])
        if json:
            console.show_json(result.as_dict())
        else:
            console.show_result(result)
        return int(study.gate and any(check.status == "fail" for check in result.checks))

    def typed(parameter: inspect.Parameter) -> inspect.Parameter:
        if parameter.name in lists:
            text = Annotated[str | None, Parameter(allow_leading_hyphen=True)]
            return parameter.replace(annotation=text, default=None)
        if parameter.name == "output":
            path = Annotated[Path | None, Parameter(name=["--output", "-o"])]
            return parameter.replace(annotation=path)
        if unit_of_option(parameter.name, name) and parameter.annotation in _FIGURES:
            figure = Annotated[parameter.annotation, with_unit(parameter.name, name)]  # type: ignore[name-defined]
            return parameter.replace(annotation=figure)
        return parameter

    source, output, *common, _ = inspect.signature(command).parameters.values()
    parameters = [source, *map(typed, own), *([] if writes_itself else [output]), *common]
    command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    command.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    command.__doc__ = study.function.__doc__ or study.title
    return command
