"""A half hull from Rhino goes in; hydrostatics, fairness, rooms and panel stresses come out."""

import json

import meshio
import pytest

from tests.outside import manifest, shared_hull

SCALE = 6.25
BOAT = """format = 1
name = "Sysser 1"
craft = "sail"
category = "A"
hull = {{ file = '{hull}', scale = 6.25 }}
compartments = [{{ name = "aft", x_m = [-3, 5] }}, {{ name = "forward", x_m = [5, 14] }}]

[[conditions]]
name = "loaded"
items = [{{ name = "boat", mass_kg = {mass_kg}, at_m = [{lcg_m}, 0, 0.7] }}]

[materials]
alloy = {{ kind = "metal", e_mpa = 70000, poisson = 0.33, yield_mpa = 125, ultimate_mpa = 270 }}

[laminates]
plate = [{{ material = "alloy", thickness_mm = 6 }}]

[structure]
rule = "iso12215-5:2019"
frame_spacing_m = 0.8
bottom = {{ laminate = "plate", longitudinals = 3 }}
"""


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_from_a_rhino_hull_to_a_report(tmp_path, cli, monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)
    entry = manifest("sysser01.igs")
    known = entry["computed"]
    load = {
        "mass_kg": 1025 * known["volume_m3"] * SCALE**3,
        "lcg_m": known["lcb_file_axis_m"] * SCALE,
    }
    (boat := tmp_path / "boat.toml").write_text(
        BOAT.format(hull=shared_hull(entry["file"]), **load)
    )
    out = tmp_path / "out"
    status, _, err = cli("report", boat, "-o", out)
    assert status == 0 and "could not be drawn" not in err

    results = json.loads((out / "results.json").read_text())
    assert not results["about"]["broken"]
    assert results["about"]["inputs"]["sysser01.igs"] == entry["sha256"]
    for end in ("draft_aft_m", "draft_fwd_m"):
        assert results["equilibrium"][end] == pytest.approx(entry["draught_m"] * SCALE, abs=0.002)
    assert results["hydrostatics"]["bmt_m"] == pytest.approx(known["bmt_m"] * SCALE, rel=0.002)
    assert results["fairness"]["defects"] == []
    compartments = sum(
        compartment["volume_m3"] for compartment in results["compartments"]["compartments"]
    )
    assert compartments == pytest.approx(results["inspect"]["volume_m3"], rel=0.001)
    assert results["stability"]["category"] is None  # too little is known of the boat
    panels = results["fem"]["panels"]
    assert len(panels) == len(results["scantlings"]["panels"]) > 40
    worst = max(panels, key=lambda panel: panel["stress_mpa"])
    assert worst["stress_mpa"] == pytest.approx(worst["rule_stress_mpa"], rel=0.1)
    stresses = meshio.read(out / "fem_stresses.vtu")
    assert stresses.cells[0].type == "quad"
    deflection_mm = max(panel["deflection_mm"] for panel in panels)
    assert stresses.point_data["deflection_mm"].max() == pytest.approx(deflection_mm, rel=0.01)
