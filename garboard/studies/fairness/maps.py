"""Curvature maps, zebra stripes and combs."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from garboard.core.results import Field, Figure, Result
from garboard.core.units import label
from garboard.geometry.fairness.curvature import CurvatureMap
from garboard.geometry.fairness.pictures import Pictures
from garboard.geometry.fairness.survey import FairnessSurvey

_SLIGHT = 0.1  # curvature times length: the least that a map shows in colour, so noise stays pale
_EVEN_RANGE = 4  # times the usual curvature: the range of a 3D field, whose scale is even
_HEADROOM = 1.5  # keeps the darkest colours for what is out of the ordinary
_WIDEST_RANGE = 60  # the same for a picture: a tighter radius is an edge, and may saturate


def with_maps(result: Result, survey: FairnessSurvey, found: CurvatureMap) -> Result:
    """The result with the pictures and the 3D field of the curvature that was `found`."""
    limits, pictures = survey.limits, Pictures(survey, found.mesh, survey.defects)
    strain = found.plate_strain_pct(limits.plate_width_m)
    developable = 100 * np.average(strain <= limits.plate_strain_pct, weights=found.areas_m2)
    arrays = {
        "longitudinal_curvature_per_m": found.longitudinal_per_m,
        "transverse_curvature_per_m": found.transverse_per_m,
        "gaussian_curvature_per_m2": found.gaussian_per_m2,
    }
    ranges: dict[str, tuple[float, float]] = {}
    scales: dict[str, dict[str, Any]] = {}
    for (key, values), power in zip(arrays.items(), (1, 1, 2), strict=True):
        slight = (_SLIGHT / limits.size_m) ** power
        usual, most = (max(size, slight) for size in found.usual_size(values))
        most = min(_HEADROOM * max(most, _EVEN_RANGE * usual), _WIDEST_RANGE**power * usual)
        ranges[key] = (-_EVEN_RANGE * usual, _EVEN_RANGE * usual)
        scales[key] = {"limits": (-most, most), "usual": usual}
    arrays["plate_strain_pct"] = strain
    ranges["plate_strain_pct"] = (0, 2 * limits.plate_strain_pct)
    scales["plate_strain_pct"] = {"limits": ranges["plate_strain_pct"]}
    titles = {
        "longitudinal": "Longitudinal curvature: red is convex, blue is hollow",
        "transverse": "Transverse curvature: red is convex, blue is hollow",
        "gaussian": "Gaussian curvature: red is a dome, blue is a saddle",
        "developable": f"Developable plate, in green: {developable:.0f} % of the skin, "
        f"in strips {limits.plate_width_m:.2g} m wide",
    }
    maps = [
        Figure(
            name,
            title,
            partial(pictures.colour_map, values=arrays[key], label=label(key), **scales[key]),
            pictures.size_in,
        )
        for (name, title), key in zip(titles.items(), arrays, strict=True)
    ]
    zebra = partial(pictures.zebra, normals=found.normals)
    mesh = found.mesh
    field = Field("curvature", "Curvature", mesh.vertices, mesh.triangles, arrays, limits=ranges)
    return replace(
        result,
        values={**result.values, "developable_pct": developable},
        figures=[
            *result.figures,
            *maps,
            Figure("zebra", "Zebra stripes", zebra, pictures.size_in),
            Figure("combs", "Curvature combs", pictures.combs, (9, 8)),
        ],
        fields=[replace(field, layer="curvature")],
    )
