"""ISO 12215-5, for monohulls.

`pressures` gives each member's design pressure, from the `factors`: the bottom's is
`Pressures.bottom`. `plating` and `stiffeners` check it under that pressure, and `minima` against
the least scantlings. `planking` tells strip planks and veneers from other laminates. `common` runs
those steps, and `edition2008`, `edition2019` and `pressures2019` hold what differs.
"""
