"""Panels and stiffeners cut from the canoe body, where `spec` places frames and longitudinals.

`cut` runs the steps. `lids` gives an open model its deck. `skin` divides each station at the hull's
own chine and sheer: into bottom, side, deck and wet deck. `strakes` joins those over one frame bay,
and `ends` gives transoms and bulkheads. `longitudinals` and `frames` place the stiffeners.
`builder` names each member, and takes its spans from `measure`. `unplated` finds what is left over.
"""
