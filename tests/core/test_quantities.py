"""Feet and pounds, in the boat file, on the command line and in what people read."""

import json
import re
import tomllib
from importlib.resources import files

import jsonschema
import pytest
import tomli_w

from garboard import Boat, GarboardError, run_study
from garboard.boat import registry
from garboard.boat.boat_file import BoatFile
from garboard.boat.option_units import OPTION_UNITS, unit_of_option
from garboard.cli import main
from garboard.cli.commands.init import EXAMPLES
from garboard.core.number_lists import parse_list
from garboard.core.quantities import (
    SPELLINGS,
    UNITS,
    convert,
    in_other_unit,
    is_unclear,
    parse_figure,
    quantity_of,
)
from garboard.core.results import Figure, Result, Table
from garboard.core.units import label
from garboard.output import plots
from garboard.output.us_units import _US, for_display, in_sentences, writing_in
from tests.hydro.stability.test_curves import BOX

METRIC = {
    "water_density_kg_m3": 1025.181593,
    "conditions": [
        {"name": "a", "items": [{"name": "b", "mass_kg": 9071.8474, "at_m": [4.572, 0, 0.762]}]}
    ],
    "tanks": [{"name": "t", "x_m": [3.048, 6.096], "z_m": [0, 0.6096], "fill": 0.5}],
}
US = {
    "water_density_lb_ft3": 64,
    "conditions": [
        {"name": "a", "items": [{"name": "b", "mass_lb": 20000, "at_ft": [15, 0, 2.5]}]}
    ],
    "tanks": [{"name": "t", "x_ft": [10, 20], "z_in": [0, 24], "fill": 0.5}],
}


@pytest.mark.parametrize(
    ("given", "wanted", "factor"),
    [  # NIST Special Publication 811, appendix B, recalled by a model
        ("hp", "kW", 0.7456999),
        ("metric hp", "kW", 0.7354988),
        ("psi", "kPa", 6.894757),
        ("lbf·ft", "N·m", 1.355818),
        ("lb/ft³", "kg/m³", 16.01846),
        ("oz/yd²", "g/m²", 33.90575),
        ("US gal", "L", 3.785412),
        ("long ton", "kg", 1016.047),
        ("mph", "m/s", 0.44704),
        ("lb/hp·h", "g/kWh", 608.2774),
        ("°F", "°C", -17.22222),
    ],
)
def test_factors(given, wanted, factor):
    assert convert(1, UNITS[given], UNITS[wanted]) == pytest.approx(factor, rel=1e-6)


def test_one_boat_typed_both_ways_gives_the_same_results():
    metric, us = (run_study("gz", Boat(data, hull=BOX)) for data in (METRIC, US))
    assert us["gz_m"] == pytest.approx(metric["gz_m"], abs=1e-7)
    schema = BoatFile.model_json_schema()
    jsonschema.validate(US, schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"masses": {"items": [{"name": "a", "at_ft": [1, 2, 3]}]}}, schema)


def test_every_key_of_the_schema_has_a_settled_unit():
    """A new key that fails here needs another name, or a line in core/units.py."""
    schema = BoatFile.model_json_schema()
    for table in [schema, *schema["$defs"].values()]:
        keys = table.get("properties", {})
        for key, field in keys.items():
            figure = re.search('"(number|integer)"', json.dumps(field))
            assert not (figure and is_unclear(key)), key
            assert not in_other_unit(key, set(keys) - {key}), key
            if quantity_of(key):
                assert figure or "$ref" in json.dumps(field), key
            elif figure and "_" in key:
                assert key.rpartition("_")[2] not in SPELLINGS, key


def test_every_figure_on_the_command_line_has_a_settled_unit():
    """A new option that fails here needs a line in boat/option_units.py."""
    for name, study in registry.all_studies().items():
        for option in study.options:
            if "float" in str(option.annotation) and study.function.__module__.startswith("garb"):
                assert unit_of_option(option.name, name) or option.name in OPTION_UNITS, option.name


def test_a_suffix_alone_does_not_settle_the_kind():
    assert quantity_of("mast_load_kn")[1].symbol == "kN"
    assert quantity_of("speed_kn")[1].kind == "speed"
    assert label("limiting_kg_m") == "Limiting KG (m)"
    assert quantity_of("free_surface_kg_m")[1].kind == "mass moment"
    assert not any(map(quantity_of, ["drains_in", "cost_per_kg", "pressure_kn_m2", "other_kn"]))
    assert not in_other_unit("mast_load_mph", ["mast_load_kn"])


