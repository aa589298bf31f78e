"""What users stored, and the names that their programs use, keep working."""

import json
import re
from importlib import import_module
from pathlib import Path

import pytest

import garboard
from garboard.cli.commands.schema import schema_text
from garboard.errors import InputError
from tests.product.boats import STORED

RESULTS = STORED / "format1.results.json"
NAMES = {
    "garboard": "Assessment Boat Check Field Figure GarboardError GarboardWarning Hull Result "
    "Table assess criterion load_boat load_hull load_results run_study study",
    "garboard.geometry": "Defect build_shape find_defects side_profile write_hull write_shape",
    "garboard.hydro": "Equilibrium GzCurve Hydrostatics KnTable equilibrium gz_curve hydrostatics "
    "kn_table",
    "garboard.fem": "Catalogue Laminate Material Ply",
}


@pytest.mark.parametrize("package", NAMES)
def test_the_public_names(package):
    module = import_module(package)
    assert sorted(module.__all__) == NAMES[package].split()
    assert all(callable(getattr(module, name)) for name in module.__all__)


def test_stored_results_open_whole():
    stored, again = json.loads(RESULTS.read_text()), garboard.load_results(RESULTS).as_dict()
    del stored["about"]["files"]
    assert again == stored


def test_a_stored_boat_still_gives_every_key():
    stored = garboard.load_results(RESULTS)
    found = garboard.assess(garboard.load_boat(STORED / "format1.toml"))
    assert not found.broken
    for name, result in stored.results.items():
        assert result.values.keys() <= found[name].values.keys(), name
    assert found["inspect"]["volume_m3"] == pytest.approx((7 + 3 / 3) * (1.2 * 0.48 + 2.6 * 1.02))


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda text: text.replace('"format": 1', '"format": 2'), "Upgrade Garboard"),
        (lambda text: text[:5000], "not a whole results"),
        (lambda text: "[1]", "not a whole results"),
    ],
)
def test_newer_or_broken_results_are_refused(damage, words, tmp_path):
    (path := tmp_path / "results.json").write_text(damage(RESULTS.read_text()))
    with pytest.raises(InputError, match=words):
        garboard.load_results(path)


def test_the_published_schema_is_current_and_takes_every_example():
    import tomllib

    import jsonschema

    published = json.loads((Path(__file__).parents[2] / "docs" / "boat.schema.json").read_text())

    def choices(table):
        return {k: re.findall(r"'enum': \[.*?\]", str(v)) for k, v in table.items()}

    for name, table in json.loads(schema_text())["$defs"].items():
        stored = published["$defs"][name].get("properties", {})
        assert choices(table.get("properties", {})) == choices(stored), "run garboard schema"
    validator = jsonschema.Draft202012Validator(published)
    for path in [STORED / "format1.toml", *Path(garboard.__path__[0]).rglob("*.toml")]:
        validator.validate(tomllib.loads(path.read_text(encoding="utf-8")))
    assert not validator.is_valid({"hull": {"fiel": "hull.step"}})


@pytest.mark.parametrize(
    ("old", "new", "name"),
    [
        ("plugins.registry", "boat", "lacks_hull"),
        ("plugins.registry", "boat", "lacks_load"),
        ("plugins.sweep.plan", "sweep", "Plan"),
        ("plugins.sweep.run", "sweep", "run_sweep"),
        ("plugins.viewer", "output", "to_pyvista"),
    ],
)
def test_a_name_that_moved_is_still_at_its_old_path(old, new, name):
    moved = getattr(import_module(f"garboard.{new}"), name)
    assert getattr(import_module(f"garboard.{old}"), name) is moved


def test_compartments_are_still_called_rooms():
    boat = garboard.load_boat(STORED / "format1.toml")
    assert boat.compartments and boat.rooms is boat.compartments
