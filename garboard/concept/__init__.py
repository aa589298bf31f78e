"""First estimates from a brief, before there is a hull.

`spec` holds the briefs. `fastcraft` loops over weight and power, with the weight groups of
`grubisic`. `halme` sizes a sailing catamaran. `fleet` fits trends to similar boats, and `economics`
gives cost and income.
"""
