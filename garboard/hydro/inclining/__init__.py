"""The inclining experiment and lightweight survey.

From the readings in `spec`, `waterline` finds how the boat floated, `line` fits the heeling moments
against the pendulums, and `lightship` gives the mass and centre with their uncertainty. `conduct`
checks that the experiment was a good one.
"""
