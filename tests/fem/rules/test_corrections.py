"""Members that a simpler reading of ISO 12215-5 passes or fails wrongly, and their cures.

The expected figures are model-computed from the 2008 edition's formulas.
"""

import random
import re

import pytest

from garboard.boat.boat import Boat
from garboard.fem.rules.iso.edition2008 import orthotropic_moments
from garboard.fem.rules.plate import edge_loads
from garboard.studies.scantlings.study import scantlings
from tests.fem.rules.boats import checks_of, criteria, launch, metal, only, panel

NEW = {"process": "hand", "quality": "tested"}
CEDAR = {"material": "softwood_368", "thickness_mm": 35, "angle_deg": 90}
CEDAR_MPA = 0.137 * 368
GLASS = {"material": "glass_biaxial_600", "count": 2}
TAPE = {"material": "glass_ud_500", "angle_deg": 90}
FOAM = {"material": "pvc_80", "thickness_mm": 20}


def plated(layers, structure=None, **keys):
    data = launch(laminates={"plate": layers}, panels=[panel(**keys)])
    return data | ({"structure": structure} if structure else {})


def veneers(*angles):
    return [CEDAR | {"thickness_mm": 3, "angle_deg": angle} for angle in angles]


@pytest.mark.parametrize(
    ("layers", "share", "wood_mm"),
    [
        ([CEDAR], 0.42, 35),
        ([GLASS, CEDAR], 0.42, 35),
        ([GLASS, CEDAR, GLASS], 0.60, 35),
        ([TAPE | {"count": 3}, CEDAR, TAPE | {"count": 3}], 0.42, 35),
        ([CEDAR, *veneers(45, -45)], 0.72, 41),
        ([CEDAR | {"angle_deg": 0}], 0.07, 35),
        (veneers(45, -45, 45), 0.3, 9),
        (veneers(45, -45, 45, 0), 0.21, 12),
    ],
)
@pytest.mark.parametrize(("structure", "design"), [(None, 0.5), (NEW, 0.45)])
def test_planking_is_one_sheet_with_no_credit_for_camber(layers, share, wood_mm, structure, design):
    sizes = {"length_mm": 3200, "width_mm": 800, "camber_width_mm": 80, "pressure_kpa": 60}
    bending = criteria(only(plated(layers, structure, **sizes)))["bending stress"]
    assert bending.capacity == pytest.approx(design * share * CEDAR_MPA, rel=0.01)
    assert bending.demand == pytest.approx(0.06 * 800**2 / 2 / wood_mm**2)


def test_planks_span_a_square_panel_whichever_side_is_called_its_length():
    across, along = (
        only(plated([CEDAR | {"angle_deg": angle}], length_mm=800, width_mm=799.9))
        for angle in (90, 0)
    )
    assert along.utilisation == pytest.approx(across.utilisation, rel=1e-3)


def test_plywood_is_weaker_on_edge():
    frame = {"shape": "flat_bar", "material": "plywood_400", "height_mm": 120, "thickness_mm": 18}
    typed = {"name": "F", "zone": "side", "laminate": "plate", "section": "frame"}
    typed |= {"span_mm": 1200, "spacing_mm": 500, "attached": False, "pressure_kpa": 11}
    data = launch(laminates={"plate": metal(4)}, sections={"frame": frame}, stiffeners=[typed])
    assert only(data).utilisation == pytest.approx(1.40, abs=0.01)


def test_camber_does_not_relieve_the_long_span():
    sizes = {"length_mm": 720, "width_mm": 600, "pressure_kpa": 24}
    for structure in (None, NEW):
        flat, curved = (
            only(plated([TAPE | {"count": 9}], structure, camber_width_mm=crown, **sizes))
            for crown in (0, 108)
        )
        assert curved.factors["moment_l_nmm_per_mm"] == flat.factors["moment_l_nmm_per_mm"]
        assert curved.moment_nmm_per_mm < 0.51 * flat.moment_nmm_per_mm
        assert curved.status == "fail"


def test_orthotropic_moments_are_near_those_of_plate_theory():
    chance = random.Random(1)
    for _ in range(200):
        length, ratio = chance.uniform(500, 2000), 10 ** chance.uniform(-1.5, 1.5)
        theory = edge_loads(30, 500, length, ratio)[:2]
        found = orthotropic_moments(30, 500, length, ratio)
        # The standard's second moment falls slowly with the aspect ratio, where theory's is level.
        main = int(length / 500 * ratio**0.25 < 1)
        assert 0.99 < found[main] / theory[main] < 1.09  # a fit, high near an aspect ratio of 1.2
        assert found[1 - main] == pytest.approx(theory[1 - main], rel=0.25)


def test_the_core_under_orthotropic_skins():
    skin = ["glass_biaxial_600", TAPE | {"count": 2}]
    found = only(plated([*skin, FOAM, *skin[::-1]], length_mm=800, width_mm=800, pressure_kpa=35))
    assert (found.core_shear_mpa, found.status) == (pytest.approx(0.597, abs=0.001), "fail")


