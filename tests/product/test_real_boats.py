"""Every craft under 24 m among the real hulls, through every study that its boat file feeds."""

import pytest

import garboard
from garboard import hydro
from garboard.boat.structure import boat_scantlings
from garboard.errors import collect_warnings
from garboard.geometry.parts.roles import PLATED
from tests.outside import manifest, shared_hull

# The hull's options, the kind of craft, and its parts beside the skin. Models are brought to size.
BOATS = {
    "sysser01.igs": ({"scale": 6.25}, "sail", ""),
    "rc_yacht.stp": ({"scale": 10}, "sail", ""),
    "sailyacht12.igs": ({}, "sail", ""),
    "sailboat30.wrl": ({"units": "ft"}, "sail", ""),
    "catamaran.step": ({"scale": 5}, "motor", ""),
    "single_scull.igs": ({"bow": "-x"}, "motor", ""),
    "wigley.igs": ({"scale": 4}, "motor", ""),
    "dtmb5415_model.igs": ({"scale": 3}, "motor", ""),
    "cartopper.csv": ({}, "motor", ""),
    "planing.wrl": ({"units": "m", "scale": 0.44}, "motor", ""),
    "vessel23_zdown.stl": ({"units": "m"}, "motor", "skeg"),
    "dragger.wrl": (
        {"units": "ft"},
        "motor",
        "skeg rudder rail bulwark rig fitting superstructure ignored",
    ),
}
# These say nothing of the load or the rules, so a sound hull must raise no alarm in them.
OF_THE_HULL = ("inspect", "hydrostatics", "lines", "areas", "loading", "equilibrium")
STOCK = {"plates": ["5083-H111"], "plate_thicknesses_mm": [3, 4, 6, 8, 12, 20]}
# ISO 12215-5 leaves out multihulls, so the catamaran is sized by the one rule that takes it.
BY_ITS_OWN_RULE = {"craft": "sail", "structure.rule": "bureau-veritas", "structure.stock": STOCK}


def real_boat(name):
    options, craft, _ = BOATS[name]
    table = {"file": str(shared_hull(name)), **options}
    with collect_warnings():
        hull = garboard.Boat({"hull": table}).hull
    level = hydro.hydrostatics(hull, manifest(name)["draught_m"] * options.get("scale", 1))
    centre = [level.lcb_m, hull.centreline_y_m, hull.baseline_z_m + 0.8 * level.kmt_m]
    centre[2] = min(centre[2], hull.baseline_z_m + 1.2 * level.draft_m)
    zone = {"laminate": "plate", "longitudinals": 1, "longitudinal": "bar", "frame": "bar"}
    drawn = {part.role for part in hull.parts.listed if not part.lid and part.area_m2 > 0.01}
    zones = [
        "bottom",
        "side",
        *(drawn & {"deck", "transom"}),
        *["wet_deck"] * (name == "catamaran.step"),
    ]
    bar = {"shape": "flat_bar", "material": "5083-H111", "height_mm": 80, "thickness_mm": 8}
    stock = {} if name == "catamaran.step" else {"stock": STOCK}
    item = {"name": "boat", "mass_kg": level.displacement_kg, "at_m": centre}
    return garboard.Boat(
        {
            "craft": craft,
            "category": "C",
            "speed_kn": 2.2 * level.lwl_m**0.5,
            "hull": table,
            "conditions": [{"name": "loaded", "items": [item]}],
            "laminates": {"plate": [{"material": "5083-H111", "thickness_mm": 6}]},
            "sections": {"bar": bar},
            "structure": {"frame_spacing_m": hull.length_hull_m / 10, **stock}
            | dict.fromkeys(zones, zone),
            "fem": {"panels": ["B5.1", "B8.1"]},  # at the keel: amidships, and where it twists
        }
    )


@pytest.mark.filterwarnings("ignore::garboard.errors.GarboardWarning")
@pytest.mark.parametrize("name", BOATS)
def test_a_real_boat(name):
    boat = real_boat(name)
    found, hull = garboard.assess(boat), boat.hull
    assert not found.broken
    assert all(panel["stress_mpa"] > 0 for panel in found["fem"]["panels"])
    assert len(found["fem"]["panels"]) == 2
    sized = found.results.get("sizing") or garboard.run_study(
        "sizing", boat.changed(BY_ITS_OWN_RULE)
    )
    assert sized["plating_mass_kg"] > 0 and found["fairness"].checks
    assert not [message for study in OF_THE_HULL for message in found[study].warnings]
    parts = found["inspect"]["parts"]
    assert {part["role"] for part in parts} - {"shell", "deck", "transom"} == set(
        BOATS[name][2].split()
    )
    layout = boat_scantlings(boat).structure.layout
    plated = sum(part["area_m2"] for part in parts if part["role"] in PLATED and part["floats"])
    assert sum(p.count * p.area_m2 for p in layout.panels) == pytest.approx(plated, rel=0.03)
    low, high = hull.canoe_body.mesh.bounds
    margin = 0.002 * hull.length_hull_m
    assert all(
        ((low - margin < p.grid_m) & (p.grid_m < high + margin)).all() for p in layout.panels
    )
