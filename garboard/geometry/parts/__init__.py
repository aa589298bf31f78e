"""What each piece of a boat is, decided once for every study.

`roles` lists what a part can be, and `model` is what a `Hull` keeps of its parts and lines.

1. `declared` gives faces the roles that the boat file's `spec` or their own names say.
2. `bulwarks` takes those off the hull. `protrusions` finds what grows from it at a crease, and
   `faired_keels` what grows from it with none. `loose` sorts the bodies that were drawn apart.
   They ask `by_shape` what each is, which compares it with the `bare` hull.
3. `skin` divides the canoe body that is left into shell, deck and transom, with `ends`.
4. `assemble` lists the parts, traces the `lines`, and measures the `foils`.
"""
