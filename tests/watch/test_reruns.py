"""Only what read a changed input is run again, and the results are those of a fresh run."""

import json
import random
from functools import cached_property

import pytest

import garboard
from garboard.boat import registry
from garboard.boat.assessment import assess
from garboard.boat.boat import load_boat
from garboard.core.results import Result
from garboard.errors import assume, warn
from garboard.watch.inputs import Inputs
from garboard.watch.reruns import Reruns, Superseded
from tests.watch.boats import EDITS

COSTLY = ("fem", "fairness", "lines", "kn")


def updater(path):
    """Gives a function that brings the results up to date, and names the studies that ran."""
    inputs = Inputs()
    reruns = Reruns(inputs)

    def update():
        inputs.look()
        reruns.begin(load_boat(path))
        for name in (stale := reruns.stale):
            reruns.run(name)
        return {name for name in stale if reruns.result(name)}

    update.reruns = reruns
    return update


def study_of(find):
    return garboard.study("Outside")(lambda boat: Result(values={"found": find(boat)}))


def test_a_seeded_series_of_edits_always_equals_a_fresh_run(launch, install):
    install(*(name for name in registry.all_studies() if name not in COSTLY))
    update, draw, saved = updater(launch.path), random.Random(19), 0
    update()
    for kind in [*draw.sample(EDITS, len(EDITS)), "other sheet", "structure", "variants"]:
        launch.edit(kind, draw)
        ran, fresh = update(), assess(load_boat(launch.path))
        assert not fresh.broken
        found = update.reruns.assessment().as_dict()
        assert found == fresh.as_dict(), kind
        assert json.dumps(found) == json.dumps(fresh.as_dict()), f"{kind}: in another order"
        saved += len(fresh.results) - len(ran)
    assert saved > 30


def test_only_the_studies_that_read_a_change_are_run(launch, install):
    install("inspect", "loading", "stability", "powering", "scantlings")
    update = updater(launch.path)
    assert len(update()) == 5
    launch.path.write_text(f"# a comment\n{launch.path.read_text()}")
    launch.save_hull()
    assert update() == set()
    launch.set_plating(8)
    assert update() == {"scantlings"}
    launch.tables["powering"]["installed_kw"] = 300
    launch.save()
    assert update() == {"powering"}
    hull = update.reruns.boat.hull
    launch.save_sheet(700)
    assert update() == {"loading", "stability", "powering", "scantlings"}
    assert update.reruns.boat.hull is hull
    launch.save_hull(3.1)
    assert len(update()) == 5


def test_a_picture_that_reads_more_than_its_study_is_not_kept(launch, install):
    install("inspect")  # its picture has the loaded waterline
    update = updater(launch.path)
    update()
    launch.set_mass(3500)
    assert update() == set()
    update.reruns.draw("inspect")  # of the earlier boat, as it turns out
    assert update.reruns.stale == ["inspect"]


@pytest.mark.parametrize(
    "find",
    [
        lambda boat: boat.spec.speed_kn,
        lambda boat: boat.data["speed_kn"],
        lambda boat: boat.spec.model_dump()["speed_kn"],
        lambda boat: vars(boat.spec)["speed_kn"],
        lambda boat: dict(boat.spec)["speed_kn"],
        lambda boat: boat.spec.model_copy(update={"name": "other"}).speed_kn,
        lambda boat: boat.changed({"name": "other"}).spec.speed_kn,
        lambda boat: boat.once("speed", lambda: boat.spec.speed_kn),
    ],
)
def test_an_outside_study_may_read_a_key_in_any_way(launch, install, find):
    install(first=study_of(find), second=study_of(find))
    update = updater(launch.path)
    update()
    launch.tables["speed_kn"] = 30
    launch.save()
    update()
    assert [update.reruns.result(name)["found"] for name in ("first", "second")] == [30, 30]


def test_what_a_shared_value_reads_later_counts_for_each_user(launch, install):
    class Later:
        def __init__(self, boat):
            self.boat = boat

        @cached_property
        def speed_kn(self):
            return self.boat.spec.speed_kn

    def find(boat):
        return boat.once("later", lambda: Later(boat)).speed_kn

    install(first=study_of(find), second=study_of(find))
    update = updater(launch.path)
    update()
    launch.tables["speed_kn"] = 30
    launch.save()
    assert update() == {"first", "second"}
    launch.set_mass(3100)
    assert update() == set()


def test_a_shared_value_warns_each_user_whichever_is_run_again(launch, install):
    def shared(boat):
        return boat.once("shared", lambda: (warn("A doubt."), assume("A default.")))

    second = study_of(lambda boat: (shared(boat), boat.spec.speed_kn))
    install(first=study_of(shared), second=second)
    update = updater(launch.path)
    update()
    launch.tables["speed_kn"] = 30
    launch.save()
    assert update() == {"second"}
    for result in update.reruns.assessment().results.values():
        assert (result.warnings, result.assumptions) == (("A doubt.",), ("A default.",))


def test_a_file_that_a_study_opens_for_itself_is_followed_but_not_its_scratch(launch, install):
    def find(boat):
        (scratch := boat.source.with_name("scratch.txt")).write_text("mine")
        scratch.read_text()
        scratch.unlink()
        return boat.source.with_name("own.txt").read_text()

    install(outside=study_of(find))
    (own := launch.folder / "own.txt").write_text("one")
    update = updater(launch.path)
    update()
    assert update() == set()
    own.write_text("two")
    update()
    assert update.reruns.result("outside")["found"] == "two"


def test_a_result_from_a_file_that_was_saved_and_put_back_is_dropped(launch, install):
    def find(boat):
        path = boat.path("masses.csv")
        launch.save_sheet(12345)
        text = path.read_text()
        launch.save_sheet(600)
        path.replace(moved := path.with_name("moved"))
        path.write_bytes(moved.read_bytes())
        return text

    install(outside=study_of(find))
    update = updater(launch.path)
    with pytest.raises(Superseded):
        update()
    assert update.reruns.result("outside") is None


def test_a_stale_result_has_no_verdict(launch, install):
    install("loading", "scantlings")
    update = updater(launch.path)
    update()
    assert "pass" in {check.status for check in update.reruns.result("scantlings").checks}
    launch.set_plating(8)
    update.reruns.begin(load_boat(launch.path))
    shown = update.reruns.assessment()
    assert (shown["scantlings"].title, shown["loading"].title) == ("Scantlings (stale)", "Loading")
    assert [check.status for check in shown["scantlings"].checks] == ["not_assessed"]


def test_a_hull_saved_while_it_is_prepared_is_not_cached_as_the_older(launch, monkeypatch):
    from garboard.geometry import load

    def prepare(*arguments, real=load._prepare):
        launch.save_hull(3.25)
        return real(*arguments)

    launch.tables["hull"]["units"] = "m"
    launch.save()
    launch.save_hull(2.75)
    with monkeypatch.context() as patch:
        patch.setattr(load, "_prepare", prepare)
        assert load_boat(launch.path).hull.beam_m == pytest.approx(3.25)
    launch.save_hull(2.75)
    assert load_boat(launch.path).hull.beam_m == pytest.approx(2.75)
