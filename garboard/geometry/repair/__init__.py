"""From loose faces and triangles to closed bodies.

`geometry/envelope.py` runs these steps on a `triangle_set`, and notes each in the `log`:

1. `faces` sews and meshes NURBS, with `kinks` and `tessellate`.
2. `size` finds the unit, and `stitch` closes cracks: in a tangle, only those of the `outer_skin`.
3. `axes` finds up and `bow` finds forward, by casting `rays` at the hull's `core`. `mirror`
   completes a half hull.
4. `sheets` parts the surfaces, `lids` closes each, and `gaps` finds what cannot be closed.
5. `bodies` chooses the hulls and unites them. `lining` plugs drains and strips the inside of a
   hull with thick walls, and `recesses` covers cockpits.
6. `findings` reports what was done.

`creases`, `splitting` and `roots` find where a part grows from a body, and cut it off there.
`solid` makes an OpenCascade solid of the result, on demand.
"""
