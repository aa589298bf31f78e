"""Complete input decks for `calculix` and `nastran`, in N and mm.

`labels` is what the two share.
"""
