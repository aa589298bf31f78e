"""Compartments and tanks cut from the hull.

`region` turns the bounds of `spec` into a solid. `compartment` cuts it from the hull's mesh, and
`exact` from its NURBS, as a check. `soundings` tabulates what one holds, and `plan` draws them all.
"""
