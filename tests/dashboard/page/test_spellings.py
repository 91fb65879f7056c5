"""Python reads this table of links, and `tests/javascript/spellings.test.js` has the exported files read it alike."""

import pytest

from dashboard.state import fields, link
from dashboard.state.readers import FieldError

REFUSED = None
TABLE = {
    **dict.fromkeys(["present", "present=", "present=1", "present=TRUE", "Present=%20on%20", "guess=yes"], True),
    **dict.fromkeys(["present=false", "present=0", "present=No", "present=off"], False),
    **dict.fromkeys(["theme=Dark", "THEME=dark%20"], "dark"),
    **dict.fromkeys(["model=Truncated_Disk", "model=truncated+disc", "model=truncateddisc"], "truncated-disc"),
    **dict.fromkeys(["N=1,000", "n=1e3", "n=1000.0", "n=%2B1000", "n=N%20=%201'000"], 1000),
    **dict.fromkeys(["r=2,5", "radius=25e-1", "R=R=2.5"], 2.5),
    "β=.5": 0.5,
    **dict.fromkeys(["zoom=2:0.5:-1", "Zoom=2.0%20:%200,5:−1"], "2:0.5:-1"),
    **dict.fromkeys(["zoom=none", "moment=None", "spot=NONE"], "none"),
    "moment=0": 0,
    **dict.fromkeys(["zoom=2", "zoom=0:0:0", "zoom=2:0:0:0", "spot=1:i", "spot=", "moment=360"], REFUSED),
    f"seed={2**128 - 1}": str(2**128 - 1),
    "seed=007": "7",
    **dict.fromkeys(["present=2", "theme=sepia", "theme=constructor", "colour=red", "n=", "n=0", "n=2.5"], REFUSED),
    **dict.fromkeys(["n=5001", "n=0x10", "n=1e999", "radius=1,000", "radius=Infinity", f"seed={2**128}"], REFUSED),
}


@pytest.mark.parametrize("query", TABLE)
def test_python_reads_the_table(query):
    ((name, text),) = link.split(query)
    try:
        value = fields.read(fields.canonical(name), text)
    except FieldError:
        value = REFUSED
    else:
        value = fields.written(value) if isinstance(TABLE[query], str) else value
    assert value == TABLE[query]
