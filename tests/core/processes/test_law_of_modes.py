"""The law on other modes, against four things that are known otherwise. Each check must fail for a wrong sampler."""

import math

import numpy as np
import pytest
from numpy.polynomial.legendre import legvander
from scipy import stats

from ginibre_core import Circle, Conditioned, Modes, Polygon, Rectangle, check_samples, sample
from ginibre_core.processes.hyperbolic import Hyperbolic
from ginibre_core.processes.legendre import Legendre
from ginibre_core.processes.waves import Waves
from ginibre_core.sampling.coins import choose_modes

pytestmark = pytest.mark.slow

COUNT, LEVEL, RIM = 2000, 1e-3, 0.8
K = np.arange(60)[:, None]
A, B = np.indices((3, 3)).reshape(2, -1, 1) - 1


def legendre(z):
    return (legvander(z.real, 2).T[:, None] * legvander(z.imag, 2).T).reshape(9, -1)


def samples(model):
    rng = np.random.default_rng(1)
    return [sample(model, rng) for _ in range(COUNT)]


def unrepelled(model):
    """The right count and the right intensity, but nothing is subtracted."""
    rng = np.random.default_rng(1)
    kept = (choose_modes(model, rng).kept for _ in range(COUNT))
    return [model.draw(modes, 200, rng)[: len(modes)] if len(modes) else np.empty(0, complex) for modes in kept]


def has_mean(values, mean):
    return stats.ttest_1samp(values, mean).pvalue > LEVEL


def test_ginibres_modes_give_conditioned():
    model, known = (
        Modes(lambda z: z ** K[:8] * np.exp(-(abs(z) ** 2) / 2), Circle(0, 0, 8**0.5)),
        Conditioned(8, 8**0.5),
    )
    assert check_samples(samples(model), known, rng=0).passed
    assert not check_samples(unrepelled(model), known, rng=0).passed


@pytest.mark.parametrize(
    "build",
    [
        lambda: Modes(legendre, Rectangle(-1, 1, -1, 1)),
        lambda: Modes(lambda z: z.real ** (A + 1) * z.imag ** (B + 1), Polygon([-1 - 1j, 1 - 1j, 1, 1 + 1j, -1 + 1j])),
        lambda: Legendre(9),
    ],
    ids=["rectangle", "powers on a polygon", "built in"],
)
def test_legendre_has_the_known_variance_and_crowds_to_the_edges(build):
    z, wrong = np.array(samples(build())), np.array(unrepelled(build()))
    variance = 3**3 / (4 * 3**2 - 1)
    assert has_mean(z.real.sum(axis=1) ** 2, variance)
    assert has_mean(z.imag.sum(axis=1) ** 2, variance)
    assert not has_mean(wrong.real.sum(axis=1) ** 2, variance)
    squares = (z.real**2).mean(axis=1)
    assert has_mean(squares, (1 / 3 + 3 / 5 + 11 / 21) / 3)
    assert not has_mean(squares, 1 / 3)


@pytest.mark.parametrize(
    "build",
    [lambda: Modes(lambda z: np.exp(2j * np.pi * (A * z.real + B * z.imag)), Rectangle(0, 1, 0, 1)), lambda: Waves(9)],
    ids=["general", "built in"],
)
def test_waves_are_flat_and_their_holes_wrap_round(build):
    def close_across_the_edge(patterns):
        gaps = np.array(patterns)[:, :, None] - np.array(patterns)[:, None]
        return (np.abs(gaps - 1) < 0.2).sum(axis=(1, 2))

    # Two points at the shift (1 − s, t) can lie in an area s(1 − |t|), where ρ₂ = 81 − |K|².
    s, t = np.meshgrid((np.arange(400) + 0.5) / 2000, (np.arange(800) + 0.5) / 2000 - 0.2)
    kernel = (1 + 2 * np.cos(2 * np.pi * s)) * (1 + 2 * np.cos(2 * np.pi * t))
    expected = ((81 - kernel**2) * s * (1 - abs(t)) * (np.hypot(s, t) < 0.2)).sum() / 2000**2
    z = np.array(samples(build()))
    assert min(stats.kstest(part.ravel(), "uniform").pvalue for part in (z.real, z.imag)) > LEVEL
    assert has_mean(close_across_the_edge(z), expected)
    assert not has_mean(close_across_the_edge(unrepelled(build())), expected)


@pytest.mark.parametrize(
    "build",
    [lambda: Modes(lambda z: z**K, Circle(0, 0, RIM), RIM ** (2 * K + 2)), lambda: Hyperbolic(2 * math.atanh(RIM))],
    ids=["general", "built in"],
)
def test_powers_with_coins_are_the_zeros_of_a_gaussian_series(build):
    def closest(patterns):
        return [np.sort(np.abs(z - z[:, None]).ravel())[len(z)] for z in patterns if len(z) > 1]

    series = np.random.default_rng(2).normal(size=(COUNT, 100)).view(complex)
    zeros = [z[np.abs(z) < RIM] for z in map(np.roots, series)]
    ours, mean = samples(build()), RIM**2 / (1 - RIM**2)
    counts = np.array([len(z) for z in ours])
    assert has_mean(counts, mean)
    assert has_mean((counts - mean) ** 2, RIM**2 / (1 - RIM**4))
    assert not has_mean((counts - mean) ** 2, mean)  # Poisson's
    assert stats.ks_2samp(*(np.abs(np.concatenate(one)) for one in (ours, zeros))).pvalue > LEVEL
    assert stats.ks_2samp(closest(ours), closest(zeros)).pvalue > LEVEL
    assert stats.ks_2samp(closest(unrepelled(build())), closest(zeros)).pvalue < LEVEL
