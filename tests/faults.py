from contextlib import contextmanager
from unittest.mock import patch

from garboard.geometry import child_process


@contextmanager
def broken_kernel(statements):
    """OpenCascade's child process runs these statements as it starts."""
    child_process.stop_children()
    try:
        with patch.object(
            child_process, "_START", f"import os, sys, time; {statements}\n{child_process._START}"
        ):
            yield
    finally:
        child_process.stop_children()
