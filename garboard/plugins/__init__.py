"""Garboard inside other programs: `cadquery` for scripts, and `hosts` for Rhino and FreeCAD.

`registry`, `sweep` and `viewer` only keep older import paths working.
"""
