"""The hull of a family, nearest to its usual shape, that meets the targets."""

from typing import NamedTuple

import numpy as np

from garboard.core.libraries import scipy
from garboard.core.units import SEA_WATER_KG_M3
from garboard.errors import HullError
from garboard.geometry.build import foils
from garboard.geometry.build.families import FreeParameter, family
from garboard.geometry.build.nets import Nets, immersed
from garboard.geometry.build.spec import HullForm

_REACHED = 5e-4  # of a target, or for the LCB of the length: a miss that still meets it
_USUAL_DRAFT = {"planing": 0.33, "sailing": 0.3, "catamaran": 0.26}  # of the depth


class Design(NamedTuple):
    """The port half of one hull, and its figures by the keys of [hull.form]."""

    nets: Nets
    fins: list[foils.Fin]
    figures: dict[str, float]


def design(form: HullForm) -> Design:
    """The hull that meets the form's targets, or one message with the nearest that can be had."""
    free, nets_of = family(form)
    draft = form.draft_m or _USUAL_DRAFT[form.kind] * form.depth_m
    if form.displacement_kg and not form.draft_m:
        free = free | {"draft": FreeParameter(draft, 0.03 * form.depth_m, 0.8 * form.depth_m)}
    usual, least, most = np.array(list(free.values())).T

    def made(values: np.ndarray) -> Design:
        shape = {"draft": draft} | dict(zip(free, values.tolist(), strict=True))
        return _weighed(form, nets_of(shape), shape["draft"])

    keys = ("displacement_kg", "lcb_m", "length_waterline_m", "beam_waterline_m")
    targets = {key: value for key in keys if (value := getattr(form, key, None)) is not None}
    if not targets:
        return made(usual)

    def misses(values: np.ndarray) -> np.ndarray:
        got = made(values).figures
        sizes = {"lcb_m": form.length_m}
        return np.array([(got[key] - aim) / sizes.get(key, aim) for key, aim in targets.items()])

    # The draught costs least to move, so the shape changes only as far as it must.
    reluctance = np.array([1e-5 if key == "draft" else 1e-3 for key in free]) / (most - least)
    found = scipy.optimize.least_squares(
        lambda values: np.r_[misses(values), reluctance * (values - usual)],
        usual,
        bounds=(least, most),
        x_scale=most - least,
        diff_step=1e-4,
        ftol=1e-3,
        max_nfev=60,
    )
    nearest = made(found.x)
    if np.abs(found.fun[: len(targets)]).max() > _REACHED:
        wanted, got = (
            ", ".join(f"{key} = {figures[key]:.5g}" for key in targets)
            for figures in (targets, nearest.figures)
        )
        raise HullError(
            f"hull.form: no fair {form.kind} hull of these dimensions has {wanted}. The nearest "
            f"has {got}. Change the dimensions or the targets, or leave draft_m out."
        )
    return nearest


def _weighed(form: HullForm, nets: Nets, draft_m: float) -> Design:
    fins = foils.place_fins(form, nets) if form.kind == "sailing" else []
    body = immersed(nets, draft_m)
    parts = [(body.volume_m3, body.volume_m3 * body.lcb_m)]
    volume, moment = np.sum(parts + [foils.displaced(fin, nets, draft_m) for fin in fins], axis=0)
    figures = {
        "draft_m": draft_m,
        "displacement_kg": SEA_WATER_KG_M3 * float(volume) * (2 if form.kind == "catamaran" else 1),
        "lcb_m": float(moment / volume),
        "length_waterline_m": body.length_waterline_m,
        "beam_waterline_m": body.beam_waterline_m,
    }
    return Design(nets, fins, figures)
