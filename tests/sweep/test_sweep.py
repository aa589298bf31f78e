import csv
import shutil
import subprocess
import sys
import time
from pathlib import Path
from statistics import NormalDist

import numpy as np
import psutil
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from garboard import Boat, GarboardError, run_study
from garboard.sweep.findings import pareto, wilson_interval
from garboard.sweep.plan import Plan

BOAT = """
[catamaran]
length_hull_m = 12.2
length_waterline_m = 12.0
[economics]
region = "both"
[fleet]
file = "fleet.csv"
"""
GRID = ["--vary", "catamaran.length_beam_ratio=3,9:12:1", "--vary", "economics.occupancy=0.5,0.7"]
# The long sweep is disturbed once it has saved a few rows, with many batches still to run.
ROWS, A_FEW, NEARLY_ALL = 200, 10, 175
LONG = ["--vary", "catamaran.length_beam_ratio=uniform:9:12", "--sample", str(ROWS)]
STUDIES = ["--study", "catamaran", "--study", "economics", "--study", "similar"]


@pytest.fixture
def boat(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(Path(__file__).parents[1] / "concept" / "cases" / "fleet.csv", tmp_path)
    Path("boat.toml").write_text(BOAT)
    return "boat.toml"


def read(name):
    with Path(name).open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def wait_for_rows(name, count):
    deadline = time.monotonic() + 120
    while not (Path(name).exists() and Path(name).read_bytes().count(b"\n") > count):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return Path(name).read_bytes().count(b"\n") - 1


def start(*words):
    return subprocess.Popen([sys.executable, "-m", "garboard", "sweep", *words])


def assert_complete(name):
    rows = read(name)
    assert [int(row["variant"]) for row in rows] == list(range(ROWS))
    assert not any(row["error"] for row in rows)
    for row in rows[::20]:
        ratio = float(row["catamaran.length_beam_ratio"])
        assert float(row["catamaran.hull_beam_waterline_m"]) == pytest.approx(12 / ratio)


def test_a_grid_gives_one_row_a_variant_and_a_bad_one_costs_no_other(boat, cli_json):
    found = cli_json("sweep", boat, *GRID, "--study", "economics", "-o", "s.csv")
    rows = read("s.csv")
    assert (found["variants"], found["failed"], len(rows)) == (10, 2, 10)
    assert "length_beam_ratio" in rows[0]["error"]
    brief = {"length_hull_m": 12.2, "length_waterline_m": 12.0, "length_beam_ratio": 10}
    alone = Boat({"catamaran": brief, "economics": {"region": "both", "occupancy": 0.7}})
    assert float(rows[5]["npv"]) == run_study("economics", alone)["npv"]
    assert Path(found["plot"]).read_bytes().startswith(b"\x89PNG")


def test_rows_of_another_sweep_are_neither_reused_nor_lost(boat, cli_json):
    words = "sweep", boat, *GRID, "--study", "similar", "-o", "s.csv", "--workers", "1"
    cli_json(*words)
    before = Path("s.csv").read_bytes()
    assert cli_json(*words)["resumed"] == 10
    Path("fleet.csv").write_text("\n".join(Path("fleet.csv").read_text().split("\n")[:30]))
    assert cli_json(*words)["resumed"] == 0
    assert read("s.csv")[-1]["boats"] == "28"
    assert Path("s.old1.csv").read_bytes() == before


@pytest.mark.parametrize(
    ("vary", "output", "message"),
    [
        ("catamaran.lenght_hull_m=12,13", "s.csv", 'Did you mean "length_hull_m"'),
        ("speed_kn=normal:20:2", "s.csv", "Add --sample"),
        ("speed_kn", "s.csv", "KEY=VALUES"),
        ("speed_kn=1:1e9:1", "s.csv", "limit"),
        ("speed_kn=1,2", "fleet.csv", "the boat file reads this file"),
    ],
)
def test_a_sweep_that_cannot_work_is_refused_at_once(boat, cli, vary, output, message):
    status, _, err = cli("sweep", boat, "--vary", vary, "--study", "similar", "-o", output)
    assert (status, Path("s.csv").exists()) == (2, False)
    assert message in err


def test_a_killed_sweep_resumes_with_no_row_twice(boat, cli_json):
    words = [boat, *LONG, *STUDIES, "-o", "s.csv"]
    process = start(*words)
    wait_for_rows("s.csv", A_FEW)
    workers = psutil.Process(process.pid).children()
    process.kill()
    process.wait()
    with Path("s.csv").open("ab") as stream:
        stream.write(b"199,10.5,1.1")  # as a kill in mid-write leaves it
    assert A_FEW <= cli_json("sweep", *words)["resumed"] < ROWS
    assert_complete("s.csv")
    assert all(not w.is_running() or w.status() == psutil.STATUS_ZOMBIE for w in workers)


def test_a_lost_local_worker_costs_no_row(boat):
    process = start(boat, *LONG, *STUDIES, "-o", "s.csv", "--workers", "2")
    saved = wait_for_rows("s.csv", A_FEW)
    children = psutil.Process(process.pid).children()
    next(child for child in children if "spawn_main" in " ".join(child.cmdline())).kill()
    assert saved < NEARLY_ALL
    assert process.wait(180) == 0
    assert_complete("s.csv")


def test_a_dask_cluster_with_no_shared_disk_gives_the_same_rows_and_may_lose_a_worker(
    boat, cli_json, tmp_path
):
    (elsewhere := tmp_path / "elsewhere").mkdir()  # where the boat's relative paths lead nowhere
    card = elsewhere / "scheduler.json"

    def dask(*words):
        command = [sys.executable, "-m", "dask", *words, "--host", "127.0.0.1", "--no-dashboard"]
        options = ["--scheduler-file", card, "--dashboard-address", "127.0.0.1:0"]
        return subprocess.Popen([*command, *options], cwd=elsewhere, stderr=subprocess.DEVNULL)

    cluster = [dask("scheduler", "--port", "0")]
    cluster += [dask("worker", "--no-nanny", "--nthreads", "1") for _ in range(2)]
    try:
        from distributed import Client

        with Client(scheduler_file=card, timeout=120) as client:
            client.wait_for_workers(2, timeout=120)
            remote = ["--scheduler", client.scheduler.address]
        cli_json("sweep", boat, *GRID, *STUDIES, "-o", "local.csv")
        cli_json("sweep", boat, *GRID, *STUDIES, "-o", "dask.csv", *remote)
        assert Path("dask.csv").read_bytes() == Path("local.csv").read_bytes()

        process = start(boat, *LONG, *STUDIES, "-o", "s.csv", *remote)
        saved = wait_for_rows("s.csv", A_FEW)
        cluster[1].kill()
        assert saved < NEARLY_ALL
        assert process.wait(180) == 0
        assert_complete("s.csv")
    finally:
        for member in cluster:
            member.kill()
            member.wait()


def test_a_sample_follows_its_seed_and_its_distribution():
    def draws(seed):
        plan = Plan.parse(["a=normal:5:2", "b=x,y"], 2000, seed)
        return [plan.variant(number)["a"] for number in range(plan.count)]

    assert draws(3) == draws(3) != draws(4)
    assert (np.mean(draws(3)), np.std(draws(3))) == pytest.approx((5, 2), abs=0.15)


def test_the_interval_holds_the_true_chance_for_19_seeds_in_20():
    def holds(seed):
        plan = Plan.parse(["a=normal:0:1"], 100, seed)
        low, high = wilson_interval(sum(plan.variant(n)["a"] < 1 for n in range(100)), 100)
        return low < NormalDist().cdf(1) < high

    assert np.mean([holds(seed) for seed in range(300)]) == pytest.approx(0.95, abs=0.03)


def test_the_best_trade_offs_are_those_that_nothing_beats():
    scores = np.random.default_rng(0).normal(size=(300, 2))
    unbeaten = [i for i, score in enumerate(scores) if not (scores > score).all(axis=1).any()]
    assert sorted(pareto(scores)) == unbeaten


def test_the_interval_matches_newcombe_1998():
    assert wilson_interval(81, 263) == pytest.approx((0.2553, 0.3662), abs=1e-4)
    assert wilson_interval(0, 20) == pytest.approx((0, 0.1611), abs=1e-4)


@settings(derandomize=True, deadline=None)
@given(
    st.sampled_from(["", "a=", "a.b=normal:", "a=triangular:1:"]), st.text("019:,.=-ea", max_size=9)
)
def test_any_vary_gives_a_plan_or_a_named_error(start, rest):
    try:
        plan = Plan.parse([start + rest], 3)
    except GarboardError as error:
        assert str(error).startswith("--vary")
    else:
        assert list(plan.variant(2)) == plan.keys
