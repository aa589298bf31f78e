"""Typical wake and thrust deduction, from Molland, Turnock and Hudson (2011), tables 8.3 and 8.4.

It takes a hull's fullness and speed. Nothing was found for planing boats or outboards.
"""

import numpy as np

GREATEST_VOLUME_FROUDE = 2.6  # where the tables end
# Trawlers with one screw: Cb, wake, thrust deduction.
_SINGLE = np.array([(0.53, 0.153, 0.195), (0.57, 0.178, 0.200), (0.60, 0.200, 0.230)])
_TRAWLER_FROUDE = 1.0  # Fn∇. A faster boat has its screw in the open, as twin screws are.
# Round bilges with two screws, fine and full: Fn∇, wake, thrust deduction.
_FINE_CB = 0.45
_TWIN_FINE = np.array([(0.6, 0, 0.12), (1.4, -0.04, 0.07), (2.6, 0, 0.08)])
_TWIN_FULL = np.array([(0.6, 0.08, 0.15), (1.4, -0.02, 0.07), (2.2, 0.04, 0.06)])


def typical_factors(
    block_coefficient: float | None, volume_froude: float, single_screw: bool
) -> tuple[float, float]:
    """The wake fraction and thrust deduction. A hull of unknown fullness is taken as fine."""
    cb = block_coefficient or 0.0
    if single_screw and volume_froude <= _TRAWLER_FROUDE:
        table, at = _SINGLE, cb
    else:
        table, at = _TWIN_FINE if cb <= _FINE_CB else _TWIN_FULL, volume_froude
    wake, deduction = (float(np.interp(at, table[:, 0], column)) for column in table[:, 1:].T)
    return wake, deduction
