"""Adding a part changes nothing that does not belong to it."""

import numpy as np
import pytest
import trimesh
from trimesh.boolean import union
from trimesh.util import concatenate

from garboard import hydro
from garboard.core.spec import validate
from garboard.errors import collect_warnings
from garboard.fem.layout.cut import cut_layout
from garboard.fem.layout.spec import LayoutSpec
from garboard.geometry.repair.axes import Frame
from garboard.hydro.particulars import find_particulars
from tests.geometry.parts import boats

LIES = [("+z", "+x"), ("+y", "+x"), ("-z", "+x"), ("+z", "-x"), ("+z", "+y"), ("+y", "-z")]
OF_THE_CANOE = (  # noqa: SIM905
    "length_hull_m beam_hull_m length_waterline_m beam_waterline_m draft_m volume_m3 cb cp cm cwp "
    "wetted_area_m2 chine_beam_m half_entrance_deg hulls"
).split()
ZONES = {
    zone: {"laminate": "a", "longitudinals": 1}
    for zone in ("bottom", "side", "deck", "transom", "wet_deck")
}


def particulars(hull, level):
    return find_particulars(None, hull, None, 1025, level_draft_m=level - hull.baseline_z_m)


def panels(hull, level):
    spec = validate(LayoutSpec, {"frame_spacing_m": hull.length_hull_m / 5.5} | ZONES, "")
    with collect_warnings():
        layout = cut_layout(hull, spec, (0, 0, 1), level)
    return {panel.name: panel.area_m2 * panel.count for panel in layout.panels}


@pytest.fixture(scope="module", params=boats.FORMS)
def bare(request, tmp_path_factory):
    mesh = boats.FORMS[request.param]()
    hull = boats.saved(mesh, tmp_path_factory.mktemp("bare") / "hull.stl", units="m")
    level = 0.33 * hull.depth_m
    return list(boats.FORMS).index(request.param), mesh, hull, level, panels(hull, level)


def test_a_bare_hull_has_no_other_part_and_no_doubt_but_of_a_double_ender(bare):
    hull = bare[2]
    assert boats.roles(hull) <= {"shell", "deck", "transom"} and hull.canoe_body is hull
    assert hull.record.bow == "+x"
    assert all(
        "--bow" in text and "transom" not in boats.roles(hull) for text in hull.record.warnings
    )


@pytest.mark.parametrize("united", [False, True])
@pytest.mark.parametrize("added", ["keel", "rudder", "rail", "rig", "keel rudder rail rig"])
def test_the_hull_stays_as_it_was(bare, added, united, tmp_path):
    number, mesh, before, level, its_panels = bare
    random = np.random.default_rng([number, len(added), ord(added[1]), united])
    parts = [mesh, *(boats.part_for(mesh, role, random) for role in added.split())]
    boat = union(parts) if united else concatenate(parts)
    up, bow = LIES[random.integers(len(LIES))]

    def lying(each, name):
        turned = trimesh.Trimesh(
            each.vertices @ Frame(up, bow, 0, 0).rotation, each.faces, process=False
        )
        return boats.saved(turned, tmp_path / name, units="m")

    hull, alone = lying(boat, "boat.ply"), lying(mesh, "bare.ply")
    assert (hull.record.up, hull.record.bow) == (alone.record.up, alone.record.bow)
    assert len(hull.record.warnings) == len(alone.record.warnings), hull.record.warnings
    if (hull.record.up, hull.record.bow) != (up, bow):
        assert hull.record.warnings
        hull = boats.opened(tmp_path / "boat.ply", units="m", up=up, bow=bow)
    assert boats.roles(hull) - boats.roles(before) == set(added.split())
    found, known = particulars(hull, level), particulars(before, level)
    assert {k: found[k] for k in OF_THE_CANOE} == pytest.approx(
        {k: known[k] for k in OF_THE_CANOE}, rel=0.003
    )
    assert panels(hull, level) == pytest.approx(its_panels, rel=0.01, abs=1e-3)
    assert hull.canoe_body.volume_m3 == pytest.approx(before.volume_m3, rel=1e-3)
    if added == "rig":
        assert hull.volume_m3 == pytest.approx(before.volume_m3, rel=1e-4)


@pytest.mark.parametrize("form", ["yacht", "skiff", "catamaran", "wineglass"])
def test_a_small_change_of_draught_makes_a_small_change_in_every_particular(form, tmp_path):
    mesh, random = getattr(boats, form)(), np.random.default_rng(5)
    added = ["rudder"] if form == "wineglass" else ["keel", "rudder", "rail"]
    sized = boats.yacht() if form == "wineglass" else mesh
    boat = union([mesh, *(boats.part_for(sized, role, random) for role in added)])
    hull = boats.saved(boat, tmp_path / "boat.ply", units="m")
    levels = np.linspace(0.36, 0.5, 57)
    rows = [dict(particulars(hull, level).measured) for level in levels]
    rows = [
        row | vars(hydro.hydrostatics(hull, z - hull.baseline_z_m))
        for row, z in zip(rows, levels, strict=True)
    ]
    for key in rows[0]:
        values = np.array([row[key] for row in rows])
        assert np.abs(np.diff(values)).max() <= 0.03 * np.abs(values).max() + 1e-3, key
