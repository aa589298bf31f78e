"""From a brief to a report."""

import json
import re
import shutil
import tomllib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from garboard import Boat, run_study
from garboard.boat.writing import toml_text
from garboard.errors import ConvergenceError

FAST = """
speed_kn = 58
[fastcraft]
length_overall_m = 23.087
length_waterline_m = 18.659
beam_m = 5.396
chine_beam_m = 5.0
depth_m = 3.14
bulkheads = 4
block_coefficient = 0.483
range_nmi = 450
cruise_speed_kn = 30
crew = 4
passengers = 18
payload_kg = 2000
deckhouse_area_m2 = 50
special_systems_kg = 626
calibration = 0.9
[powering]
efficiency = [[30, 0.62], [40, 0.67], [60, 0.72]]
engines = [
  { name = "M92", power_kw = 1630, mass_kg = 4010, sfc_g_kwh = 210 },
  { name = "M94", power_kw = 1939, mass_kg = 4010, sfc_g_kwh = 216 },
]
jets = [{ name = "50A3", power_kw = 2060, mass_kg = 1848 }]
"""
CATAMARAN = """
[catamaran]
length_hull_m = 12.2
length_waterline_m = 12.0
[fleet]
file = "fleet.csv"
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(Path(__file__).parent / "cases" / "fleet.csv", tmp_path)


def concept(cli_json, text):
    Path("brief.toml").write_text(text)
    return cli_json("concept", "brief.toml", "-o", "new")


def report(cli, found):
    """The hull, read back from its STEP file, floats level at the displacement found."""
    assert cli("report", found["boat_file"], "-o", "out")[0] == 0
    results = json.loads(Path("out/results.json").read_text(encoding="utf-8"))
    assert not results["about"]["broken"]
    assert "placed by proportion" in Path("out/report.html").read_text(encoding="utf-8")
    assert results["loading"]["mass_kg"] == pytest.approx(found["displacement_kg"], rel=1e-4)
    displaced = 1025 * results["hydrostatics"]["stations_volume_m3"]
    assert displaced == pytest.approx(found["displacement_kg"], rel=2e-3)
    assert results["equilibrium"]["trim_deg"] == pytest.approx(0, abs=0.02)
    assert results["fairness"]["defects"] == []
    return results


@pytest.mark.usefixtures("no_plots")
def test_a_fast_craft_goes_from_brief_to_report(cli, cli_json):
    found = concept(cli_json, FAST)
    results = report(cli, found)
    assert found["displacement_kg"] == pytest.approx(50492, rel=0.02)  # Chrysaidos's own
    assert results["fastcraft"]["engine"] == results["powering"]["engine"] == "M94"
    assert results["hydrostatics"]["lwl_m"] == pytest.approx(18.659, rel=2e-3)
    by_brief, by_hull = (results[study]["brake_power_kw"] for study in ("fastcraft", "powering"))
    assert by_hull == pytest.approx(by_brief, rel=0.01)


@pytest.mark.usefixtures("no_plots")
def test_a_catamaran_goes_from_brief_to_report(cli, cli_json):
    results = report(cli, concept(cli_json, CATAMARAN + "[crew]\nlimit = 6\nat_m = [5.63, 0, 2.4]"))
    sized = results["catamaran"]
    assert results["equilibrium"]["draft_aft_m"] == pytest.approx(sized["canoe_draft_m"], abs=0.003)
    assert results["inspect"]["beam_m"] == pytest.approx(sized["beam_overall_m"], rel=2e-3)
    assert results["similar"]["boats"] == 58  # the sheet is found from the new folder
    assert not any("condition" in key for key in results["stability"]["missing_inputs"])


def test_a_briefs_own_load_is_kept_and_its_files_are_not_replaced(cli, cli_json):
    load = '[masses]\nitems = [{ name = "all", mass_kg = 9000, at_m = [5.6, 0, 1.5] }]'
    warnings = concept(cli_json, CATAMARAN + load)["warnings"]
    assert any("drawn for 7,136 kg" in each and "weighs 9,000 kg" in each for each in warnings)
    status, _, err = cli("concept", "brief.toml", "-o", "new")
    assert (status, "--overwrite" in err) == (2, True)
    status, _, err = cli("concept", "new/boat.toml", "-o", "new", "--overwrite")
    assert (status, "the brief itself" in err) == (2, True)


def test_the_loop_ends_where_displacement_and_weight_agree():
    result = run_study("fastcraft", Boat(tomllib.loads(FAST)))
    block_kg = 1025 * 0.483 * 18.659 * 5.0 * result["draft_m"]
    assert sum(result["groups_kg"].values()) == pytest.approx(block_kg, rel=1e-4)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"fastcraft.range_nmi": 1500}, "no engine or jet in the catalogue"),
        ({"fastcraft.range_nmi": 5000, "powering.engines": [], "powering.jets": []}, "freeboard"),
    ],
)
def test_a_loop_that_does_not_converge_says_so_with_its_last_figures(cli, changes, cause):
    boat = Boat(tomllib.loads(FAST)).changed(changes)
    with pytest.raises(ConvergenceError, match=f"do not converge, as .*{cause}") as caught:
        run_study("fastcraft", boat)
    figures = re.search(r"displaced (\S+) kg.*needed (\S+) kW.*weighed (\S+) kg", str(caught.value))
    displaced, power, weighed = (float(each.replace(",", "")) for each in figures.groups())
    assert 0 < displaced < weighed
    assert power > 0
    Path("brief.toml").write_text(toml_text(boat.data))
    status, _, err = cli("concept", "brief.toml", "-o", "new")
    assert (status, "The last pass" in " ".join(err.split()), Path("new").exists()) == (
        2,
        True,
        False,
    )


def test_a_fast_crafts_brief_is_placed_in_a_fleet():
    boat = Boat(tomllib.loads(FAST) | {"fleet": {"file": "fleet.csv"}})
    mass = next(fit for fit in run_study("similar", boat)["fits"] if fit["y"] == "mass_kg")
    assert mass["design"] == run_study("fastcraft", boat)["displacement_kg"]


def test_fuel_that_a_catamaran_cannot_carry_is_warned_of():
    boat = Boat(tomllib.loads(CATAMARAN))
    assert not run_study("catamaran", boat).warnings
    (warning,) = run_study("catamaran", boat.changed({"catamaran.range_nmi": 3000})).warnings
    assert "carry only 1,427 kg" in warning


WORDS = st.text('a. "\\\n#é', max_size=40)
VALUES = st.recursive(
    st.booleans() | st.floats(allow_nan=False) | WORDS,
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(WORDS, inner, max_size=4),
)


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.dictionaries(WORDS, VALUES, max_size=4))
def test_a_written_boat_file_reads_back_the_same(data):
    assert tomllib.loads(toml_text(data)) == data
