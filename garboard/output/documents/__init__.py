"""The PDF documents: the `summary`, the stability `booklet` and the `technical_file`.

Each of those modules picks from the studies' results, and gives a list of `sections`. `verdicts`
makes the sections that all share, and `afloat` draws the boat on her waterline. `typeset` sets the
sections with Typst, on the layout in page.typ. `write` runs the studies and writes the file.
"""
