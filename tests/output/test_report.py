"""The report in a real browser, and the user's text in everything that is written."""

import csv
import io
import json
import subprocess
import sys
from importlib.resources import files

import ezdxf
import meshio
import numpy as np
import openpyxl
import pytest
import pyvista

import garboard
from garboard.boat.assessment import assess_on_two_cores
from garboard.core.second_core import SecondCore
from garboard.output.plots import render
from garboard.output.report import page as report_page
from garboard.output.report.folder import write_report
from garboard.output.result_files import table_csv, tables_xlsx, write_field
from garboard.output.text import NO_REASON
from tests.outside import program
from tests.product.boats import STORED
from tests.shapes import box

TRICKY = '=1+1 <img src=x onerror="window.ran=1"></script> $\\frac{ {{7*7}} %%c\\P'


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    """A boat that fails something, with awkward text wherever a user can name a thing."""
    boat = garboard.load_boat(STORED / "format1.toml")
    names = "name description compartments.1.name conditions.0.name panels.0.name".split()  # noqa: SIM905
    changes = dict.fromkeys(names, TRICKY) | {"panels.0.pressure_kpa": 900}
    write_report(boat.changed(changes), folder := tmp_path_factory.mktemp("report"))
    return folder


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    path = program("chromium", "chromium-browser", "google-chrome")
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=path, args=[*quiet, "--enable-unsafe-swiftshader"]
        )


@pytest.fixture
def page(browser, report):
    page = browser.new_page(viewport={"width": 1280, "height": 800}, offline=True)
    faults = []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("request", lambda sent: sent.url.startswith("http") and faults.append(sent.url))
    yield page
    page.close()
    assert not faults


@pytest.mark.parametrize(("width", "height"), [(1280, 800), (390, 844)])
def test_the_first_screen_gives_the_verdicts(page, report, width, height):
    page.set_viewport_size({"width": width, "height": height})
    page.goto((report / "report.html").as_uri())
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    for part in (".counts", "#fails li"):
        assert page.locator(part).first.bounding_box()["y"] < height - 40
    assert page.locator("#fails li b").first.inner_text()  # what to change
    assert page.locator("h1").inner_text() == TRICKY
    assert page.evaluate("window.ran") is None
    assert page.evaluate("[...document.images].every((image) => image.naturalWidth > 0)")
    links = "[...document.querySelectorAll('a[href^=\"#\"]')]"
    assert page.evaluate(f"{links}.every((link) => document.querySelector(link.hash))")


def test_the_3d_view_turns_offline(page, report):
    page.goto((report / "report.html").as_uri())
    page.wait_for_selector("option", state="attached")
    canvas = page.locator("canvas")
    canvas.scroll_into_view_if_needed()
    seen, at = {canvas.screenshot()}, canvas.bounding_box()
    page.mouse.move(at["x"] + 300, at["y"] + 200)
    page.mouse.down()
    page.mouse.move(at["x"] + 450, at["y"] + 120)
    page.mouse.up()
    seen.add(canvas.screenshot())
    page.locator("select").select_option(index=page.locator("option").count() - 1)
    assert len(seen | {canvas.screenshot()}) == 3


def test_with_no_opengl_the_figures_survive_with_a_note(page, report):
    page.add_init_script("HTMLCanvasElement.prototype.getContext = () => null")
    page.goto((report / "report.html").as_uri())
    assert "no WebGL" in page.locator("#turntable").inner_text()
    assert page.locator("figure img").count() > 10


def test_it_prints_and_its_tables_save(page, report, tmp_path):
    page.goto((report / "report.html").as_uri())
    table = page.locator("#study-compartments details").first
    for kind in ("CSV", "xlsx"):
        with page.expect_download() as saving:
            table.get_by_role("link", name=kind).click()
        saving.value.save_as(tmp_path / f"table.{kind.lower()}")
    with (tmp_path / "table.csv").open(encoding="utf-8-sig", newline="") as stream:
        assert list(csv.reader(stream))[2][0] == "'" + TRICKY
    cell = openpyxl.load_workbook(tmp_path / "table.xlsx").active["A3"]
    assert (cell.value, cell.data_type) == (TRICKY, "s")

    page.pdf(path=tmp_path / "report.pdf", prefer_css_page_size=True)
    command = [program("pdftotext"), tmp_path / "report.pdf", "-"]
    text = subprocess.run(command, capture_output=True, check=True).stdout.decode()
    assert "What fails" in text and "SHA-256" in text and "Length of hull" in text
    assert "Sectional areas" in text and "Assumed:" in text  # these are folded on the screen


