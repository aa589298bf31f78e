"""Roles by the boat file and by name, and how `inspect` shows them."""

import pytest
import trimesh
from trimesh.boolean import union

from garboard.errors import HullError
from garboard.geometry.parts.roles import role_in_name
from tests.geometry.parts.boats import box, opened, saved, skiff

FIN, BLADE = box((3, 4), (-0.05, 0.05), (-1, 0.1)), box((0.4, 0.8), (-0.02, 0.02), (-0.7, 0.1))
MAST = box((4.45, 4.6), (-0.05, 0.05), (1, 10.5))


def named(path, **meshes):
    path.write_text(trimesh.exchange.obj.export_obj(trimesh.Scene(meshes)))
    return path


def found(hull):
    return {part.role: part.found_by for part in hull.parts.listed}


@pytest.mark.parametrize(
    ("name", "role"),
    [
        ("Quille", "keel"), ("Ruder", "rudder"), ("Boat::Rudders::blade 2", "rudder"),
        ("keel_bulb", "bulb"), ("DaggerBoard", "board"), ("Starboard side", ""),
        ("Dérive", "board"),
        ("Hull with keel", "shell"), ("Keel plank", "shell"), ("Rudder stock", "fitting"),
        ("Sailboat", ""), ("Mainsail", "rig"), ("SprayRail.001", "rail"), ("Final", ""),
    ],
)  # fmt: skip
def test_what_a_name_says(name, role):
    assert role_in_name(name) == role


def test_the_file_overrides_a_name_which_overrides_the_shape(tmp_path, cli_json):
    path = named(tmp_path / "boat.obj", Coque=skiff(), Centreboard=FIN, Thing=BLADE, Pole=MAST)
    hull = opened(path)
    assert not hull.record.warnings
    assert found(hull).items() >= {"board": "name", "rudder": "shape", "rig": "shape"}.items()
    hull = opened(path, parts={"keel": ["centre*"], "ignored": "Thing"})
    assert found(hull).items() >= {"keel": "file", "ignored": "file"}.items()
    assert hull.volume_m3 == pytest.approx(union([skiff(), FIN]).volume)
    shown = cli_json("inspect", path, "-o", tmp_path / "out")
    board = next(part for part in shown["parts"] if part["role"] == "board")
    assert (board["names"], board["found_by"]) == (["Centreboard"], "name")
    assert board["area_m2"] == pytest.approx(2.32, abs=0.01)
    assert shown["length_hull_m"] == pytest.approx(8) and list((tmp_path / "out").glob("*parts.*g"))


@pytest.mark.parametrize("scale", [1, 2])
def test_a_box_divides_one_solid(scale, tmp_path):
    boat = union([skiff(), box((1.5, 5), (-0.9, 0.9), (1, 2.1))])
    parts = {"fitting": [{"z_m": [1.6 * scale, 9]}]}
    hull = saved(boat, tmp_path / "boat.stl", parts=parts, scale=scale)
    assert hull.volume_m3 == pytest.approx((skiff().volume + 3.5 * 1.8 * 0.5) * scale**3)
    assert found(hull)["fitting"] == "file" and hull.length_hull_m == pytest.approx(8 * scale)


def test_a_name_or_box_that_matches_nothing_is_refused(tmp_path):
    path = named(tmp_path / "boat.obj", Coque=skiff(), Quille=FIN)
    with pytest.raises(HullError, match=r'parts.rudder: .*"Rudder\*".*"Coque", "Quille"'):
        opened(path, parts={"rudder": ["Rudder*"]})
    with pytest.raises(HullError, match=r"parts\.rig: a box holds nothing"):
        opened(path, parts={"rig": [{"z_m": [2400, 20000]}]})


@pytest.mark.parametrize(
    "meshes",
    [
        {"Hull": skiff(), "Keel": MAST},
        {"Rudder": skiff(), "Pole": MAST},
        {"Hull": skiff(), "Mast": FIN},
    ],
)
def test_a_name_that_the_shape_contradicts_is_a_warning_and_floats_nothing(meshes, tmp_path):
    hull = opened(named(tmp_path / "boat.obj", **meshes))
    assert "is named as" in hull.record.warnings[0] and "[hull.parts]" in hull.record.warnings[0]
    assert hull.volume_m3 == pytest.approx(skiff().volume)


def test_the_parts_come_back_from_the_cache(tmp_path):
    path = named(tmp_path / "boat.obj", Hull=skiff(), Keel=FIN, Mast=MAST)
    first, again = (opened(path).parts.stored() for _ in range(2))
    assert first[0] == again[0] and first[1].keys() == again[1].keys()
    assert all((first[1][key] == again[1][key]).all() for key in first[1])
