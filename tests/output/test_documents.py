"""The three PDFs, read back with poppler."""

import json
import re
import subprocess
from dataclasses import replace

import pytest

import garboard
from garboard import Check, Result, Table
from garboard.boat import registry
from garboard.boat.principal import principal_particulars
from garboard.cli import main
from garboard.output.documents.write import assess_for, document_pdf
from tests.outside import program

pytestmark = pytest.mark.filterwarnings("ignore::garboard.errors.GarboardWarning")
KINDS = ("summary", "booklet", "technical-file")
SLOW = ["fairness", "resistance"]
MARKUP = '#read("/x") *b* $x$ <l> @r \\ ] // c'
# A box of 6 by 2 by 1.2 m. In fresh water 4,800 kg floats it at 0.4 m, and KM is 1.0333 m.
BOX = """
name = "Box"
designer = "Design office"
revision = 3
craft = "motor"
water_density_kg_m3 = 1000
hull = { file = "box.stl", units = "m", up = "+z", bow = "+x" }
openings = [{ name = "vent", at_m = [3, -0.9, 1.2] }]
stability = { rule_sets = ["is-code-2008"] }
conditions = [
  { name = "deep", items = [{ name = "barge", mass_kg = 4800, at_m = [3, 0, 0.5] }] },
  { name = "top-heavy", items = [{ name = "crane", mass_kg = 4700, at_m = [3, 0, 1.0] }] },
]
"""


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    import trimesh

    folder = tmp_path_factory.mktemp("box")
    trimesh.creation.box(bounds=[[0, -1, 0], [6, 1, 1.2]]).export(folder / "box.stl")
    (folder / "box.toml").write_text(BOX)
    return folder / "box.toml"


@pytest.fixture(scope="module")
def box(source):
    boat = garboard.load_boat(source)
    return boat, garboard.assess(boat, without=SLOW)


def pages(pdf):
    command = [program("pdftotext"), "-layout", "-", "-"]
    text = subprocess.run(command, input=pdf, capture_output=True, check=True).stdout.decode()
    return [" ".join(page.replace("\u200b", "").split()) for page in text.split("\f")[:-1]]


@pytest.mark.parametrize("kind", KINDS)
def test_the_first_page_has_the_title_block_and_what_fails(kind, box):
    boat, found = box
    text = pages(document_pdf(boat, found, kind))
    for words in ("Design office", "Revision: 3", *found.inputs.values(), f"1 of {len(text)}"):
        assert words in text[0]
    assert re.search(r'Stability rules FAIL .*Failed: "', text[0])
    assert re.search(r"Design category (not assessed|FAIL)", text[0])
    assert "Incomplete for want of data" in text[0]
    assert "Length of hull (m) 6" in " ".join(text)
    if kind != "summary":
        assert "Contents" in text[0]
        closing = " ".join(text).rpartition("What the verdicts rest on")[2]
        assert all(each[:30] in closing for each in found.assumptions)


def test_each_condition_has_its_own_figures_and_criteria(box):
    boat, _ = box
    text = pages(document_pdf(boat, assess_for(boat, "booklet"), "booklet"))
    _, deep, high = re.split(r"Condition: \S+|Criteria for the boat", " ".join(text[1:]))[:3]
    assert "barge" in deep and "crane" not in deep and "0.400 0.400 0.800 0 0 0.500 0.533" in deep
    assert re.search(r"pass [^≥≤]*0\.533\d? m ≥ 0\.15 m", deep)
    assert re.search(r"FAIL [^≥≤]*0\.046\d* m ≥ 0\.15 m", high)
    assert "The lightship has not been measured" in " ".join(text)


def test_a_condition_with_many_weights_keeps_to_two_facing_pages(box):
    items = [{"name": f"crate {n}", "mass_kg": 40, "at_m": [3, 0, 0.5]} for n in range(120)]
    boat = box[0].changed({"conditions.0.items": items})
    text = pages(document_pdf(boat, assess_for(boat, "booklet"), "booklet"))
    deep, high = (n for n, page in enumerate(text[1:], 2) if "Condition: " in page)
    assert deep % 2 == 0 and high == deep + 2
    assert "craft, 120 items 4800" in text[deep - 1] and "IS Code" in text[deep]


def test_the_booklet_has_tables_for_the_trim_of_its_conditions(box):
    boat = box[0].changed({"conditions.0.items.0.at_m": [2.7, 0, 0.5]})
    text = " ".join(pages(document_pdf(boat, assess_for(boat, "booklet"), "booklet")))
    assert 2 < boat.floating("deep").trim_deg < 3
    for trim in ("at level trim", "trimmed 2° by the stern", "trimmed 4° by the stern"):
        assert f"Hydrostatics, {trim}" in text and f"KN at each heel, {trim}" in text


def test_a_condition_that_capsizes_is_told_so(box):
    boat = box[0].changed({"conditions.1.items.0.at_m": [3, 0.1, 1.6]})
    text = pages(document_pdf(boat, assess_for(boat, "booklet"), "booklet"))
    assert "Equilibrium FAIL" in text[0]
    assert all(words in " ".join(text) for words in ("The boat capsizes", "boat lost", "NOT MET"))


def test_no_document_claims_a_higher_category_than_the_boat_is_built_for(box):
    boat, found = box
    values = found["stability"].values | {"category": "A", "option": 1}
    stable = replace(found["stability"], values=values, checks=[Check.holds("Stable", True)])
    found = replace(found, results=found.results | {"stability": stable})
    text = " ".join(pages(document_pdf(boat.changed({"category": "C"}), found, "technical-file")))
    assert "Meets category C" in text and "Design category C Maximum" in text
    assert "winds up to force 6" in text and "over force 8" not in text
    assert "the structure is not shown to meet it" in text


