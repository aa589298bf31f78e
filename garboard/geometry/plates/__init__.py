"""From a hull to flat plates, ready to cut.

1. `spec` holds the keys of [plates].
2. `creases` finds the chines and other folds of the skin, and `divide` parts it there and at the
user's seams.
3. `develop` has `offset` allow for thickness and `flatten` find each plate's least-strain shape,
and measures its edges and its `strain`. `marks` adds frames, waterlines and roll lines.
4. `sheets` splits the plates to a stock size, and lays them out.

`outlines` holds small routines on flat shapes, which `frames` uses too.
"""
