"""The scantlings study: `study` runs the rule, `checks` gives its verdicts, `tables` its working,
and `mass` the weight.
"""
