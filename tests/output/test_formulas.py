"""The technical file's formulas, worked out as a surveyor would from the tables beside them."""

import math
import re
from importlib.resources import files

import numpy as np
import pytest

import garboard
from garboard.studies.scantlings.study import scantlings
from tests import shapes
from tests.fem.rules.boats import launch, metal, panel, tee
from tests.hydro.stability import test_curves

pytestmark = pytest.mark.filterwarnings("ignore::garboard.errors.GarboardWarning")
FUNCTIONS = {
    "π": math.pi,
    "min": min,
    "max": max,
    "sqrt": math.sqrt,
    "within": lambda x, low, high: min(max(x, low), high),
    "tan": lambda degrees: math.tan(math.radians(degrees)),
    "cos": lambda degrees: math.cos(math.radians(degrees)),
}


def work_out(formula, known):
    """The right-hand side, in which symbols side by side are multiplied."""
    text = formula.rpartition(" = ")[2].replace("−", "-").replace("×", "*").replace("^", "**")
    text = re.sub(r"√(\w+)", r"√(\1)", text.replace("²", "**2").replace("³", "**3"))
    text = re.sub(r"(?<=[\w)]) (?=[\w(])", " * ", text.replace("√", "sqrt"))
    return eval(text, {"__builtins__": {}}, FUNCTIONS | known)


class Paper:
    """A result's tables, as they are printed."""

    def __init__(self, result):
        self.checks = {check.name: check for check in result.checks}
        self.tables = {
            table.name: [dict(zip(table.columns, row, strict=True)) for row in table.rows]
            for table in result.tables
        }

    def row(self, table, first):
        return next(row for row in self.tables[table] if next(iter(row.values())) == first)

    def values(self, table):
        return {row["quantity"]: row["value"] for row in self.tables[table]}

    def follow(self, subject, known, printed):
        """Work out each step in turn, and hold it to the printed figure where there is one."""
        steps = {
            r["step"]: r["formula"] for r in self.tables["formulas"] if r["subject"] == subject
        }
        for step, figure in printed.items():
            value = known[steps[step].partition(" = ")[0]] = work_out(steps[step], known)
            assert figure is None or value == pytest.approx(figure, rel=1e-3), step


def structure(rule, craft, **more):
    member = {"zone": "bottom", "laminate": "plate", "x_m": 3, "height_m": -0.3}
    side = member | {"zone": "side", "height_m": 0.4, "deck_height_m": 1.1, "chine_height_m": 0.1}
    size = {"length_mm": 900, "width_mm": 350, "camber_width_mm": 15}
    bar = {"shape": "flat_bar", "material": "5083-H111", "height_mm": 80, "thickness_mm": 8}
    particulars = {"length_waterline_m": 9, "length_hull_m": 10, "beam_waterline_m": 2.7}
    particulars |= {"chine_beam_m": 2.6, "deadrise_deg": 18, "draft_m": 0.5, "mass_kg": 5000}
    boat = {
        "craft": craft,
        "category": "C" if craft == "sail" else "B",
        "speed_kn": 30,
        "particulars": particulars | more.pop("particulars", {}),
        "laminates": {"plate": [{"material": "5083-H111", "thickness_mm": 6}]},
        "sections": {"bar": bar},
        "structure": {"rule": rule, **more},
        "panels": [member | size | {"name": "B"}, side | size | {"name": "S"}],
        "stiffeners": [member | {"name": "L", "section": "bar", "span_mm": 900, "spacing_mm": 350}],
    }
    known = {"m": 5000, "LWL": 9, "BWL": 2.7, "BC": 2.6, "β": 18, "V": 30, "T": 0.5, "x": 3}
    known |= {"b": 350, "l": 900, "cb": 15, "t": 6, "s": 350, "lu": 900, "cu": 0, "σy": 125}
    known |= {"h": 0.4, "Z": 1.1, "hC": 0.1, "σu": 270}
    return Paper(garboard.run_study("scantlings", garboard.Boat(boat))), known


