"""Tables in many layouts, of hulls whose volumes are known in closed form."""

import json
import random
from contextlib import suppress

import numpy as np
import openpyxl
import pytest

from garboard.core.units import METRES_PER_UNIT
from garboard.errors import GarboardError
from garboard.geometry import kernel
from garboard.geometry.load import load_hull
from garboard.geometry.offsets.read import read_offsets
from garboard.hydro import hydrostatics
from tests.outside import manifest, shared_hull

X, Z = np.linspace(0, 12, 11).round(3).tolist(), np.linspace(0, 0.9, 7).round(3).tolist()
WIGLEY = [[round((1 - (x / 6 - 1) ** 2) * (1 - (z / 0.9 - 1) ** 2), 4) for z in Z] for x in X]
GRID = [["x (m)", *(f"WL {z}" for z in Z)], *([x, *ys] for x, ys in zip(X, WIGLEY, strict=True))]
POINTS = [(n, x, y, z, 0) for n, x in enumerate(X) for y, z in zip(WIGLEY[n], Z, strict=True)]
# A prism 6 m long, with a V bottom 0.3 m deep and upright sides up to 1.2 m.
PRISM = """x (m),0,2.5,6
Heights
Keel,0,0,0
Chine,0.3,0.3,0.3
Sheer,1.2,1.2,1.2
Half-breadths
Chine,0.9,0.9,0.9
Sheer,0.9,0.9,0.9
"""


