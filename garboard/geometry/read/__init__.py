"""Hull files, read into a `CadModel`.

`formats` tells a file's format, and `readers` calls its reader: `step`, `iges` (both through
`exchange`), `brep`, `rhino` (with `rhino_faces`), or `meshes` (with `vrml` and `polygons`).
`meshes` leaves glTF, 3MF and Collada to `scenes`, and `freecad` unpacks its shapes for `brep`.
`shapes` takes what is already in memory. `select` then chooses objects by layer or name.
`curves` reads the curves on a layer, which place stiffeners. `damaged` words the refusal of a file.

To add a format, give its endings in `formats`. Then, for triangles, add it to `MESHES` there and to
the readers in `meshes`, which checks the result; or else add a branch to `readers`.
"""