@pytest.mark.parametrize("craft", ["motor", "sail"])
@pytest.mark.parametrize("edition", ["2008", "2019"])
def test_iso_12215(edition, craft):
    paper, known = structure(f"iso12215-5:{edition}", craft)
    whole, is_motor, is_old = paper.values("craft"), craft == "motor", edition == "2008"
    bottom, side, bar = (paper.row("pressures", name) for name in "BSL")
    known |= {"kDC": whole["kDC"], "n": 3, "kSLS": 1, "r": 1, "c": 0.8}
    known |= {"kARp": bottom.get("kAR planing")}
    steps = ["Acceleration by shape (g)", "Acceleration by speed (g)", "Design acceleration (g)"]
    steps = [*[*steps, "Planing base (kPa)"] * is_motor, "Bottom base (kPa)", "Deck base (kPa)"]
    printed = {step: whole[step] for step in steps}
    printed |= {
        "kL": bottom["kL"],
        "AD of a panel (m²)": bottom["AD_m2"],
        "kR of a panel": bottom["kR"],
    }
    slow = "displacement_kpa" if is_motor else "sailing_kpa"
    printed |= {"kAR": bottom["kAR"], "Bottom: displacement or sailing (kPa)": bottom[slow]}
    printed |= {"Bottom: minimum (kPa)": bottom["minimum_kpa"]}
    if is_old:
        printed |= {"kZ": side["kZ"], "Side: displacement or sailing (kPa)": side[slow]}
    else:
        printed |= {"ZSDT (m)": side["ZSDT_m"], f"Side or deck: {slow[:-4]} (kPa)": side[slow]}
    if is_motor:
        printed |= {
            "Bottom: planing (kPa)": bottom["planing_kpa"],
            "Side: planing (kPa)": side["planing_kpa"],
        }
    known["P0"] = bottom["minimum_kpa"]
    printed |= {"Side: minimum (kPa)": side["minimum_kpa"]}
    printed |= {"AD of a stiffener (m²)": bar["AD_m2"], "kR of a stiffener": bar["kR"]}
    paper.follow("Pressures", known, printed)

    factors, panel = paper.row("panel_factors", "B"), paper.row("panels", "B")
    check = paper.checks["Bottom panels: bending stress"]
    printed = {"kC": factors["kC"], "Moment (N·mm/mm)": panel["moment_nmm_per_mm"]}
    printed |= {"Force b (N/mm)": factors["force_b_n_per_mm"]}
    printed |= {
        "Stress in an even sheet (MPa)": check.actual,
        "Design stress of metal (MPa)": check.required,
    }
    printed |= {"Required thickness (mm)": panel["required_thickness_mm"]}
    if is_old and is_motor:
        printed["Minimum thickness (mm)"] = paper.checks[
            "Bottom panels: minimum thickness"
        ].required
    paper.follow("Panels", known | factors | {"P": bottom["pressure_kpa"]}, printed)

    row = paper.row("stiffeners", "L")
    bending, shear = (
        paper.checks[f"Bottom longitudinals: {n}"] for n in ("bending stress", "web shear")
    )
    printed = {"kCS": 1, "Moment (N·m)": row["moment_nm"], "Shear (N)": row["shear_n"]}
    printed |= {"Stress (MPa)": bending.actual, "Design stress (MPa)": bending.required}
    printed |= {"Web shear (MPa)": shear.actual, "Design shear stress (MPa)": shear.required}
    known |= {"P": bar["pressure_kpa"], "W": row["modulus_cm3"], "E": 70000}
    known["AW"] = paper.row("stiffener_factors", "L")["web_area_cm2"]
    slender = paper.checks["Bottom longitudinals: web slenderness"]
    printed |= {} if is_old else {"Slenderness limit of metal": slender.required}
    assert not slender.unconfirmed  # a flat bar's limit owes nothing to the pressure
    cited = check.clause, bending.clause, slender.clause
    if is_old:
        assert cited == ("10", "11", "11.7.2, Table 20")
    else:
        assert all(each.endswith("(clause not known)") for each in cited)
    paper.follow("Stiffeners", known, printed)


