"""Garboard's tests. This runs before numpy loads, in each worker and for each child process."""

import os

# The workers fill the cores already, and idle threads of the linear algebra would spin on them.
for _name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"):
    os.environ.setdefault(_name, "1")
