"""The design-category study: `study` runs ISO 12217, and `words`, `tables` and `plots` show its
verdict. `inputs` tabulates what the tests were given, and their formulas.
"""
