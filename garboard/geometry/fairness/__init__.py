"""Curvature, and fairness as numbers.

`survey` runs the steps, within the limits of `spec`. `faces` turns NURBS faces into smooth
`patches` to `evaluate`, which `surfaces` sorts into the skin and the foils; a mesh has only
`facets`. `battens` traces lines over either, `deviations` looks along each line, `dents` over the
area round what they suspect, and `bumps` gathers what both show. `seams` checks where faces meet,
`curves` the sheer, chines, keel line and stem, and `wrong_offsets` a table's own figures. All give
`findings`, which `symmetry` lists once for both sides. `curvature` and `pictures` map the surface,
`mending` mends it, and `distance` compares it with another hull's.
"""
