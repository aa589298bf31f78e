"""The built-in studies. Each takes a `Boat`, calls the methods of the packages below, and names
what they find in a `Result`.

A study's module has the name of its command. In the order of the report:

- work that is left: `todo`;
- the hull: `inspect`, `hydrostatics`, `lines`, `plates`, `frames`, `fairness`, `compartments`,
  `areas`;
- afloat: `loading`, `inclining`, `equilibrium`, `gz`, `kn`, `stability`, `rules`, `hsc`, `damage`,
  `floodable`;
- speed: `resistance`, `powering`, `polar`;
- structure: `scantlings`, `sizing`, `fem`;
- concept: `similar`, `fastcraft`, `catamaran`, `economics`, `variants`.

`afloat` and `cases` hold what several share. Each study is named in pyproject.toml, under the entry
points `garboard.studies`.
"""
