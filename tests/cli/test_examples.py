"""Each bundled example is a complete design, and keeps its thesis's as a variant."""

from functools import cache
from importlib.resources import files

import pytest

import garboard
from garboard.boat.principal import principal_particulars
from garboard.cli.commands.init import EXAMPLES
from garboard.output.report.page import report_html
from garboard.output.scene import hull_field
from garboard.output.text import NO_REASON, blocks
from garboard.studies.variants import varied

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

STUDIES = {
    "planing": {"stability", "resistance", "powering", "scantlings", "fem", "compartments"},
    "carbon": {"stability", "resistance", "scantlings", "fem"},
    "keelboat": {"stability", "resistance", "polar", "scantlings", "fem"},
    "catamaran": {"catamaran", "rules", "powering", "scantlings", "sizing", "fem", "economics"},
    "fastcraft": {"fastcraft", "rules", "damage", "floodable", "powering", "scantlings", "plates"},
    "skiff": {"plates", "frames", "rules", "resistance", "powering", "scantlings", "fem"},
}
CATEGORIES = {"planing": "B", "carbon": "B", "keelboat": "D", "fastcraft": "A"}
# The parts of ISO 12217 for which there is no source.
NO_SOURCE = {
    "catamaran": {
        "Design category A",
        "Bare-poles wind speed",
        "Wind speed limits",
        "Multihull stability requirements",
    },
    "skiff": {"Design category D", "Scope"},
}
# For each thesis's own design: a study, one of its checks, and that check's status.
THESES = {
    "planing": [("resistance", "Porpoising at 40 kn", "not_assessed")],
    "carbon": [
        ("resistance", "Porpoising at 50 kn", "not_assessed"),
        ("scantlings", "Bottom panels: core shear", "fail"),
    ],
    "keelboat": [("stability", "Wind stiffness, light", "fail")],
    "catamaran": [
        ("rules", "Stability under sail, maximum", "fail"),
        ("scantlings", "Wet deck frames: section modulus", "fail"),
    ],
    "fastcraft": [("damage", "Stays afloat and upright", "fail")],
}


@cache
def example(name):
    return garboard.load_boat(files("garboard.cli") / "examples" / f"{name}.toml")


def variants_of(name):
    boat = example(name)
    assert boat.hull  # which the variants then share
    return {spec.name: varied(boat, spec) for spec in boat.spec.variants}


def statuses(boat, study):
    return {check.name: check.status for check in garboard.run_study(study, boat).checks}


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_passes_all_that_can_be_assessed_with_no_warning(name):
    found = garboard.assess(example(name), without=["variants"])
    assert (found.warnings, found.broken) == ([], [])
    assert STUDIES[name] <= {key for key, each in found.results.items() if each.tables}
    open_checks = {c.name: c.status for _, c in found.checks if c.status != "pass"}
    assert open_checks == dict.fromkeys(NO_SOURCE.get(name, ()), "not_assessed")
    assert {study for study, check in found.checks if check.status != "pass"} <= {"stability"}
    assert found["stability"]["category"] == CATEGORIES.get(name)
    caution = "has not been built" if name == "skiff" else "look-alike"
    assert caution in example(name).spec.description
    # What people read of it is checked here too, as the results take long to find.
    tables = [table for result in found.results.values() for table in result.tables]
    columns = (column for table in tables for block in blocks(table, 500) for column in block)
    assert not [column.heading for column in columns if NO_REASON in column.cells]
    if name == "fastcraft":  # its report is the largest
        boat = example(name)
        page = report_html(found, hull_field(boat.hull), "", principal_particulars(boat))
        assert len(page.encode()) < 5e6 and "tables/tables.xlsx" not in page


@pytest.mark.filterwarnings("ignore::garboard.errors.GarboardWarning")
@pytest.mark.parametrize("name", THESES)
def test_the_thesis_s_own_design_falls_short_as_its_comment_says(name):
    thesis = variants_of(name)["thesis"]
    for study, check, status in THESES[name]:
        assert statuses(thesis, study)[check] == status


def test_the_catamaran_is_lighter_for_coastal_use_and_its_steel_variant_is_not_passed():
    boats = variants_of("catamaran")
    coastal, steel = (garboard.run_study("scantlings", boats[n]) for n in ("coastal", "steel"))
    base = garboard.run_study("scantlings", example("catamaran"))
    assert coastal["structure_mass_kg"] < base["structure_mass_kg"] < steel["structure_mass_kg"]
    assert {check.status for check in coastal.checks} == {"pass"}
    assert {check.status for check in steel.checks} == {"not_assessed"}


def test_init_never_replaces_the_user_s_work(barge, cli):
    before = barge.read_bytes()
    status, _, err = cli("init", "planing", "-o", barge.parent)
    assert (status, barge.read_bytes()) == (2, before) and "exists" in err
