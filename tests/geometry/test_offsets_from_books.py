"""Tables of offsets as books print them."""

import pytest

from garboard import hydro
from garboard.errors import GarboardError
from tests.geometry.parts.boats import opened, roles

SKIFF = """Heights
Skeg,0-1-0,0-4-0,0-8-0,0-9-0,0-11-0,1-1-0
Bottom,1-6-0,1-1-0,0-10-0,0-10-0,1-0-0,1-2-0
Chine,1-6-0,1-1-0,0-10-0,0-10-0,1-0-0,1-2-0
Sheer,2-5-0,2-2-0,2-1-0,2-2-0,2-5-0,2-9-0
Half-breadths
Skeg,0-0-4,0-0-4,0-0-4,0-0-4,0-0-4,0-0-4
Bottom,0-0-4,0-0-4,0-0-4,0-0-4,0-0-4,0-0-4
Chine,1-6-0,1-10-0,2-0-0,1-9-0,1-0-0,0-0-7
Sheer,1-10-0,2-3-0,2-6-0,2-4-0,1-6-0,0-0-7
"""
PRISM = """axis,name,Transom,1,2,Stem
length,station,0,2,4,6
heights,sheer,1,1,1,1
,chine,0.2,0.2,0.2,0.2
,keel,0,0,0,0
{}widths,sheer,1,1,1,1
,chine,1,1,1,1
{}"""


@pytest.fixture
def table(tmp_path):
    def read(text, **options):
        (path := tmp_path / "offsets.csv").write_text(text)
        return opened(path, **options)

    return read


@pytest.mark.parametrize(
    ("head", "units", "warns"),
    [
        ("Station,0,36,72,108,144,180", None, True),
        ("Station,0,36,72,108,144,180", "in", False),
        ("Stations in inches\nStation,0,36,72,108,144,180", None, False),
        ("x (ft),0,3,6,9,12,15", "m", False),
    ],
)
def test_feet_inches_eighths_always_mean_that(head, units, warns, table):
    hull = table(f"{head}\n{SKIFF}", units=units)
    assert (hull.length_m, hull.beam_m) == pytest.approx((4.572, 1.524), abs=1e-3)
    assert bool(hull.record.warnings) == warns


def test_a_plank_keel_is_no_part_of_the_canoe_body_and_a_stem_face_is_closed(table):
    hull = table(f"x (ft),0,3,6,9,12,15\n{SKIFF}")
    assert "skeg" in roles(hull) and hull.open_sheer[:, 2].min() == pytest.approx(0.635, abs=2e-3)
    assert hull.canoe_body.mesh.bounds[0, 2] == pytest.approx(10 * 0.0254, abs=2e-3)


def test_named_stations_and_rows_that_are_not_hull(table):
    coaming = ",coaming,1.3,1.3,1.3,1.3\n,deck,1.1,1.1,1.1,1.1\n", ",coaming,0.6,0.6,0.6,0.6\n"
    for more in (("", ""), coaming):
        hull = table(PRISM.format(*more), units="m")
        assert hydro.hydrostatics(hull, 0.5).volume_m3 == pytest.approx(4.8)
        assert hull.depth_m == pytest.approx(1) and not hull.record.warnings
    assert '"coaming", "deck"' in " ".join(hull.record.repairs)


def test_a_keel_is_as_wide_as_its_rabbet(table):
    hull = table(
        PRISM.format(",rabbet,0.1,0.1,0.1,0.1\n", ",rabbet,0.05,0.05,0.05,0.05\n"), units="m"
    )
    assert hydro.hydrostatics(hull, 0.1).volume_m3 == pytest.approx(6 * 0.1 * 0.1)


def test_a_bare_grid_with_nought_in_its_corner(table):
    hull = table("0,0,0.5,1\n0,1,1,1\n2,1,1,1\n4,1,1,1\n6,1,1,1\n", units="m")
    assert hydro.hydrostatics(hull, 0.5).volume_m3 == pytest.approx(6)


@pytest.mark.parametrize("mark", ["", " in", "″"])
def test_waterlines_in_inches_beside_offsets_in_feet(mark, table):
    rows = "".join(f"WL {level}{mark},2-0-0,2-0-0,2-0-0\n" for level in (0, 12, 24))
    assert table(f"x (ft),0,6,12\n{rows}").volume_m3 == pytest.approx(12 * 4 * 2 * 0.3048**3)


def test_proportions_that_no_boat_has_are_a_question(table):
    hull = table("x (m),WL 0,WL 0.9\n0,0.05,0.05\n5,0.05,0.05\n10,0.05,0.05\n")
    assert "not the proportions of a boat" in hull.record.warnings[0]


@pytest.mark.parametrize(
    "title",
    [
        "Stations spaced 3'-0\"",
        'Stations 36" apart',
        "Stations at 3 ft centres",
        "Station spacing 3-0-0",
    ],
)
def test_a_title_gives_the_spacing(title, table):
    hull = table(f"TABLE OF OFFSETS - 15 FT SKIFF\n{title}\nStation,0,1,2,3,4,5\n{SKIFF}")
    assert hull.length_m == pytest.approx(4.572) and not hull.record.warnings


def test_a_page_set_out_with_spaces_whose_ends_are_named(table):
    page = "TABLE OF OFFSETS - 15 FT SKIFF\nStations 3 ft apart\n"
    page += f"Station,Transom,1,2,3,4,Stem\n{SKIFF}"
    hull = table(page.replace(",", "   "))
    assert (
        hull.length_m == pytest.approx(4.572) and '"Transom" was taken' in hull.record.warnings[0]
    )


def test_waterlines_above_and_below_the_load_waterline(table):
    rows = "".join(f"{name},900,900,900\n" for name in ("WL 300 above", "LWL", "WL 500 below"))
    hull = table(f"LWL is 500 above base\nx (mm),0,2000,4000\n{rows}")
    assert hull.volume_m3 == pytest.approx(4 * 1.8 * 0.8)


@pytest.mark.parametrize("lost", ["", "#DIV/0!"])
def test_a_first_station_with_no_x_is_named(lost, table):
    rows = "Heights\nChine,0.1,0.1,0.1\nSheer,0.9,0.9,0.9\nWidths\nChine,1,1,1\nSheer,1,1,1\n"
    with pytest.raises(GarboardError, match=r"line 3: the offset 0\.1 belongs to a station"):
        table(f"x (m),{lost},2,4\n{rows}")
