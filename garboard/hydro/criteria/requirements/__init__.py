"""The tests of ISO 12217. Each takes a design and a category, and gives its findings.

`general`, `downflooding`, `recesses` and `flotation` serve both parts. `offset_load` and `wind` are
of Part 1, and `sailing` and `multihulls` of Part 2.
"""
