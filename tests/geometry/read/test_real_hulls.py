"""Other people's hull files, against the reference values that come with them."""

import pytest

import garboard
from garboard import hydro
from garboard.errors import collect_warnings
from tests.outside import manifest, shared_hull

FILES = """sysser01.igs ropax.igs motoryacht.igs orca_ship.3dm rc_yacht.stp catamaran.step
dtmb5415_model.igs wigley.igs npl.igs sailyacht12.igs single_scull.igs dtmb5415.stl
vessel23_zdown.stl heavylift.obj planing.wrl cartopper.csv gunnerus.json ship100.gf""".split()  # noqa: SIM905


IN_FEET = ["dragger.wrl", "sailboat30.wrl"]


def opened(name):
    with collect_warnings():
        return garboard.load_hull(shared_hull(name), units="ft" if name in IN_FEET else None)


@pytest.mark.parametrize("name", IN_FEET)
def test_a_mesh_in_feet_warns_until_it_is_told(name):
    with collect_warnings() as warnings:
        garboard.load_hull(shared_hull(name))
    assert any("--units" in message for message in warnings) and not opened(name).record.warnings


def test_the_dragger_s_parts():
    hull = opened("dragger.wrl")
    assert {"skeg", "rudder", "bulwark", "rig", "deck"} <= {part.role for part in hull.parts.listed}
    assert not len(hull.open_sheer) and hull.canoe_body.mesh.bounds[0, 2] > -2.2


@pytest.mark.parametrize("name", FILES + IN_FEET)
def test_a_file_agrees_with_the_manifest_with_no_hints(name):
    entry, hull = manifest(name), opened(name)
    found = hydro.hydrostatics(hull, entry["draught_m"])
    for key, tolerance in entry["tolerance"].items():
        assert getattr(found, key) == pytest.approx(entry["computed"][key], rel=tolerance), key
    up, bow = entry["axes"]["up"], entry["axes"]["bow"]
    assert hull.record.up == ("-z" if up == "down" else up)  # a table's heights may run down
    if "the two ends are alike" not in " ".join(hull.record.guesses):
        assert hull.record.bow == bow


@pytest.mark.parametrize("name", ["sysser01.igs", "ropax.igs", "motoryacht.igs", "rc_yacht.stp"])
def test_both_paths_give_the_volume(name, cli_json):
    entry = manifest(name)
    found = cli_json("hydrostatics", shared_hull(name), "--draft", entry["draught_m"])
    assert found["volume_m3"] == pytest.approx(entry["computed"]["volume_m3"], rel=0.001)
    assert found["stations_volume_m3"] == pytest.approx(found["volume_m3"], rel=0.002)


def test_inspect_lists_each_repair_and_draws_the_open_edges(cli_json, tmp_path):
    found = cli_json("inspect", shared_hull("sysser01.igs"), "-o", tmp_path)
    assert (found["units"], found["up"], found["bow"]) == ("mm", "+z", "+x")
    repairs = " ".join(found["repairs"])
    assert all(word in repairs for word in ("Mirrored", "normals", "open deck"))
    assert list(tmp_path.glob("*open_edges.png")) or list(tmp_path.glob("*open_edges.svg"))
