"""Resistance and powering.

Each method is a function from a few figures and the speeds to a `curve`: `savitsky` and `royce` for
a `planing` hull, `mercier` below planing, `delft` for yachts and `michell` for slender hulls.
`methods` feeds them from a boat's particulars and chooses among them, and `additions` adds spray,
air, appendages and waves. `propulsion` and `machinery` go on to engines, top speed and range.
`water` has the friction lines.

To add a method, write its module and name it in these places:

1. `Method` in `spec`. Then run `garboard schema -o docs/boat.schema.json`.
2. `methods`: a branch of `ResistanceMethods._bare`, and `_TAKEN_BY` for each option that it uses.
3. `studies/resistance.py`: its title and description.
"""
