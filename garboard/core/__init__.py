"""What every other package builds on. Nothing here knows a boat, or draws.

Input comes in through `files` (text in any encoding), `sheets` (tables, from the `grids` of CSV and
xlsx files and their `headings`), `spec` (validated TOML tables) and `number_lists` (ranges typed as
options); `quantities` converts its units. Findings go out as `checks` within `results`, whose keys
carry the `units` of their values; `notebook` shows them in Jupyter. `phrases` words messages,
`defaults` lists what a table left out, `formula_sheets` tabulates a method's formulas, and
`progress` reports long steps. `folders` has the cache, scratch folders and locks. `libraries` and
`lazy` put off slow imports, `second_core` shares out jobs, and `version` is Garboard's own.
"""