def test_lloyds():
    paper, known = structure(
        "lloyds-ssc", "motor", lloyds={"wave_height_m": 1.5, "running_trim_deg": 4}
    )
    whole, panel, row = (
        paper.values("craft"),
        paper.row("panels", "B"),
        paper.row("stiffeners", "L"),
    )
    known |= {"HS": 1.5, "θ": 4, "G": whole["Support girth (m)"], "Hf": whole["Hf Sf Gf"]}
    known |= {"Sf": 1, "Gf": 1, "Cf": 1, "ω": 1, "LR": whole["Rule length (m)"], "E": 70000}
    printed = {step: whole[step] for step in ("L1", "Design acceleration (g)", "Impact (kPa)")}
    printed |= {"Φ": None, "Bottom (kPa)": panel["pressure_kpa"]}
    paper.follow(
        "Pressures", known, printed | {"Side share": paper.row("pressures", "S")["side_share"]}
    )
    printed = {"Required thickness (mm)": panel["required_thickness_mm"]}
    printed["Minimum thickness (mm)"] = paper.checks["Bottom panels: minimum thickness"].required
    paper.follow("Panels", known | {"AR": 900 / 350, "σd": 0.85 * 125}, printed)
    factors = paper.row("stiffener_factors", "L")
    assert factors["ends"] == "partly_fixed"  # for which the remarks give other divisors
    printed = {"Moment (N·m)": row["moment_nm"] * 10 / 12, "Shear (N)": row["shear_n"]}
    printed |= {"Required modulus (cm³)": row["required_modulus_cm3"] * 10 / 12}
    printed |= {"Required web area (cm²)": row["required_web_area_cm2"]}
    printed |= {"Required I (cm⁴)": factors["required_I_cm4"] * 288 / 384}
    paper.follow("Stiffeners", known | factors, printed)


def test_bureau_veritas():
    twin = {"demihull_beam_m": 1.2, "hull_spacing_m": 4, "hulls": 2}
    paper, known = structure("bureau-veritas", "sail", particulars=twin)
    whole, bottom, side = paper.values("craft"), *(paper.row("pressures", name) for name in "BS")
    known |= {"LW": 9.5, "n": whole["Navigation factor"], "Xi": 2.2, "h2": 0, "z": -0.5, "P0": 50}
    known["u"] = (100 * 0.9 * 0.35 / whole["Sr (m²)"]) ** 0.75
    printed = {"Cw (m)": whole["Cw (m)"], "K2": side["K2"], "Impact (kPa)": side["impact_kpa"]}
    paper.follow("Pressures", known, printed | {"Sea (kPa)": bottom["sea_kpa"]})
    plate, bar = paper.row("panel_factors", "B"), paper.row("stiffener_factors", "L")
    paper.follow("Panels", known, {"Sea thickness (mm)": plate["sea_thickness_mm"]})
    printed = {"Sea modulus (cm³)": bar["sea_modulus_cm3"], "Sea area (cm²)": bar["sea_area_cm2"]}
    paper.follow("Stiffeners", known | {"r": 1, "k": 1 - 350 / 1800}, printed)


def stability(example):
    """The paper, the figures for the loaded arrival condition, and each test's workings."""
    boat = garboard.load_boat(files("garboard.cli") / "examples" / f"{example}.toml")
    result = garboard.run_study("stability", boat)
    paper, name = Paper(result), "loaded arrival"
    whole, state, profile = (
        paper.values("boat"),
        paper.row("conditions", name),
        paper.row("profiles", name),
    )
    curve = [
        (r["heel_deg"], r[f"{name}, for the criteria: GZ (m)"]) for r in paper.tables["levers"]
    ]
    known = {"LH": whole["Length hull (m)"], "BH": whole["Beam hull (m)"], "m": state["mass_kg"]}
    known |= {"GZ": lambda heel: np.interp(heel, *zip(*curve, strict=True))}
    known |= {"LWL": profile["length_waterline_m"], "hLP": profile["lateral_depth_m"]}

    def workings(test):
        rows = (r for r in paper.tables["workings"] if r["category"] == result["checked_category"])
        return {r["quantity"]: r["value"] for r in rows if r["test"].startswith(test)}

    return paper, known | whole | state | profile, workings


