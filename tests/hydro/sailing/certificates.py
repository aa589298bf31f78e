"""The ORC certificates of certificates.json as boats, and the polar's error against each.

A certificate has no hull form or stability, so those are untuned, model-computed guesses.
"""

import json
import math
from pathlib import Path

import numpy as np

import garboard

CERTIFICATES = {
    case["id"]: case
    for case in json.loads((Path(__file__).parent / "certificates.json").read_text("utf-8"))
}


def tables(name):
    given = CERTIFICATES[name]["inputs"]
    length, beam = 0.89 * given["loa"], 0.8 * given["beam"]
    mass = given["displacement"] + given["crew"]
    volume = 0.96 * mass / 1025
    draft, chord = volume / (0.55 * 0.72 * length * beam), 0.105 * length
    keel_m2, rudder_m2 = 2 * chord * (given["draft"] - draft), 0.011 * length**2
    luff = math.sqrt(5 * given["main"])
    kind = "symmetric" if given["spinnaker"] else "asymmetric"
    particulars = {
        "length_hull_m": given["loa"],
        "beam_hull_m": given["beam"],
        "length_waterline_m": length,
        "beam_waterline_m": beam,
        "draft_m": draft,
        "total_draft_m": given["draft"],
        "volume_m3": volume,
        "wetted_area_m2": given["wetted_surface"] - keel_m2 - rudder_m2,
        "cp": 0.55,
        "cm": 0.72,
        "cwp": 0.69,
        "lcb_m": 0.465 * length,
        "lcf_m": 0.435 * length,
        "keel_volume_m3": 0.04 * mass / 1025,
        "keel_wetted_area_m2": keel_m2,
        "keel_mean_chord_m": chord,
        "keel_thickness_ratio": 0.12,
        "rudder_wetted_area_m2": rudder_m2,
        "rudder_mean_chord_m": 0.04 * length,
        "rudder_thickness_ratio": 0.12,
    }
    levers = [0.36 * given["beam"] * share for share in (0, 0.17, 0.32, 0.43)]
    curve = {"name": "racing", "mass_kg": mass, "heel_deg": [0, 10, 20, 30], "gz_m": levers}
    rig = {
        "main_m2": given["main"],
        "jib_m2": given["genoa"],
        "spinnaker_m2": given["spinnaker"] or given["spinnaker_asym"],
        "spinnaker": kind,
        "p_m": luff,
        "i_m": luff + 0.5,
        "boom_height_m": 1.3,
        "hiking_kg": given["crew"],
        "hiking_arm_m": 0.4 * given["beam"],
    }
    stability = {"curves": [curve]}
    return {"craft": "sail", "particulars": particulars, "rig": rig, "stability": stability}


def polar(name, **changes):
    given = CERTIFICATES[name]["inputs"]
    boat = garboard.Boat(tables(name)).changed(changes)
    return garboard.run_study("polar", boat, winds=given["wind_kn"], angles=given["true_angle_deg"])


def errors_pct(name, result, key="speed_kn", printed="speed_kn"):
    return 100 * (result[key] / np.array(CERTIFICATES[name]["printed"][printed]) - 1)
