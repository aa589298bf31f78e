"""Named variants, and sampled ones."""

import csv
from importlib.resources import files
from pathlib import Path

import pytest
from scipy.optimize import brentq

from garboard import Boat, load_boat, run_study
from garboard.boat.writing import toml_text
from garboard.errors import BoatFileError
from garboard.output.plots import render

EXAMPLES = files("garboard.cli") / "examples"
HEIGHT = "masses.items.0.at_m.2"


@pytest.fixture(scope="module")
def planing():
    boat = load_boat(EXAMPLES / "planing.toml")
    assert boat.hull  # which its changed copies then share
    return boat


def test_variants_stand_side_by_side_with_what_each_gives_alone(planing):
    steel = [{"material": "steel_A", "thickness_mm": 3}]
    changes = {
        "top-heavy": {HEIGHT: 1.5},
        "steel": {"laminates.bottom": steel, "masses.items.0.mass_kg": 3600},
    }
    named = [{"name": name, "set": keys} for name, keys in changes.items()]
    named += [
        {"name": "no structure", "remove": ["structure"]},
        {"name": "sunk", "set": {"masses.items.0.mass_kg": 90000}},
    ]
    powering = {"installed_kw": 330, "shafts": 2, "efficiency": 0.6}
    boat = planing.changed({"variants": named, "economics": {}, "powering": powering})
    result = run_study("variants", boat)
    rows = {row["name"]: row for row in result["variants"]}
    base, heavy = rows["as designed"], rows["steel"]
    assert list(rows) == ["as designed", "top-heavy", "steel", "no structure", "sunk"]
    assert (base["mass_kg"], base["category"], base["checks_failed"]) == (6292, "B", 0)

    alone = boat.changed(changes["steel"])
    assert heavy["mass_kg"] == 6292 + 3600 - 2705
    assert heavy["build_cost"] == run_study("economics", alone)["build_cost"] > base["build_cost"]
    assert heavy["speed_kn"] == run_study("powering", alone)["top_speed_kn"] < base["speed_kn"]
    assert "Bottom panels" in heavy["failed"]
    assert rows["top-heavy"]["category"] != "B"
    assert "Design category B" in rows["top-heavy"]["failed"]
    assert "cannot float" in rows["sunk"]["error"]

    assert rows["no structure"]["unchecked"] == "Scantlings"
    assert result.summary.startswith("No check fails: as designed. Less is checked: no structure")
    assert not result.checks
    assert render(result.figures[0], "png").startswith(b"\x89PNG")


def test_variants_of_a_brief_need_no_hull_and_a_wrong_key_names_its_variant():
    data = {"catamaran": {"length_hull_m": 12.2, "length_waterline_m": 12.0}}
    wide = {"name": "wide", "set": {"catamaran": {"length_beam_ratio": 10}}}
    base, varied = run_study("variants", Boat(data | {"variants": [wide]}))["variants"]
    assert varied["mass_kg"] == pytest.approx(base["mass_kg"] * 1.1**2)
    wrong = {"name": "wide", "set": {"catamaran": {"length_beam": 10}}}
    with pytest.raises(BoatFileError, match=r'variants\["wide"\].*length_beam_ratio'):
        run_study("variants", Boat(data | {"variants": [wrong]}))


def test_a_variant_removes_any_key_or_entry_and_a_misspelt_one_is_refused():
    items = [{"name": name, "mass_kg": 500, "at_m": [2, 0, 1]} for name in ("boat", "tender")]
    data = {"masses": {"items": items}, "water_density_kg_m3": 1000}
    bare = {"name": "bare", "remove": ["masses.items.tender", "water_density_kg_m3"]}
    rows = run_study("variants", Boat(data | {"variants": [bare]}))["variants"]
    assert [row["mass_kg"] for row in rows] == [1000, 500]
    with pytest.raises(BoatFileError, match="masses"):
        run_study("variants", Boat(data | {"variants": [{"name": "bare", "remove": ["mases"]}]}))


def sampled(cli_json, folder, boat, *words):
    (path := folder / "boat.toml").write_text(toml_text(boat.data), encoding="utf-8")
    found = cli_json("sweep", path, *words, "--study", "stability", "-o", folder / "s.csv")
    with Path(found["file"]).open(encoding="utf-8", newline="") as stream:
        return found, list(csv.DictReader(stream))


def test_the_chance_of_a_category_is_that_of_the_centre_staying_below_its_limit(
    planing, cli_json, tmp_path
):
    def earns(height_m):
        return run_study("stability", planing.changed({HEIGHT: height_m}))["category"] == "B"

    limit = brentq(lambda height_m: earns(height_m) - 0.5, 0.7, 1.5, xtol=1e-5)
    words = "--vary", f"{HEIGHT}=normal:1:0.2", "--sample", 100, "--workers", 1
    found, rows = sampled(cli_json, tmp_path, planing, *words)
    odds = found["category_chances"]["B"]
    assert odds["chance"] == sum(float(row[HEIGHT]) < limit for row in rows) / 100
    assert 0 < odds["low"] < odds["chance"] < odds["high"] < 1
    assert found["category_chances"]["C"]["chance"] > odds["chance"]


def test_sampled_masses_give_the_rows_of_boats_made_afresh_and_missing_inputs_are_warned_of(
    planing, cli_json, tmp_path
):
    boat, key = planing.changed({"stability.declared": {}}), "masses.items.fuel.mass_kg"
    words = "--vary", f"{key}=uniform:500:1500", "--sample", 6, "--workers", 1
    found, rows = sampled(cli_json, tmp_path, boat, *words)
    for row in rows:
        afresh = Boat(boat.changed({key: float(row[key])}).data, hull=planing.hull)
        assert float(row["gm_m"]) == pytest.approx(run_study("stability", afresh)["gm_m"], rel=1e-9)
    assert len({row["gm_m"] for row in rows}) == 6
    assert found["category_chances"]["D"]["chance"] == 0
    assert any("6 variants lack inputs" in warning for warning in found["warnings"])