def test_iso_12217_for_a_motor_boat():
    paper, known, workings = stability("planing")
    test = "Waves and wind (A2/A1)"
    own = workings(f"{test}, loaded arrival")
    known |= {
        "ALV": known["windage_m2"],
        "hW": known["windage_height_m"],
        "TM": known["mid_draft_m"],
    }
    known |= {"v": own["Wind (m/s)"], "A1": own["A1 (m·deg)"], "A2": own["A2 (m·deg)"], "φ": 30}
    printed = {
        step: own[step] for step in ("Windage used (m²)", "Wind by centroids (N·m)", "Roll (°)")
    }
    printed["Wind by draught (N·m)"] = own["Wind by draft (N·m)"]
    printed["A1 and A2 (m·deg)"] = paper.checks[f"{test}, loaded arrival"].actual
    paper.follow(test, known, printed)
    assert 9.806 * known["m"] * known["GZ"](own["Wind heel (°)"]) == pytest.approx(known["M1"])

    check = paper.checks["Righting moment in waves, loaded arrival"]
    printed = {"Moment (kN·m)": check.actual, "Required (kN·m)": check.required}
    paper.follow("Righting moment in waves", known, printed)
    known |= {"N": known["Crew limit"], "BC": paper.tables["crew_areas"][0]["breadth_m"]}
    printed = {"Crew moment (N·m)": workings("Offset-load heel")["Crew moment (N·m)"]}
    printed["Required (°)"] = paper.checks["Offset-load heel, maximum"].required
    paper.follow("Offset-load heel", known, printed)

    own = workings("Downflooding height")
    known |= {"n": own["Divisor"], "least": own["Least (m)"], "greatest": own["Greatest (m)"]}
    (check,) = (check for name, check in paper.checks.items() if "Downflooding height" in name)
    printed = {"Basic height (m)": own["Basic height (m)"], "Required (m)": check.required}
    paper.follow("Downflooding height", known | {"k": own["Factor"]}, printed)


def test_rule_sets():
    boat = garboard.load_boat(files("garboard.cli") / "examples" / "planing.toml")
    sets = ["46cfr170", "is-code-2008"]
    paper = Paper(garboard.run_study("rules", boat, set=sets, masses=[boat.condition().mass_kg]))
    row = paper.tables["conditions"][0]
    known = {"m": row["mass_kg"], "A": row["windage_m2"], "h": row["windage_lever_m"]}
    check = paper.checks[f"46cfr170: GM for the weather criterion, {row['condition']}"]
    known |= {
        "LWL": row["length_waterline_m"],
        "T": float(re.search(r"T = ([\d.]+)", check.note)[1]),
    }
    paper.follow("46cfr170", known, {"Pressure (t/m²)": None, "Least GM (m)": check.required})
    check = paper.checks[f"is-code-2008: Heel in steady wind, {row['condition']}"]
    paper.follow("is-code-2008", known, {"Wind lever (m)": None})
    assert boat.gz(row["condition"], [check.actual]).gz_m == pytest.approx([known["lw"]], rel=0.01)


def test_stix():
    paper, known, workings = stability("keelboat")
    own = workings("STIX, loaded arrival")
    known |= {
        "AGZ": own["Area (m·deg)"],
        "φV": known["vanishing_deg"],
        "AS": known["Sail area (m²)"],
    }
    known |= {"hCE": known["sail_height_m"], "BWL": known["beam_waterline_m"]}
    known |= {"φH": known["hatch_angle_deg"], "φDA": known["downflooding_by_area_deg"]}
    steps = [row["step"] for row in paper.tables["formulas"] if row["subject"] == "STIX"]
    own["STIX"] = paper.checks["STIX, loaded arrival"].actual
    assert len(own.keys() & steps) == 9
    paper.follow("STIX", known, {step: own.get(step) for step in steps})


