"""Analysis of laminated shells, in N and mm.

A `model` is patches of four-node `element`s, each with the stiffness of its `layup`. `solve`
factorises it, `banded` or `frontal`, on one of the BLAS `threads`. `recovery` takes the strains to
the nodes. For one panel, `load_path` follows the `large_deflection` equations to a snap-through.
The innermost loops are compiled `kernels`.
"""
