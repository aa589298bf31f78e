"""`garboard sweep`."""

from pathlib import Path
from typing import Annotated, Any

from cyclopts import Parameter

from garboard.boat import registry
from garboard.boat.option_units import unit_of_option
from garboard.cli.hull_options import DETECT, HullOptions
from garboard.cli.options import Json, Source
from garboard.core.number_lists import parse_list
from garboard.errors import InputError, collect_warnings, suggest
from garboard.output import console
from garboard.sweep.findings import Goal
from garboard.sweep.plan import Plan, parse_values, split_setting
from garboard.sweep.run import run_sweep


def sweep(
    source: Source,
    /,
    *,
    vary: list[str],
    study: list[str],
    output: Annotated[Path, Parameter(name=["--output", "-o"])],
    option: list[str] | None = None,
    sample: int | None = None,
    seed: int = 0,
    maximise: list[str] | None = None,
    minimise: list[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    json: Json = False,
    hull_options: HullOptions = DETECT,
) -> None:
    """Run a study on many variants, one CSV row each. Run it again to resume.

    Rows are saved as they finish, and sorted at the end. A .sweep.json file beside them says which
    sweep they are of. An unknown key stops the sweep before it starts, and a second sweep to the
    same file is refused while the first runs. While Excel holds the file, the sweep waits for up to
    an hour. A lost worker's variants run again one at a time, and one that loses its worker three
    times gets an error.

    Parameters
    ----------
    vary
        KEY=LIST, with a dotted boat-file key; repeatable. Every combination runs, the last key
        changing fastest. With --sample, also KEY=normal:mean:deviation, uniform:low:high or
        triangular:low:mode:high.
    study
        The study to run; repeatable. With several, each column starts with its study's name.
    output
        The CSV file.
    option
        NAME=VALUE, an option of the study, such as speeds=30; repeatable.
    sample
        Draw this many variants at random, in place of the whole grid.
    seed
        The same seed draws the same variants.
    maximise
        A column of which more is better, for the plot of trade-offs. Default: the axes are
        guessed from the columns that vary.
    minimise
        A column of which less is better.
    workers
        Local processes. Default: one for each core.
    scheduler
        The address of a Dask scheduler to run on.
    """
    plan, studies = Plan.parse(vary, sample, seed), _study_options(study, option or [])
    goals = [*(Goal(c, 1) for c in maximise or ()), *(Goal(c, -1) for c in minimise or ())]
    if len(goals) > 2:
        raise InputError("--maximise and --minimise: the plot has two axes. Name two columns.")
    with console.show_progress(), collect_warnings() as warnings:
        boat = hull_options.open(source)
        found = run_sweep(
            boat, plan, studies, output, workers=workers, scheduler=scheduler, goals=goals
        )
    warnings = [*boat.warnings, *warnings]
    if json:
        console.show_json(found | {"warnings": warnings})
        return
    console.show_warnings(warnings)
    print(
        f"{found['variants']} variants are in {output}: {found['failed']} failed, and "
        f"{found['resumed']} were there already. The plot is {found['plot']}"
    )
    if found["best"]:
        aims = " and ".join(f"{sense} {column}" for column, sense in found["goals"].items())
        print(f"Best for {aims}: variants {', '.join(map(str, found['best'][:20]))}.")
    for category, odds in found.get("category_chances", {}).items():
        print(
            f"Category {category} or better: {odds['chance']:.1%} "
            f"(95 % interval {odds['low']:.1%} to {odds['high']:.1%})"
        )


def _study_options(names: list[str], settings: list[str]) -> dict[str, dict[str, Any]]:
    """Each setting goes to every study that has that option."""
    offered = {name: {p.name: p for p in registry.find_study(name).options} for name in names}
    chosen: dict[str, dict[str, Any]] = {name: {} for name in names}
    for key, text in (split_setting(setting, "--option") for setting in settings):
        key, place = key.replace("-", "_"), f"--option {key}"
        if not (takers := [name for name in names if key in offered[name]]):
            known = [option for options in offered.values() for option in options]
            raise InputError(f"{place}: the study has no such option. {suggest(key, known)}")
        for name in takers:
            if registry.is_list(offered[name][key]):
                chosen[name][key] = parse_list(text, place, unit=unit_of_option(key, name))
            else:
                values = parse_values(text, place, unit_of_option(key, name))
                chosen[name][key] = values[0] if len(values) == 1 else values
    return chosen
