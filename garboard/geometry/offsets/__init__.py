"""Tables of offsets and GHS sections, lofted to NURBS.

`read` opens the file, and `books` puts a printed table in plain form. `tables` finds the table in
a sheet, with the lengths that `cells` reads. `rounding` fairs its lines within their last figure,
and `shaping` decides how they join. `ghs` reads sections. `loft` passes surfaces through either,
along the fair `curves`.
"""
