import numpy as np
import pytest

from ginibre_core.patterns.envelope import Envelope, model_l
from ginibre_core.patterns.evenness import Evenness
from ginibre_core.patterns.likelihood import Likelihood
from ginibre_core.patterns.verdict import finding

EVEN = Evenness(p_trend=0.5, p_patches=0.5, is_lattice=False, densest=0, sparsest=0, visible_trend=2)
R = np.linspace(0, 3, 31)


def likelihood(best, half):
    beta = np.linspace(0, 1, 101)
    return Likelihood(beta, -2 * ((beta - best) / half) ** 2, 2)


@pytest.mark.parametrize(
    ("half", "p_poisson", "found"), [(0.7, 0.2, "few"), (0.3, 0.2, "poisson"), (0.3, 0.05, "repelling")]
)
def test_poisson_is_claimed_only_if_strong_repulsion_is_ruled_out(half, p_poisson, found):
    assert finding(20, likelihood(0.1, half), EVEN, p_poisson, None, None) == found


@pytest.mark.parametrize(
    ("beta", "step", "found"),
    [(0.3, 0.5, "clustered"), (0.3, -0.6, "regular"), (0.3, -0.12, "misfit"), (0.7, 0.15, "misfit")],
)
def test_the_way_that_l_leaves_the_envelope_names_the_fault(beta, step, found):
    model = model_l(R, beta)
    envelope = Envelope(R, model + step * (R == 1), model - 0.1, model + 0.1, model)
    assert finding(70, likelihood(beta, 0.1), EVEN, 0.01, 0.05, envelope) == found
    assert finding(70, likelihood(beta, 0.1), EVEN, 0.01, 0.06, envelope) == "repelling"
