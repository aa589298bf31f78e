"""Panels and stiffeners cut from the hull, where `spec` places frames and longitudinals.

`cut` runs the steps. `skin` cuts a station's `outline` and divides it into `girth_segments`:
bottom, side, deck and wet deck. `strakes` joins those over one frame bay, and `ends` finds transoms
and bulkheads. `builder` names each member, and takes its spans from `measure`.
"""
