"""Stability rules for small commercial craft, and the US capacity plate.

Each `rule_set` is a list of criteria of the kind that a user writes: a function from one
`Condition` to its checks. `is_code`, `uk` and `us` hold them, built from the `gz_criteria` that
they share, and `catalogue` names them. `limiting` finds the highest G that any criteria allow.

33 CFR 183 judges no condition: `capacity` has its formulas, and `plate` applies them to a hull.

The rules were seen only in part. A check flags each value that is second-hand or recalled, and each
set lists what it leaves out. formulas.txt prints them for the technical file: change it with them.
"""
