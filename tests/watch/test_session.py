"""The loop, the page on disk and in a browser, and the command."""

import json
import os
import queue
import signal
import subprocess
import sys
import threading
import time
from contextlib import contextmanager

import pytest
import trimesh

import garboard
from garboard.boat.boat import load_boat
from garboard.core import progress
from garboard.core.checks import Check
from garboard.core.results import Figure, Result, Table
from garboard.geometry import child_process
from garboard.output.report.folder import write_report
from garboard.watch import inputs
from garboard.watch.session import Session
from tests import shapes
from tests.outside import program, require

PATIENCE_S = 60


@garboard.study("Weight")
def weight(boat):
    mass_kg = boat.condition().mass_kg
    return Result(
        summary=f"It weighs {mass_kg:.0f} kg.",
        values={"mass_kg": mass_kg},
        tables=[Table(name, name, {"n": range(60)}) for name in ("first", "second")],
        checks=[Check.at_most("Mass", mass_kg, 5000, unit="kg")],
    )


def page_of(folder):
    return (folder / "report.html").read_text(encoding="utf-8")


def until(is_so):
    deadline = time.monotonic() + PATIENCE_S
    while not is_so():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@contextmanager
def watching(path, folder):
    """Gives a function that waits for a state, and gives all the news up to it."""
    news, stop = queue.SimpleQueue(), threading.Event()
    session = Session(path, folder, news.put)
    (thread := threading.Thread(target=session.follow, args=[stop])).start()

    def wait_for(state):
        heard = [news.get(timeout=PATIENCE_S)]
        while heard[-1].state == "stale":
            heard.append(news.get(timeout=PATIENCE_S))
        assert heard[-1].state == state, heard[-1]
        return heard

    wait_for.news, wait_for.session = news, session
    try:
        yield wait_for
    finally:
        stop.set()
        thread.join()


def moved(heard):
    return [line for news in heard for line in news.moved]


def test_the_folder_is_a_fresh_reports_and_unchanged_pictures_are_kept(launch, install):
    drawn = []

    @garboard.study("Pictured")
    def pictured(boat):
        speed = boat.spec.speed_kn
        plot = Figure("plot", "Plot", lambda canvas: (canvas.subplots(), drawn.append(speed)))
        return Result(figures=[plot])

    install(loading=weight, pictured=pictured)
    session = Session(launch.path, launch.folder / "out", lambda news: None)
    session.update()
    launch.set_mass(3300)
    session.update()
    assert drawn == [22]
    write_report(load_boat(launch.path), fresh := launch.folder / "fresh")
    for name in ("results.json", "tables/loading_first.csv", "hull.vtu"):
        assert (launch.folder / "out" / name).read_bytes() == (fresh / name).read_bytes()


def test_saves_by_renaming_and_newly_named_files_are_followed(launch, install):
    install(loading=weight)
    sheet = launch.folder / "masses.csv"
    with watching(launch.path, launch.folder) as wait_for:  # its own output is beside its inputs
        wait_for("current")
        launch.save_sheet(700, "A1B2.tmp")
        sheet.rename(sheet.with_name("C3D4.tmp"))
        until(lambda: "<b>Stale.</b>" in page_of(launch.folder))
        sheet.with_name("A1B2.tmp").rename(sheet)
        assert "Saved: masses.csv." in (heard := wait_for("current"))[0].summary
        assert moved(heard) == ["Displacement: 3,900 kg → 4,000 kg"]
        launch.tables["masses"]["file"] = "later/new.csv"
        launch.save()
        assert "new.csv: there is no such file" in wait_for("out_of_date")[-1].summary
        (launch.folder / "later").mkdir()
        launch.save_sheet(2000, "later/new.csv")
        assert "Weight: Mass: pass → FAIL" in moved(wait_for("current"))[1]
        launch.save_sheet(1)  # which is no longer named
        time.sleep(0.3)
        assert wait_for.news.empty()
        (launch.folder / "later/new.csv").unlink()
        assert "Gone: new.csv." in wait_for("out_of_date")[0].summary
    assert "no longer watched" in page_of(launch.folder)


def test_a_broken_file_keeps_the_last_good_report_marked_as_out_of_date(launch, install):
    install(loading=weight)
    news, out = [], launch.folder / "out"
    session = Session(launch.path, out, news.append)
    session.update()
    stored = (out / "results.json").read_bytes()
    launch.path.write_text('"<script>" = [1,')
    for each in (session, Session(launch.path, out, news.append)):  # and a watch that starts now
        each.update()
        assert news[-1].state == "out_of_date" and "not valid TOML" in news[-1].summary
        page = page_of(out)
        assert "It weighs 3900 kg." in page and page.count('id="watch"') == 1
        assert "<b>Out of date.</b>" in page and "not valid TOML" in page
    assert (out / "results.json").read_bytes() == stored
    launch.path.write_text('"<i>" = 1')
    session.update()
    assert "unknown key &quot;&lt;i&gt;" in page_of(out)
    launch.save()
    session.update()
    assert (news[-1].state, news[-1].ran) == ("current", [])
    assert "Out of date" not in page_of(out)


