"""The form of a floating hull, as the empirical methods and rules describe it.

`body` cuts the immersed hull into `sections`, and finds its `chine` and `foils` in them.
"""
