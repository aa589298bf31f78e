"""Compartments cut from the NURBS solid by OpenCascade."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from garboard.core import progress
from garboard.errors import GarboardError
from garboard.geometry import occ
from garboard.geometry.compartments.region import region_solid
from garboard.geometry.compartments.spec import CompartmentSpec
from garboard.geometry.hull import Hull
from garboard.geometry.kernel import volume_properties


class ExactCutError(GarboardError):
    """OpenCascade gave no solid for a compartment. Its mesh still does."""


class VolumeAndCentroid(NamedTuple):
    """A compartment's gross volume and its centre."""

    volume_m3: float
    centroid_m: list[float]


class SolidKernel:
    """The operations of `region.Kernel`, on OpenCascade solids."""

    def box(self, low: np.ndarray, high: np.ndarray) -> Any:
        """A box between two corners."""
        return occ.BRepPrimAPI_MakeBox(occ.gp_Pnt(*low), occ.gp_Pnt(*high)).Solid()

    def trim(self, solid: Any, through: np.ndarray, keep: np.ndarray) -> Any:
        """The part of a solid on the side of a plane that `keep` points to."""
        plane = occ.BRepBuilderAPI_MakeFace(
            occ.gp_Pln(occ.gp_Pnt(*through), occ.gp_Dir(*keep))
        ).Face()
        return self.common(
            solid, occ.BRepPrimAPI_MakeHalfSpace(plane, occ.gp_Pnt(*through + keep)).Solid()
        )

    def body(self, body: Hull) -> Any:
        """A hull as a solid."""
        if body.solid is None:
            raise ExactCutError("a compartment is bounded by a mesh")
        return body.solid

    def common(self, first: Any, second: Any) -> Any:
        """What lies in both."""
        return _boolean("Common", first, second)

    def join(self, first: Any, second: Any) -> Any:
        """What lies in either."""
        return _boolean("Fuse", first, second)

    def cut(self, first: Any, second: Any) -> Any:
        """What lies in the first and not the second."""
        return _boolean("Cut", first, second)


def _boolean(kind: str, first: Any, second: Any) -> Any:
    operation = getattr(occ, f"BRepAlgoAPI_{kind}")()
    for give, shape in ((operation.SetArguments, first), (operation.SetTools, second)):
        shapes = occ.TopTools_ListOfShape()
        shapes.Append(shape)
        give(shapes)
    operation.SetNonDestructive(True)
    operation.SetToFillHistory(False)
    operation.Build()
    if not operation.IsDone():
        raise ExactCutError("the boolean cut failed")
    return operation.Shape()


def measure_exactly(
    hull: Hull, compartments: Sequence[tuple[CompartmentSpec, float]], locate: Callable[[str], Path]
) -> list[VolumeAndCentroid | str]:
    """For each compartment, given with its mesh's volume: what it measures, or why it cannot."""
    found: list[VolumeAndCentroid | str] = []
    for spec, meshed_m3 in progress.track(compartments, "Cutting compartments"):
        try:
            found.append(exact_solid(hull, spec, meshed_m3, locate)[1])
        except ExactCutError as error:
            found.append(str(error))
    return found


def exact_solid(
    hull: Hull,
    spec: CompartmentSpec,
    meshed: float,
    locate: Callable[[str], Path],
    within: float = 1e-3,
) -> tuple[Any, VolumeAndCentroid]:
    """A compartment's solid. A boolean can fail silently, so the `meshed` volume must agree.

    It must do so `within` this share, or up to 1 % for a compartment that spans few facets.
    """
    if hull.solid is None:
        raise ExactCutError("the hull's faces do not form a valid solid")
    kernel = SolidKernel()
    try:
        solid = kernel.common(hull.solid, region_solid(kernel, hull, spec, locate))
        found = volume_properties(solid, 1e-6)
    except GarboardError:
        raise
    except Exception as error:  # OpenCascade's failures share no base class in Python
        raise ExactCutError("the boolean cut failed") from error
    allowed_m3 = np.clip(1e-4 * hull.volume_m3, within * meshed, 0.01 * meshed)
    if not abs(found.Mass() - meshed) <= allowed_m3:
        raise ExactCutError(
            f'it gave {found.Mass():.5g} m³ for "{spec.name}" against the mesh\'s {meshed:.5g} m³'
        )
    return solid, VolumeAndCentroid(found.Mass(), list(found.CentreOfMass().Coord()))
