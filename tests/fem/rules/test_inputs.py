"""Bad tables, sheets of members, and boats outside a rule's scope."""

import copy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from garboard.boat.boat import Boat
from garboard.errors import GarboardError
from garboard.studies.scantlings.study import scantlings
from tests.fem.rules.boats import carbon_boat, panel

PLATE = """
[materials]
alloy = { kind = "metal", e_mpa = 70000, poisson = 0.33, yield_mpa = 125, ultimate_mpa = 270 }
[laminates]
plate = [{ material = "alloy", thickness_mm = 6 }]
[[panels]]
name = "B1"
zone = "bottom"
laminate = "plate"
length_mm = 1200
width_mm = 300
pressure_kpa = 50
"""
SHEET = "name,zone,laminate,length_mm,width_mm,x_m,walking\nB1,bottom,Dno_B1,1225,500,6.738,no\n"


def test_a_typed_pressure_needs_no_particulars(cli_json, tmp_path):
    (tmp_path / "boat.toml").write_text(PLATE)
    (found,) = cli_json("scantlings", tmp_path / "boat.toml")["panels"]
    assert found["moment_nmm_per_mm"] == pytest.approx(375)
    assert (found["ply_factor"], found["core_shear_factor"]) == (pytest.approx(1.8), None)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (
            '[{ material = "alloy", thickness_mm = 6 }]',
            "[]",
            "laminates.plate: the laminate has no plies",
        ),
        ("thickness_mm = 6", "thickness_mm = -6", "laminates.plate[0].thickness_mm: '-6' is not"),
        ('{ material = "alloy", thickness_mm = 6 }', '"alloy"', '"alloy" has no thickness'),
        ('material = "alloy"', 'material = "aloy"', 'Did you mean "alloy"'),
        ('material = "alloy"', 'material = "pvc_80"', "a core is on the surface"),
        ('material = "alloy"', 'material = "pvc_900"', "cover 36 to 250"),
        ('material = "alloy"', 'material = "carbon_csm_300"', "strains_pct"),
        ('laminate = "plate"', 'laminate = "plates"', 'Did you mean "plate"'),
        ("yield_mpa = 125", "yield_mpa = 300", "yield_mpa is above"),
        ("yield_mpa", "yeld_mpa", 'Did you mean "yield_mpa"'),
        ("width_mm = 300", "width_mm = 0.3", "width_mm"),
        ("pressure_kpa = 50", "", 'craft = "motor"'),
        ("[materials]", "structure.unconfirmed.wrinkle = 1\n[materials]", "unknown key"),
        ("[materials]", 'structure.rule = "lloyds-ssc"\n[materials]', "wave_height_m"),
    ],
)
def test_bad_input_gets_one_message(cli, tmp_path, old, new, words):
    (tmp_path / "boat.toml").write_text(PLATE.replace(old, new))
    status, _, err = cli("scantlings", tmp_path / "boat.toml")
    assert status == 2
    assert words in " ".join(err.split())


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"particulars.length_hull_m": 30}, "up to 24 m, and this one is 30 m"),
        ({"speed_kn": 60}, "up to 50 kn"),
        ({"structure.rule": "iso12215-5:2008", "particulars.length_hull_m": 2}, "2.5 to 24"),
    ],
)
def test_nothing_passes_outside_the_scope(changes, words):
    result = scantlings(Boat(carbon_boat(panels=[panel(width_mm=200)])).changed(changes))
    assert words in result.summary
    assert any(words in warning for warning in result.warnings)
    assert {check.status for check in result.checks} == {"not_assessed"}


def test_a_motor_boat_with_no_speed_is_not_passed():
    data = carbon_boat(panels=[panel(width_mm=200)])
    del data["speed_kn"]
    assert scantlings(Boat(data))["panels"][0]["status"] == "not_assessed"


def test_advice_that_is_followed_is_enough():
    boat = Boat(carbon_boat(panels=[panel()]))
    (failed,) = scantlings(boat).checks
    thickness = float(failed.advice.split()[2])
    (cured,) = scantlings(boat.changed({"laminates.plate.0.thickness_mm": thickness})).checks
    assert (failed.status, cured.status) == ("fail", "pass")
    assert cured.actual > 0.99 * cured.required


def from_sheet(folder, content, key="panels_file"):
    (folder / "members.csv").write_bytes(content)
    data = carbon_boat(structure={"build_factor": 0.8, key: "members.csv"})
    return scantlings(Boat(data, folder / "boat.toml"))