def test_the_user_s_text_stays_text_in_drawings_and_decks(report):
    plan = ezdxf.readfile(report / "documents" / "compartments.dxf")
    assert any("=1+1 <img" in each.plain_text() for each in plan.modelspace().query("TEXT MTEXT"))
    decks = [path for path in (report / "documents").iterdir() if path.suffix in (".inp", ".bdf")]
    assert decks and not any("<img" in path.read_text() for path in decks)
    assert "<img" not in (report / "documents" / "compartments.svg").read_text(encoding="utf-8")
    assert garboard.load_results(report / "results.json").name == TRICKY


def test_every_empty_cell_says_why(report):
    page = (report / "report.html").read_text(encoding="utf-8")
    assert "<i>off hull</i>" in page and f"<i>{NO_REASON}</i>" not in page


def test_a_large_table_saves_from_the_page_alone(page, tmp_path, monkeypatch):
    random = np.random.default_rng(0)
    table = garboard.Table("members", "Members", {f"f{n}_m": random.random(400) for n in range(4)})
    found = garboard.Assessment(name="Boat", results={"long": garboard.Result(tables=[table])})
    html = report_page.report_html(found, None, "", garboard.Table("none", "", {}))
    (tmp_path / "report.html").write_text(html, encoding="utf-8")
    page.goto((tmp_path / "report.html").as_uri())
    page.check("#unfold")
    with page.expect_download() as saving:
        page.locator("a[href^='blob:']").click()
    assert saving.value.path().read_bytes() == table_csv(table).encode()

    # Over the limit, the workbook is the one beside the report.
    monkeypatch.setattr(report_page, "MOST_BYTES", len(html) - 1000)
    smaller = report_page.report_html(found, None, "", garboard.Table("none", "", {}))
    assert len(smaller.encode()) < len(html) - 1000 and 'href="tables/tables.xlsx"' in smaller


def test_a_report_never_touches_opengl(barge):
    script = (
        "import sys; from garboard.cli import main;"
        f"assert main(['report', {str(barge)!r}, '-o', {str(barge.parent / 'out')!r}]) == 0;"
        "assert not {'pyvista', 'vtkmodules.vtkRenderingOpenGL2'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True, capture_output=True)


def test_a_result_mesh_reads_back_equal(tmp_path):
    mesh, random = box(), np.random.default_rng(0)
    at_points, on_cells = random.random((8, 3)), random.random(12)
    field = garboard.Field(
        "f", "F", mesh.vertices, mesh.triangles, {"a": at_points}, {"b": on_cells}
    )
    write_field(field, tmp_path / "f.vtu")
    back = meshio.read(tmp_path / "f.vtu")
    assert (back.points == mesh.vertices).all() and (back.cells[0].data == mesh.triangles).all()
    assert (back.point_data["a"] == at_points).all() and (back.cell_data["b"][0] == on_cells).all()
    grid = pyvista.read(tmp_path / "f.vtu")
    assert (grid.points == mesh.vertices).all()
    assert (grid.cells_dict[pyvista.CellType.TRIANGLE] == mesh.triangles).all()
    assert (grid["a"] == at_points).all() and (grid["b"] == on_cells).all()


def test_a_workbook_keeps_text_as_text_and_every_table():
    texts = [
        "=1+1",
        "{=A1}",
        "<r><t>x</t></r>",
        "<r>",
        "http://a.b",
        "007",
        " lead",
        "_x0041_",
        "é船",
    ]
    columns = {"text": [*texts, "a\x01b"], "size_m": [*range(7), np.float64(0.1), None, np.nan]}
    table = garboard.Table("t", "T", columns)
    names = ["a" * 40 + "1", "a" * 40 + "2", "A" * 28]
    book = openpyxl.load_workbook(io.BytesIO(tables_xlsx(dict.fromkeys(names, table))))
    assert len(book.sheetnames) == 3
    words, sizes = book.worksheets[2].iter_cols(min_row=2)
    assert [(cell.value, cell.data_type) for cell in words] == [(t, "s") for t in [*texts, "a?b"]]
    assert [cell.value for cell in sizes] == [*range(7), 0.1, None, None]


def test_two_cores_give_the_results_of_one_in_the_same_order():
    def opened():
        boat = garboard.load_boat(files("garboard.cli") / "examples" / "planing.toml")
        return boat.changed({"fem": {"panels": ["B7.*"]}, "variants": []})

    with SecondCore() as jobs:
        shared = assess_on_two_cores(opened(), jobs)
    assert json.dumps(shared.as_dict()) == json.dumps(garboard.assess(opened()).as_dict())
    assert shared["fem"].checks and render(shared["fem"].figures[0]).startswith(b"<?xml")
