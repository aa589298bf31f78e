"""Panels and stiffeners cut from the canoe body, where `spec` places frames and longitudinals.

`cut` runs the steps. `skin` divides each station at the hull's own chine and sheer: into bottom,
side, deck and wet deck. `strakes` joins those over one frame bay, and `ends` gives transoms and
bulkheads. `builder` names each member, and takes its spans from `measure`.
"""
