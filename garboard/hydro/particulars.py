"""The principal particulars that the empirical methods and rules take.

With a hull, `lcg_m`, `vcg_m`, `lcb_m` and `lcf_m` are in the hull's axes. With none, they are
forward of the transom and above the keel.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from garboard.errors import InputError, MissingDataError
from garboard.geometry.hull import Hull
from garboard.hydro.flotation import Equilibrium, equilibrium
from garboard.hydro.form.body import ImmersedBody
from garboard.hydro.loads import Loading
from garboard.hydro.particulars_spec import ParticularsSpec
from garboard.hydro.upright import level_draft

KEYS = tuple(ParticularsSpec.model_fields)


@dataclass(frozen=True)
class Particulars:
    """A boat's main dimensions, by the keys of [particulars].

    A typed value replaces a measured one. `floating` and `body` are what was measured, if
    anything was.
    """

    measured: Mapping[str, float]
    typed: Mapping[str, float]
    floating: Equilibrium | None = None
    body: ImmersedBody | None = None

    def get(self, key: str) -> float | None:
        """The value of this key, or None if it is neither typed nor measured."""
        return self.typed[key] if key in self.typed else self.measured.get(key)

    def __getitem__(self, key: str) -> float:
        value = self.get(key)
        if value is None:
            raise MissingDataError(
                f"[particulars]: {key} is not known. Type it there, or give a hull and a load."
            )
        return value


def find_particulars(
    spec: ParticularsSpec | None,
    hull: Hull | None,
    load: Loading | None,
    density_kg_m3: float,
    *,
    level_draft_m: float | None = None,
) -> Particulars:
    """Measure `hull` upright: under `load`, or else at the typed mass, or else the typed draught.

    `level_draft_m`, above the baseline, sets the waterline whatever the load.
    """
    typed = spec.model_dump(exclude_none=True) if spec else {}
    known = {"length_hull_m": hull.length_hull_m, "beam_hull_m": hull.beam_hull_m} if hull else {}
    if load:
        known |= {"mass_kg": load.mass_kg, "lcg_m": load.cog_m[0], "vcg_m": load.cog_m[2]}
    if hull is None:
        return Particulars(known, typed)
    if level_draft_m is None:
        floating = _float(hull, known if load else typed, density_kg_m3)
    else:
        floating = _level(hull.baseline_z_m + level_draft_m)
    if floating is None:
        return Particulars(known, typed)
    body = ImmersedBody(hull, floating.trim_deg, floating.offset_m)
    whole = body.cut if body.canoe is hull else hull.tree.cut(floating.normal, floating.offset_m)
    afloat = {"mass_kg": whole.volume * density_kg_m3, "lcg_m": float(whole.centroid[0])}
    return Particulars(_Measured(body, afloat | known), typed, floating, body)


def _level(z_m: float) -> Equilibrium:
    return Equilibrium(heel_deg=0.0, trim_deg=0.0, normal=np.array([0.0, 0, 1]), offset_m=z_m)


def _float(hull: Hull, given: Mapping[str, float], density_kg_m3: float) -> Equilibrium | None:
    (aft, _, bottom), (fwd, _, _) = hull.mesh.bounds.tolist()
    if "mass_kg" not in given:
        if "draft_m" not in given:
            return None
        return _level(float(hull.canoe_body.mesh.bounds[0, 2]) + given["draft_m"])
    mass = given["mass_kg"]
    if "lcg_m" not in given:
        return _level(hull.baseline_z_m + level_draft(hull, mass, density_kg_m3=density_kg_m3))
    if not aft < (lcg := given["lcg_m"]) < fwd:
        raise InputError(
            f"{hull.name}: the centre of gravity, at x = {lcg:g} m, is outside the boat, which "
            f"runs from x = {aft:.4g} to {fwd:.4g} m. Give it in the hull's own axes."
        )
    settle = partial(equilibrium, hull, mass, density_kg_m3=density_kg_m3)
    floating = settle((lcg, hull.centreline_y_m, given.get("vcg_m", bottom)))
    # Particulars are those of the upright hull, even if this load would loll.
    return floating if abs(floating.heel_deg) < 1 else settle((lcg, hull.centreline_y_m, bottom))


class _Measured(Mapping[str, float]):
    """Measures a key when it is first read, since a sweep needs few of them."""

    def __init__(self, body: ImmersedBody, known: Mapping[str, float]) -> None:
        self._body = body
        self._found: dict[str, float | None] = dict(known)

    def __getitem__(self, key: str) -> float:
        if key not in self._found:
            self._found[key] = _MEASURES[key](self._body)
        if (value := self._found[key]) is None:
            raise KeyError(key)
        return value

    def __iter__(self) -> Iterator[str]:
        return (key for key in KEYS if key in self)

    def __len__(self) -> int:
        return sum(1 for _ in self)


def _of_foil(index: int, name: str, body: ImmersedBody) -> float | None:
    foil = body.keel_and_rudder[index]
    return getattr(foil, name) if foil else None


def _keel_centre_depth(body: ImmersedBody) -> float | None:
    keel = body.keel_and_rudder[0]
    return -keel.z_m - body.depth_m if keel else None


_FOIL_KEYS = ("wetted_area_m2", "span_m", "mean_chord_m", "thickness_ratio")
_MEASURES: dict[str, Callable[[ImmersedBody], float | None]] = {
    "length_waterline_m": lambda b: b.length_m,
    "beam_waterline_m": lambda b: b.beam_m,
    "chine_beam_m": lambda b: b.chine.beam_m if b.chine else None,
    "deadrise_deg": lambda b: b.chine.deadrise_deg if b.chine else None,
    "draft_m": lambda b: b.depth_m,
    "midship_draft_m": lambda b: b.midship_depth_m,
    "forward_draft_m": lambda b: b.bow_bulb.draft_m if b.bow_bulb else None,
    "bulb_area_m2": lambda b: b.bow_bulb.area_m2 if b.bow_bulb else None,
    "bulb_height_m": lambda b: b.bow_bulb.height_m if b.bow_bulb else None,
    "total_draft_m": lambda b: b.total_depth_m,
    "waterline_aft_x_m": lambda b: float(b.to_hull(b.aft_m, 0)[0]),
    "transom_x_m": lambda b: float(b.to_hull(*b.transom[1])[0]),
    "keel_z_m": lambda b: b.keel_z_m,
    "hulls": lambda b: len(b.hulls),
    "hull_spacing_m": lambda b: (b.hulls[-1].y_m - b.hulls[0].y_m) or None,
    "demihull_beam_m": lambda b: b.main_hull.beam_m if len(b.hulls) > 1 else None,
    "volume_m3": lambda b: b.cut.volume,
    "wetted_area_m2": lambda b: b.cut.wetted_area,
    "waterplane_area_m2": lambda b: b.cut.area,
    "max_section_area_m2": lambda b: b.max_section_area_m2,
    "transom_area_m2": lambda b: b.transom[0],
    "lcb_m": lambda b: float(b.cut.centroid[0]),
    "lcf_m": lambda b: float(b.cut.area_centroid[0]),
    "cb": lambda b: b.cut.volume / (b.length_m * b.summed_beam_m * b.depth_m),
    "cp": lambda b: b.cut.volume / (b.length_m * b.max_section_area_m2),
    "cm": lambda b: b.max_section_area_m2 / (b.summed_beam_m * b.depth_m),
    "cwp": lambda b: b.cut.area / (b.length_m * b.summed_beam_m),
    "half_entrance_deg": lambda b: b.half_entrance_deg,
    "keel_centre_depth_m": _keel_centre_depth,
    **{f"keel_{k}": partial(_of_foil, 0, k) for k in (*_FOIL_KEYS, "volume_m3", "taper_ratio")},
    **{f"rudder_{k}": partial(_of_foil, 1, k) for k in _FOIL_KEYS},
}
