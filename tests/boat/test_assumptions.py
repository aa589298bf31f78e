import pytest

from garboard import Boat, Result, study
from garboard.errors import BoatFileError, assume


def test_an_assumption_reaches_every_study_that_uses_what_was_found_once():
    @study("Trial")
    def trial(boat):
        boat.once("wake", lambda: assume("No wake."))
        return Result(assumptions=["Calm water.", "No wake."])

    boat = Boat({})
    for _ in range(2):
        stored = trial(boat).as_dict()
        assert stored["assumptions"] == ["No wake.", "Calm water."]
    assert Result.from_dict(stored).assumptions == ["No wake.", "Calm water."]
    assert "Calm water." in trial(boat)._repr_html_()


def test_the_sail_area_is_main_plus_jib_unless_typed():
    sails = {"main_m2": 41.5, "jib_m2": 39}
    assert Boat({"rig": sails}).spec.rig.sail_area_m2 == 80.5
    assert Boat({"rig": sails | {"sail_area_m2": 70}}).spec.rig.sail_area_m2 == 70
    with pytest.raises(BoatFileError, match="jib_m2"):
        Boat({"rig": sails | {"jib_m2": "39"}})
