"""Materials, and the laminates and stiffener sections made of them.

An entry of `spec`, or a name in the `library`, becomes a `material` through `properties`, or for a
dry fabric through `annex_c` or `annex_c_2008`. `laminate` stacks materials into plies and sections.
"""
