"""Each rule set on the fast-craft example, with limiting KG at ten displacements, in CPU time."""

import time
from importlib.resources import files

from garboard import load_boat, run_study
from garboard.hydro.rules.catalogue import RULE_SETS

TARGET_S = 2.0

if __name__ == "__main__":
    opened = load_boat(str(files("garboard.cli") / "examples" / "fastcraft.toml"))
    opened.floating()  # opens the hull, and loads the solver
    for name in RULE_SETS:
        boat, start = opened.changed({}), time.process_time()
        rows = run_study("rules", boat, set=[name])["limiting"]
        taken = time.process_time() - start
        print(f"{name}: {f'{taken:.2f} s, against {TARGET_S:g} s' if rows else 'does not apply'}")
