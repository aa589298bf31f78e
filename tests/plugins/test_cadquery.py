import cadquery as cq
import numpy as np
import pytest

from garboard.errors import GarboardWarning, HullError, InputError, LimitError
from garboard.geometry.compartments.exact import SolidKernel
from garboard.plugins import cadquery as boats
from tests.plugins import models

# In mm, with y up and the bow towards -x, so that every shape must be turned and scaled back.
TO_MODEL = 1000 * np.array([[-1.0, 0, 0], [0, 0, 1], [0, 1, 0]])
AS_DRAWN = {"units": "mm", "up": "y", "bow": "-x"}
DENT_M = 0.012


@pytest.fixture(scope="module")
def wigley():
    return models.wigley(TO_MODEL)


@pytest.fixture(scope="module")
def barge():
    return cq.Workplane().box(10, 3, 1.5, centered=(False, True, False)).translate((0, 0, -0.5))


def points_m(shape):
    return np.array([v.toTuple() for v in shape.Vertices()]) @ np.linalg.inv(TO_MODEL).T


def half_breadth(x, z):
    u, v = x / models.LENGTH, z / models.DEPTH
    return models.BEAM / 2 * 4 * u * (1 - u) * v * (2 - v)


@pytest.mark.parametrize(
    ("function", "axis", "offsets"),
    [
        (boats.stations, 0, [2, 4.5]),
        (boats.buttocks, 1, [-0.5, 0.3]),
        (boats.waterlines, 2, [0.3, 0.9]),
    ],
)
def test_sections_lie_on_the_model_and_on_their_planes(wigley, function, axis, offsets):
    points = points_m(function(wigley, offsets, **AS_DRAWN))
    assert sorted(set(points[:, axis].round(6))) == offsets
    assert np.abs(points[:, 1]) == pytest.approx(half_breadth(*points[:, ::2].T), abs=1e-5)


def test_a_waterline_has_the_length_of_its_two_parabolas(wigley):
    slope = 4 * half_breadth(4.5, 0.9) / models.LENGTH
    length = models.LENGTH * (np.hypot(1, slope) + np.arcsinh(slope) / slope)
    edges = boats.waterlines(wigley, [0.9], **AS_DRAWN).Edges()
    assert sum(edge.Length() for edge in edges) == pytest.approx(1000 * length, rel=1e-5)


def test_the_underwater_body_of_an_open_hull_and_its_figures(wigley):
    body = boats.underwater_body(wigley, models.DRAFT, **AS_DRAWN)
    assert body.isValid()
    assert body.Volume(1e-9) == pytest.approx(1e9 * models.VOLUME, rel=1e-5)
    assert body.Center().toTuple() == pytest.approx((-4500, 390, 0), abs=0.5)
    figures = boats.hydrostatics(wigley, models.DRAFT, **AS_DRAWN)
    assert figures["volume_m3"] == pytest.approx(models.VOLUME, rel=2e-4)
    assert (figures["lcb_m"], figures["kb_m"]) == pytest.approx((4.5, 0.39), abs=2e-4)


def test_a_draught_is_above_the_keel_and_can_follow_from_a_mass(barge):
    load = {"mass_kg": 12_000, "density_kg_m3": 1000}
    box = boats.underwater_body(barge, **load).BoundingBox()
    assert (box.zmin, box.zmax) == pytest.approx((-0.5, -0.1), abs=1e-6)
    assert boats.hydrostatics(barge, **load)["bmt_m"] == pytest.approx(3**2 / 12 / 0.4)
    assert {round(v.Z, 6) for v in boats.waterlines(barge, [0.4]).Vertices()} == {-0.1}


def test_a_tank_model_is_measured_at_full_size_and_drawn_at_its_own(barge):
    assert boats.hydrostatics(barge, 1.0, scale=2)["volume_m3"] == pytest.approx(20 * 6 * 1)
    assert boats.underwater_body(barge, 1.0, scale=2).Volume() == pytest.approx(10 * 3 * 0.5)