def test_cross_beams():
    twin = {"demihull_beam_m": 1.2, "hull_spacing_m": 4, "hulls": 2}
    beam = {"section": "bar", "laminate": "plate"}
    beams = [beam | {"name": "aft", "x_m": 1}, beam | {"name": "fore", "x_m": 8, "span_m": 3.4}]
    beams += [beam | {"name": "main", "x_m": 5, "mast_load_kn": 30}]
    paper, known = structure(
        "bureau-veritas", "sail", particulars=twin, bureau_veritas={"cross_beams": beams}
    )
    loads, rows = list(paper.values("global_loads").values()), paper.tables["cross_beams"]
    known |= dict(
        zip(("MT", "MP", "S", "a", "D", "LWL", "BCB"), loads[:3] + loads[-4:], strict=True)
    )
    steps = ("Transverse moment (kN·m)", "Pitch connecting moment (kN·m)", "Centreline shear (kN)")
    paper.follow("Whole boat", known, dict(zip(steps, loads, strict=False)))
    own = [
        {"L": r["span_m"], "EI": r["EI (N·mm²)"], "AW": r["web_area_cm2"], "G": 26316} for r in rows
    ]
    for each in own:
        paper.follow("Whole boat", each, {"Cross beam: spring (N/mm)": None})
    springs, x = np.array([each["r"] for each in own]), np.array([row["x_m"] for row in rows])
    arms = np.abs(x - np.average(x, weights=springs))
    assert springs / springs.sum() == pytest.approx([r["Share of shear"] for r in rows], rel=1e-4)
    for row, each, arm in zip(rows, own, arms, strict=True):
        each |= {"e": arm, "J": springs @ arms**2, "W": row["modulus_cm3"]}
        each |= {"fB": row["Share of bending"], "fS": row["Share of shear"]}
        printed = {
            "shear from pitch (kN)": row["Shear from pitch (kN)"],
            "moment (kN·m)": row["moment_knm"],
            "shear force (kN)": row["Shear force (kN)"],
            "bending (MPa)": paper.checks[f"Cross beam {row['name']}: bending stress"].actual,
            "shear (MPa)": paper.checks[f"Cross beam {row['name']}: shear stress"].actual,
        }
        printed = {f"Cross beam: {step}": figure for step, figure in printed.items()}
        paper.follow("Whole boat", known | each | {"FM": row["Mast load (kN)"]}, printed)


def test_rivets():
    rivets = {"diameter_mm": 5, "pitch_mm": 40, "rows": 2, "design_shear_mpa": 76}
    typed = {"name": "L", "zone": "bottom", "laminate": "plate", "section": "bar"}
    typed |= {"span_mm": 1000, "spacing_mm": 400, "pressure_kpa": 30}
    sections = {"bar": tee(80, 4, 40, 4) | {"rivets": rivets}}
    members = [typed | {"name": "slack", "pressure_kpa": 5}, typed]
    boat = launch(laminates={"plate": metal(3)}, sections=sections, stiffeners=members)
    paper = Paper(scantlings(garboard.Boat(boat)))
    (row,) = paper.tables["rivets"]
    known = dict(zip(("q", "p", "N", "d", "t", "σd"), list(row.values())[2:], strict=True))
    shear, bearing = (paper.checks[f"Rivets of bar: {mode}"] for mode in ("shear", "bearing"))
    printed = {"Rivet: force (N)": None, "Rivet: shear (MPa)": shear.actual}
    printed |= {"Rivet: bearing (MPa)": bearing.actual}
    paper.follow(
        "Whole boat", known, printed | {"Rivet: allowed in bearing (MPa)": bearing.required}
    )


