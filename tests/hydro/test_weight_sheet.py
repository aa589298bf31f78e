"""Weight sheets as designers keep them. Right answers are model-computed sums."""

import random

import openpyxl
import pytest

from garboard import Boat, GarboardError, run_study
from garboard.core.sheets import read_records
from garboard.errors import collect_warnings
from garboard.hydro.loads import Loading
from garboard.hydro.weight_sheet import read_weight_sheet

HEAD = "Item,Mass (kg),LCG (m),VCG (m)\n"
ROWS = "hull,2000,4,0.7\nengine,1000,1,0.4\n"
TWO = HEAD + ROWS
PIECES = "Item,{},Unit mass (kg),LCG (m),VCG (m),{}\nhull,1,2000,4,0.7,2000\nbattery,6,50,1,0.5,300"
CLEAN = {
    "named total": (TWO + "Lightship total,3000,3,0.6", 3000),
    "unnamed total": (TWO + ",3000,3,0.6", 3000),
    "any language": (TWO + "Kokonaispaino,3000,3,0.6", 3000),
    "no centre": (TWO + "Kokonaispaino,3000,,", 3000),
    "subtotal": (TWO + "Sub-total,3000,3,0.6\nanchor,30,8,1", 3030),
    "total first": (HEAD + "Boat,3000,3,0.6\n" + ROWS, 3000),
    "no totals": (TWO + "Total-loss oil tank,60,1,0.9\n# 2 battery,40,2,0.3", 3100),
    "by chance": (TWO + "keel,3000,4.2,-1", 6000),
    "twins": (TWO + "engine,1000,1,0.4", 4000),
    "carried in": (HEAD + "Lightship total,3000,3,0.6\nfuel,300,2,0.3", 3300),
    "negative": (HEAD + "Structure,,,\nless hatch,-25,5,1.5\nMachinery,,,\n" + ROWS, 2975),
    "nested": (
        HEAD + "A,,,\n" + ROWS + "A,3000,3,0.6\nB,,,\nmast,100,5,6\nSubtotal,100,5,6\n"
        "Lightship,3100,3.06,0.77\ncrew,150,2,1.5\nLoaded,3250,3.02,0.81",
        3250,
    ),
    "headings with sums": (
        HEAD + "Boat,3000,3,0.6\n" + ROWS + "Rig,120,,\nmast,100,5,6\nboom,20,4,2\nAll,3120,,",
        3120,
    ),
    "summary": (
        HEAD + "Boat,,,\n" + ROWS + "Rig,,,\nmast,100,5,6\nboom,20,4,2\n\nSummary,,,\n"
        "Boat,3000,3,0.6\nRig,120,4.83,5.33\nTotal,3120,3.07,0.78",
        3120,
    ),
    "units row": ("Item,Mass,LCG,VCG\n,kg,m,m\n" + ROWS, 3000),
    "two rows": (",Total,LCG,VCG\nItem,Mass (t),(mm),(mm)\nhull,2,4000,700", 2000),
    "units in cells": ("Item,Mass,LCG,VCG\nhull,2 t,4 m,700 mm", 2000),
    "pounds": ("Item,Weight (lb),LCG (ft),VCG (in)\nhull,1000,10,24", 453.59237),
    "header again": (TWO + "Item,Weight (t),LCG (m),VCG (m)\nkeel,1.5,4,-1", 4500),
    "number off": (PIECES.format("No. off", "Total mass (kg)"), 2300),
    "no": (PIECES.format("No.", "Weight (kg)"), 2300),
    "strange count": (PIECES.format("Kpl", "Weight (kg)"), 2300),
    "count alone": ("Item,No.,Mass (kg),x_m,z_m\nhull,1,2000,4,1\nbattery,6,50,1,1", 2300),
    "numbering": ("No.,Item,Mass (kg),x_m,z_m\n1,hull,2000,4,1\n2,battery,50,1,1", 2050),
    "every column summed": (PIECES.format("Qty", "Weight (kg)") + "\nTotal,7,2050,,,2300", 2300),
    "running sum": ("Item,Mass (kg),x_m,z_m,Total (kg)\na,5,1,1,5\nb,7,2,1,12\nc,9,3,1,21", 21),
    "margin row": (TWO + "Margin 5%,,,\nTotal,3150,3,0.6", 3150),
    "margin mass": (TWO + "Subtotal,3000,3,0.6\nDesign margin,300,,\nTotal,3300,3,0.6", 3300),
    "share for a mass": (TWO + "Margin,10%,,", 3300),
    "total with margin": (TWO + "Total,3000,3,0.6\nTotal incl. 10% margin,3300,3,0.6", 3300),
    "with margin": (TWO + "Total,3000,3,0.6\nWith margin,3300,,", 3300),
    "total in other units": (TWO + "Total,3000,3,0.6\nin lb,6614,9.8,2\nTotal (t),3,3,0.6", 3000),
    "pieces": ("Item,Qty,Mass (kg),x_m,z_m\nhull,1 off,2000,4,1\nbattery,6 pcs,50,1,1", 2300),
    "group of one": (
        HEAD + "Boat,3000,3,0.6\n" + ROWS + "Rig,100,5,6\nmast,100,5,6\nTotal,3100,3.06,0.77",
        3100,
    ),
    "switched off": ("Item,Mass (kg),x_m,z_m,Include?\nhull,2000,4,1,Y\ngenset,200,1,1,N", 2000),
    "bare moments": ("Item,Mass (kg),x_m,Moment,z_m,Moment\nhull,2000,4,8000,0.7,1400", 2000),
    "the hull's datum": ("LCG forward of the transom; VCG above base\n" + TWO, 3000),
    "margin column": ("Item,Mass (kg),Margin (%),x_m,z_m\nhull,2000,10,4,1", 2200),
    "margin in cells": ("Item,Mass (kg),Margin,x_m,z_m\nhull,2000,10%,4,1", 2200),
    "Maxsurf's headings": (
        "Item Name,Quantity,Unit Mass tonne,Total Mass tonne,Long. Arm m,Trans. Arm m,Vert. Arm m,"
        "Total FSM tonne.m\nLightship,1,3.000,3.000,3,0,0.6,0\nfuel,50%,0.400,0.200,2,0,0.3,0.1\n"
        "Total Loadcase,,,3.200,2.938,0,0.581,0.1",
        3200,
    ),
}
DOUBTFUL = {
    "outdated total": (TWO + "anchor,10,3,0.6\nTotal,3000,3,0.6", 3010, "3,010 kg"),
    "outdated lightship": (TWO + "Lightship,2900,3.2,0.6", 3000, "left out"),
    "outdated, and foreign": (TWO + "Kokonaispaino,2950,3,0.6", 5950, "nearly that"),
    "another condition": (TWO + "Full load,3000,3,0.6\nHalf load,2700,3.1,0.6", 3000, "left out"),
    "a foreign condition": (TWO + "Total,3000,3,0.6\nPuolikuorma,2700,3.1,0.6", 5700, "no total"),
    "for comparison": (TWO + "Total,3000,3,0.6\nFrom hydrostatics,3150,3,0.2", 6150, "no total"),
    "fractions": ("Item,Mass (kg),Margin (%),x_m,z_m\nhull,2000,0.1,4,1", 2002, "If 10 %"),
    "forward or aft": ("Item,Mass (kg),x_m,F/A,z_m\nhull,2000,1,A,1", 2000, "F/A"),
    "conditions in turn": (
        TWO + "Lightship,3000,3,0.6\n\nLightship,3000,3,0.6\nfuel,300,3,0.6\nTotal,3300,3,0.6\n\n"
        "Lightship,3000,3,0.6\nfuel,30,3,0.6\nTotal,3030,3,0.6",
        3330,
        "loading conditions",
    ),
    "less, but positive": (TWO + "Less old mast,100,5,3", 3100, "make its mass negative"),
    "a group to remove": (TWO + "Weights to remove,,,\nmast,100,5,3", 3100, "negative"),
    "another datum": ("LCG is measured aft of the stem\n" + TWO, 3000, "origin"),
    "a datum in a footnote": (TWO + "VCG above DWL", 3000, "origin"),
    "a column of shares": ("Item,Mass (kg),Full,x_m,z_m\nfuel,400,50%,4,1", 400, '"Full"'),
    "T beside feet": ("Item,Weight (T),x_ft,z_ft\nhull,2,14,3", 2000, "long tons"),
    "total's centre": (TWO + "Total,3000,2.5,0.55", 3000, "centre"),
    "item named total": (TWO + "Total station,5,1,1", 3005, "counted as an item"),
    "commented out": (TWO + "#old engine,500,1,0.4", 3000, "old engine"),
    "strange column": ("Item,Mass (kg),x_m,z_m,Offset\nhull,2000,4,1,0.5", 2000, "Offset"),
    "above the header": ("keel,900,4,-1\n" + TWO, 3000, "keel"),
    "wrong product": (PIECES.format("Qty", "Weight (kg)").replace(",6,", ",5,"), 2300, "250 kg"),
    "wrong moment": ("Item,Mass (kg),x_m,z_m,Mz (kg m)\nhull,2000,4,1,2500", 2000, "z moment"),
    "multiplied": (
        "Item,Qty,Mass (kg),x_m,z_m\nhull,1,2000,4,1\nbatteries,6,300,1,1\nTotal,,2300,,",
        2300,
        "whole row",
    ),
}


