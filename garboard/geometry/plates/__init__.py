"""From a hull to flat plates, ready to cut.

1. `spec` holds the keys of [plates].
2. `closures` adds a deck or transom that was not drawn. `creases` finds the chines and other folds
of the skin, and `divide` parts it there and, with `split`, at the user's seams.
3. `develop` has `offset` allow for thickness, `flatten` find each plate's least-strain shape and
`joints` cut it back where it meets another. It measures the `edges` and the `strain`. `marks` adds
frames, waterlines and roll lines.
4. `sheets` splits the plates to a stock size, and lays them out.

`outlines` holds small routines on flat shapes, which `frames` uses too.
"""
