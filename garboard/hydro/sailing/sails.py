"""Each sail's lift and drag coefficients against the apparent wind angle.

The figures are the Offshore Racing Congress's (VPP documentation of 2026, tables 5.2, 5.5, 5.8 and
5.9), as listed in Marin Lauber's Python-VPP (MIT). Editions differ, so do not mix them.
"""

from typing import NamedTuple


class Sail(NamedTuple):
    """A sail's table. Its viscous drag grows by `drag_growth` times the square of its lift."""

    drag_growth: float
    angle_deg: tuple[float, ...]
    lift: tuple[float, ...]
    drag: tuple[float, ...]


MAIN = Sail(
    0.01379,
    (0, 7, 9, 12, 28, 60, 90, 120, 150, 180),
    (0, 0.94828, 1.13793, 1.25, 1.42681, 1.38319, 1.26724, 0.93103, 0.38793, -0.11207),
    (0.03448, 0.01724, 0.01466, 0.01466, 0.02586, 0.11302, 0.3825, 0.96888, 1.31578, 1.34483),
)  # fmt: skip
JIB = Sail(
    0.016,
    (0, 7, 15, 20, 27, 50, 60, 100, 150, 180),
    (0, 0, 1.1, 1.475, 1.5, 1.45, 1.25, 0.4, 0, -0.1),
    (0.003, 0.05, 0.032, 0.031, 0.037, 0.25, 0.35, 0.73, 0.95, 0.9),
)  # fmt: skip
SYMMETRIC_SPINNAKER = Sail(
    0.02639,
    (0, 28, 41, 50, 60, 67, 75, 100, 115, 130, 150, 170, 180),
    (0, -0.0236, 0.65965, 0.86143, 0.9918, 1.013, 1, 0.925, 0.827, 0.673, 0.391, 0.115, 0),
    (0, 0.18194, 0.26744, 0.33721, 0.41724, 0.471, 0.511, 0.58824,
     0.632, 0.662, 0.702, 0.655, 0.635),
)  # fmt: skip
ASYMMETRIC_SPINNAKER = Sail(
    0.02648,
    (0, 28, 41, 50, 60, 67, 75, 100, 115, 130, 150, 170, 180),
    (0, 0.01738, 0.69825, 0.92, 1.08, 1.125, 1.13, 1.035, 0.885, 0.592, 0.24, 0.039, 0),
    (0, 0.15405, 0.235, 0.285, 0.335, 0.365, 0.4, 0.515, 0.565, 0.54, 0.42, 0.228, 0.195),
)  # fmt: skip
# The rig's effective span over its height, against the apparent wind angle. Close-hauled, the hull
# seals the foot of the jib; on a reach that is lost. It belongs with the tables above: with Hazen's
# span in its place, they have up to twice the induced drag to windward. It is the ORC's kheff
# since 2023 (figure 5.14), a rating figure and no measurement [one listing, traced from the plot].
SPAN_ANGLE_DEG = tuple(range(0, 81, 5))
SPAN_RATIO = (
    1, 1.195, 1.35, 1.433, 1.451, 1.365, 1.248, 1.133, 1.028,
    0.948, 0.899, 0.868, 0.844, 0.825, 0.81, 0.802, 0.8,
)  # fmt: skip
SPINNAKERS = {"symmetric": SYMMETRIC_SPINNAKER, "asymmetric": ASYMMETRIC_SPINNAKER}
