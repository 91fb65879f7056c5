from functools import cache

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from ginibre_core import Circle, Conditioned, Disc, Polygon, Rectangle, estimate, sample, simulate, theory

RADIUS = 3.5
EDGES = np.linspace(0, 2.5, 6)
R = EDGES[1:4]


@cache
def samples(beta):
    """β = 0 stands for Poisson."""
    rng = np.random.default_rng(0)
    if beta:
        return [sample(Disc(RADIUS, beta), rng) for _ in range(1000)]
    return [estimate.poisson(RADIUS, rng=rng) for _ in range(2000)]


def agrees(found, expected):
    return bool(np.all(np.abs(found.value - expected) < 3.9 * found.error))


@pytest.mark.slow
def test_unbiased_on_poisson():
    drawn = samples(0)
    assert agrees(estimate.intensity(drawn, EDGES), 1 / np.pi)
    assert agrees(estimate.pair_correlation(drawn, EDGES, RADIUS), 1)
    assert agrees(estimate.ripley_k(drawn, R, RADIUS), np.pi * R**2)
    assert agrees(estimate.nearest_neighbour_cdf(drawn, R, RADIUS), 1 - np.exp(-(R**2)))
    assert agrees(estimate.hole_probability(drawn, R), np.exp(-(R**2)))
    assert agrees(estimate.count_variance(drawn, R), R**2)
    assert agrees(estimate.count_variance(drawn, R, mean=R**2), R**2)
    assert agrees(estimate.mean_outside(drawn, R), RADIUS**2 - R**2)
    assert agrees(estimate.all_inside_probability(drawn, 3.4), np.exp(3.4**2 - RADIUS**2))
    found = estimate.count_pmf(drawn, 18)
    assert np.all(np.abs(found.value - stats.poisson.pmf(np.arange(19), RADIUS**2))[6:] < 3.9 * found.error[6:])


@pytest.mark.slow
@pytest.mark.parametrize("beta", [1.0, 0.5])
def test_unbiased_on_ginibre_and_tells_it_from_poisson(beta):
    model = Disc(RADIUS, beta)
    for estimator, expected in [
        (
            lambda z: estimate.pair_correlation(z, EDGES, RADIUS),
            np.diff(theory.ripley_k(model, EDGES)) / np.diff(np.pi * EDGES**2),
        ),
        (lambda z: estimate.nearest_neighbour_cdf(z, R, RADIUS), theory.nearest_neighbour_cdf(model, R)),
        (lambda z: estimate.hole_probability(z, R), theory.hole_probability(model, R)),
        (lambda z: estimate.count_variance(z, R), theory.count_variance(model, R)),
    ]:
        assert agrees(estimator(samples(beta)), expected)
        assert not agrees(estimator(samples(0)), expected)


@pytest.mark.parametrize("where", [4, Circle(0, 0, 4)])
def test_the_intensity_is_estimated_from_all_the_samples(where):
    found = estimate.ripley_k(sample(Disc(4), 0, size=1000), 2, where)
    assert found.error < 0.05
    assert agrees(found, np.pi * (3 + np.exp(-4)))  # 9.48
    dense = [estimate.poisson(4, 1, seed) for seed in range(200)]
    assert agrees(estimate.pair_correlation(dense, EDGES, where), 1)
    assert agrees(estimate.nearest_neighbour_cdf(dense, R / 2, where), 1 - np.exp(-np.pi * R**2 / 4))


@pytest.mark.slow
@pytest.mark.parametrize("beta", [0, 1.0])
def test_a_few_samples_have_no_bias_and_an_honest_error(beta):
    groups = [samples(beta)[start : start + 5] for start in range(0, 1000, 5)]
    for estimator, true in [
        (estimate.ripley_k, np.pi * (1 - beta * (1 - np.exp(-1)))),
        (estimate.nearest_neighbour_cdf, theory.nearest_neighbour_cdf(Disc(4), 1) if beta else 1 - np.exp(-1)),
    ]:
        values, errors = np.transpose([(one.value, one.error) for one in (estimator(z, 1, RADIUS) for z in groups)])
        assert abs(values.mean() - true) < 3.5 * values.std() / np.sqrt(len(groups))
        assert np.sqrt(np.mean(errors**2)) == pytest.approx(values.std(), rel=0.2)