def test_a_compartment_with_a_raked_bulkhead_and_a_well(barge):
    raked = {"through_m": [4, 0, -0.5], "keep": [-1, 0, 1]}
    well = {"x_m": [2, 3], "y_m": [-0.5, 0.5]}
    compartment = boats.compartment(barge, (1, 9), planes=[raked], subtract=[well])
    assert compartment.Volume() == pytest.approx(3 * (3 * 1.5 + 1.5**2 / 2) - 1.5)


def test_default_cuts(barge):
    assert len({round(v.X, 3) for v in boats.stations(barge).Vertices()}) == 21
    assert len({round(v.Z, 3) for v in boats.waterlines(barge).Vertices()}) == 7
    across = sorted({round(v.Y, 3) for v in boats.buttocks(barge).Vertices()})
    assert across == [-y for y in reversed(across)] != []


def test_a_marker_stands_on_the_dent_and_a_fair_hull_has_none(wigley):
    dented = models.wigley(TO_MODEL, DENT_M)
    (ball,) = boats.defect_markers(dented, **AS_DRAWN).Solids()
    assert np.linalg.norm(ball.Center().toTuple() - TO_MODEL @ models.DENT_AT) < 100
    assert ball.Volume() == pytest.approx(4 / 3 * np.pi * 60**3, rel=1e-3)
    assert boats.fairness(dented, {"batten_mm": 20}, **AS_DRAWN)["defects"] == []
    assert boats.defect_markers(wigley, **AS_DRAWN).Solids() == []


def test_a_doubt_about_the_figures_is_a_python_warning(wigley, monkeypatch):
    monkeypatch.setattr("garboard.studies.hydrostatics._AGREEMENT_PCT", 0)
    with pytest.warns(GarboardWarning, match="may be misread"):
        boats.hydrostatics(wigley, models.DRAFT, **AS_DRAWN)


def test_a_boolean_that_goes_wrong_is_refused(barge, monkeypatch):
    monkeypatch.setattr(SolidKernel, "common", lambda self, hull, region: hull)
    with pytest.raises(HullError, match="cannot be trusted"):
        boats.underwater_body(barge, 0.5)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda b: boats.stations(b, [5000]), InputError, "Give metres"),
        (lambda b: boats.stations(b, [float("nan")]), InputError, "misses the hull"),
        (lambda b: boats.stations(b, np.linspace(1, 2, 501)), LimitError, "500 cuts"),
        (lambda b: boats.underwater_body(b), InputError, "draft_m or mass_kg"),
        (lambda b: boats.hydrostatics(b, 0.5, mass_kg=1), InputError, "draft_m or mass_kg"),
        (lambda b: boats.underwater_body(b, 400), InputError, "wholly under"),
        (lambda b: boats.underwater_body(b, mass_kg=1e6), InputError, "cannot float"),
        (lambda b: boats.compartment(b, (20, 30)), InputError, "outside the hull"),
        (lambda b: boats.stations(b, unit="mm"), InputError, "units"),
        (lambda b: boats.stations(3), HullError, "not a hull"),
    ],
)
def test_bad_input_is_named(barge, call, error, words):
    with pytest.raises(error, match=words):
        call(barge)


@pytest.fixture
def own_workplane(monkeypatch):
    """`register` changes a class, so it is given one that no other test sees."""
    for name in boats.__all__:  # the manual's example may have registered them
        monkeypatch.delattr(cq.Workplane, name, raising=False)
    monkeypatch.setattr(cq, "Workplane", type("Workplane", (cq.Workplane,), {}))


def test_methods_come_only_with_register(barge, own_workplane):
    assert not hasattr(cq.Workplane, "stations")
    boats.register()
    boats.register()
    hull = cq.Workplane(obj=barge.val())
    assert hull.underwater_body(0.5).faces(">Z").val().Area() == pytest.approx(30)
    assert hull.hydrostatics(0.5)["volume_m3"] == pytest.approx(15)


def test_register_leaves_another_plugin_alone(own_workplane):
    cq.Workplane.waterlines = theirs = lambda self: None
    with pytest.raises(InputError, match="already has a method waterlines"):
        boats.register()
    assert cq.Workplane.waterlines is theirs
    assert not hasattr(cq.Workplane, "stations")
