"""From loose faces and triangles to one closed outer envelope.

`envelope` runs the steps on a `triangle_set`, and notes each in the `log`:

1. `faces` sews and meshes NURBS, with `kinks` and `tessellate`.
2. `size` finds the unit, and `stitch` closes cracks.
3. `axes` finds up and forward, by casting `rays`, and `mirror` completes a half hull.
4. `sheets` parts the surfaces, `lids` closes each, and `gaps` reports what cannot be closed.
5. `bodies` chooses those that make the hull and unites them, and `recesses` covers cockpits.

`solid` makes an OpenCascade solid of the result, on demand.
"""
