"""The hull on paper. `lines` cuts the lines and lays out their plan as a `drawing`; `offset_table`
tabulates them. `plates` and `frames` draw the parts to cut, and `tiles` prints a drawing full size.
"""