def test_a_save_during_a_slow_study_is_not_lost_and_marks_the_page_at_once(launch, install):
    is_slow, has_begun, may_report = (threading.Event() for _ in range(3))

    @garboard.study("Slow")
    def slow(boat):
        mass_kg = boat.condition().mass_kg
        if is_slow.is_set():
            has_begun.set()
            may_report.wait(PATIENCE_S)
            is_slow.clear()
            progress.report("Half way")
            raise SystemExit("the study should have been dropped")
        time.sleep(0.31)
        return Result(summary=f"Slowly, {mass_kg:.0f} kg.", checks=[Check.holds("Sound", True)])

    install(loading=weight, slow=slow)
    with watching(launch.path, out := launch.folder / "out") as wait_for:
        wait_for("current")
        is_slow.set()
        launch.set_mass(3100)
        assert has_begun.wait(PATIENCE_S)
        page = page_of(out)
        assert "It weighs 4000 kg." in page and "Still to be run again: Slow." in page
        assert "Stale, from before the last save: Slowly, 3900 kg." in page
        assert "<b>1</b> pass" in page
        launch.set_mass(3200)
        until(lambda: "A file has been saved" in page_of(out))
        may_report.set()
        assert any("Stale: Slow." in news.summary for news in wait_for("current"))
        assert "Slowly, 4100 kg." in page_of(out)


def test_two_saves_within_one_tick_of_the_files_clock_are_told_apart(tmp_path, monkeypatch):
    monkeypatch.setattr(inputs, "_stamp_of", lambda path: (3, 0, 0, 0))
    (path := tmp_path / "sheet.csv").write_text("one")
    (followed := inputs.Inputs()).digest(path)
    path.write_text("two")
    assert followed.saved() == []
    monkeypatch.setattr(inputs, "_CLOCK_TICK_S", 0)
    assert followed.saved() == [path]


def test_the_open_page_refreshes_itself_and_keeps_its_place(launch, install):
    from playwright.sync_api import sync_playwright

    path = program("chromium", "chromium-browser", "google-chrome")
    install(loading=weight)
    session = Session(launch.path, launch.folder / "out", lambda news: None)
    session.update()
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=path, args=quiet).new_page(offline=True)
        page.goto(session.page.path.as_uri())
        page.click("nav >> text=Weight")
        page.click("summary >> text=first")
        page.evaluate("scrollBy(0, 700)")
        top = "document.querySelector('#study-loading').getBoundingClientRect().top"
        before = page.evaluate(top)
        assert before < -100
        launch.set_mass(5000)  # a failure, which lengthens what stands above
        session.update()
        page.wait_for_selector("#watch .current ~ style", state="attached")
        page.wait_for_selector("section >> text=It weighs 5900 kg.")
        page.wait_for_load_state()
        assert page.evaluate(top) == pytest.approx(before, abs=2)
        launch.path.write_text("[hull")
        session.update()
        page.wait_for_selector("#watch >> text=not valid TOML")


def test_the_command_tells_its_news_and_ends_cleanly_at_ctrl_c(tmp_path, cli):
    require(os.name == "posix", "POSIX signals")
    (path := tmp_path / "boat.toml").write_text("[hull")
    words = [sys.executable, "-m", "garboard", "watch", path, "-o", tmp_path / "out", "--json"]
    with subprocess.Popen(
        words,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            assert "report.html" in json.loads(process.stdout.readline())["summary"]
            assert json.loads(process.stdout.readline())["state"] == "out_of_date"
            status, _, error = cli("watch", path, "-o", tmp_path / "out")
            assert status == 2 and "another run is writing" in error
        finally:
            process.send_signal(signal.SIGINT)
        assert (process.stderr.read(), process.wait()) == ("Stopped.\n", 130)
    assert {each.name for each in (tmp_path / "out").iterdir()} == {
        "report.html",
        "report-status.js",
    }


def test_a_mistyped_source_or_folder_is_refused(launch, cli):
    assert "there is no such file" in cli("watch", launch.folder / "bot.toml")[2]
    assert "this is a file" in cli("watch", launch.path, "-o", launch.path)[2]


def test_a_child_that_is_kept_waiting_takes_the_next_job(monkeypatch):
    first = child_process.run_in_child("hull", os.getpid)
    for child in child_process._idle:
        child.last_used -= 0.9 * child_process._IDLE_S
    child_process.keep_children()
    monkeypatch.setattr(child_process, "_IDLE_S", 0.8 * child_process._IDLE_S)
    assert child_process.run_in_child("hull", os.getpid) == first


def test_the_points_beside_a_gltf_hull_are_followed_though_they_come_late(launch, install):
    def export(beam):
        mesh = shapes.chine_prism(beam=beam)
        files = trimesh.exchange.gltf.export_gltf(
            trimesh.Scene(trimesh.Trimesh(mesh.vertices, mesh.triangles)), merge_buffers=True
        )
        return files.pop("model.gltf"), *files.popitem()

    install(beam=garboard.study("Beam")(lambda boat: Result(summary=f"B {boat.hull.beam_m:.2f}")))
    model, name, _ = export(3.0)
    (launch.folder / "hull.gltf").write_bytes(model)
    launch.tables["hull"]["file"] = "hull.gltf"
    launch.save()
    with watching(launch.path, out := launch.folder / "out") as wait_for:
        assert name in wait_for("out_of_date")[-1].summary
        for beam in (3.0, 3.2):
            (launch.folder / name).write_bytes(export(beam)[2])
            wait_for("current")
            assert f"B {beam:.2f}" in page_of(out)
