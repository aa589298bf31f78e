"""The scantlings study.

`study` runs the rule, and `checks` gives its verdicts. `tables` and `formulas` show the working,
`panel_plans` draws the panels, and `mass` gives the weight and the midship section.
"""
