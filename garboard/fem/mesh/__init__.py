"""Quadrilateral meshes of panels, stiffened bottoms and hull slices, in mm.

`surface` fits a smooth surface to a panel, and `lines` spaces the mesh on it. `panel` meshes one
alone. `network` joins the plates of several bays, with `seams` where a longitudinal ends.
`stiffened` meshes them with their stiffeners, whose `webs` must not fold.
"""
