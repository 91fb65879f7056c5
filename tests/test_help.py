"""`help()` alone must be enough to use each public name."""

import dataclasses
import doctest
import pydoc
import re

import pytest

import dashboard
import ginibre_core
from ginibre_core import estimate, theory

PUBLIC = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module in (ginibre_core, theory, estimate, dashboard)
    for name in module.__all__
    if callable(getattr(module, name))
}
MAIN = "sample steps rings Modes check_samples simulate fit read_points read_window explorer StepPlayer step_plot"


@pytest.mark.parametrize("module", [ginibre_core, dashboard])
def test_dir_lists_the_public_names(module):
    assert {*module.__all__} <= {*dir(module)}


def test_no_signature_unfolds_its_array_types():
    unfolded = re.compile(r"_SupportsArray|_NestedSequence|numpy\.ndarray\[")
    assert [name for name, value in PUBLIC.items() if unfolded.search(pydoc.render_doc(value))] == []


def test_every_field_is_described():
    def fields(kind):
        own = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
        return [field.name for field in own if not field.name.startswith("_")]

    named = {name: fields(value) for name, value in PUBLIC.items()}
    named["ginibre_core.Model"] = ["rim", "mode_count", "random_count", "stationary", "from_matrix"]
    missing = [
        f"{name}.{field}"
        for name, own in named.items()
        for field in own
        if not re.search(rf"^ +(\w+, )*{field}(, \w+)*: ", PUBLIC[name].__doc__, re.MULTILINE)
    ]
    assert missing == []


@pytest.mark.parametrize(
    "name",
    [name for name, value in PUBLIC.items() if name.split(".")[1] in MAIN.split() or ">>>" in str(value.__doc__)],
)
def test_the_example_runs_by_itself(name):
    example = doctest.DocTestParser().get_doctest(PUBLIC[name].__doc__, {}, name, name, 0)
    results = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example)
    assert results.attempted
    assert not results.failed


def test_an_estimate_prints_its_error():
    found = estimate.mean_outside([[2j], [], [], [3, 4]], 1)
    assert repr(found) == "Estimate(value=0.75, error=0.47871355, count=4)"
