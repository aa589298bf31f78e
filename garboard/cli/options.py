"""The SOURCE argument and the --json flag, which the commands share."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

Json = Annotated[bool, Parameter(help="Print one JSON object and nothing else.", negative=())]
Source = Annotated[Path, Parameter(help="A boat file or a hull file.")]
