"""The shape of each kind of hull, as a function of a few free numbers."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from garboard.errors import HullError
from garboard.geometry.build.nets import Nets, U, curve, ramp, ramp_aft, sample
from garboard.geometry.build.spec import CatamaranForm, PlaningForm, SailingForm

Shape = Mapping[str, float]


class FreeParameter(NamedTuple):
    """A number of the hull's shape that may move, within limits, to meet the targets."""

    usual: float
    least: float
    most: float


class Family(NamedTuple):
    """One kind of hull. `nets` gives its control nets from values for `free`, and for "draft"."""

    free: dict[str, FreeParameter]
    nets: Callable[[Shape], Nets]


def family(form: PlaningForm | SailingForm | CatamaranForm) -> Family:
    """The family of hulls with this form's kind and main dimensions."""
    if form.kind == "planing":
        return _planing(form)
    return _sailing(form) if form.kind == "sailing" else _catamaran(form)


def _sheer_z(depth_m: float, rise_m: float | None) -> np.ndarray:
    return depth_m + (0.15 * depth_m if rise_m is None else rise_m) * U**2


def _planing(form: PlaningForm) -> Family:
    flat = 0.03 * form.beam_m if form.chine_flat_m is None else form.chine_flat_m
    slope = np.tan(np.radians(form.deadrise_deg))
    widest_chine = form.chine_beam_m or 0.97 * form.beam_m
    if (widest_chine / 2 - flat) * slope > 0.75 * form.depth_m:
        raise HullError(
            "hull.form: the chine would reach the sheer. Lower deadrise_deg or raise depth_m."
        )

    def nets(shape: Shape) -> Nets:
        half_chine = (form.chine_beam_m or shape["chine"] * form.beam_m) / 2
        sheer_z = _sheer_z(form.depth_m, form.sheer_rise_m)
        chine_z = (half_chine - flat) * slope
        end_z = chine_z + 0.5 * (sheer_z[-1] - chine_z)
        chine_length = form.length_m * (1 - shape["overhang"])
        x, entry = U * chine_length, shape["entry"]
        taper = 1 - (1 - shape["transom"]) * ramp_aft(0.5, 2.5)
        plan = taper * (1 - ramp(entry, 2.6))
        # The forefoot runs out along the stem, as nearly as a fair curve can.
        stem_slope = (sheer_z[-1] - end_z) / (form.length_m - chine_length)
        power = np.clip(stem_slope * (1 - shape["forefoot"]) * chine_length / end_z, 2.4, 6)
        keel_z = end_z * ramp(shape["forefoot"], power)
        z = chine_z * taper + (end_z - chine_z) * ramp(min(entry, shape["forefoot"]) - 0.1, 2.2)
        z = np.maximum(z, keel_z + slope * (half_chine - flat) * plan)
        keel, outer = curve(x, 0, keel_z), curve(x, half_chine * plan, z)
        inner = curve(x, (half_chine - flat) * plan, z)
        deck_plan = taper * (1 - ramp(entry, 3.2))
        sheer = curve(U * form.length_m, form.beam_m / 2 * deck_plan / deck_plan.max(), sheer_z)
        strips = {"bottom": (keel, inner), "chine flat": (inner, outer), "side": (outer, sheer)}
        return {
            n: np.stack(pair, axis=1) for n, pair in strips.items() if flat or n != "chine flat"
        }

    free = {
        "forefoot": FreeParameter(0.5, 0.2, 0.8),
        "entry": FreeParameter(0.35, 0.1, 0.7),
        "transom": FreeParameter(0.97, 0.7, 1.0),
        "overhang": FreeParameter(0.08, 0.02, 0.2),
    }
    return Family(
        free if form.chine_beam_m else free | {"chine": FreeParameter(0.87, 0.7, 0.97)}, nets
    )


