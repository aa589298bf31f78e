import pytest

from garboard import Check
from garboard.core.checks import UnconfirmedValue, UnconfirmedValues, overall
from garboard.errors import InputError


def test_margin_is_positive_on_the_safe_side():
    assert Check.at_least("GZ", 0.5, 0.2).margin == pytest.approx(0.3)
    heel = Check.at_most("heel", 12, 10)
    assert (heel.status, heel.margin) == ("fail", -2)


@pytest.mark.parametrize(("actual", "required"), [(None, 1), (1, None), (float("nan"), 1)])
def test_missing_data_is_never_a_pass(actual, required):
    unknown = Check.at_most("x", actual, required)
    assert unknown.status == Check.holds("y", None).status == "not_assessed"
    assert overall([unknown, Check.holds("z", True)]) == overall([]) == "not_assessed"
    assert overall([unknown, Check.holds("z", False)]) == "fail"


def test_an_overridden_value_is_no_longer_unconfirmed():
    defaults = {"wind_m_s": UnconfirmedValue(17, "Wind"), "crew_kg": UnconfirmedValue(75, "Crew")}
    values = UnconfirmedValues(defaults, {"wind_m_s": 18}, "overrides")
    assert values["wind_m_s"] == 18
    assert values.notes(*defaults) == ("Crew = 75 (set overrides.crew_kg to override)",)
    with pytest.raises(InputError, match='Did you mean "wind_m_s"'):
        UnconfirmedValues(defaults, {"wind": 18}, "overrides")
