"""Damage by lost buoyancy, floodable length, and the criteria of the HSC Code.

`extents` generates damage cases, and `flooding` floats the boat in one. `righting` reads its
reserve of stability, which `hsc` judges for the `craft` that `heeling_levers` measures.
`floodable` stands apart.
"""
