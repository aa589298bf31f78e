"""The finite-element study.

`study` chooses and solves the models, and `tables` and `pictures` show them.
"""
