"""The generated tables of keys and flags are those of today's code."""

import pytest

from docs import reference


@pytest.fixture(scope="module", params=reference.PAGES)
def page(request):
    return request.param, reference.PAGES[request.param]()


def test_the_page_has_not_drifted(page):
    name, made = page
    same = (reference.FOLDER / name).read_text(encoding="utf-8") == made.text()
    assert same, f"docs/{name} is out of date. Run: {reference.COMMAND}"


def test_every_table_of_the_schema_is_listed_once():
    keys = reference.KeysPage()
    assert keys.headings.keys() == keys.models.keys()
    rows = [line for line in keys.text().splitlines() if line.startswith("| `")]
    assert len(rows) == sum(len(m["properties"]) for m in [keys.root, *keys.models.values()])
    # Required, although the schema does not plainly say so: it may be typed as mass_lb.
    assert any(row.startswith("| `mass_kg`") and "| kg | required |" in row for row in rows)


def test_nothing_lacks_a_description(page):
    assert page[1].undescribed() == []
