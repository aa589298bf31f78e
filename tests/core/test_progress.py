import signal
from contextlib import suppress

import pytest

from garboard.core import progress


@pytest.mark.parametrize("steps", [0, 3])
def test_a_swallowed_ctrl_c_still_stops_the_work(steps):
    done, before = [], signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt), progress.heeding_ctrl_c():
            with suppress(KeyboardInterrupt):
                signal.raise_signal(signal.SIGINT)
            done += progress.track(range(steps), "Working") if steps else ()
        assert not done
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
