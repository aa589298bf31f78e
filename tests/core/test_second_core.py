import os
import time

import pytest

from garboard.core import progress, second_core
from garboard.core.second_core import SecondCore
from garboard.errors import collect_warnings, warn

needs_two = pytest.mark.skipif(not second_core._has_second_core(), reason="needs Linux and 2 cores")


def squared(number):
    warn(f"job {number}")
    time.sleep(0.01)
    return number**2, os.getpid()


@pytest.mark.parametrize("shared", [pytest.param(True, marks=needs_two), False])
def test_values_and_warnings_come_back_in_order(shared, monkeypatch):
    monkeypatch.setattr(second_core, "_has_second_core", lambda: shared)
    with SecondCore() as jobs:
        outcomes = [jobs.add(lambda n=n: squared(n)) for n in range(10)]
        jobs.share()
        while shared and len(jobs._waiting()) == 10:
            time.sleep(0.005)
        outcomes += [jobs.add(lambda n=n: squared(n)) for n in range(10, 20)]
        jobs.finish("Squaring")
    with collect_warnings() as warnings:
        values, workers = zip(*(each() for each in outcomes), strict=True)
    assert values == tuple(n**2 for n in range(20))
    assert warnings == [f"job {n}" for n in range(20)]
    assert (len(set(workers)) > 1) == shared


@needs_two
@pytest.mark.parametrize("fault", [lambda: os._exit(1), lambda: 1 / 0, lambda: time.sleep(60)])
def test_a_job_that_the_copy_loses_is_done_here(fault, monkeypatch):
    monkeypatch.setattr(second_core, "_PATIENCE_S", 0.2)
    here = os.getpid()
    with SecondCore() as jobs:
        outcome = jobs.add(lambda: "done" if os.getpid() == here else fault())
        jobs.share()
        while jobs._waiting():
            time.sleep(0.005)
        jobs.finish("")
    assert outcome() == "done"


def test_an_error_is_raised_here():
    with SecondCore() as jobs, pytest.raises(ZeroDivisionError):
        jobs.add(lambda: 1 / 0)
        jobs.share()
        jobs.finish("")


@needs_two
def test_a_long_job_goes_on_while_others_are_done_here(monkeypatch):
    monkeypatch.setattr(second_core, "_PATIENCE_S", 0.5)

    def long_job():
        for _ in progress.track(range(20), "Working"):  # twice the patience, but never silent
            time.sleep(0.05)
        return os.getpid()

    with SecondCore() as jobs:
        awaited = jobs.start(long_job, "Working")
        short = jobs.add(os.getpid)
        while 0 in jobs._waiting():
            time.sleep(0.005)
        assert awaited() != os.getpid()
        assert short() == os.getpid()


@pytest.mark.parametrize("shared", [pytest.param(True, marks=needs_two), False])
def test_a_long_job_that_fails_raises_its_error_here(shared, monkeypatch):
    monkeypatch.setattr(second_core, "_has_second_core", lambda: shared)
    with SecondCore() as jobs, pytest.raises(ZeroDivisionError):
        jobs.start(lambda: 1 / 0, "")()
