"""Stations of a canoe body, measured by girth.

`outline` is one closed loop of a station, and `segments` are stretches of it. `flanks` cuts the
stations, and gives each side of each hull from its keel up to its sheer or wet deck.
"""
