"""One BLAS thread. On thousands of small matrices more only wait for each other, and on a busy
machine that made a panel ten times as slow."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

import scipy.linalg  # noqa: F401  (its BLAS must be loaded to be found)
from threadpoolctl import ThreadpoolController

_controller = cache(ThreadpoolController)


@contextmanager
def one_thread() -> Iterator[None]:
    """Within the block, BLAS runs on one thread."""
    with _controller().limit(limits=1, user_api="blas"):
        yield
