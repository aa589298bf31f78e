"""The formulas of ISO 12217, as plain functions of numbers: `motor` for Part 1, `sail` and
`multihull` for Part 2, and `common` for both.
"""