def test_a_chance_and_its_interval_stay_from_0_to_1():
    dense = [estimate.poisson(4, 1, seed) for seed in range(5)]
    for found in [
        estimate.nearest_neighbour_cdf(dense, R, 4),
        estimate.nearest_neighbour_cdf(dense, R, 4, 1 / np.pi),
        estimate.hole_probability(dense, R / 5),
        estimate.all_inside_probability(dense, [3.9, 3.99, 4]),
        estimate.count_pmf(dense, 60),
    ]:
        low, high = found.interval()
        assert np.all((low >= 0) & (low <= found.value) & (found.value <= high) & (high <= 1))


def test_an_event_that_was_never_seen_is_not_ruled_out():
    drawn = sample(Disc(4), 0, size=30)
    for found, true in [
        (estimate.hole_probability(drawn, 2), theory.hole_probability(Disc(4), 2)),
        (estimate.ripley_k(drawn, 0.1, 4), theory.ripley_k(Disc(4), 0.1)),
        (estimate.nearest_neighbour_cdf(drawn, 0.1, 4), theory.nearest_neighbour_cdf(Disc(4), 0.1)),
    ]:
        assert found.value == 0 < true < found.interval()[1] < 0.13


def test_g_of_one_sample_is_the_share_of_its_inner_points():
    """At r = 1, three points are far enough inside, and two of those have a neighbour. At 4.9 none is."""
    z = [0.5 + 2j, 1.2 + 2j, 1.2 + 2.5j, 8 + 8j]
    found = estimate.nearest_neighbour_cdf([z], [1, 4.9], Rectangle(0, 10, 0, 10))
    np.testing.assert_allclose(found.value, [2 / 3, np.nan])


def test_matched_poisson_has_the_intensity_of_the_model_and_no_rigidity():
    model, rng = Conditioned(9, 2.5), np.random.default_rng(0)
    drawn = [estimate.matched_poisson(model, rng) for _ in range(2000)]
    inside = theory.count_mean(model, EDGES)
    assert agrees(estimate.intensity(drawn, EDGES), np.diff(inside) / np.diff(np.pi * EDGES**2))
    assert agrees(estimate.count_variance(drawn, EDGES[1:]), inside[1:])
    assert not agrees(estimate.count_variance(drawn, R), theory.count_variance(model, R))


def test_the_edge_correction_is_needed():
    """Told that the window is larger than it is, the estimators miss the neighbours beyond the rim."""
    thinner = RADIUS**2 / 50**2 / np.pi
    uncorrected = estimate.nearest_neighbour_cdf(samples(0), 1.0, 51, thinner)
    assert not agrees(uncorrected, 1 - np.exp(-1))


@pytest.mark.slow
def test_intervals_cover_as_often_as_they_claim():
    groups = [estimate.intensity(samples(1.0)[start : start + 20], EDGES) for start in range(0, 1000, 20)]
    covered = [(low <= 1 / np.pi) & (1 / np.pi <= high) for low, high in (group.interval() for group in groups)]
    assert 0.91 < np.mean(covered) < 0.99  # the inner rings hold few points, where they err on the wide side


@pytest.mark.parametrize(
    "estimator",
    [
        lambda z: estimate.intensity(z, EDGES),
        lambda z: estimate.count_variance(z, R),
        lambda z: estimate.ripley_k(z, R, RADIUS),
        lambda z: estimate.pair_correlation(z, EDGES, RADIUS),
        lambda z: estimate.nearest_neighbour_cdf(z, R, RADIUS),
    ],
)
def test_estimates_pool(estimator):
    drawn = samples(0)[:50]
    whole, pooled = estimator(drawn), estimator(drawn[:2]) + estimator(drawn[2:])
    np.testing.assert_allclose(*([one.value, one.error, *one.interval()] for one in (whole, pooled)))
    with pytest.raises(ValueError, match="one function"):
        whole + estimate.mean_outside(drawn, 1)