@pytest.mark.parametrize(
    ("item", "message"),
    [
        ({"mass_kg": 1, "mass_lb": 2}, "mass_kg and mass_lb give the same"),
        ({"mass_tons": 1}, "Which ton"),
        ({"mass_ft": 1}, 'unknown key "mass_ft"'),
        ({"mass_lb": "2"}, "mass_lb: .*not allowed"),
        ({"mass_lb": 1e15}, "mass_lb: as mass_kg"),
    ],
)
def test_what_is_ambiguous_is_refused(item, message):
    with pytest.raises(GarboardError, match=message):
        Boat({"masses": {"items": [{"name": "a", "at_m": [0, 0, 0], **item}]}})


def test_a_changed_key_replaces_the_same_in_another_unit():
    item = "conditions.a.items.b"
    boat = Boat(US).changed({f"{item}.mass_kg": 5, f"{item}.at_in.2": 12})
    (found,) = boat.spec.conditions[0].items
    assert (found.mass_kg, found.at_m) == (5, (4.572, 0, 0.3048))


@pytest.mark.parametrize(
    ("text", "metres"),
    [("18in", 0.4572), ("1ft6in", 0.4572), ("-1' 6\"", -0.4572), ("450 mm", 0.45), ("2", 2),
     ('1 1/2"', 0.0381), ("11/2in", 0.1397)],
)  # fmt: skip
def test_figures_with_units(text, metres):
    assert parse_figure(text, UNITS["m"], "--draft") == metres


def test_lists_with_units():
    assert parse_list("0:2ft:12in", "--drafts", unit=UNITS["m"]) == [0, 0.3048, 0.6096]
    for text, message in [("1,2,3ft", "only some"), ("3kg", "unit of length")]:
        with pytest.raises(GarboardError, match=message):
            parse_list(text, "--drafts", unit=UNITS["m"])


