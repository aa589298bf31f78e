"""Worked examples from Lukacic (2023), Basic (2024), Chrysaidos (2011) and Romic (2017).

The expected values are model-computed from the printed inputs, as some printed results are wrong.
"""

import json
from pathlib import Path
from types import SimpleNamespace

import pytest

CASES = json.loads(Path(__file__).with_name("cases.json").read_text())


def given(name):
    return SimpleNamespace(**CASES[name]["inputs"])


def agrees(name, **found):
    """Every expected value of the case must be found, within the case's own tolerance."""
    expected, tolerance = CASES[name]["expected"], CASES[name]["tolerance"]
    assert found.keys() == expected.keys()
    for key, value in expected.items():
        slack = tolerance.get("abs_by_key", {}).get(key, tolerance["abs"])
        if not isinstance(value, bool | str):
            value = pytest.approx(value, rel=tolerance["rel"], abs=slack)
        assert found[key] == value, key
