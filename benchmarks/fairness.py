"""CPU time of the fairness study, a room's cut and the side profile, on the parametric hulls."""

import time
from collections.abc import Callable
from functools import partial

import garboard
from garboard.geometry import find_defects
from garboard.geometry.areas import side_profile
from garboard.geometry.compartments.compartment import cut_compartment
from garboard.geometry.compartments.spec import CompartmentSpec


def warm_ms(job: Callable[[], object]) -> float:
    job()
    start = time.process_time()
    job()
    return 1000 * (time.process_time() - start)


for kind, beam_m in (("planing", 3.0), ("sailing", 3.0), ("catamaran", 5.0)):
    hull = garboard.load_hull(form={"kind": kind, "length_m": 9, "beam_m": beam_m, "depth_m": 1.5})
    jobs = {
        "fairness": partial(find_defects, hull),
        "room": partial(cut_compartment, hull, CompartmentSpec(name="aft", x_m=(0, 3))),
        "side profile": partial(side_profile, hull.mesh, (0, 0, 1), 0.4),
    }
    print(kind, *(f"{name} {warm_ms(job):.1f} ms" for name, job in jobs.items()), sep="; ")
