"""`garboard schema`."""

import json
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from garboard.boat.boat_file import BoatFile
from garboard.core.files import write_text


def schema_text() -> str:
    """The JSON Schema of the boat file, as text."""
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return json.dumps(dialect | BoatFile.model_json_schema(), indent=1) + "\n"


def schema(*, output: Annotated[Path | None, Parameter(name=["--output", "-o"])] = None) -> None:
    """The boat file's JSON Schema, with which an editor completes and checks keys.

    Parameters
    ----------
    output
        The file to write. Default: print it.
    """
    if output:
        write_text(output, schema_text())
    else:
        print(schema_text(), end="")