def test_the_command_line_takes_units_and_json_stays_metric(tmp_path, capsys):
    (tmp_path / "box.obj").write_text(
        "".join(f"v {x} {y} {z}\n" for x, y, z in BOX.mesh.vertices)
        + "".join(f"f {a} {b} {c}\n" for a, b, c in BOX.mesh.triangles + 1)
    )
    hull = {"file": "box.obj", "units": "m", "up": "+z", "bow": "+x", "gap_in": 1}
    (path := tmp_path / "a.toml").write_text(tomli_w.dumps({"display_units": "us", "hull": hull}))
    assert main(["hydrostatics", str(path), "--draft", "18in", "--gap", "1cm", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["draft_m"] == 0.4572
    load = ["--mass", "20000lb", "--cog", "15ft", "-1in", "2ft"]
    assert main(["equilibrium", str(path), *load]) == 0
    shown = capsys.readouterr().out
    assert "20,000 lb" in shown and not re.search(r"\((m|kg)\)|\d (m|kg)\b", shown)
    assert main(["hydrostatics", str(path), "--draft", "3 tons"]) == 2
    assert "--draft" in capsys.readouterr().err


def test_a_key_that_follows_from_others_follows_them_in_any_unit():
    rig = Boat({"rig": {"main_ft2": 100, "jib_m2": 10}}).spec.rig
    assert rig.sail_area_m2 == pytest.approx(19.290304)
    # A table's own "before" validator would run ahead of the conversion.
    package = files("garboard")
    early = [
        p.name
        for p in package.rglob("*.py")
        if 'model_validator(mode="before")' in p.read_text("utf-8")
    ]
    assert early == ["spec.py"]


def test_a_unit_of_another_kind_is_not_taken_for_a_misspelling():
    with pytest.raises(GarboardError, match="Give fuel as a mass"):
        Boat({"powering": {"fuel_us_gal": 30}})


def test_sentences():
    assert in_sentences("It takes 2 × 100 kW.") == "It takes 2 × 134 hp."
    assert in_sentences("It weighs 4,082 kg.") == "It weighs 9,000 lb."
    assert in_sentences("At x = 3.048, y = 0.00, z = -1.524 m, 1,000 kg.") == (
        "At x = 10.00, y = 0, z = -5.000 ft, 2,205 lb."
    )
    assert in_sentences("254 × 508 mm, or 2 to 3 m²") == "10.0 × 20.0 in, or 21.5 to 32.3 ft²"
    assert in_sentences("x, y = 3.048, -1.524 m") == "x, y = 10.00, -5.000 ft"
    kept = '4, 5 mm, "25 kg anchor" at 0.4 L, 3 men, 5 kg/day and 20 kn. Set gap_mm to 20 mm.'
    assert in_sentences(kept) == kept


def test_tables_and_plots():
    tables = [
        Table(
            "a", "A", {"item": ["25 kg anchor"], "limiting_kg_m": [0.3048], "cost_per_kg": [2.0]}
        ),
        Table.from_values("b", "B", {"mass_kg": 0.45359237, "heel_deg": 3.0}),
    ]
    figure = Figure.curves("c", "C", "x_m", "power_kw", {"": ([0, 30.48], [0, 745.7])})
    made = Result(tables=tables, figures=[figure], notes=["The 25 kg anchor"], display_units="us")
    shown = for_display(made)
    assert shown.tables[0].columns == {
        "item": ["25 kg anchor"], "Limiting KG (ft)": [1], "cost_per_kg": [2],
    }  # fmt: skip
    assert shown.tables[1].rows == [("Mass (lb)", 1), ("Heel (°)", 3)]
    assert shown.notes == made.notes
    svg = plots.render(shown.figures[0]).decode()
    assert all(f">{text}<" in svg for text in ("x (ft)", "100", "Power (hp)", "1,000"))


def test_an_axis_may_take_its_unit_from_the_legend():
    def draw(canvas):
        axes = canvas.subplots()
        axes.plot([0, 453.6], [0, 1], label="Mass (kg)")
        axes.set_ylabel("Heel (°)")
        axes.legend()

    (figure,) = for_display(Result(figures=[Figure("a", "A", draw)], display_units="us")).figures
    assert all(f">{text}<" in plots.render(figure).decode() for text in ("Mass (lb)", "1,000"))


def in_us_units(value):
    if isinstance(value, list):
        return [in_us_units(each) for each in value]
    if not isinstance(value, dict):
        return value
    table = {}
    for key, each in value.items():
        stem, unit = quantity_of(key) or (key, None)
        if unit and unit.symbol in _US:
            other = UNITS[_US[unit.symbol]]
            table[f"{stem}_{other.spellings[0]}"] = convert(each, unit, other)
        else:
            free = key in ("unconfirmed", "overrides", "design", "variants")
            table[key] = each if free else in_us_units(each)
    return table


def leaves(value):
    if isinstance(value, dict | list | tuple):
        members = value.values() if isinstance(value, dict) else value
        return [leaf for each in members for leaf in leaves(each)]
    return [float(f"{value:.10g}") if isinstance(value, float) else value]


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_is_the_same_boat_in_feet_and_pounds(name):
    metric = tomllib.loads((files("garboard") / f"cli/examples/{name}.toml").read_text("utf-8"))
    us = in_us_units(metric)
    assert us != metric
    expected, found = (leaves(Boat(data).spec.model_dump()) for data in (metric, us))
    assert found == expected


def test_a_study_that_writes_its_own_files_writes_them_in_feet(tmp_path):
    boat = Boat({"name": "10 m barge", "display_units": "us"}, hull=BOX)
    with writing_in("us", boat.own_names):
        run_study("lines", boat, waterlines=[0.3048], buttocks=[0.3048], output=tmp_path)
    plan = (tmp_path / "lines.svg").read_text(encoding="utf-8")
    assert ">10 m barge<" in plan and ">WL 1.00 ft<" in plan
    header, row, *_ = (tmp_path / "lines_half_breadths.csv").read_text("utf-8-sig").splitlines()
    assert header == "station,x (ft),WL 1.000 ft (ft)"
    assert float(row.split(",")[-1]) == pytest.approx(BOX.mesh.bounds[1, 1] / 0.3048)
    header, *rows = (tmp_path / "lines_bonjean.csv").read_text("utf-8-sig").splitlines()
    assert header.endswith("(ft²)")
    assert float(rows[10].split(",")[-1]) == pytest.approx(2 * float(row.split(",")[-1]))
