"""Keels, skegs and rudders, told from the canoe body by the hollow at their root."""

from dataclasses import dataclass

import numpy as np

from garboard.hydro.form.sections import Sections, cell_centres

_LEVELS = 600
_FOIL_STATIONS = 40
# A foil is thin beside the body, and its sides are steep and turn sharply into the bottom.
_THICKEST = 0.3
_LEAST_SLOPE_DEG = 50
_LEAST_TURN_DEG = 25


@dataclass(frozen=True, eq=False)
class Profile:
    """For each station: where the canoe body ends, and any foil under it begins.

    `bottom_m` carries the body's sides on to the centreline. `root_m` is -inf with no foil.
    """

    sections: Sections
    z_m: np.ndarray
    breadths_m: np.ndarray
    root_m: np.ndarray
    bottom_m: np.ndarray

    @property
    def has_foil(self) -> np.ndarray:
        """Whether each station has a foil under the canoe body."""
        return np.isfinite(self.root_m)


def find_profile(sections: Sections, depth_m: float, beam_m: float) -> Profile:
    """Sections with the water at z = 0, of a body `depth_m` deep and `beam_m` wide."""
    # Above the water too, where a rudder meets the counter.
    z = cell_centres(-depth_m, 0.5 * depth_m, _LEVELS)
    step = z[1] - z[0]
    breadths = sections.breadths(z)
    half, rows, level = breadths / 2, np.arange(len(breadths)), np.arange(_LEVELS)
    widest = half.max(axis=1)
    tip = (half > 1e-9 * beam_m).argmax(axis=1)
    shoulder = (half >= 0.6 * widest[:, None]).argmax(axis=1)
    share = (level - tip[:, None]) / np.maximum(shoulder - tip, 1)[:, None]
    hollow = share * half[rows, shoulder, None] - half
    root = np.where((share >= 0) & (level < shoulder[:, None]), hollow, -np.inf).argmax(axis=1)
    at_root = half[rows, root]
    out = ((half >= (at_root + 0.15 * widest)[:, None]) & (level > root[:, None])).argmax(axis=1)
    rise, run = (out - root) * step, np.maximum(half[rows, out] - at_root, 1e-12)
    sides = np.degrees(np.arctan2((root - tip) * step, at_root))
    is_foil = (
        (root > tip + 2)
        & (out > root)
        & (z[tip] < 0)
        & (at_root < _THICKEST * np.minimum(widest, beam_m / 2))
        & (sides > _LEAST_SLOPE_DEG)
        & (sides - np.degrees(np.arctan2(rise, run)) > _LEAST_TURN_DEG)
    )
    lowest = np.full(len(rows), np.inf)
    np.minimum.at(lowest, sections.owner, sections.segments[:, 1::2].min(axis=1))
    bottom = np.maximum(z[root] + step / 2 - at_root * rise / run, lowest)
    root_m = np.where(is_foil, np.minimum(z[root], 0), -np.inf)
    return Profile(sections, z, breadths, root_m, np.where(is_foil, bottom, lowest))


@dataclass(frozen=True)
class Foil:
    """Twin blades count as one foil with the volume and wetted area of both."""

    x_m: float
    z_m: float
    volume_m3: float
    wetted_area_m2: float
    footprint_m2: float
    span_m: float
    mean_chord_m: float
    thickness_ratio: float
    taper_ratio: float


def find_foils(corners: np.ndarray, profile: Profile, depth_m: float, beam_m: float) -> list[Foil]:
    """Each run of stations that has a foil, cut again more closely. From aft forward."""
    x = profile.sections.x_m
    step = x[1] - x[0]
    edges = np.flatnonzero(np.diff(np.r_[0, profile.has_foil, 0])).reshape(-1, 2)
    foils = []
    for first, end in edges:
        stations = cell_centres(x[first] - step, x[end - 1] + step, _FOIL_STATIONS)
        close = find_profile(Sections.cut(corners, stations), depth_m, beam_m)
        if foil := _measure(close):
            foils.append(foil)
    return foils


def _measure(profile: Profile) -> Foil | None:
    x, z = profile.sections.x_m, profile.z_m
    dx, dz = x[1] - x[0], z[1] - z[0]
    thickness = np.where(z <= profile.root_m[:, None], profile.breadths_m, 0.0)
    solid = thickness > 1e-6 * thickness.max()
    levels = np.flatnonzero(solid.any(axis=0))
    if len(levels) < 4:
        return None
    span = float(solid.sum(axis=1).max() * dz)
    chords = solid.sum(axis=0) * dx
    low, middle, high = (levels[int(share * len(levels))] for share in (0.25, 0.5, 0.75))
    # The chords at a quarter and three quarters of the span, carried on to tip and root.
    tip, root = 1.5 * chords[low] - 0.5 * chords[high], 1.5 * chords[high] - 0.5 * chords[low]
    thickest = int(thickness[:, middle].argmax())
    _, z0, _, z1 = profile.sections.segments[profile.sections.owner == thickest].T
    blades = max(np.count_nonzero((z0 < z[middle]) != (z1 < z[middle])) // 2, 1)
    at_root = np.clip(np.searchsorted(z, profile.root_m), 0, len(z) - 1)
    blade = profile.sections.below(profile.root_m)
    # The change in section adds the area that faces fore and aft.
    strips = np.hypot(np.convolve(blade.girths_m, [0.5, 0.5])[1:-1] * dx, np.diff(blade.areas_m2))
    return Foil(
        x_m=float(np.average(x, weights=thickness.sum(axis=1))),
        z_m=float(np.average(z, weights=thickness.sum(axis=0))),
        volume_m3=float(thickness.sum() * dx * dz),
        wetted_area_m2=float(strips.sum()),
        footprint_m2=float(thickness[np.arange(len(x)), at_root].sum() * dx),
        span_m=span,
        mean_chord_m=float(solid.sum() * dx * dz / span),
        thickness_ratio=float(thickness[thickest, middle] / blades / chords[middle]),
        taper_ratio=float(np.clip(tip / max(root, dx), 0, 2)),
    )
