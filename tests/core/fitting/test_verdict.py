from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ginibre_core.fitting.envelope import Envelope, model_l
from ginibre_core.fitting.evenness import Evenness
from ginibre_core.fitting.likelihood import Likelihood
from ginibre_core.fitting.verdict import finding, printed, sentence

EVEN = Evenness(p_trend=0.5, p_patches=0.5, is_lattice=False, densest=0, sparsest=0, visible_trend=2)
R = np.linspace(0, 3, 31)


def likelihood(best, half):
    beta = np.linspace(0, 1, 101)
    return Likelihood(beta, -2 * ((beta - best) / half) ** 2, 2)


@pytest.mark.parametrize(
    ("half", "p_poisson", "found"),
    [(0.7, 0.2, "few"), (0.3, 0.2, "poisson"), (0.3, 0.05, "few"), (0.05, 0.05, "repelling"), (0.05, 0.2, "few")],
)
def test_poisson_is_claimed_only_if_strong_repulsion_is_ruled_out(half, p_poisson, found):
    assert finding(20, likelihood(0.1, half), EVEN, p_poisson, None, None) == found


@pytest.mark.parametrize(
    ("beta", "step", "found"),
    [
        (0.3, 0.5, "clustered"),
        (0.95, -0.6, "regular"),
        (0.87, -0.6, "misfit"),
        (0.3, -0.12, "misfit"),
        (0.7, 0.15, "misfit"),
    ],
)
def test_the_way_that_l_leaves_the_envelope_names_the_fault(beta, step, found):
    model = model_l(R, beta)
    envelope = Envelope(R, model + step * (R == 1), model - 0.1, model + 0.1, model)
    assert finding(70, likelihood(beta, 0.1), EVEN, 0.01, 0.05, envelope) == found
    assert finding(70, likelihood(beta, 0.1), EVEN, 0.01, 0.06, envelope) == "repelling"


@settings(max_examples=300, derandomize=True, deadline=None)
@given(
    st.floats(0, 1).map(lambda beta: round(beta, 3)),
    st.floats(0.01, 0.8),
    st.booleans(),
    st.sampled_from([None, 0.01, 0.5]),
    st.sampled_from([-0.6, 0, 0.5]),
)
def test_no_verdict_contradicts_its_interval(best, half, is_lattice, p_poisson, step):
    curve, model = likelihood(best, half), model_l(R, best)
    envelope = Envelope(R, model + step * (R == 1), model - 0.1, model + 0.1, model)
    found = finding(70, curve, replace(EVEN, is_lattice=is_lattice), p_poisson, 0.01 if step else 0.5, envelope)
    said, (_, low, high) = sentence(found, 70, curve, tested=True), printed(curve)
    assert high == "1" or "even β = 1" not in said
    assert low != "0" or "The points repel" not in said
    assert low == "0" or "could be independent" not in said
    assert low == "0" or "cluster, so" not in said
