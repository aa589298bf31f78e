import tomllib
from itertools import combinations_with_replacement, product

import pytest

from garboard.boat.boat import Boat
from garboard.errors import InputError, LimitError, MissingDataError
from garboard.studies.scantlings.study import scantlings
from garboard.studies.sizing import sizing
from tests.fem.rules.boats import THESIS, carbon_boat, launch, member, metal, only, panel

CARBON = {
    "plies": list(THESIS["plies"]),
    "cores": list(THESIS["cores"]),
    "core_thicknesses_mm": [5, 6, 6.5, 9, 9.5, 12, 15, 20],
}
PLATES = {"plates": ["alloy"], "plate_thicknesses_mm": [3, 4, 5, 6, 8, 10]}


def stocked(stock, **tables):
    return carbon_boat(structure={"build_factor": 0.8, "stock": stock}, **tables)


def test_the_carbon_boat_passes_and_weighs_less(tmp_path):
    data = stocked(CARBON, panels=[member(case) for case in THESIS["panels"]])
    result = sizing(Boat(data))
    printed = sum(case["expected"]["panel_mass_kg"][0] for case in THESIS["panels"])
    print(f"{result['plating_mass_kg']:.1f} kg against {printed:.1f} kg printed")
    assert result["given_plating_mass_kg"] == pytest.approx(printed, rel=0.005)
    assert result["plating_mass_kg"] <= printed
    assert result["boat_mass_kg"] == pytest.approx(4930 - result["saving_kg"])

    # Typed back into the boat file, at the new mass, every panel passes.
    result.documents[0].write(tmp_path / "sized.toml")
    data["laminates"] |= tomllib.loads((tmp_path / "sized.toml").read_text())["laminates"]
    data["particulars"]["mass_kg"] = result["boat_mass_kg"]
    for typed, sized in zip(data["panels"], result["panels"], strict=True):
        typed["laminate"] = sized["laminate"]
    again = scantlings(Boat(data))
    assert [row["status"] for row in again["panels"]] == ["pass"] * 43
    assert again["structure_mass_kg"] == pytest.approx(result["plating_mass_kg"])


def test_no_symmetric_sandwich_in_stock_is_lighter():
    stock = CARBON | {
        "plies": ["BX600", "BX200"],
        "most_plies": 3,
        "core_thicknesses_mm": [9, 15, 25],
    }
    typed = panel(laminate="Dno_B1", pressure_kpa=60)
    (chosen,) = sizing(Boat(stocked(stock, panels=[typed])))["laminates"]
    skins = [s for n in (1, 2, 3) for s in combinations_with_replacement(stock["plies"], n)]
    passing = []
    for skin, core, mm in product(skins, stock["cores"], stock["core_thicknesses_mm"]):
        data = carbon_boat(panels=[typed])
        data["laminates"]["Dno_B1"] = [*skin, {"material": core, "thickness_mm": mm}, *skin[::-1]]
        found = only(data)
        if all(criterion.status == "pass" for criterion in found.criteria):
            passing.append(found.laminate.mass_kg_m2)
    assert chosen["mass_kg"] / chosen["area_m2"] <= min(passing) + 1e-9


@pytest.mark.parametrize(("least_factor", "thickness"), [(1, 5), (1.5, 6)])
def test_the_thinnest_plate_that_passes(least_factor, thickness):
    typed = panel(width_mm=300, pressure_kpa=50)  # needs 4.47 mm
    result = sizing(Boat(stocked(PLATES | {"least_factor": least_factor}, panels=[typed])))
    assert result["laminates"][0]["thickness_mm"] == thickness


def test_a_stiffener_gets_the_lightest_section_that_passes():
    bar = {"shape": "flat_bar", "material": "alloy"}
    sections = {f"{h}": bar | {"height_mm": h, "thickness_mm": h / 10} for h in (100, 40, 60, 80)}
    typed = {"name": "L", "zone": "bottom", "laminate": "plate", "pressure_kpa": 30}
    typed |= {"span_mm": 1000, "spacing_mm": 300}  # needs 8.6 cm³
    data = stocked(PLATES | {"sections": list(sections)}, sections=sections, stiffeners=[typed])
    (row,) = sizing(Boat(data))["sections"]
    assert (row["section"], row["status"]) == ("80", "pass")


def test_a_stock_that_is_too_weak_says_so():
    result = sizing(Boat(stocked(PLATES, panels=[panel(width_mm=1200)])))
    assert "Nothing in stock passes" in result.summary
    assert [check.status for check in result.checks] == ["not_assessed"]


def test_refusals():
    boat = Boat(stocked(CARBON, panels=[panel()]))
    with pytest.raises(LimitError, match="most_plies"):
        sizing(boat.changed({"structure.stock.most_plies": 40}))
    with pytest.raises(MissingDataError, match="density_kg_m3"):
        sizing(boat.changed({"materials.PVC80.density_kg_m3": None}))
    with pytest.raises(InputError, match="outside the scope"):
        sizing(boat.changed({"speed_kn": 60}))


def test_a_proposal_that_the_confirmed_edition_fails_says_so():
    def summary(*thicknesses_mm):
        typed = {"name": "P", "zone": "side", "laminate": "plate", "x_m": 4, "height_m": 1.4}
        stock = {"plates": ["5083-H111"], "plate_thicknesses_mm": thicknesses_mm}
        data = launch(
            structure={"rule": "iso12215-5:2019", "stock": stock},
            laminates={"plate": metal(8)},
            panels=[typed | {"length_mm": 1500, "width_mm": 600}],
        )
        return sizing(Boat(data | {"category": "A"})).summary

    assert "editions disagree on P" in summary(*(fifths / 5 for fifths in range(10, 40)))
    assert "disagree" not in summary(8)
