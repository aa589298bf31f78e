"""The design category, by ISO 12217-1 and -2.

1. `spec` has the boat file's tables, with the other `*_spec` modules and their `spec_types`.
2. `from_hull` or `from_tables` turn those `inputs` into each `condition`, with its righting
   `curve`. The first uses `loadings`, `heeling`, `openings`, `immersion` and `shape`. For other
   criteria than these, a condition also carries the `vessel`.
3. `measure` gathers those into a `design`: figures only, each of which may be unknown. What
   `contradictions` and `recess_checks` refute is unknown too, and `wanted` then withholds a pass.
4. Each of the `requirements` fills in a `worksheet`, by the `formulas` and the `unconfirmed`
   values. formulas.txt prints them for the technical file: change it with them.
5. `category` tries each option of the standard, and gives the best category earned.
"""
