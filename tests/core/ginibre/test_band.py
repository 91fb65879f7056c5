"""The sweep's state against a dense computation that drops nothing. No statistics."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import linalg
from scipy.special import gammaincc, gammaln

from ginibre_core import Conditioned, Disc, Truncated, TruncatedDisc, steps
from ginibre_core.arrays import column_norms
from ginibre_core.ginibre.annulus import _rates
from ginibre_core.ginibre.band import Band
from ginibre_core.ginibre.tails import Tails
from tests.core import reference


def phi(modes, w):
    k = modes[:, None]
    return np.exp(k * np.log(w) - abs(w) ** 2 / 2 - gammaln(k + 1) / 2) / np.sqrt(np.pi)


def between(modes, inner, outer):
    return gammaincc(modes + 1, inner) - gammaincc(modes + 1, outer)


def dense_kernel(kept, cut, inner, points, probes):
    """The projection on the functions that vanish at `points`, in the inner product of inner < |w|² < cut."""
    norms = np.sqrt(between(kept, 0, cut))[:, None]
    vanishing = linalg.null_space((phi(kept, points) / norms).T) / norms
    gram = vanishing.T @ (between(kept, inner, cut)[:, None] * vanishing.conj())
    values = vanishing.T @ phi(kept, probes)
    return values.conj().T @ np.linalg.solve(gram, values)


def band_kernel(band, kept, probes):
    above = kept[kept > band.modes[-1]]
    values = np.vstack(
        [
            band.rows @ (phi(band.modes, probes) / np.sqrt(band.masses)[:, None]),
            phi(above, probes) / np.sqrt(between(above, 0, band.cut))[:, None],
        ]
    )
    return values.conj().T @ values


@pytest.mark.slow
@pytest.mark.parametrize(
    "model", [Truncated(700), Conditioned(500, 1), Disc(13, 0.3), TruncatedDisc(450, 21)], ids=repr
)
def test_after_each_ring_the_state_is_the_conditional_kernel(model):
    *_, last = steps(model, rng=0)
    kept, points = last.modes, last.points * model.scale
    band, rng = Band(kept, model.cut), np.random.default_rng(0)
    for radius in (0.5, 6, 9, 15, 19):
        squares = np.abs(points) ** 2
        band.cross(points[(band.inner <= squares) & (squares < radius**2)], radius**2)
        within = points[squares < radius**2]
        probes = (radius + 2 * rng.random(60) ** 2) * np.exp(2j * np.pi * rng.random(60))
        found = band_kernel(band, kept, probes)
        if len(within):
            np.testing.assert_allclose(
                found, dense_kernel(kept, model.cut, radius**2, within, probes), atol=1e-10, rtol=0
            )
    assert band.modes[0] > 100, "modes should have been dropped"
    assert np.abs(found - dense_kernel(kept, model.cut, radius**2, within * np.exp(0.1j), probes)).max() > 0.01


@given(st.integers(0, 2**32), st.floats(0.2, 3))
def test_the_rates_give_a_true_envelope(seed, decay):
    rng = np.random.default_rng(seed)
    leaning = rng.normal(size=(30, 10)) * np.exp(decay * np.minimum(np.arange(30) - 20, 0))[:, None]
    rows = np.linalg.qr(leaning)[0].T.astype(complex)
    assert np.linalg.norm(rows / np.sqrt(_rates(column_norms(rows))), 2) <= 1


def test_far_tails_keep_their_digits_and_invert():
    modes = np.array([650, 800, 899, 900, 1000, 1350])
    tails = Tails(modes, 900.0)
    exact = [float(reference.upper(k + 1, 900) - reference.upper(k + 1, 1000)) for k in modes.tolist()]
    np.testing.assert_allclose(tails.masses(1000.0), exact, rtol=1e-11)
    np.testing.assert_allclose(tails.squared_radii(np.arange(6), tails.masses(905.0)), 905, rtol=1e-12)
