"""The propeller: its thrust and torque, matched to an engine, checked or chosen.

`open_water` gives KT and KQ of the Wageningen B and Gawn series, from `series_tables`.
`behind_hull` has the wake and thrust deduction, and `cavitation` the blade area that a thrust
needs. `matching` puts a propeller on an engine. `selection` chooses what the boat file leaves out.
"""
