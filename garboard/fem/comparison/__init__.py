"""Finite-element stresses, set beside what the rule finds and allows.

`analysis` meshes and solves what `spec` asks for. `stresses` evaluates each patch, and `findings`
takes each member's peaks. `checks` gives the verdicts, and `validity` the warnings where shell
theory is poor.
"""
