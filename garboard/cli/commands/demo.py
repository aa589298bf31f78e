"""`garboard demo`."""

from pathlib import Path

from garboard.cli.commands.init import copy_example
from garboard.cli.commands.report import ReportFolder, report
from garboard.cli.options import Json


def demo(*, output: ReportFolder = Path("demo"), json: Json = False) -> None:
    """Run `report` on a bundled example, a 10.4 m planing boat."""
    report(copy_example("planing", output / "demo.toml"), output=output, json=json)
