"""`garboard watch`."""

import signal
import sys
import threading
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from garboard.boat.boat import Boat
from garboard.cli.commands.report import ReportFolder
from garboard.cli.hull_options import DETECT, HullOptions
from garboard.cli.options import Source
from garboard.core.files import read_bytes
from garboard.errors import InputError
from garboard.output import console
from garboard.watch.session import News, Session


def watch(
    source: Source,
    /,
    *,
    output: ReportFolder = Path("out"),
    hull_file: Annotated[bool, Parameter(negative=())] = False,
    json: Annotated[bool, Parameter(negative=())] = False,
    hull_options: HullOptions = DETECT,
) -> None:
    """Keep the report up to date as the files are saved, and print what moved. Ctrl-C ends it.

    Parameters
    ----------
    hull_file
        Only print the path of the hull's file, for a script that exports to it.
    json
        Print each piece of news as one line of JSON.
    """
    if not source.is_file():
        read_bytes(source)  # for its message. A mistyped name is not worth waiting for
    if hull_file:
        _show_hull_file(hull_options.open(source), json)
        return

    def tell(news: News) -> None:
        if json:
            console.show_json(asdict(news))
        else:
            _show(news)
        sys.stdout.flush()

    session = Session(source, output, tell, hull_options.open)
    page = session.page.path.resolve().as_uri()
    tell(News("stale", f"Watching {source}. Ctrl-C ends it. The report is {page}"))
    with suppress(ValueError):  # only the main thread may set it
        signal.signal(signal.SIGTERM, signal.default_int_handler)
    session.follow(threading.Event())


def _show(news: News) -> None:
    for line in news.moved:
        print(f"  {console.printable(line)}", flush=True)
    console.show_warnings(news.warnings)
    if news.summary:
        stream = sys.stderr if news.state == "out_of_date" else sys.stdout
        print(console.printable(news.summary), file=stream)


def _show_hull_file(boat: Boat, json: bool) -> None:
    hull = boat.spec.hull
    if hull is None or not hull.file:
        raise InputError(f'{boat.source}: it names no hull file. Add [hull] file = "...".')
    path = str(boat.path(hull.file).resolve())
    if json:
        units = hull.units if "units" in hull.model_fields_set else None
        console.show_json({"file": path, "units": units, "warnings": boat.warnings})
    else:
        print(console.printable(path))