def read(path, text=None):
    if text:
        (path := path / "weights.csv").write_text(text, encoding="utf-8")
    with collect_warnings() as warnings:
        sheet = read_weight_sheet(path)
    return Loading.of("all", sheet.items), warnings


def workbook(path, **worksheets):
    book = openpyxl.Workbook()
    for title, text in worksheets.items():
        sheet = book.create_sheet(title)
        for line in text.splitlines():
            sheet.append([float(c) if c[:1].isdigit() else c or None for c in line.split(",")])
    book.save(path := path / "weights.xlsx")
    return path


@pytest.mark.parametrize("case", CLEAN)
def test_a_sound_sheet_gives_its_mass_and_no_warning(tmp_path, case):
    load, warnings = read(tmp_path, CLEAN[case][0])
    assert (load.mass_kg, warnings) == (pytest.approx(CLEAN[case][1]), [])


@pytest.mark.parametrize("case", DOUBTFUL)
def test_what_is_doubtful_is_named(tmp_path, case):
    text, mass, words = DOUBTFUL[case]
    load, warnings = read(tmp_path, text)
    assert load.mass_kg == pytest.approx(mass)
    assert len(warnings) == 1 and words in warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Item,Mass (tons),x_m,z_m\nhull,2,4,1", "Which ton"),
        ("Item,Mass,x_m,z_m\nhull,2,4,1", '"Mass" needs a unit'),
        ("Item,Mass (kg),Mass (lb),x_m,z_m\nhull,1,2.2,4,1", "2 columns"),
        ("Item,Mass (kg),LCG aft of midships (m),z_m\nhull,1,4,1", "x_m.*datum"),
        ("Item,Mass (kg),x_m,z_m,Include\nhull,1,4,1,maybe", "yes or no"),
        ("Item,Mass (kg),x_m,y_m,z_m,Side\nhull,1,4,1,1,left", "P, S or both"),
        (TWO + "anchor,30,,", "line 4: x_m is empty"),
        (TWO + "a,10,1,1\nb,20,2,1\nanchor,30,,", "line 6: x_m is empty"),
        (TWO + "anchor,,8,1", "line 4: mass_kg is empty"),
    ],
)
def test_what_is_ambiguous_is_refused(tmp_path, text, message):
    with pytest.raises(GarboardError, match=message):
        read(tmp_path, text)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("Transverse (m)", 1), ("TCG (mm, stbd)", -1000), ("T mom (kg.m)", 500), ("y_in", 39.37008)],
)
def test_transverse_centres(tmp_path, heading, cell):
    text = f'Item,Mass (kg),x_m,z_m,"{heading}"\nhull,2000,4,0.7,0\ngenerator,500,1,0.5,{cell}'
    assert read(tmp_path, text)[0].cog_m == pytest.approx((3.4, 0.2, 0.66))


