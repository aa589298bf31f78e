"""`--fix`: the hull with its bumps and bad seams mended."""

from __future__ import annotations

from dataclasses import asdict, replace
from pathlib import Path

from garboard.core.results import Result, Table
from garboard.errors import warn
from garboard.geometry.child_process import run_in_child
from garboard.geometry.fairness.mending.editing import write_brep
from garboard.geometry.fairness.mending.smoothing import smooth_hull
from garboard.geometry.fairness.survey import FairnessSurvey
from garboard.geometry.hull import Hull
from garboard.studies.fairness.findings import described


def with_fix(result: Result, hull: Hull, survey: FairnessSurvey, path: Path) -> Result:
    """Write the mended hull to `path`, and add what was moved and what is left to the result."""
    smoothed = smooth_hull(hull, survey)
    run_in_child(str(path), write_brep, smoothed.brep, path)
    left = smoothed.after.defects
    figures = {
        "allowed_move_mm": survey.limits.max_move_mm,
        "greatest_move_mm": smoothed.greatest_move_mm,
        "edge_move_mm": round(smoothed.edge_move_mm, 6),
        "displacement_change_pct": smoothed.volume_change_pct,
    }
    if left:
        cure = "Mend it in CAD."
        if smoothed.held_back:
            cure = "Smoothing stopped at its limit of movement or displacement: see --max-move-mm."
        warn(f"{path} is not yet fair. The worst left is {described(left[0])}. {cure}")
    return replace(
        result,
        summary=f"{result.summary} The surface was moved by {smoothed.greatest_move_mm:.2f} mm at "
        f"most and written to {path}, which has {len(left) or 'no'} "
        f"defect{'s' * (len(left) != 1)} left.",
        values={**result.values, **figures, "defects_left": [asdict(each) for each in left]},
        tables=[*result.tables, Table.from_values("fix", "Smoothing", figures)],
    )
