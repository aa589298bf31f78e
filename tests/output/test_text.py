"""Tables and checks as people read them: digits, the names of rows, and why a cell is empty."""

import json
import math

import pytest

import garboard
from garboard import Check, Result, Table
from garboard.output import console, text, us_units

pytestmark = pytest.mark.filterwarnings("ignore::garboard.errors.GarboardWarning")


def read(table, letters=500):
    return {c.heading: c.cells for block in text.blocks(table, letters) for c in block}


def test_an_empty_cell_says_why_to_people_and_stays_empty_for_programs(capsys):
    columns = {"name": ["a", "b", "c"], "height_m": [0.3048, math.nan, None]}
    table = Table("t", "T", columns).explained(lambda key, row: f"{key[:6]} {row}?")
    result = Result(tables=[table], display_units="us")
    assert read(us_units.for_display(result).tables[0])["Height (ft)"] == [
        "1",
        "height 1?",
        "height 2?",
    ]
    console.show_result(result)
    assert "height 2?" in capsys.readouterr().out and "<i>height 2?</i>" in result._repr_html_()
    assert result.as_dict() == Result(tables=[Table("t", "T", columns)]).as_dict()
    assert "?" not in json.dumps(result.as_dict())
    assert read(Table("t", "T", columns))["Height (m)"][1] == text.NO_REASON


def test_a_boat_that_never_loses_her_righting_lever(tmp_path):
    import trimesh

    log = trimesh.creation.cylinder(0.5, segment=[[0, 0, 0.5], [6, 0, 0.5]], sections=90)
    log.export(tmp_path / "log.stl")
    item = {"name": "ballast", "mass_kg": 2000, "at_m": [3, 0, 0.3]}
    hull = {"file": str(tmp_path / "log.stl"), "units": "m", "up": "+z", "bow": "+x"}
    boat = {"craft": "motor", "hull": hull, "conditions": [{"name": "afloat", "items": [item]}]}
    boat = garboard.Boat(boat)
    levers = garboard.run_study("gz", boat)
    assert "never vanishes" in levers.summary
    assert read(levers.tables[0])["Downflooding (°)"] == ["none listed"]
    (table,) = (t for t in garboard.run_study("stability", boat).tables if t.name == "conditions")
    assert all(cell.startswith("over ") for cell in read(table)["Vanishing (°)"])


def test_each_block_of_a_wide_table_names_its_rows():
    rows = [
        {"damage": damage, "condition": condition} | {f"figure_{n}_m": 1.5 for n in range(12)}
        for damage in ("fore", "aft")
        for condition in ("light", "deep")
    ]
    blocks = text.blocks(Table.from_rows("t", "T", rows), 110)
    assert [len(block) for block in blocks] == [8, 8]
    assert all([c.heading for c in block[:2]] == ["Damage", "Condition"] for block in blocks)


def test_digits_follow_the_unit_of_each_row():
    table = Table("t", "T", {"actual": [55.0, 0.10134, 2.073456], "unit": ["°", "m·rad", "m"]})
    assert read(table)["Actual"] == ["55", "0.1013", "2.073"]
    in_feet = us_units.for_display(Result(tables=[table], display_units="us")).tables[0]
    assert read(in_feet) == {"Actual": ["55", "19.05", "6.8"], "Unit": ["°", "ft·deg", "ft"]}
    assert us_units.in_sentences("It has 14.91 kW.") == "It has 20.00 hp."


def test_a_check_has_its_figures_or_says_why_not():
    assert text.check_figures(Check.at_least("a", 66.8034, 25, unit="°"))[:3] == (
        "66.8°",
        "≥ 25°",
        "41.8°",
    )
    assert text.check_figures(Check.at_most("a", 100.00012, 100)).margin == "-0.00012"
    assert text.check_figures(Check.at_least("a", None, 1)).actual == "not known"
    assert text.check_figures(Check.holds("a", False)).why_none.startswith("not met")
    assert text.source(Check.holds("a", True, edition="46 CFR 170", clause="170.173")) == (
        "46 CFR 170, § 170.173"
    )


def test_both_parts_of_a_tee_are_converted():
    assert (
        us_units.in_sentences("tee 127 × 5.08 + 63.5 × 5.08 mm")
        == "tee 5.00 × 0.200 + 2.50 × 0.200 in"
    )
