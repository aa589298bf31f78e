"""The structure: materials, panel layout, scantling rules and finite elements.

1. `spec` holds the boat file's tables, with `typed_spec`, `class_rules_spec` and `whole_boat_spec`.
   `catalogue` resolves their `materials`, laminates and sections.
2. `structure` gathers the `members`: those `typed`, and those that `layout` cuts from the hull as
   it lies `afloat`.
3. `scantlings` checks each against one of the `rules`, over the spans that `supports` allows.
   `cures` finds what mends a failing panel, and `editions` sets the 2008 result beside that of
   2019. `whole_boat` adds the hull girder, details, keel and rudder. `mass` weighs the members,
   `midship` draws them, and `sizing` finds the lightest that pass.
4. `mesh` makes models of them, `shell` solves those, and `comparison` sets the stresses beside the
   rule's. `decks` writes the models for other solvers.

For the builder, `solids` gives the members as bodies for CAD, and `forming` the strain that a flat
plate takes.
"""

from typing import TYPE_CHECKING

from garboard.core.lazy import lazy_exports

if TYPE_CHECKING:
    from garboard.fem.catalogue import Catalogue
    from garboard.fem.materials.laminate import Laminate, Ply
    from garboard.fem.materials.material import Material

__all__ = ["Catalogue", "Laminate", "Material", "Ply"]
__getattr__ = lazy_exports(
    __name__,
    {
        "catalogue": ["Catalogue"],
        "materials.laminate": ["Laminate", "Ply"],
        "materials.material": ["Material"],
    },
)
