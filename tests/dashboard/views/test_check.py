import asyncio

import numpy as np
import pytest

from dashboard.protocol import messages
from dashboard.store import State
from dashboard.views import check
from dashboard.views.check import CheckView


@pytest.fixture(autouse=True)
def no_worker_ever_starts(monkeypatch):
    monkeypatch.setattr(check, "in_process", lambda *_arguments, **_options: asyncio.sleep(60))
    monkeypatch.setattr(check, "_PACE_SECONDS", 0)
    monkeypatch.setattr(check, "_UNASKED_SAMPLES", 50)


def test_it_starts_by_itself_with_no_worker_stops_by_itself_and_goes_on_from_there():
    async def watch():
        inbox = asyncio.Queue()
        view = CheckView(State(None, [("view", "check"), ("n", "3")]), inbox.put_nowait)

        async def shown():
            while not isinstance(message := await asyncio.wait_for(inbox.get(), 20), messages.Content):
                pass
            return message.body

        view.state.param.watch(lambda _event: view.follow(), "settings")
        view.follow()
        while (body := await shown()).tally.running:
            pass
        assert body.tally.text == "50 samples"
        at_once = CheckView.content(view.state.settings)
        np.testing.assert_allclose(*(one.cards[0].series["simulation"].y for one in (body, at_once)))
        view.receive(messages.Tally("check", view.edition, "start"))
        assert (await shown()).tally.text == "50 samples"
        assert int((await shown()).tally.text.split()[0]) > 50
        view.stop()

    asyncio.run(watch())