def test_empty_and_single_point_samples():
    assert not estimate.pair_correlation([[], [1j]], EDGES, RADIUS).value.any()
    assert not estimate.nearest_neighbour_cdf([[], [1j]], R, RADIUS).value.any()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: estimate.intensity([], EDGES), "at least one"),
        (lambda: estimate.intensity([1j, 2j], EDGES), "list of 1-D"),
        (lambda: estimate.intensity([[0]], [1, 1]), "increasing"),
        (lambda: estimate.nearest_neighbour_cdf([[0]], 2, 2), "below 2"),
        (lambda: estimate.count_variance([[0]]), "at least 2"),
        (lambda: estimate.poisson(1e9), "intensity × area"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(ValueError, match=message):
        call()


TABLE = np.array([[3.0, 4.0], [0.0, 1.0], [-6.0, 0.0]])


@pytest.mark.parametrize(
    "given", [TABLE, TABLE.astype(int), [TABLE], TABLE[None], [TABLE.tolist()], pd.DataFrame(TABLE, columns=["x", "y"])]
)
def test_a_table_of_x_and_y_is_one_sample(given):
    found = estimate.mean_outside(given, 4.5)
    assert (found.count, found.value) == (1, 2)
    assert estimate.count_variance(given, 4.5, mean=3).value == 4
    assert estimate.ripley_k(given, 5, 10).value == estimate.ripley_k([TABLE @ [1, 1j]], 5, 10).value > 0


def test_lists_of_samples_keep_their_meaning():
    assert estimate.mean_outside(np.array([[3.0, 4.0]]), 4.5).value == 1
    assert estimate.mean_outside(TABLE.astype(complex), 4.5).count == 3
    for pairs in (TABLE.tolist(), [[3, 4]], zip(*TABLE.T, strict=True)):
        with pytest.raises(ValueError, match=r"pass \[samples\]"):
            estimate.mean_outside(pairs, 4.5)


@pytest.mark.parametrize("estimator", [estimate.ripley_k, estimate.pair_correlation, estimate.nearest_neighbour_cdf])
def test_a_window_that_holds_no_point_is_refused(estimator):
    with pytest.raises(ValueError, match="holds none of the"):
        estimator([samples(0)[0] + 50 + 50j], R, 10)


@pytest.mark.parametrize("kind", [np.int32, np.uint16, np.float32])
def test_narrow_numpy_numbers_do_not_overflow(kind):
    assert estimate.ripley_k([[0, 0.5j]], 1, kind(50_000)).value == pytest.approx(np.pi * 50_000**2, rel=1e-4)
    assert estimate.ripley_k([[0, 0.5j]], 1, 9, kind(50_000)).value == estimate.ripley_k([[0, 0.5j]], 1, 9, 5e4).value
    assert np.array_equal(estimate.poisson(kind(50_000), 1e-8, 0), estimate.poisson(5e4, 1e-8, 0))


def test_k_in_a_rectangle_by_hand():
    """One pair is within reach. Its shift (3, 4) leaves an overlap of 7 × 16, and λ² is taken as 3·2 / 200²."""
    z, window = [101 + 1j, 104 + 5j, 109 + 19j], Rectangle(100, 110, 0, 20)
    assert estimate.ripley_k([z], [4.9, 5], window).value == pytest.approx([0, 2 / (7 * 16) * 200**2 / 6])
    assert estimate.ripley_k([z], 5, window=window, intensity=0.1).value == pytest.approx(2 / (7 * 16) / 0.01)


@pytest.mark.parametrize(
    "window", [Rectangle(5e5, 5e5 + 9, 6e6, 6e6 + 6), Circle(-40, 3, 4), Polygon([0, 9, 9 + 4j, 4 + 4j, 4 + 9j, 9j])]
)
def test_any_window_and_an_unknown_intensity(window):
    rng = np.random.default_rng(0)
    drawn, r = [simulate(window, 2, 0, rng) for _ in range(300)], R / 3
    assert agrees(estimate.ripley_k(drawn, r, window), np.pi * r**2)
    assert agrees(estimate.pair_correlation(drawn, EDGES, window), 1)
    assert agrees(estimate.nearest_neighbour_cdf(drawn, r, window), 1 - np.exp(-2 * np.pi * r**2))
    assert not agrees(estimate.ripley_k(drawn, r, window, 1 / np.pi), np.pi * r**2)
