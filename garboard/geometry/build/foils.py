"""Keels and rudders."""

from dataclasses import dataclass, replace

import numpy as np

from garboard.errors import HullError
from garboard.geometry.build.nets import Nets, sample
from garboard.geometry.build.spec import Bulb, SailingForm

# x, span, root chord and tip chord, as shares of the hull's length.
_USUAL = {"keel": (0.48, 0.13, 0.15, 0.10), "rudder": (0.07, 0.12, 0.045, 0.03)}
# NACA's half-thickness for a closed trailing edge, by powers of the root of the chord's share.
NACA = np.polynomial.Polynomial(
    5 * np.array([0, 0.2969, -0.126, 0, -0.3516, 0, 0.2843, 0, -0.1036])
)


@dataclass(frozen=True)
class Fin:
    """A keel or rudder, straight-tapered from its tip up to `top_z_m`, which is inside the hull."""

    name: str
    x_m: float
    root_z_m: float
    top_z_m: float
    span_m: float
    root_chord_m: float
    tip_chord_m: float
    sweep_deg: float
    thickness_ratio: float
    bulb: Bulb | None = None

    @property
    def tip_z_m(self) -> float:
        """The height of the tip."""
        return self.root_z_m - self.span_m

    @property
    def tip_x_m(self) -> float:
        """The middle of the tip's chord."""
        return self.x_m - self.span_m * float(np.tan(np.radians(self.sweep_deg)))

    def leading_edge_and_chord(self, z_m: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The x of the leading edge, and the chord, at each height."""
        down = self.root_z_m - z_m
        chord = self.root_chord_m + (self.tip_chord_m - self.root_chord_m) * down / self.span_m
        return self.x_m - down * np.tan(np.radians(self.sweep_deg)) + chord / 2, chord


def _keel_line(nets: Nets) -> np.ndarray:
    return sample(nets["shell"][:, [0, -1]])[:, 0, ::2].T


def place_fins(form: SailingForm, nets: Nets) -> list[Fin]:
    """The form's keel and rudder, fitted under the hull."""
    fins, line = [], _keel_line(nets)
    for name, usual in _USUAL.items():
        if not (spec := getattr(form, name)):
            continue
        given = (spec.x_m, spec.span_m, spec.root_chord_m, spec.tip_chord_m)
        x, span, root, tip = (
            share * form.length_m if value is None else value
            for value, share in zip(given, usual, strict=True)
        )
        tip = spec.tip_chord_m or root * usual[3] / usual[2]
        under = np.interp(np.linspace(x - 0.6 * root, x + 0.6 * root, 21), *line)
        top = float(under.max() + 0.3 * spec.thickness_ratio * root + 0.02 * form.depth_m)
        fin = Fin(name, x, under[10], top, span, root, tip, spec.sweep_deg, spec.thickness_ratio)
        front, chord = fin.leading_edge_and_chord(np.array([top, under.min()]))
        inside = (
            front - chord
        ).min() > 0.002 * form.length_m and front.max() < 0.85 * form.length_m
        if not (
            inside and chord.min() > 0 and top < 0.95 * form.depth_m and fin.tip_z_m < under.min()
        ):
            raise HullError(
                f"hull.form.{name}: it does not fit under the hull. Move x_m towards amidships, "
                "shorten root_chord_m or lengthen span_m."
            )
        fins.append(_with_bulb(fin, form.bulb) if name == "keel" and form.bulb else fin)
    return fins


def _with_bulb(keel: Fin, bulb: Bulb) -> Fin:
    least_m = (
        1.2 * keel.tip_chord_m * keel.thickness_ratio,
        max(1.1 * keel.tip_chord_m, 1.5 * bulb.diameter_m),
    )
    most_m = keel.span_m, 4 * keel.root_chord_m
    for key, least, most in zip(("diameter_m", "length_m"), least_m, most_m, strict=True):
        if not least <= getattr(bulb, key) <= most:
            raise HullError(
                f"hull.form.bulb: it does not suit the keel. Keep {key} from {least:.3g} to "
                f"{most:.3g}."
            )
    return replace(keel, bulb=bulb)


def displaced(fin: Fin, nets: Nets, draft_m: float) -> tuple[float, float]:
    """The volume under water and outside the hull, and its moment about x = 0."""
    steps = (np.arange(300) + 0.5) / 300
    height, root = fin.top_z_m - fin.tip_z_m, steps[::3] + 1 / 300
    z = (fin.tip_z_m + steps * height)[:, None]
    front, chord = fin.leading_edge_and_chord(z)
    x = front - chord * root**2
    ceiling = np.minimum(np.interp(x, *_keel_line(nets)), draft_m)
    outside = ((ceiling - z) / (height / 300) + 0.5).clip(0, 1)
    half_width, bulb_m3 = fin.thickness_ratio * NACA(root) * chord, 0.0
    if fin.bulb:
        long, radius = fin.bulb.length_m / 2, fin.bulb.diameter_m / 2
        inside = 1 - ((x - fin.tip_x_m) / long) ** 2 - ((z - fin.tip_z_m) / radius) ** 2
        half_width = (half_width - radius * np.sqrt(inside.clip(0))).clip(0)
        bulb_m3 = 4 / 3 * np.pi * long * radius**2
    volumes = 2 * half_width * chord * 2 * root * outside * height / 30_000
    return float(volumes.sum() + bulb_m3), float((volumes * x).sum() + bulb_m3 * fin.tip_x_m)
