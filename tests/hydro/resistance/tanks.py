"""The towing-tank runs of tanks.json as boats, and a method's error against each.

Nothing is tuned, and there is no roughness or correlation allowance. A case that names a hull file
is run from that file, and any other from its particulars.
"""

import json
import math
from functools import cache
from pathlib import Path

import numpy as np

import garboard
from garboard.boat.resistance import methods_of
from garboard.core.units import GRAVITY_M_S2, KNOT_M_S
from garboard.errors import collect_warnings
from garboard.geometry.mesh import Mesh
from garboard.hydro.particulars import find_particulars
from tests import outside, shapes

CASES = {
    case["id"]: case
    for case in json.loads((Path(__file__).parent / "tanks.json").read_text(encoding="utf-8"))
}
NPL_SIZE_M = np.array([30.499, 4.8781, 1.68])


def methods_for(hull=None, draft_m=None, temperature=15, salinity=0, **tables):
    water = {"water_temperature_degc": temperature, "water_salinity_pct": salinity}
    boat = garboard.Boat({"resistance": {"roughness_allowance": 0}, **water, **tables}, hull=hull)
    density = boat.spec.water_density_kg_m3
    return methods_of(
        boat, find_particulars(boat.spec.particulars, hull, None, density, level_draft_m=draft_m)
    )


@cache
def real_hull(name, scale=1.0):
    with collect_warnings():
        return garboard.load_hull(outside.shared_hull(name)).scaled(scale)


def by_coefficient(methods, given, area_m2, ct_times_1000):
    """The methods, speeds in knots, measured newtons and Froude numbers of one run."""
    measured = np.array(ct_times_1000, dtype=float) / 1000
    froude = np.array(given["Fn"])[~np.isnan(measured)]
    speed = froude * math.sqrt(GRAVITY_M_S2 * given["L"])
    force = methods.water.pressure_pa(speed) * area_m2 * measured[~np.isnan(measured)]
    return methods, speed / KNOT_M_S, force, froude


def southampton_runs(name, arrangements=None):
    """One hull alone, and in a pair at each spacing."""
    given, parent = CASES[name]["inputs"], real_hull("npl.igs")
    scale = np.array([given["L"], given["B"], given["T"]]) / NPL_SIZE_M
    points = (parent.mesh.vertices - [0, parent.centreline_y_m, 0]) * scale
    for arrangement, measured in CASES[name]["measured"]["CT_times_1000"].items():
        if arrangements and arrangement not in arrangements:
            continue
        half = 0 if arrangement == "alone" else float(arrangement.split("_")[1]) * given["L"] / 2
        offsets = sorted({-half, half})
        meshes = [Mesh(points + np.array([0, y, 0]), parent.mesh.triangles) for y in offsets]
        methods = methods_for(shapes.hull(shapes.joined(*meshes)), given["T"])
        area = len(meshes) * given["wetted_area_one_hull_m2"]
        yield by_coefficient(methods, given, area, measured)


def single_run(name, scale=1.0, **water):
    given, measured = CASES[name]["inputs"], CASES[name]["measured"]["CT_times_1000"]
    hull = real_hull(given["hull"].split(",")[0], scale)
    methods = methods_for(hull, given["draught_m"], **water)
    return by_coefficient(methods, given, given["wetted_area_m2"], measured)


def npl():
    return [single_run("npl_100a", salinity=3.5)]


def dtmb_5415():
    return [single_run("dtmb_5415", temperature=20)]


def wigley():
    return [single_run("wigley_ju", 1.2192, temperature=18.3)]


def southampton():
    return [run for name in CASES if "southampton" in name for run in southampton_runs(name)]


def delft():
    runs = []
    for case in (case for name, case in CASES.items() if "sysser" in name):
        given = dict(case["inputs"])
        speed, temperature = np.array(given.pop("speed_m_s")), given.pop("water").split()[1]
        methods = methods_for(temperature=float(temperature), craft="sail", particulars=given)
        froude = speed / math.sqrt(GRAVITY_M_S2 * given["length_waterline_m"])
        runs.append((methods, speed / KNOT_M_S, np.array(case["measured"]["R_N"]), froude))
    return runs


def errors_pct(runs, method=None, froude=(0, 9), only_in_range=False):
    """The error at every point between these Froude numbers, and the methods that were used."""
    errors, used = [], {}
    for methods, speeds, measured, fn in runs:
        kept = (fn > froude[0] - 0.005) & (fn < froude[1] + 0.005)
        with collect_warnings():
            curve = methods.curve(method, speeds[kept])
        error = 100 * (curve.resistance_n / measured[kept] - 1)
        errors += list(error[curve.in_range] if only_in_range else error)
        used |= dict.fromkeys([method] if method else methods.choose(speeds[kept])[0])
    return np.array(errors), list(used)