def _round_bilge(keel: np.ndarray, corner: np.ndarray, sheer: np.ndarray, hardness: float) -> Nets:
    """A quintic section that rounds off the polygon keel, corner, sheer."""
    floor, wall = 0.5 + 0.5 * hardness, 0.5 - 0.5 * hardness
    floors = [keel + share * (corner - keel) for share in (floor * (0.5 + 0.4 * hardness), floor)]
    walls = [
        corner + share * (sheer - corner)
        for share in (wall, 1.1 * wall + 0.2 * (1 - hardness) + 0.08)
    ]
    return {"shell": np.stack([keel, *floors, *walls, sheer], axis=1)}


def _canoe_body(
    shape: Shape, length_m: float, beam_m: float, sheer_z: np.ndarray, transom: float
) -> Nets:
    draft, deepest, entry = shape["draft"], shape["deepest"], shape["entry"]
    top = 0.8 * sheer_z.min()
    aft, fwd = (min(shape[end] * draft, top) for end in ("stern_rise", "bow_rise"))
    keel_z = aft * ramp_aft(deepest, shape["rocker"]) + fwd * ramp(deepest, shape["rocker"] + 0.3)
    plan = (1 - (1 - transom) * ramp_aft(entry, 2.2)) * (1 - ramp(entry, 2.2))
    keel, sheer = (
        curve(U * length_m * (1 - shape["overhang"]), 0, keel_z),
        curve(U * length_m, plan, sheer_z),
    )
    net = _round_bilge(keel, _corner(keel, sheer, shape), sheer, shape["hardness"])["shell"]
    return {"shell": _to_size(net, beam_m)}


def _corner(keel: np.ndarray, sheer: np.ndarray, shape: Shape) -> np.ndarray:
    """The floor rises towards the bow, where the sections turn to a V."""
    rise = shape["floor"] + 0.12 * U**3
    corner = keel + rise[:, None] * (sheer - keel)
    corner[:, 1] = shape["wall"] * sheer[:, 1]
    return corner


def _to_size(net: np.ndarray, beam_m: float) -> np.ndarray:
    """A spline falls short of its control points, so the beam and the keel are set afterwards."""
    keel, sheer = sample(net[:, [0, -1]])[:, [0, -1]].transpose(1, 0, 2)
    net[..., 1] *= beam_m / 2 / sheer[:, 1].max()
    height = net[:, -1:, 2] - net[:, :1, 2]
    net[..., 2] -= keel[:, 2].min() * (net[:, -1:, 2] - net[..., 2]) / height
    return net


def _sailing(form: SailingForm) -> Family:
    sheer_z = _sheer_z(form.depth_m, form.sheer_rise_m)
    free = {
        "hardness": FreeParameter(0.45, 0.0, 0.95),
        "wall": FreeParameter(0.9, 0.55, 1.0),
        "floor": FreeParameter(0.05, 0.005, 0.3),
        "stern_rise": FreeParameter(1.25, 0.3, 2.2),
        "bow_rise": FreeParameter(1.05, 0.3, 2.0),
        "rocker": FreeParameter(2.0, 2.0, 3.5),
        "deepest": FreeParameter(0.5, 0.38, 0.62),
        "entry": FreeParameter(0.38, 0.25, 0.6),
        "overhang": FreeParameter(0.06, 0.01, 0.16),
    }
    return Family(
        free,
        lambda shape: _canoe_body(shape, form.length_m, form.beam_m, sheer_z, form.transom_ratio),
    )


def _catamaran(form: CatamaranForm) -> Family:
    sheer_z, beam = _sheer_z(form.depth_m, 0.0), form.demihull_beam_m
    free = {
        "hardness": FreeParameter(0.8, 0.2, 1.0),
        "wall": FreeParameter(0.85, 0.45, 1.0),
        "floor": FreeParameter(0.01, 0.002, 0.2),
        "stern_rise": FreeParameter(0.95, 0.3, 1.4),
        "bow_rise": FreeParameter(0.6, 0.1, 1.1),
        "rocker": FreeParameter(2.2, 2.0, 4.5),
        "deepest": FreeParameter(0.5, 0.38, 0.62),
        "entry": FreeParameter(0.45, 0.25, 0.8),
        "overhang": FreeParameter(0.012, 0.004, 0.1),
    }
    return Family(free, lambda shape: _canoe_body(shape, form.length_m, beam, sheer_z, 0.92))
