"""Built hulls, measured by the mesh path, which shares no code with the builder's integrals."""

import random

import numpy as np
import pytest
from pydantic import TypeAdapter

from garboard.errors import GarboardError, HullError
from garboard.geometry import build_shape, find_defects
from garboard.geometry.build.spec import HullForm
from garboard.geometry.build.targets import design
from garboard.geometry.load import load_hull
from garboard.geometry.slices import slice_mesh
from garboard.hydro import hydrostatics

KEYS = ("length_m", "beam_m", "depth_m", "draft_m", "displacement_kg", "lcb_m")
FORMS = {
    kind: {"kind": kind, **dict(zip(KEYS, figures, strict=True))}
    for kind, figures in {
        "planing": (10, 3.2, 1.7, 0.55, 6500, 3.6),
        "sailing": (9, 3, 1.4, 0.42, 3800, 4.2),
        "catamaran": (15, 7, 2.4, 0.6, 14000, 7),
    }.items()
}
FORMS["bulb"] = FORMS["sailing"] | {"bulb": {"length_m": 1.6, "diameter_m": 0.35}}
form_of = TypeAdapter(HullForm).validate_python


@pytest.mark.parametrize("kind", FORMS)
def test_a_hull_is_closed_and_fair_and_meets_its_targets(kind):
    form = FORMS[kind]
    hull = load_hull(form=form)
    afloat = hydrostatics(hull, form["draft_m"] - hull.baseline_z_m)
    assert afloat.displacement_kg == pytest.approx(form["displacement_kg"], rel=0.003)
    assert afloat.lcb_m == pytest.approx(form["lcb_m"], abs=0.001 * form["length_m"])
    assert (hull.length_m, hull.beam_m) == pytest.approx((form["length_m"], form["beam_m"]), 1e-3)
    assert hull.mesh.bounds[0, 0] == pytest.approx(0, abs=1e-6)
    assert not hull.record.repairs + hull.record.warnings
    assert find_defects(hull) == []


def test_the_cadquery_solid_is_the_same_hull():
    solid = build_shape(**FORMS["planing"])
    assert solid.isValid()
    assert solid.Volume() == pytest.approx(load_hull(form=FORMS["planing"]).volume_m3, rel=0.002)


def test_the_deadrise_aft_is_as_asked():
    section = np.vstack(slice_mesh(load_hull(form=FORMS["planing"]).mesh, (1, 0, 0), 0.5))
    _, y, z = section[(section[:, 1] > 0.2) & (section[:, 1] < 0.9) & (section[:, 2] < 1)].T
    assert np.degrees(np.arctan2(z, y)) == pytest.approx(18, abs=0.1)


@pytest.mark.parametrize(
    ("kind", "change", "words"),
    [
        ("planing", {"displacement_kg": 30_000}, "The nearest has displacement_kg"),
        ("planing", {"lcb_m": 7}, "no fair planing hull"),
        ("planing", {"deadrise_deg": 35, "depth_m": 1}, "Lower deadrise_deg"),
        ("sailing", {"keel": {"x_m": 8.9}}, "does not fit under the hull"),
        ("bulb", {"bulb": {"length_m": 2, "diameter_m": 0.02}}, "Keep diameter_m from"),
    ],
)
def test_what_cannot_be_built_is_refused(kind, change, words):
    with pytest.raises(HullError, match=words):
        design(form_of(FORMS[kind] | change))


def test_sizes_in_the_wrong_unit_are_refused():
    with pytest.raises(GarboardError, match="Check their units"):
        load_hull(form=FORMS["planing"] | {"beam_m": 32})


@pytest.mark.parametrize("kind", ["planing", "sailing", "catamaran"])
def test_any_proportions_give_a_hull_inside_its_box_or_a_named_error(kind):
    chance, built = random.Random(1), 0
    for _ in range(25):
        length = chance.uniform(2, 30)
        beam, depth = length * chance.uniform(0.1, 0.6), length * chance.uniform(0.06, 0.3)
        form = {"kind": kind, "length_m": length, "beam_m": beam, "depth_m": depth}
        try:
            figures = design(form_of(form)).figures
        except GarboardError:
            continue
        built += 1
        assert 0 < figures["displacement_kg"] < 1025 * length * beam * figures["draft_m"]
        assert 0.25 * length < figures["lcb_m"] < 0.6 * length
    assert built > 15