@pytest.mark.parametrize(
    "content",
    [
        SHEET.encode(),
        SHEET.replace(",", ";").replace("6.738", "6,7380").encode("utf-16"),
        b"Panels\n\n"
        b"Name,Zone,Laminate,Length (mm),Width (mm),x (m)\n"
        b"B1,Bottom,Dno_B1,1225,500,6.738",
    ],
)
def test_panels_from_a_sheet(tmp_path, content):
    typed = scantlings(Boat(carbon_boat(panels=[panel(name="B1", laminate="Dno_B1")])))
    assert from_sheet(tmp_path, content)["panels"] == typed["panels"]


def test_stiffeners_from_a_sheet(tmp_path):
    header = "name,zone,laminate,section,span_mm,spacing_mm,x_m,count\n"
    content = header + "L1,bottom,Dno_B1,Stiffener_1,1225,510,7.963,2"
    (found,) = from_sheet(tmp_path, content.encode(), "stiffeners_file")["stiffeners"]
    assert (found["pressure_kpa"], found["count"]) == (pytest.approx(60.304, rel=1e-4), 2)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("Dno_B1", "Dno", "line 2: there is no laminate"),
        ("500", "-500", "line 2: width_mm"),
        (",no", ",perhaps", "Type yes or no"),
        ("width_mm", "wide_mm", 'no column is headed "width_mm"'),
        ("no\n", "no\nB1,deck,plate,900,400,1,no", 'are named "B1"'),
    ],
)
def test_a_bad_sheet_names_its_line(tmp_path, old, new, words):
    with pytest.raises(GarboardError, match=words):
        from_sheet(tmp_path, SHEET.replace(old, new).encode())


def test_a_misspelt_column_is_not_dropped_in_silence(tmp_path):
    result = from_sheet(tmp_path, SHEET.replace("walking", "walkng").encode())
    assert any('Did you mean "walking"' in warning for warning in result.warnings)


@settings(max_examples=100, derandomize=True, deadline=None, database=None)
@given(st.integers(0, len(SHEET)), st.integers(0, 6), st.text(max_size=6))
def test_any_sheet_gives_a_result_or_a_named_error(tmp_path_factory, start, cut, text):
    content = (SHEET[:start] + text + SHEET[start + cut :]).encode()
    try:
        result = from_sheet(tmp_path_factory.getbasetemp(), content)
    except GarboardError as error:
        assert str(error)
    else:
        assert result["panels"]


def leaves(table, path=""):
    entries = table.items() if isinstance(table, dict) else enumerate(table)
    for key, value in entries:
        if isinstance(value, dict | list):
            yield from leaves(value, f"{path}{key}.")
        elif not isinstance(value, str):
            yield f"{path}{key}"


def varied_boat():
    place = {"x_m": 4, "height_m": 0.3, "deck_height_m": 1, "chine_height_m": 0.1}
    data = carbon_boat()
    kept = ("Bok_B4", "plate", "Stiffener_2 web", "Stiffener_2 crown")
    bar = {
        "shape": "angle",
        "material": "alloy",
        "height_mm": 60,
        "thickness_mm": 5,
        "flange_mm": 30,
    }
    beam = {"zone": "side", "span_mm": 900, "spacing_mm": 300, "camber_mm": 0, **place}
    zones = ("bottom", "side", "deck", "transom", "superstructure_side", "bulkhead", "wet_deck")
    return data | {
        "particulars": data["particulars"] | {"demihull_beam_m": 1, "hull_spacing_m": 4},
        "laminates": {name: data["laminates"][name] for name in kept},
        "sections": {"hat": data["sections"]["Stiffener_2"], "bar": bar},
        "structure": {
            "lloyds": {"wave_height_m": 2, "running_trim_deg": 4, "depth_m": 1.7},
        },
        "panels": [panel(name=z + n, zone=z, laminate=n, **place) for z in zones for n in kept[:2]],
        "stiffeners": [
            {"name": "hat", "laminate": "Bok_B4", "section": "hat", **beam},
            {"name": "bar", "laminate": "plate", "section": "bar", **beam},
        ],
    }


VARIED = varied_boat()
EXTREMES = (-1, 0, 1e-9, 1e-3, 1, 7, 150, 5000, 1e5, 1e12)


@settings(max_examples=200, derandomize=True, deadline=None, database=None)
@given(
    st.dictionaries(st.sampled_from(list(leaves(VARIED))), st.sampled_from(EXTREMES), max_size=2),
    st.sampled_from(["iso12215-5:2019", "iso12215-5:2008", "lloyds-ssc", "bureau-veritas"]),
    st.sampled_from(["motor", "sail"]),
)
def test_any_figures_give_a_result_or_a_named_error(changes, rule, craft):
    try:
        boat = Boat(copy.deepcopy(VARIED)).changed(
            changes | {"structure.rule": rule, "craft": craft}
        )
        result = scantlings(boat).as_dict()
    except GarboardError as error:
        assert str(error)
    else:
        assert all((row["pressure_kpa"] or 0) >= 0 for row in result["panels"])