def test_the_summary_keeps_to_four_pages_and_the_users_text_stays_text(box):
    boat, found = box
    boat = boat.changed({"name": MARKUP, "description": f"{MARKUP} " + "Long words. " * 400})
    long = "A remark that runs on and on. " * 20
    checks = [
        Check.holds(f"A long name for check {number}", answer, note=long)
        for number in range(30)
        for answer in (False, None)
    ]
    more = {
        f"study{n}": Result(
            title=f"Study {n}", summary=long, checks=checks, warnings=[f"{n} {long}"]
        )
        for n in range(9)
    }
    text = pages(document_pdf(boat, replace(found, results=found.results | more), "summary"))
    assert len(text) <= 4 and MARKUP in text[0]
    assert all(f"Study {n} FAIL" in text[0] for n in range(9))


def test_an_outside_study_appears(box, monkeypatch):
    boat, found = box
    result = Result(
        title="Anchors",
        tables=[Table("anchors", "Ground tackle", {"item": [MARKUP], "mass_kg": [16.0]})],
        checks=[Check.at_least("Bower anchor", 16, 20, unit="kg", clause="4.2")],
    )
    outside, find = garboard.study("Anchors")(lambda boat: result), registry.find_study
    monkeypatch.setattr(registry, "find_study", lambda n: outside if n == "anchors" else find(n))
    found = replace(found, results={"anchors": result})
    text = pages(document_pdf(boat, found, "technical-file"))
    assert 'Anchors FAIL Failed: "Bower anchor"' in text[0]
    assert "Bower anchor 16 kg ≥ 20 kg -4" in " ".join(text) and MARKUP in " ".join(text)


def test_feet_and_pounds_go_on_letter_paper(box):
    boat = box[0].changed({"display_units": "us"})
    pdf = document_pdf(boat, assess_for(boat, "booklet"), "booklet")
    text = " ".join(pages(pdf))
    assert re.search(rb"/MediaBox ?\[0 0 612 792\]", pdf)
    assert "Length of hull (ft) 19.69" in text and "Total 10582" in text
    assert not re.findall(r".{30}\((?:m|kg|kg·m)\)", text)


@pytest.mark.parametrize("kind", KINDS)
def test_a_hull_alone_gives_a_document_that_says_what_it_lacks(kind, source, tmp_path, capsys):
    path = tmp_path / "out.pdf"
    hull = source.with_name("box.stl")
    assert main(["document", str(hull), "--kind", kind, "-o", str(path), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["document"] == str(path)
    assert "There is no load" in " ".join(pages(path.read_bytes()))


def test_a_name_that_is_no_pdf_is_refused_and_the_file_is_kept(source, capsys):
    assert main(["document", str(source), "-o", str(source)]) == 2
    assert "ends in .pdf" in capsys.readouterr().err and source.read_text() == BOX


def text_of(boat, kind):
    found = assess_for(boat, kind) if kind == "booklet" else garboard.assess(boat, without=SLOW)
    return pages(document_pdf(boat, found, kind))


@pytest.fixture(scope="module")
def overloaded(box):
    """Stiff in every condition, but with her vent only 0.1 m above the water."""
    items = [{"name": "hull", "mass_kg": 2000, "at_m": [3, 0, 0.3]}]
    items += [{"name": "pigs", "mass_kg": 11000, "at_m": [3, 0, 0.2], "tag": "stores"}]
    changes = {"conditions": [], "masses": {"items": items}, "stability": {"deck": "enclosed"}}
    return box[0].changed(changes | {"category": "C", "crew": {"limit": 2, "at_m": [3, 0, 1]}})


def test_no_condition_of_a_boat_that_fails_is_shown_to_pass(overloaded):
    text = " ".join(text_of(overloaded, "booklet"))
    at_rest = text.partition("At rest")[2].partition("Draughts are")[0]
    assert "boat fails" in at_rest and "pass" not in at_rest
    assert text.count("no condition is shown to be safe") == 1 + len(overloaded.conditions)
    assert "designed for category C, but her stability does not meet it" in text
    assert "This booklet has no limiting KG" in text


def test_the_plate_of_a_boat_that_fails_is_not_to_be_marked(overloaded):
    text = " ".join(text_of(overloaded, "technical-file"))
    assert "Do not mark these figures" in text and "may show" not in text
    assert 'The heaviest condition, "maximum"' in text  # "loaded arrival" weighs the same


def test_what_is_still_to_do_is_on_the_booklets_first_page(box):
    text = text_of(box[0].changed({"todo": ["Weigh her, at last"]}), "booklet")
    assert 'To do not assessed Not assessed: "Weigh her, at last"' in text[0]


def test_a_keel_that_is_not_drawn_leaves_the_draught_unknown(box):
    def rows(boat):
        return " ".join(principal_particulars(boat).columns["quantity"])

    hung = box[0].changed({"conditions.0.items.0.at_m": [3, 0, -0.2]})
    assert "Draught, greatest" in rows(box[0]) and "Draught, greatest" not in rows(hung)
    assert "Draught, greatest" not in rows(box[0].changed({"craft": "sail"}))
    assert "greatest, as typed" in rows(hung.changed({"particulars.total_draft_m": 1.2}))


def test_one_rare_letter_does_not_cost_a_drawing_its_whole_title(box):
    boat, found = box
    assert b"LastResort" not in document_pdf(boat.changed({"name": "Box 海"}), found, "summary")
