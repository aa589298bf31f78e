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
            "structure": {"frame_spacing_m": hull.length_hull_m / 10} | dict.fromkeys(zones, zone),
        }
    )


@pytest.mark.filterwarnings("ignore::garboard.errors.GarboardWarning")
@pytest.mark.parametrize("name", BOATS)
def test_a_real_boat(name):
    boat = real_boat(name)
    found, hull = garboard.assess(boat, without=["fem", "sizing", "fairness"]), boat.hull
    assert not found.broken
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
