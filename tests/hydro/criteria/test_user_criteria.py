import math
from importlib.metadata import EntryPoint

import pytest

from garboard.boat import criteria
from garboard.boat.boat import Boat
from garboard.boat.criteria import criterion
from garboard.core.checks import Check
from garboard.errors import InputError
from tests import shapes
from tests.hydro.criteria.boats import L5, assess, check


@pytest.fixture(autouse=True)
def none_left_defined(monkeypatch):
    monkeypatch.setattr(criteria, "_defined", {})


def box_boat(y_m=0.0):
    items = [{"name": "all", "mass_kg": 12300, "at_m": [5, y_m, 0.8]}]
    return Boat(
        {"conditions": [{"name": "loaded", "items": items}]}, hull=shapes.hull(shapes.box())
    )


@criterion
def installed(condition):
    yield Check.at_least("GZ at 30°", condition.curve.at(30), 0.25, unit="m")
    yield Check.at_least("GZ at 120°", condition.curve.at(120), 0, unit="m")


def test_a_criterion_in_a_script_reads_the_true_curve():
    @criterion
    def area(condition):
        return Check.at_least("Area", condition.curve.area_m_deg(0, 14), 2)

    [found] = area(box_boat())
    gm, bm, cos = 1.275, 1.875, math.cos(math.radians(14))
    wall_sided = math.degrees(gm * (1 - cos) + bm / 2 * (1 / cos + cos - 2))
    assert (found.name, found.status) == ("Area, loaded", "pass")
    assert found.actual == pytest.approx(wall_sided, rel=0.005)


@pytest.mark.parametrize(("y_m", "side"), [(0.1, "port"), (-0.1, "starboard")])
def test_the_worse_side_is_kept(y_m, side):
    found, level = installed(box_boat(y_m))[0], installed(box_boat())[0]
    assert found.name == f"GZ at 30°, loaded, to {side}"
    assert found.actual == pytest.approx(level.actual - 0.1 * math.cos(math.pi / 6), abs=1e-4)


def test_a_boat_file_names_an_installed_criterion(monkeypatch):
    entry = EntryPoint("yard", f"{__name__}:installed", criteria.GROUP)
    monkeypatch.setattr(criteria, "_entries", lambda: {"yard": entry})
    result = assess(L5, {"stability.criteria": ["yard"]})
    assert check(result, "GZ at 30°, minimum").status == "pass"
    assert check(result, "GZ at 30°, loaded").status == "fail"
    assert check(result, "GZ at 120°, loaded").status == "not_assessed"
    assert result["category"] == "D"


@pytest.mark.parametrize("name", [f"{__name__}:installed", "math.sqrt", "rules.py"])
def test_a_boat_file_cannot_import_anything(name):
    with pytest.raises(InputError, match="There is no criterion"):
        assess(L5, {"stability.criteria": [name]})


def test_a_faulty_criterion_is_named():
    @criterion
    def divides(condition):
        return 1 / 0

    @criterion
    def answers(condition):
        return True

    with pytest.raises(InputError, match=r'"divides".*"minimum operating".*ZeroDivisionError'):
        assess(L5, {"stability.criteria": ["divides"]})
    with pytest.raises(InputError, match="gave no Check"):
        assess(L5, {"stability.criteria": ["answers"]})