def test_local_reinforcement():
    skin = {"material": "glass_csm_450", "count": 5}
    board = [skin, {"material": "plywood_600", "thickness_mm": 40}, skin]
    details = {"outboard_kw": 100 / 3, "outboard_laminate": "board", "keel_laminate": "plate"}
    boat = launch(
        laminates={"plate": [skin], "board": board},
        sections={
            "hat": {"shape": "top_hat", "height_mm": 99, "flange_mm": 80, "laminate": "plate"}
        },
        panels=[panel()],
    )
    changes = {"structure.details": details | {"keel_section": "hat"}}
    paper = Paper(scantlings(garboard.Boat(boat).changed(changes)))
    keel, fibre = list(paper.values("docking_keel").values()), paper.row("extra_fibre", "keel")
    known = dict(zip(("mD", "LH", "σf"), keel, strict=False))
    known |= {"c": fibre["multiple"], "k5": fibre["k5"], "V": fibre["speed_kn"]}
    known |= {"m": paper.values("craft")["Mass (kg)"], "P": 100 / 3}
    printed = {
        f"Transom: {layer} (mm)": paper.checks[f"Outboard transom: {layer}"].required
        for layer in ("inner skin", "plywood core", "outer skin")
    }
    printed["Extra fibre (kg/m²)"] = paper.checks["Fibre at the keel"].required
    printed["Keel for docking (cm³)"] = paper.checks["Keel for docking"].required
    paper.follow("Whole boat", known, printed)


@pytest.mark.parametrize(
    ("propulsion", "name"),
    [("outboard", "Level flotation"), ("inboard", "Basic flotation"), ("manual", "Flotation")],
)
def test_us_flotation(propulsion, name):
    boat = test_curves.boat(
        hull=shapes.hull(shapes.box((0, 5), (-0.9, 0.9), (0, 0.7))),
        mass_kg=300,
        at_m=(2.5, 0, 0.3),
        craft="motor",
        stability={
            "capacity": {"propulsion": propulsion},
            "buoyancy": [{"name": f"tank {n}", "volume_m3": n / 10} for n in (1, 2, 3)],
        },
    )
    paper = Paper(garboard.run_study("rules", boat, set=["33cfr183"]))
    boat_lb, gear, load, motor, volume, lost = paper.values("flotation").values()
    known = {"WP": paper.values("plate")["Their weight, lb"], "G": gear, "BE": boat_lb, "MS": motor}
    check, cubic_foot = paper.checks[name], 0.3048**3
    printed = {"Persons and gear in water (lb)": load}
    paper.follow(
        "33cfr183", known, printed | {"Flotation (cubic feet)": check.required / cubic_foot}
    )
    assert check.actual == pytest.approx(0.1) == pytest.approx((volume - lost) * cubic_foot, 0.01)


def test_hsc_code():
    boat = test_curves.boat(
        hsc={"crowding_kg_m": 1500, "wind_m_s": 30, "wave_height_m": 1},
        windage={},
        openings=[{"name": "vent", "at_m": [5, 0, 1.5]}],
        compartments=[{"name": "a", "x_m": [4.5, 5.5]}],
        damages=[{"name": "a", "compartments": ["a"]}],
    )
    for study, subject, names in [
        ("hsc", "Intact", ["Area up to the peak (m·rad)", "Heel in steady wind (°)"]),
        ("damage", "Damaged", ["Greatest GZ (m)", "Height of openings (m)", "Range (°)"]),
    ]:
        paper = Paper(garboard.run_study(study, boat))
        (row,) = paper.tables["levers"]
        known = {"v": 30, "MC": 1500, "HS": 1, "ll": 0, "m": row["mass_kg"]}
        known["AZ"] = row["Windage times its lever (m³)"]
        for angles in paper.tables.get("angles", ()):
            known |= {"φP": angles["peak_deg"], "φE": angles["deck_edge_deg"]}
        printed = {"Wind lever (m)": row["wind_lever_m"]}
        printed["Crowding lever (m)"] = row["crowding_lever_m"]
        printed |= {step: paper.checks[step.partition(" (")[0]].required for step in names}
        paper.follow(subject, known, printed)
