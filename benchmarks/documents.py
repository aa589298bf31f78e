"""The time to draw and set each document of each example, once its results are there."""

import time
import warnings
from importlib.resources import files
from pathlib import Path
from typing import get_args

import garboard
from garboard.output.documents.write import Kind, assess_for, document_pdf

if __name__ == "__main__":
    warnings.simplefilter("ignore", garboard.GarboardWarning)
    for path in sorted(Path(str(files("garboard.cli") / "examples")).glob("*.toml")):
        boat = garboard.load_boat(path)
        whole = assess_for(boat, "summary")
        for kind in get_args(Kind):
            found = assess_for(boat, kind) if kind == "booklet" else whole
            start = time.process_time()
            size_kb = len(document_pdf(boat, found, kind)) / 1000
            spent = time.process_time() - start
            print(f"{path.stem:10} {kind:15} {spent:4.1f} s of CPU {size_kb:6.0f} kB", flush=True)
