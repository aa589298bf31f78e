"""The default resistance method against the towing tanks: the table in docs/validation.md.

With --methods, each named method's error within its own range, from which its band is set.
"""

import sys
import warnings
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from garboard.errors import InputError
from garboard.hydro.resistance.catalogue import METHODS, PLANING
from tests.hydro.resistance import tanks

# The measurements, their runs, the Froude numbers, and the method that was fitted to these hulls.
ROWS = [
    ("Southampton, 7 hulls alone and in 28 pairs", tanks.southampton, (0.4, 1), "southampton"),
    ("The same", tanks.southampton, (0.2, 0.35), "southampton"),
    ("NPL parent", tanks.npl, (0.22, 1.2), "mercier-savitsky"),
    ("DTMB 5415", tanks.dtmb_5415, (0.1, 0.45), None),
    ("Wigley", tanks.wigley, (0.16, 0.4), None),
    ("Delft, 29 hulls", tanks.delft, (0.2, 0.6), "delft-2008"),
]


def figures(errors: np.ndarray) -> str:
    spread = f"{errors.min():+.1f} to {errors.max():+.1f} %".replace("-", "−")
    return f"{len(errors)} | {np.abs(errors).mean():.1f} % | {spread}"


def each_method(runs: dict) -> None:
    print("\n| Measurements | Method | Points in range | Mean error | Least to greatest |")
    for make, own in runs.items():
        for method in (name for name in METHODS if name not in PLANING):
            # Only these methods count the interference between hulls.
            paired = method.startswith(("southampton", "holtrop", "michell"))
            kept = [run for run in own if paired or run[0].boat.hulls == 1]
            try:
                errors, _ = tanks.errors_pct(kept, method, only_in_range=True)
            except InputError:  # the case lacks one of the method's inputs
                continue
            if len(errors):
                print(f"| {make.__name__} | {method} | {figures(errors)} |")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    runs = {make: make() for make in dict.fromkeys(row[1] for row in ROWS)}
    print("| Measurements | Fn | Methods | Points | Mean error | Least to greatest |")
    print("|---|---|---|---|---|---|")
    for name, make, (low, high), fitted in ROWS:
        errors, used = tanks.errors_pct(runs[make], None, (low, high))
        methods = ", ".join(f"`{each}`" + " (fitted)" * (each == fitted) for each in used)
        print(f"| {name} | {low:g} to {high:g} | {methods} | {figures(errors)} |")
    print("\nA method marked (fitted) was fitted to the hulls that test it here.")
    if "--methods" in sys.argv:
        each_method(runs)
