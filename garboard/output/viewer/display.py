"""Whether 3D can be drawn here. Without OpenGL, VTK may abort, so another process tries first."""

import os
import subprocess
import sys

from garboard.errors import OutputError

_TRIAL = """
import vtkmodules.vtkRenderingOpenGL2
from vtkmodules.vtkRenderingCore import vtkRenderWindow
window = vtkRenderWindow()
window.SetOffScreenRendering(1)
window.Render()
print(window.GetClassName())
raise SystemExit(0 if window.SupportsOpenGL() else 1)
"""
_WINDOWLESS = (b"EGL", b"OSOpenGL")  # what VTK falls back on, and then waits unseen for ever
_INSTEAD = "`garboard report` has a 3D view that needs neither a display nor OpenGL."


def require_opengl(window: bool) -> None:
    """Raise one message if 3D cannot be drawn here: in a `window`, or else off screen."""
    display = os.environ.get("DISPLAY")
    if window and sys.platform == "linux" and not display:
        raise OutputError(
            f"There is no display for a window. Pass --screenshot FILE.png. {_INSTEAD}"
        )
    try:
        trial = subprocess.run([sys.executable, "-c", _TRIAL], capture_output=True, timeout=60)
    except subprocess.TimeoutExpired:
        trial = None
    if trial is None or trial.returncode:
        raise OutputError(
            "This machine has no working OpenGL. Install a graphics driver, or on Linux the "
            f"packages libgl1 and libosmesa6. {_INSTEAD}"
        )
    if window and any(kind in trial.stdout for kind in _WINDOWLESS):
        raise OutputError(
            f'The display "{display}" cannot be opened, or has no OpenGL. Correct DISPLAY, or '
            f"pass --screenshot FILE.png. {_INSTEAD}"
        )
