"""Curvature, and fairness as numbers.

`survey` runs the steps, within the limits of `spec`. `faces` turns NURBS faces into smooth
`patches`; a mesh has only `facets`. `battens` traces lines over either, and `bumps` looks along
them. `seams` checks where faces meet. Both give `findings`. `curvature` and `pictures` map the
surface, and `smoothing` mends it.
"""
