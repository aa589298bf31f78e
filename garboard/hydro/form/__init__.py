"""The form of a floating hull, as the empirical methods and rules describe it.

`body` measures the immersed canoe body, `chine` its bottom at one station, and `appendages` what is
wet of its keel and rudder. Each takes the parts and lines that the hull already has.
"""
