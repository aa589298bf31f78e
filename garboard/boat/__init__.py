"""The boat file, the `Boat` that is read from it, and the studies and criteria that run on one.

`boat_file` joins the tables that each lower package declares, and `boat` holds them in a `Boat`,
which works out its hull, loads and particulars on demand. `dotted_keys` changes a boat file's data,
and `writing` writes it.

`openings`, `stability`, `rules`, `resistance`, `sailing` and `structure` hand a `Boat`'s figures to
the methods of `hydro` and `fem`, and `assumptions` lists the defaults that those afloat rest on.
`lofting` gathers what plates and frames need, `bodies` what is exported to CAD, and `principal` the
table of particulars.

`registry` and `criteria` find what is installed, `option_units` knows the units of a study's
options, and `assessment` runs every study that has data.
"""

from typing import TYPE_CHECKING

from garboard.core.lazy import lazy_exports

if TYPE_CHECKING:
    from garboard.boat.boat import Boat, load_boat
    from garboard.boat.registry import lacks_hull, lacks_load

__all__ = ["Boat", "lacks_hull", "lacks_load", "load_boat"]
__getattr__ = lazy_exports(
    __name__, {"boat": ["Boat", "load_boat"], "registry": ["lacks_hull", "lacks_load"]}
)
