"""From a hull to frames, bulkheads and station moulds, ready to cut.

1. `spec` holds the keys of [frames].
2. `section` cuts the hull at a station, and deducts its skin.
3. `notches` makes room for longitudinals, and `cut` gives each part with its bevels.
"""
