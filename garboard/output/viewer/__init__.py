"""The pyvista window.

`display` checks that there is OpenGL. `window` holds the controls, asks `layers` for what to show
and `water` for the heeled waterplane, and has `painter` draw them.
"""
