"""The polar against ORC certificates and a plain search, and through its command."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from garboard import Boat, GarboardError, run_study
from garboard.boat.sailing import rig_of, yacht_of
from garboard.core.units import GRAVITY_M_S2, KNOT_M_S
from garboard.output.result_files import write_result
from tests import shapes
from tests.hydro.resistance import hulls
from tests.hydro.sailing import certificates

NAME = "orc_first_35"


def sloop(**changes):
    return Boat(certificates.tables(NAME)).changed(changes)


def test_ten_certificates_which_are_another_program_s_predictions():
    polars = {name: certificates.polar(name) for name in certificates.CERTIFICATES}
    errors = [certificates.errors_pct(*each) for each in polars.items()]
    assert len(errors) == 10 and np.abs(errors).mean() < 3
    beats = [certificates.errors_pct(*each, "beat_vmg_kn", "beat_vmg") for each in polars.items()]
    assert abs(np.mean(beats)) < 5


@pytest.mark.parametrize(("wind", "angle"), [(6, 45), (14, 40), (20, 60), (25, 100), (16, 150)])
def test_a_point_balances_and_no_other_trim_is_faster(wind, angle):
    boat = sloop()
    found = run_study("polar", boat, winds=[wind], angles=[angle])
    speed_kn, heel, flat, reef, sail = (
        found[key][0][0] for key in ("speed_kn", "heel_deg", "flat", "reef", "sail")
    )
    yacht, methods, _ = yacht_of(boat, None)
    rig = rig_of(boat, methods.particulars)

    def forces(kite, speed, heel, flat, reef):
        state = wind * KNOT_M_S, np.radians(angle), speed, np.radians(heel), flat, reef
        return rig.forces(kite, *np.broadcast_arrays(*np.atleast_1d(*state)))

    # Against the resistance study and the typed GZ table, and not the polar's own tables.
    drive, heeling, height = np.ravel(
        forces(sail == "spinnaker", speed_kn * KNOT_M_S, heel, flat, reef)
    )
    options = {"heel_deg": heel, "side_force_n": heeling * np.cos(np.radians(heel))}
    hull = run_study("resistance", boat.changed({"resistance": options}), speeds=[speed_kn])
    assert hull["resistance_n"][0] == approx(drive, rel=0.005)
    table, given = boat.spec.stability.curves[0], boat.spec.rig
    righting = table.mass_kg * np.interp(heel, table.heel_deg, table.gz_m)
    righting += given.hiking_kg * given.hiking_arm_m * np.cos(np.radians(heel))
    moment = heeling * (height + 0.43 * 2.2) / GRAVITY_M_S2
    assert moment == approx(righting, rel=0.005) if heel > 0.01 else moment < righting

    # At 0.5 % more speed, no trim within the heel limit has drive to spare.
    faster = np.full(29 * 21, 1.005 * speed_kn * KNOT_M_S)
    flats, reefs = (
        g.ravel() for g in np.meshgrid(np.linspace(0.5, 1, 21), np.linspace(0.3, 1, 29))
    )
    for kite in (False, True)[: 1 + (angle >= 50)]:
        low, high = np.zeros(len(flats)), np.full(len(flats), 60.0)
        for _ in range(20):
            tried = (low + high) / 2
            each = forces(kite, faster, tried, flats, reefs)
            more = yacht.heel_deg(each.heeling_n, each.height_m) > tried
            low, high = np.where(more, tried, low), np.where(more, high, tried)
        spare = each.drive_n - yacht.resistance_n(faster, tried, each.heeling_n)
        assert (spare[tried <= 30] < 0).all()


def test_dead_downwind_against_a_closed_form():
    boat = sloop(**{"rig.jib_m2": None, "rig.spinnaker_m2": None, "rig.freeboard_m": 1.0})
    rig = boat.spec.rig
    wind = 10 * KNOT_M_S * np.log((2.3 + 0.39 * rig.p_m) / 0.005) / np.log(10 / 0.005)
    windage = 1.13 * (3.64 + (rig.p_m + 1.5) * 0.013 * 0.89 * 10.66)

    def spare_n(knots):
        drag = 1.225 / 2 * (wind - knots * KNOT_M_S) ** 2 * (1.34483 * rig.main_m2 + windage)
        return drag - run_study("resistance", boat, speeds=[knots])["resistance_n"][0]

    found = run_study("polar", boat, winds=[10], angles=[180])
    assert found["speed_kn"][0][0] == approx(brentq(spare_n, 2, 7, xtol=1e-3), rel=0.003)


def test_the_best_vmg_is_no_worse_than_any_angle_s():
    found = run_study("polar", sloop(), winds=[6, 16], angles=np.arange(0, 181, 3))
    assert found["beat_vmg_kn"] == approx(found["vmg_kn"].max(axis=1), rel=0.004)
    assert found["run_vmg_kn"] == approx(-found["vmg_kn"].min(axis=1), rel=0.004)
    assert found["speed_kn"][0][0] == 0 and not found["in_range"][0][0]
    assert found["heel_deg"].max() <= 30 and not found.warnings


def test_a_speed_beyond_the_delft_series_is_flagged():
    found = run_study("polar", sloop(), winds=[8, 40], angles=[140])
    assert found["flags"][0] == [[]] and "Fn above 0.75" in found["flags"][1][0]
    assert "Fn above 0.75" in found.warnings[0]


def test_from_a_hull_to_the_pol_table(tmp_path):
    rig = {"main_m2": 18, "jib_m2": 14, "p_m": 9, "i_m": 9.5, "boom_height_m": 1}
    conditions = [
        {"name": name, "items": [{"name": "boat", "mass_kg": 4300, "at_m": [-0.1, 0, z]}]}
        for name, z in (("stiff", -0.1), ("tender", 0.6))
    ]
    tables = {"craft": "sail", "rig": rig, "conditions": conditions}
    boat = Boat(tables, hull=shapes.hull(hulls.keelboat()))
    stiff, tender = (
        run_study("polar", boat, winds=[16, 8], angles=[90, 45], condition=each["name"])
        for each in conditions
    )
    assert stiff["speed_kn"][0][1] > tender["speed_kn"][0][1] > 0
    write_result("polar", stiff, tmp_path)
    head, *rows = (line.split("\t") for line in (tmp_path / "polar.pol").read_text().splitlines())
    assert head == ["TWA\\TWS", "8", "16"] and [row[0] for row in rows] == ["45", "90"]
    assert np.array(rows, dtype=float)[:, 1:] == approx(stiff["speed_kn"][::-1, ::-1].T, abs=0.005)


@pytest.mark.parametrize(
    ("changes", "options", "message"),
    [
        ({"rig": None}, {}, "rig.main_m2"),
        ({"rig.i_m": None}, {}, "rig.i_m"),
        ({"rig.hiking_arm_m": None}, {}, "rig.hiking_arm_m"),
        ({"rig.hiking_kg": 9000}, {}, "rig.hiking_kg"),
        ({"rig.hiking_arm_m": 14}, {}, "rig.hiking_arm_m"),
        ({"rig.p_m": 1.4}, {}, "rig.p_m"),
        ({"rig.mast_height_m": 5}, {}, "rig.mast_height_m"),
        ({"stability.curves": []}, {}, "no GZ curve"),
        ({"stability.curves.0.gz_m": [0, -0.1, -0.2, -0.3]}, {}, "cannot carry sail"),
        ({"particulars.keel_wetted_area_m2": None}, {}, "keel_wetted_area_m2"),
        ({"particulars.hull_spacing_m": 3}, {}, "multihull"),
        ({}, {"winds": [0]}, "--winds"),
        ({}, {"angles": [200]}, "--angles"),
        ({}, {"condition": "other"}, 'no curve "other"'),
    ],
)
def test_a_missing_or_impossible_input_names_its_key(changes, options, message):
    with pytest.raises(GarboardError, match=message):
        run_study("polar", sloop(**changes), **options)
