import signal
import time

import pytest

from ginibre_core.checking.timeout import time_limit


@pytest.fixture(autouse=True)
def _handler_put_back():
    usual = signal.getsignal(signal.SIGINT)
    yield
    signal.signal(signal.SIGINT, usual)


def spin():
    for _ in range(500):
        time.sleep(0.01)


@pytest.mark.parametrize("handler", [signal.default_int_handler, signal.SIG_IGN, signal.SIG_DFL, lambda *_frame: None])
def test_a_loop_is_stopped_whatever_handles_ctrl_c(handler):
    signal.signal(signal.SIGINT, handler)
    with pytest.raises(TimeoutError), time_limit(0.05):
        spin()
    assert signal.getsignal(signal.SIGINT) == handler


def test_a_real_ctrl_c_goes_where_it_went_before():
    heard = []
    for handler in (signal.SIG_IGN, lambda number, _frame: heard.append(number)):
        signal.signal(signal.SIGINT, handler)
        with time_limit(60):
            signal.raise_signal(signal.SIGINT)
    assert heard == [signal.SIGINT]
    signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt), time_limit(60):
        signal.raise_signal(signal.SIGINT)
