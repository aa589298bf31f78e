"""Jupyter shows whatever `_repr_html_` gives."""

import base64
from html.parser import HTMLParser
from xml.etree import ElementTree

from garboard import Check, Figure, Result, Table, assess, load_boat, run_study


class Shown(HTMLParser):
    def __init__(self, thing):
        super().__init__()
        self.tags, self.words, self.plots = [], [], []
        self.feed(thing._repr_html_())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        if tag == "img":
            svg = dict(attributes)["src"].removeprefix("data:image/svg+xml;base64,")
            self.plots.append(ElementTree.fromstring(base64.b64decode(svg)))

    def handle_data(self, data):
        self.words += [data.strip()] * bool(data.strip())


def test_a_table_shows_its_units_and_cells():
    shown = Shown(Table("t", "Tanks", {"name": ["fuel", "water"], "volume_m3": [0.25, None]}))
    first = shown.words.index("Name")
    assert shown.words[first:][:6] == ["Name", "Volume (m³)", "fuel", "0.250", "water", "–"]
    assert shown.tags.count("table") == 1


def test_a_result_shows_its_summary_tables_and_plots(barge_file):
    result = run_study("gz", load_boat(barge_file()), heels=[0, 10, 20])
    shown = Shown(result)
    assert {result.title, result.summary, "GZ (m)"} <= set(shown.words)
    assert len(shown.plots) == len(result.figures) > 0
    assert all(plot.findall(".//{*}path") for plot in shown.plots)


def test_an_assessment_shows_each_study_and_what_was_not_assessed(barge_file):
    shown = Shown(assess(load_boat(barge_file()), only=["gz", "fairness"]))
    assert shown.tags.count("h3") == 2
    assert {"Fairness", "not assessed"} <= set(shown.words)
    assert shown.plots


def test_the_users_text_stays_text():
    name = "<script>$a_$</script>"
    result = Result(
        title=name,
        summary=name,
        checks=[Check.holds(name, False, advice=name)],
        tables=[Table("t", name, {"name": [name]})],
        figures=[Figure.curves("f", name, "x_m", "y_m", {name: ([0], [1]), "b": ([0], [2])})],
        warnings=[name],
    )
    shown = Shown(result)
    assert "script" not in shown.tags
    assert (shown.words.count(name), len(shown.plots)) == (8, 1)
