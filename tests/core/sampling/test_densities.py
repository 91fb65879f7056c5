from itertools import pairwise

import mpmath as mp
import numpy as np
import pytest

from ginibre_core import Conditioned, Disc, Truncated, TruncatedDisc, steps
from tests.core import reference

every_model = pytest.mark.parametrize("model", reference.MODELS, ids=repr)


def slow(model):
    return pytest.param(model, marks=pytest.mark.slow)


def reach(model):
    return model.rim if np.isfinite(model.rim) else np.sqrt(model.n) + 7


def integral(model, function):
    nodes, weights = np.polynomial.legendre.leggauss(120)
    radii = (nodes + 1) * reach(model) / 2
    ring = np.exp(2j * np.pi * np.arange(128) / 128)
    return function(radii[:, None] * ring).mean(axis=1) @ (weights * radii) * np.pi * reach(model)


@every_model
@pytest.mark.parametrize("given", [None, [0.5j, 0.4 - 1j], {1: 0.3}])
def test_density_is_a_ratio_of_determinants(model, given):
    probes = [0, 0.3 - 0.2j, -1.1 + 1.3j]
    for step in list(steps(model, rng=4, given=given))[:-1]:
        placed = list(step.points)
        below = mp.det(reference.gram(reference.psi(model, step.modes, placed))) if placed else 1
        above = [mp.det(reference.gram(reference.psi(model, step.modes, [*placed, z]))) for z in probes]
        expected = [float(mp.re(value / below)) / step.remaining for value in above]
        np.testing.assert_allclose(step.density(probes), expected, rtol=1e-9, atol=1e-14)


@every_model
def test_density_has_unit_mass_and_vanishes_at_the_points(model):
    *running, last = steps(model, rng=4)
    assert len(running) >= 3
    for step in running:
        assert integral(model, step.density) == pytest.approx(1, abs=1e-10)
        assert np.all(step.density(step.points) < 1e-14)
    assert integral(model, last.density) == 0


@every_model
def test_a_point_removes_one_unit_and_the_bound_holds(model):
    run = list(steps(model, rng=4))
    z = np.linspace(-1.9, 1.9, 41) * np.exp(0.3j)
    assert not run[0].removed(z).any()
    for before, after in pairwise(run):
        drop = before.remaining * before.density(z) - after.remaining * after.density(z)
        np.testing.assert_allclose(after.removed(z), drop, atol=1e-13)
        assert integral(model, after.removed) == pytest.approx(1, abs=1e-10)
        assert np.all(after.bound(z) >= after.density(z) - 1e-14)
    np.testing.assert_allclose(run[1].bound(z), run[1].density(z), atol=1e-14)
    assert (run[-2].bound(z) - run[-2].density(z)).max() > 0.01


@pytest.mark.parametrize(
    "model",
    [*reference.MODELS, Truncated(1), Disc(6, beta=0.05), *map(slow, [Conditioned(900, 1.0), Disc(2, beta=1e-3)])],
    ids=repr,
)
def test_grid_equals_pointwise(model):
    run = list(steps(model, rng=4))
    x = np.random.default_rng(0).permutation(np.linspace(-1.1, 1.1, 31)) * reach(model)
    y = np.linspace(-1.0, 0.9, 22) * reach(model)
    z = x + 1j * y[:, None]
    for step in (run[len(run) // 2], run[0], run[-2], run[-1]):
        for grid, exact in ((step.density_grid, step.density), (step.removed_grid, step.removed)):
            expected = exact(z)
            np.testing.assert_allclose(grid(x, y), expected, rtol=0, atol=1e-10 * expected.max())


def test_grid_does_not_depend_on_the_order_of_calls():
    x = np.linspace(-1, 1, 20)
    forward = [step.density_grid(x, x) for step in steps(Conditioned(40, 1), rng=0)]
    backward = [step.density_grid(x, x) for step in reversed(list(steps(Conditioned(40, 1), rng=0)))]
    np.testing.assert_array_equal(forward, backward[::-1])


@pytest.mark.slow
def test_late_density_is_accurate_with_thousands_of_points():
    model = Conditioned(2000, 1.0)
    step = list(steps(model, rng=0))[-3]
    assert step.density(step.points[::20]).max() < 1e-10
    # The midpoint rule errs only along the rim.
    x = np.linspace(-1, 1, 700)
    assert step.density_grid(x, x).sum() * (x[1] - x[0]) ** 2 == pytest.approx(1, abs=5e-3)


@pytest.mark.parametrize("radius", [1e-150, 1e-8, 1e8, 1e150])
def test_density_scales_with_the_radius(radius):
    unit, scaled = (list(steps(Conditioned(9, a), rng=0))[4] for a in (1, radius))
    x = np.linspace(-0.9, 0.9, 7)
    np.testing.assert_allclose(scaled.density_grid(x * radius, x * radius) * radius**2, unit.density_grid(x, x))


def test_density_keeps_shapes_and_is_zero_outside():
    step = next(steps(TruncatedDisc(5, 2), rng=0))
    assert np.ndim(step.density(0.5)) == 0
    assert step.density(np.zeros((2, 0, 3))).shape == (2, 0, 3)
    assert step.density([2.0, 2.001, np.inf, 1e300]).astype(bool).tolist() == [True, False, False, False]
    assert step.density_grid([], [0.0]).shape == (1, 0)
    assert next(steps(Truncated(3), rng=0)).density_grid([1e200], [0, -1e200]).tolist() == [[0], [0]]


@pytest.mark.parametrize(
    ("x", "message"),
    [(np.zeros(10_000), "at most 25,000,000 cells"), (np.zeros((2, 2)), "1-D"), ([np.nan], "finite")],
)
def test_bad_grids_are_refused(x, message):
    with pytest.raises(ValueError, match=message):
        next(steps(Truncated(3), rng=0)).density_grid(x, x)
