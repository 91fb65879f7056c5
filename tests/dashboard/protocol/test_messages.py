import re
from typing import get_args

import pytest

from dashboard.page import assets
from dashboard.protocol import messages

SCRIPTS = "".join(path.read_text("utf-8") for path in (assets.STATIC / "js").rglob("*.js"))


def kinds(union):
    return {kind.__name__.lower() for kind in get_args(union)}


def test_the_browser_sends_just_the_listed_messages():
    assert set(re.findall(r'(?:\(\{\s+kind: |\.tell\()"(\w+)"', SCRIPTS)) - kinds(messages.ToBrowser) == kinds(
        messages.FromBrowser
    )


def test_the_browser_knows_every_message_that_it_is_sent():
    assert [kind for kind in kinds(messages.ToBrowser) if f'"{kind}"' not in SCRIPTS] == ["pong"]  # any message will do


def test_a_message_is_read_into_its_class():
    data = {"kind": "place", "to": "sampler", "edition": 1, "step": 2, "x": "1,5", "y": 0}
    assert messages.decode(data) == messages.Place("sampler", 1, 2, "1,5", 0)


@pytest.mark.parametrize(
    ("data", "problem"),
    [({"kind": "shout"}, "not 'shout'"), ({"kind": "playhead"}, "step in"), ({"kind": "playhead", "step": "4"}, "'4'")],
)
def test_a_malformed_message_is_named(data, problem):
    with pytest.raises(ValueError, match=problem):
        messages.decode(data)
