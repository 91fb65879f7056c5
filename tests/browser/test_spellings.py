"""Python and the exported files read one table of links alike."""

import pytest

from dashboard.page import assets
from dashboard.page.spellings import spellings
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
    assert (str(value) if name == "seed" and value else value) == TABLE[query]


def test_an_exported_file_reads_the_table(browser):
    read = """async ([source, queries, rules]) => {
        const { readSetting, textsOf } = await import(`data:text/javascript,${encodeURIComponent(source)}`);
        return queries.map((query) => readSetting(...Object.entries(textsOf(query, rules))[0], rules) ?? null);
    }"""
    with browser.new_page() as page:
        values = page.evaluate(read, [assets.script("spellings.js"), list(TABLE), spellings()])
    assert dict(zip(TABLE, values, strict=True)) == TABLE
