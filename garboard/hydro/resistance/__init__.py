"""Resistance against speed, and the power that it takes.

Each method is a function from a few figures and the speeds to a `curve`:

- `savitsky` and `royce` for a `planing` hull, and `mercier` below planing;
- `holtrop`, `oortmerssen` and `southampton` for a `displacement` hull;
- `delft`, with its `delft_tables`, for yachts, and `michell` for thin hulls.

`inputs` makes those hulls from a boat's particulars, and `catalogue` lists the methods. `choice`
picks the default by form and speed. `methods` blends it, adds the `additions` and gives the error
band. `propulsion`, `machinery` and `under_power` go on to engines, top speed and range. `water` has
the friction lines, `roots` the solver, and `spec` the boat file's tables.

To add a method, write its module, give it an entry in `catalogue.METHODS`, and add its name to
`spec.Method`. Then run `garboard schema -o docs/boat.schema.json`.
"""
