"""Finite-element stresses, set beside what the rule finds and allows.

`analysis` meshes and solves what `spec` asks for. `stresses` evaluates each patch, and `findings`
takes each member's peaks. `snap` solves a panel again where its deflection is large. `checks` gives
the verdicts, and `validity` the warnings where shell theory is poor.
"""
