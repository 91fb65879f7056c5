import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dashboard.export import Request, steps
from dashboard.state.fields import FieldError
from dashboard.state.settings import Settings


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", []),
        ("4", [4]),
        ("4-4", [4]),
        ("7, 1;4 4", [7, 1, 4, 4]),
        ("0-3", [0, 1, 2, 3]),
        (" 0 – 2, 9", [0, 1, 2, 9]),
        ("1..3 4.0 1e1", [1, 2, 3, 4, 10]),
    ],
)
def test_lists_and_ranges(text, expected):
    assert list(steps.read(text)) == expected


@given(st.lists(st.tuples(st.integers(0, 500), st.integers(0, 20)), max_size=6))
def test_ranges_include_both_ends(spans):
    text = ",".join(f"{first}-{first + more}" for first, more in spans)
    assert list(steps.read(text)) == [first + k for first, more in spans for k in range(more + 1)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("9-0", "as in 0-9"),
        *((text, "all, a range") for text in ("-1", "3-", "1-2-3", "last", "all,3")),
        ("1.5", "whole number"),
        ("0-99999999999", "whole number"),
        ("0-20000," * 1000, "at most 20,001"),
    ],
    ids=lambda text: text[:20],
)
def test_a_bad_list_says_what_is_allowed(text, message):
    with pytest.raises(FieldError, match=message):
        steps.read(text)


def test_all_reaches_a_worker_and_follows_a_random_count():
    request = Request(Settings(model="disc", radius=2.0, seed=1), ".pdf", steps.read(" ALL "), pages=True)
    run, chosen = pickle.loads(pickle.dumps(request)).run()
    assert list(chosen) == list(range(len(run.last.points) + 1))


@pytest.mark.parametrize(
    ("text", "label"), [("all", "all"), ("0-9", "0-to-9"), ("1,4", "1-4"), ("0 2-400", "0-to-400")]
)
def test_file_names_stay_short(text, label):
    assert Request(Settings(), ".pdf", steps.read(text), pages=True).file_name.endswith(f"-step-{label}.pdf")
