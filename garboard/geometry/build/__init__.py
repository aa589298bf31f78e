"""Parametric NURBS hulls, from [hull.form] in `spec`.

`targets` moves the free parameters of one of the `families` until its control `nets` and `foils`
meet the displacement and other targets. `solids` makes that a closed solid.
"""
