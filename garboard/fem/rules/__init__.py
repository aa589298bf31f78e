"""Scantling rules, all behind the interface of `base.Rule`.

A rule takes the `craft` and one member, and gives an `outcome`. `iso` is ISO 12215-5. `lloyds` and
`veritas` are class rules for `aluminium`, the latter with `cross_beams`. They share the mechanics
of a `plate`, a `strip` of laminate, and a stiffener as a `beam`. formulas.txt prints what they
do, for the technical file: change it with them.
"""