@pytest.mark.parametrize(
    ("heading", "cells", "y_m"),
    [
        ("TCG (m)", "1 S,", -1),
        ("TCG (m)", "1P,", 1),
        ("TCG (m)", "1,Stbd", -1),
        ("TCG (m)", "1,P&S", 0),
        ("TCG (m)", "CL,", 0),
        ("TCG stbd (m)", "1,P", 1),
    ],
)
def test_a_side_may_be_a_word(tmp_path, heading, cells, y_m):
    load, warnings = read(tmp_path, f"Item,Mass (kg),x_m,z_m,{heading},Side\npump,5,1,1,{cells}")
    assert (load.cog_m[1], warnings) == (y_m, [])


def test_an_outdated_summary_does_not_double_the_boat(tmp_path):
    summary = HEAD + "Boat,2900,3,0.6\ncrew,150,2,1.5"
    load, warnings = read(workbook(tmp_path, Summary=summary, Boat=TWO))
    assert load.mass_kg == 3150 and len(warnings) == 1 and "left out" in warnings[0]
    _, warnings = read(workbook(tmp_path, Summary=summary, Structure=TWO))
    assert len(warnings) == 1 and "Both are counted" in warnings[0]


def test_a_heading_right_under_the_header_names_its_group(tmp_path):
    load, _ = read(tmp_path, HEAD + "Boat,,,\n" + ROWS)
    assert [item.group for item in load.items] == ["Boat", "Boat"]


