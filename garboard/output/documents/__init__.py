"""The PDF documents: the `summary`, the stability `booklet` and the `technical_file`.

Each of those modules picks from the studies' results, and gives a list of `sections`. The booklet's
chapters on `conditions` and `curves`, and the technical file's `worksheets` and `structure`, have
modules of their own. `verdicts` makes the sections that all share. `typeset` sets the sections with
Typst, on the layout in page.typ. `write` runs the studies and writes the file.
"""