def csv(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def ghs_prism():
    outline = "4\n0,0\n3,1\n3,4\n0,4\n"
    return "Prism\n*\nHULL\n3\n" + "".join(f"{x},{outline}" for x in (0, 9, 20)) + "****\n"


WIGLEY_FILES = {
    "down.csv": csv(GRID),
    "across.csv": csv(zip(*GRID, strict=True)),
    "bow_first.csv": csv([GRID[0], *GRID[:0:-1]]),
    "continental.csv": "Wigley\n\n# faired\n" + csv(GRID).replace(",", ";").replace(".", ","),
    "tabs.txt": csv(GRID).replace(",", "\t"),
    "mm.csv": csv(
        [["x (mm)", *(f"WL {1000 * z:.0f}" for z in Z)], *(1000 * np.array(GRID[1:])).round(1)]
    ),
    "corner.csv": "In metres\n" + csv([["x/z", *Z], *GRID[1:]]),
    "spaces.txt": csv([["x_m", *Z], *GRID[1:]]).replace(",", "   "),
    "long.csv": "x_m,height,half-breadth\n" + csv((x, z, y) for _, x, y, z, _ in POINTS),
    "points.csv": "station,x_m,y_m,z_m,knuckle\n" + csv(POINTS),
    "plain.json": json.dumps(
        {"units": "m", "stations": X, "waterlines": Z, "half_breadths": WIGLEY}
    ),
}


def saved(folder, name, text):
    (folder / name).write_text(text)
    return folder / name


def enclosed(model):
    """The integral of y over the faces, seen from the side, and the greatest half-breadth."""
    from OCP.BRepAdaptor import BRepAdaptor_Surface

    volume, widest = 0.0, 0.0
    for part in model.parts:
        face = BRepAdaptor_Surface(kernel.explore(part.shape, "Face")[0])
        us = np.linspace(face.FirstUParameter(), face.LastUParameter(), 61)
        vs = np.linspace(face.FirstVParameter(), face.LastVParameter(), 31)
        x, y, z = np.array([[face.Value(u, v).Coord() for v in vs] for u in us]).T
        volume += abs(np.trapezoid(np.trapezoid(y, z, axis=0), x[0]))
        widest = max(widest, y.max())
    metres = METRES_PER_UNIT[model.units]
    return volume * metres**3, widest * metres


@pytest.mark.parametrize("name", WIGLEY_FILES)
def test_a_wigley_hull_in_any_layout(name, tmp_path):
    model = read_offsets(saved(tmp_path, name, WIGLEY_FILES[name]))
    volume, widest = enclosed(model)
    assert volume == pytest.approx(4 / 9 * 12 * 2 * 0.9, rel=0.005)
    assert widest == pytest.approx(1, abs=1e-9)
    assert not model.warnings


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [["Table of offsets"], [], *GRID]:
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    assert enclosed(read_offsets(tmp_path / "a.xlsx"))[0] == pytest.approx(9.6, rel=0.005)


def test_a_gap_is_filled_and_reported(tmp_path):
    rows = [list(row) for row in GRID]
    rows[4][3] = ""
    model = read_offsets(saved(tmp_path, "a.csv", csv(rows)))
    assert enclosed(model)[0] == pytest.approx(9.6, rel=0.005)
    assert any("Filled 1 blank" in repair for repair in model.repairs)


@pytest.mark.parametrize(("header", "words"), [("x,y,z\n", "out of order"), ("", "no headings")])
def test_a_jumbled_list_of_points_is_sorted_with_a_warning(header, words, tmp_path):
    points = random.Random(1).sample([point[1:4] for point in POINTS], len(POINTS))
    model = read_offsets(saved(tmp_path, "a.csv", header + csv(points)), "m")
    assert enclosed(model)[0] == pytest.approx(9.6, rel=0.005)
    assert words in model.warnings[0]


@pytest.mark.parametrize("cell", ["#DIV/0!", "", "n/a"])
@pytest.mark.parametrize("station", [1, 2, 5, 10, 11])
def test_a_station_without_its_x_is_never_dropped(cell, station, tmp_path):
    rows = [list(row) for row in GRID]
    rows[station][0] = cell
    for layout in (rows, zip(*rows, strict=True)):
        with pytest.raises(GarboardError):
            read_offsets(saved(tmp_path, "a.csv", csv(layout)))


@pytest.mark.parametrize("cell", ["NaN", "n/a"])
def test_a_first_station_without_its_x_is_not_taken_for_the_waterlines(cell, tmp_path):
    text = f"x (m),WL 0,WL 0.3,WL 0.6\n{cell},0,0.4,0.6\n2.5,0,0.66,0.9\n6,0,0.05,0.1\n"
    with pytest.raises(GarboardError, match="line 2"):
        read_offsets(saved(tmp_path, "a.csv", text))


def test_mixed_units_are_refused(tmp_path):
    text = csv([["x (m)", *(f"WL {1000 * z:.0f}" for z in Z)], *GRID[1:]])
    with pytest.raises(GarboardError, match="units seem to be mixed"):
        read_offsets(saved(tmp_path, "a.csv", text))


def test_chines_are_kept(tmp_path):
    hull = load_hull(saved(tmp_path, "a.csv", PRISM), bow="+x")
    assert hull.volume_m3 == pytest.approx(6 * 1.8 * (0.15 + 0.9), rel=1e-6)


def test_feet_inches_and_eighths(tmp_path):
    text = PRISM.replace(" (m),0,2.5,6", ",0-0-0,8-0-0,20-0-0").replace("0.3", "1-0-0")
    text = text.replace("1.2", "4-0-0").replace("0.9", "2-11-4")
    volume, _ = enclosed(read_offsets(saved(tmp_path, "a.csv", text)))
    assert volume == pytest.approx(20 * 2 * 35.5 / 12 * 3.5 * 0.3048**3)


def test_ghs_is_in_feet(tmp_path):
    hull = load_hull(saved(tmp_path, "a.gf", ghs_prism()))
    assert hull.volume_m3 == pytest.approx(20 * 6 * 3.5 * 0.3048**3, rel=1e-6)


def test_numbered_stations_need_their_spacing(tmp_path):
    text = csv([["Station", *GRID[0][1:]], *([n, *ys] for n, ys in enumerate(WIGLEY))])
    assert "Station spacing" in read_offsets(saved(tmp_path, "a.csv", text), "m").warnings[0]
    model = read_offsets(saved(tmp_path, "a.csv", "Station spacing 1.2 m\n" + text))
    assert enclosed(model)[0] == pytest.approx(9.6, rel=0.005)
    assert not model.warnings


@pytest.mark.parametrize("name", ["cartopper.csv", "gunnerus.json", "ship100.gf"])
def test_real_tables_agree_with_their_references(name):
    entry, hull = manifest(name), load_hull(shared_hull(name))
    afloat = hydrostatics(hull, entry["draught_m"])
    for key, tolerance in entry["tolerance"].items():
        assert getattr(afloat, key) == pytest.approx(entry["computed"][key], rel=tolerance), key


@pytest.mark.parametrize("name", ["down.csv", "points.csv", "plain.json", "lines.csv", "prism.gf"])
def test_any_damage_gives_a_model_or_a_named_error(name, tmp_path):
    whole = (WIGLEY_FILES | {"lines.csv": PRISM, "prism.gf": ghs_prism()})[name]
    chance = random.Random(3)
    pieces = ["", "", ",", "\n", "-", "0", "x", "1e400", "nan", "*", '"', "[", "1-2-3", "#", ";"]
    for _ in range(80):
        text = whole
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(text) + 1)
            text = text[:at] + chance.choice(pieces) + text[at + chance.choice([0, 1, 4, 900]) :]
        with suppress(GarboardError):
            assert read_offsets(saved(tmp_path, name, text)).parts
