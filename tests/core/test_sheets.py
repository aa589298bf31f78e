import codecs

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from garboard.core.files import decode
from garboard.core.number_lists import parse_list
from garboard.core.sheets import read_records
from garboard.errors import GarboardError, LimitError, SheetError, collect_warnings

PLAIN = "name,mass_kg,x_m\nMötör,1250.5,2.25\ncrew,75,-0.5\n"
SEMICOLONS = "name;mass_kg;x_m\nMötör;1250,5;2,25\ncrew;75;-0,5\n"
SAVED = {
    "plain": PLAIN.encode(),
    "mark": PLAIN.encode("utf-8-sig"),
    "utf-16 with tabs": PLAIN.replace(",", "\t").encode("utf-16"),
    "utf-16 with no mark": PLAIN.encode("utf-16-be"),
    "code page": PLAIN.replace("\n", "\r\n").encode("cp1252"),
    "old Mac": PLAIN.replace("\n", "\r").encode(),
    "semicolons": SEMICOLONS.encode(),
    "declared": b"sep=;\n" + SEMICOLONS.encode(),
    "thousands": SEMICOLONS.replace("1250,5", "1.250,5").encode(),
    "spaced thousands": SEMICOLONS.replace("1250,5", "1\u00a0250,5").encode(),
    "quoted thousands": PLAIN.replace("1250.5", '"1,250.5"').encode(),
    "full width": PLAIN.replace("75", "７５").replace("-0.5", "0.5-").encode(),
    "units row": PLAIN.replace("mass_kg,x_m", "Mass,x\n,kg,m").encode(),
    "title": ("Weights, issue B\n\n" + PLAIN.replace("\ncrew", "\n,,\n# note\ncrew")).encode(),
    "headings": PLAIN.replace("name,mass_kg,x_m", "NAME, Mass (kg) ,X [m]").encode(),
}
seeded = settings(
    derandomize=True, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture]
)


def read(path):
    with collect_warnings():
        records = read_records(path, ["name", "mass_kg", "x_m"])
    return [(row.text("name"), row.number("mass_kg"), row.number("x_m")) for row in records]


@pytest.mark.parametrize("how", SAVED)
def test_a_sheet_reads_the_same_however_it_was_saved(tmp_path, how):
    (path := tmp_path / "items.csv").write_bytes(SAVED[how])
    assert read(path) == [("Mötör", 1250.5, 2.25), ("crew", 75, -0.5)]


def workbook(path, *rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(path)
    return path


def test_a_workbook_with_a_title(tmp_path):
    rows = ["Weights"], [], ["Name", "Mass (kg)", "x_m"], ["crew", 75, "-0,5"]
    assert read(workbook(tmp_path / "a.xlsx", *rows)) == [("crew", 75, -0.5)]


def test_a_formula_with_no_saved_value_is_not_an_empty_cell(tmp_path):
    path = workbook(tmp_path / "a.xlsx", ["name", "mass_kg", "x_m"], ["crew", "=2*75", 1])
    with pytest.raises(SheetError, match="line 2: a formula has no saved value"):
        read(path)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name;mass_kg;x_m\nkeel;1.250;2\n", r'line 2, mass_kg: "1.250" could mean 1250 or'),
        ('name,mass_kg,x_m\nkeel,"1,250",2\n', "could mean 1250 or"),
        ("name,mass_kg,x_m\nkeel,12,5,2\n", "line 2: the row has more cells"),
        ("name,mass_kg,x_m\nkeel,nan,2\n", "is not a number"),
        ("name,mass_kg,x_m\nkeel,,2\n", "line 2: mass_kg is empty"),
        ("name,mas_kg,x_m\nkeel,1,2\n", 'no column is headed "mass_kg".*"mas_kg"'),
        ("name,mass_kg,x_m,X (m)\nkeel,1,2,3\n", '2 columns are headed "x_m"'),
        ("name,mass_kg,x_m\n", "no rows"),
    ],
)
def test_what_is_ambiguous_or_wrong_is_named(tmp_path, text, message):
    (path := tmp_path / "items.csv").write_text(text)
    with pytest.raises(SheetError, match=message):
        read(path)


def test_a_guessed_code_page_is_a_warning():
    with collect_warnings() as warnings:
        assert decode("name = Bjørn".encode("cp1252"), "boat.toml") == "name = Bjørn"
    assert "Windows-1252" in warnings[0]


@seeded
@given(
    st.sampled_from([b"", b"PK\x03\x04", codecs.BOM_UTF16_LE, PLAIN.encode(), SEMICOLONS.encode()]),
    st.binary(max_size=60) | st.text(',;"\n\t.-e019 a', max_size=60).map(str.encode),
)
def test_any_bytes_give_rows_or_a_named_error(tmp_path, start, rest):
    (path := tmp_path / "any.csv").write_bytes(start + rest)
    try:
        rows = read(path)
    except GarboardError as error:
        assert "any.csv" in str(error)
    else:
        assert all(abs(mass) < float("inf") for _, mass, _ in rows)


def test_lists_include_their_stop():
    assert parse_list("0:0.3:0.1,1", "--x") == [0, 0.1, 0.2, 0.3, 1]
    assert parse_list("10:-10:-10", "--x") == [10, 0, -10]
    with pytest.raises(LimitError):
        parse_list("0:1e300:1e-300", "--x")


@seeded
@given(st.text("0123456789:,.-einfa ", max_size=14))
def test_any_list_gives_numbers_or_a_named_error(text):
    try:
        values = parse_list(text, "--heels", 1000)
    except GarboardError as error:
        assert str(error).startswith("--heels")
    else:
        assert 0 < len(values) <= 1000
