from contextlib import contextmanager
from unittest.mock import patch

from garboard.geometry import child_process


@contextmanager
def broken_kernel(statements):
    """OpenCascade's child process runs these statements as it starts."""
    start = f"import os, sys, time; {statements}\n{child_process._START}"
    # A sound child that is waiting is set aside meanwhile, for the tests that follow.
    with patch.multiple(child_process, _START=start, _idle=[]):
        try:
            yield
        finally:
            child_process.stop_children()
