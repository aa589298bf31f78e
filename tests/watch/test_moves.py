from garboard.core.checks import Check
from garboard.core.results import Result
from garboard.watch.moves import moves


def test_a_headline_is_told_only_when_it_moves_and_in_the_display_units():
    def loading(mass_kg, units="metric"):
        return Result(values={"mass_kg": mass_kg}, display_units=units)

    assert moves("loading", loading(6292), loading(6492)) == ["Displacement: 6,292 kg → 6,492 kg"]
    assert moves("loading", loading(6292), loading(6292.01)) == []
    assert moves("loading", None, loading(453.6, "us"))[0].endswith(" lb")
    lost = Result(values={"category": None, "provisional_category": "C"})
    assert moves("stability", Result(values={"category": "B"}), lost) == [
        "Category: B → none (provisionally C)"
    ]
    assert moves("powering", Result(values={"top_speed_kn": 9.0}), Result()) == [
        "Top speed: 9.0 kn → not found"
    ]


def test_each_check_that_changes_status_is_told():
    def result(*checks):
        return Result(title="Stability", checks=checks)

    old = result(Check.at_least("GM", 1, 0.5), Check.holds("Seacocks", False), Check.holds("A", 1))
    new = result(Check.at_least("GM", 0.4, 0.5, unit="m"), Check.not_assessed("Wind", "No area."))
    assert moves("outside", old, new) == [
        "Stability: GM: pass → FAIL (0.4 m, and needs ≥ 0.5 m)",
        "Stability: Wind: not assessed. No area.",
        "Stability: Seacocks: FAIL → no longer checked",
    ]
    assert moves("outside", old, None) == ["Stability: no longer run"]


def test_a_defect_that_only_shifts_is_not_new():
    def result(*defects):
        keys = ("kind", "at_m", "size_mm", "length_m")
        return Result(values={"defects": [dict(zip(keys, d, strict=True)) for d in defects]})

    old = result(("bump", (2, 1, 1), 4, 0.6), ("gap", (7, 1, 1), 2, 0.1))
    new = result(("bump", (2.2, 1, 1), 6, 0.6), ("hollow", (2, 1, 1), 3, 0.6))
    assert moves("fairness", old, new) == [
        "New defect: hollow of 3 mm at x = 2.00, y = 1.00, z = 1.00 m",
        "Defect: bump of 6 mm at x = 2.20, y = 1.00, z = 1.00 m; it was 4 mm",
        "Defect gone: gap of 2 mm at x = 7.00, y = 1.00, z = 1.00 m",
    ]
    assert moves("fairness", old, Result()) == []
