import json
import re
from typing import get_args

import numpy as np
import pytest

from dashboard.page import assets
from dashboard.protocol import messages

SCRIPTS = "".join(path.read_text("utf-8") for path in assets.STATIC.rglob("*.js"))


def kinds(union):
    return {kind.__struct_config__.tag for kind in get_args(union)}


def test_the_browser_sends_just_the_listed_messages():
    assert set(re.findall(r'(?:\(\{\s+kind: |\.tell\()"(\w+)"', SCRIPTS)) - kinds(messages.ToBrowser) == kinds(
        messages.FromBrowser
    )


def test_the_browser_listens_for_every_message_that_it_is_sent():
    listened = re.findall(r'(?:session\.(?:on|next)\(|onCurrent\(|onOurs\(|\bkind === )"(\w+)"', SCRIPTS)
    assert kinds(messages.ToBrowser) - set(listened) == {"pong"}  # any message will do as a sign of life


def test_a_message_is_read_into_its_class():
    data = {"kind": "place", "client": 7, "to": "sampler", "edition": 1, "step": 2, "x": "1,5", "y": 0}
    assert messages.decode(json.dumps(data)) == (7, messages.Place("sampler", 1, 2, "1,5", 0))


@pytest.mark.parametrize(
    ("data", "problem"),
    [
        ({"kind": "shout"}, "'shout'"),
        ({"kind": "playhead"}, "missing required field `step`"),
        ({"kind": "playhead", "step": "4"}, r"got `str` - at `\$.step`"),
        ([], "got `array`"),
    ],
)
def test_a_malformed_message_is_named(data, problem):
    with pytest.raises(ValueError, match=problem):
        messages.decode(json.dumps(data))


def test_numbers_that_json_lacks_become_null_and_no_text_can_end_a_script():
    answer = messages.Answer(1, {"y": np.array([1.5, np.nan, np.inf]), "n": np.int64(2), "text": "</script>"})
    text = messages.encode(answer, 7)
    assert "<" not in text
    assert json.loads(text)["answer"] == {"y": [1.5, None, None], "n": 2, "text": "</script>"}