def test_a_planing_deck_beam_takes_the_greater_area_factor():
    typed = {"name": "D", "zone": "deck", "laminate": "plate", "x_m": 9}
    typed |= {"span_mm": 1500, "spacing_mm": 400}
    data = launch(laminates={"plate": metal(4)}, stiffeners=[typed], category="A")
    slow, fast = (only(data | {"speed_kn": speed}).pressure for speed in (10, 30))
    assert fast.kpa == pytest.approx(slow.factors["displacement_kpa"] / (1 - 2e-4 * 1500))


def test_a_lightly_stressed_crown_may_be_more_slender():
    def crown(kpa):
        hat = {"shape": "top_hat", "height_mm": 75, "flange_mm": 85, "base_mm": 100}
        typed = {"name": "L", "zone": "bottom", "laminate": "plate", "section": "hat"}
        mats = {"plate": 10, "web": 2.8}
        data = launch(
            laminates={
                k: [{"material": "glass_csm_450", "thickness_mm": t}] for k, t in mats.items()
            },
            sections={"hat": hat | {"laminate": "web"}},
            stiffeners=[typed | {"span_mm": 800, "spacing_mm": 400, "pressure_kpa": kpa}],
        )
        return criteria(only(data))["crown slenderness"].capacity

    assert (crown(25), crown(70)) == pytest.approx((38.1, 21), abs=0.05)


def test_a_transoms_minimum_has_no_speed_term():
    data = plated(metal(3), zone="transom", width_mm=200, pressure_kpa=20) | {"speed_kn": 40}
    assert criteria(only(data))["minimum thickness"].demand == pytest.approx(1 + 0.1 * 4500**0.33)


def test_a_sandwich_bulkhead_needs_a_thick_core():
    skin = GLASS | {"count": 6}
    found = only(plated([skin, FOAM, skin], zone="bulkhead", head_m=1))
    assert (found.governing.name, found.status) == ("core thickness", "fail")


def test_a_failure_names_the_ply_that_governs():
    layers = [
        {"material": "glass_woven_800", "count": 8},
        {"material": "glass_csm_450", "count": 4},
    ]
    sizes = {"length_mm": 1000, "width_mm": 700, "pressure_kpa": 33}
    result = scantlings(Boat(plated(layers, {"process": "infusion", "quality": "high"}, **sizes)))
    (row,) = result["panels"]
    assert row["governing_ply"] == "glass_csm_450 (ply 12 of 12)"
    assert row["stress_mpa"] / row["design_stress_mpa"] == pytest.approx(row["utilisation"])
    assert row["peak_stress_mpa"] > row["stress_mpa"]
    assert result.checks[0].advice.startswith("Add 1 ply of glass_csm_450")


@pytest.mark.parametrize("seed", range(6))
def test_the_cure_is_enough_and_no_more(seed):
    chance = random.Random(seed)
    sizes = {"length_mm": chance.uniform(900, 1500), "width_mm": chance.uniform(600, 900)}
    boat = Boat(plated([{"material": "glass_csm_450", "count": 6}], [None, NEW][seed % 2], **sizes))
    advice = checks_of(boat)["Bottom panels: bending stress"].advice
    plies, width = map(int, re.fullmatch(r"Add (\d+) .* width to (\d+) mm\.", advice).groups())
    for key, cured, short in (
        ("laminates.plate.0.count", 6 + plies, 5 + plies),
        ("panels.0.width_mm", width, width + 1),
    ):
        failing = [scantlings(boat.changed({key: v}))["members_failing"] for v in (cured, short)]
        assert failing == [0, 1]


def test_the_2008_result_stands_beside_an_unconfirmed_one():
    def run(height_mm):
        bar = {"shape": "flat_bar", "material": "5083-H111", "height_mm": height_mm}
        typed = {"name": "P", "zone": "deck", "laminate": "plate", "section": "bar", "x_m": 9}
        data = launch(
            structure=NEW,
            laminates={"plate": metal(4)},
            sections={"bar": bar | {"thickness_mm": 6}},
            stiffeners=[typed | {"span_mm": 1500, "spacing_mm": 400, "height_m": 1.4}],
        )
        return scantlings(Boat(data | {"category": "A"}))

    sound, doubtful = run(65), run(50)
    assert (sound["stiffeners"][0]["status_2008"], sound.warnings) == ("pass", ())
    (row,) = doubtful["stiffeners"]
    assert (row["status"], row["status_2008"]) == ("pass", "fail")
    assert "The editions disagree on P" in doubtful.warnings[0]
    assert "By 2008 it is at" in doubtful.checks[0].note
    slender = run(72)  # 12 thicknesses deep, where the limit of 2019 is 11.8, and is confirmed
    assert slender["members_failing"] == 1 and not slender.warnings
