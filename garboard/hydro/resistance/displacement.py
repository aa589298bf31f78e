"""A displacement hull, as Holtrop's, van Oortmerssen's and the Southampton methods take it."""

import math
from dataclasses import dataclass

from garboard.errors import InputError, MissingDataError
from garboard.hydro.resistance.curve import require_positive

# Holtrop's estimate of the run goes to nothing on a prismatic afterbody, as a planing hull has.
_LEAST_RUN = 0.05  # of the length


@dataclass(frozen=True, kw_only=True)
class DisplacementHull:
    """One canoe body. What is not known of its entrance and wetted area is estimated.

    `draft_m` and `cm` leave out keel, skeg and dome. `lcb_pct` is in per cent of the length,
    forward of its middle. `transom_area_m2` is immersed at rest, or None if it is not known.

    `bulb_area_m2` is the section at the forward end of the waterline, with its centre
    `bulb_height_m` above the keel. `stern_shape` is Holtrop's Cstern: -25 for a pram, -10 for V
    sections, 0 for normal ones and 10 for U sections.
    """

    length_m: float
    beam_m: float
    draft_m: float
    volume_m3: float
    cm: float
    lcb_pct: float = 0.0
    cwp: float | None = None
    half_entrance_deg: float | None = None
    wetted_area_m2: float | None = None
    transom_area_m2: float | None = None
    forward_draft_m: float | None = None
    bulb_area_m2: float = 0.0
    bulb_height_m: float = 0.0
    stern_shape: float = 0.0

    def __post_init__(self) -> None:
        keys = "length_m", "beam_m", "draft_m", "volume_m3", "cm", "cwp", "wetted_area_m2"
        require_positive(**{key: getattr(self, key) for key in keys})
        if not abs(self.lcb_pct) < 50:
            raise InputError(
                "lcb_m: the centre of buoyancy lies outside the boat's waterline. Check it, and "
                "the centre of gravity."
            )

    @property
    def cb(self) -> float:
        """The block coefficient."""
        return self.volume_m3 / (self.length_m * self.beam_m * self.draft_m)

    @property
    def cp(self) -> float:
        """The prismatic coefficient."""
        return self.cb / self.cm

    @property
    def beam_to_draft(self) -> float:
        """Waterline beam over draught."""
        return self.beam_m / self.draft_m

    @property
    def slenderness(self) -> float:
        """Length over the cube root of the volume."""
        return self.length_m / math.cbrt(self.volume_m3)

    @property
    def run_m(self) -> float:
        """The length of the run, LR (Holtrop and Mennen 1982)."""
        share = 1 - self.cp + 0.06 * self.cp * self.lcb_pct / (4 * self.cp - 1)
        return self.length_m * max(share, _LEAST_RUN)

    def waterplane_coefficient(self, instead: str = "") -> float:
        """`cwp`, for a formula that needs it. `instead` is another key that would do."""
        if self.cwp is None:
            either = f" or {instead}" if instead else ""
            raise MissingDataError(
                f"[particulars]: cwp is not known. Type it{either} there, or give a hull."
            )
        return self.cwp

    @property
    def entrance_deg(self) -> float:
        """The half angle of entrance, or else Holtrop and Mennen's (1982) estimate of it."""
        if self.half_entrance_deg is not None:
            return self.half_entrance_deg
        exponent = (
            (self.length_m / self.beam_m) ** 0.80856
            * max(1 - self.waterplane_coefficient("half_entrance_deg"), 0) ** 0.30484
            * max(1 - self.cp - 0.0225 * self.lcb_pct, 0) ** 0.6367
            * (self.run_m / self.beam_m) ** 0.34574
            * (100 / self.slenderness**3) ** 0.16302
        )
        return 1 + 89 * math.exp(-exponent)

    @property
    def area_m2(self) -> float:
        """The wetted area, or else Holtrop and Mennen's (1982) estimate of it."""
        if self.wetted_area_m2:
            return self.wetted_area_m2
        shape = 0.453 + 0.4425 * self.cb - 0.2862 * self.cm - 0.003467 * self.beam_to_draft
        shape += 0.3696 * self.waterplane_coefficient("wetted_area_m2")
        girth = (2 * self.draft_m + self.beam_m) * math.sqrt(self.cm)
        return self.length_m * girth * shape + 2.38 * self.bulb_area_m2 / self.cb