def test_a_margin_in_a_total_keeps_that_total_s_centre(tmp_path):
    load, _ = read(tmp_path, TWO + "Total,3000,3,0.6\nTotal with margins,3300,3,0.65")
    assert load.cog_m == pytest.approx((3, 0, 0.65))


def test_a_figure_that_is_struck_through_is_named(tmp_path):
    book = openpyxl.load_workbook(path := workbook(tmp_path, A=TWO))
    book["A"]["B3"].font = openpyxl.styles.Font(strike=True)
    book.save(path)
    (warning,) = read(path)[1]
    assert "line 3: a figure is struck through" in warning


def test_conditions_on_worksheets_are_not_added(tmp_path):
    full, low = (f"{HEAD}boat,3000,3,1\nfuel {n}%,{n},2,1\nwater {n}%,{n},4,1" for n in (95, 10))
    with pytest.raises(GarboardError, match='same items as "Departure"'):
        read(workbook(tmp_path, Departure=full, Arrival=low))


def test_worksheets_are_added_but_never_twice(tmp_path):
    rig = HEAD + "mast,100,5,6\nboom,20,4,2"
    summary = HEAD + "Hull,3000,3,0.6\nRig,120,4.83,5.33\nTotal,3120,3.07,0.78"
    load, warnings = read(workbook(tmp_path, Cover="Issue B", Summary=summary, Hull=TWO, Rig=rig))
    assert (load.mass_kg, warnings) == (3120, [])
    with pytest.raises(GarboardError, match='same items as "A"'):
        read(workbook(tmp_path, A=TWO, B=TWO.replace("2000", "2100")))
    load, warnings = read(workbook(tmp_path, A=TWO, Paint="Item,Mass (kg)\nprimer,20"))
    assert load.mass_kg == 3000 and "Paint" in warnings[0]


def test_random_groups_with_foreign_subtotals_keep_their_mass(tmp_path):
    draw = random.Random(1)

    def line(name, items):
        mass = sum(item[0] for item in items)
        x, z = (sum(item[0] * item[axis] for item in items) / mass for axis in (1, 2))
        return f"{name},{mass},{x:.2f},{z:.2f}\n"

    for _ in range(60):
        text, every, first = HEAD, [], draw.random() < 0.3
        for group in range(draw.randint(2, 6)):
            items = [
                (5 * draw.randint(1, 20), draw.randint(0, 100) / 10, draw.randint(0, 30) / 10)
                for _ in range(draw.randint(3, 9))
            ]
            rows = "".join(line(f"part {group}.{n}", [item]) for n, item in enumerate(items))
            text += line(f"ryhmä {group}", items) + rows if first else rows + line("väli", items)
            every += items
        load, _ = read(tmp_path, text + line("kaikki", every))
        assert load.mass_kg == sum(item[0] for item in every), text


def test_loading_shows_the_groups_and_names_the_totals(tmp_path):
    (tmp_path / "w.csv").write_text(CLEAN["nested"][0])
    result = run_study("loading", Boat({"masses": {"file": "w.csv"}}, tmp_path / "boat.toml"))
    assert [(g["name"], g["mass_kg"]) for g in result["groups"]] == [
        ("A", 3000),
        ("B", 100),
        ("Other items", 150),
    ]
    assert result.tables[-1].columns["row"] == ["A", "Subtotal", "Lightship", "Loaded"]


def test_other_tables_gain_the_same(tmp_path):
    (path := tmp_path / "gz.csv").write_text("Heel,GZ,Trim\ndeg,ft,deg\nIntact\n10,1,0.2\n")
    with collect_warnings() as warnings:
        (row,) = read_records(path, ["heel_deg", "gz_m"], {"heel": "heel_deg", "gz": "gz_m"})
    assert (row.number("heel_deg"), row.number("gz_m")) == (10, 0.3048)
    assert "Trim" in warnings[0]
    path.write_text("name,hp\nA,100\n")
    (row,) = read_records(path, ["name", "power_kw"], {"kw": "power_kw"})
    assert row.number("power_kw") == pytest.approx(74.57, abs=0.001)
