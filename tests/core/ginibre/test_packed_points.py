"""Given points that lie far closer together than the process would put them."""

from itertools import islice

import mpmath as mp
import numpy as np
import pytest

from ginibre_core import Disc, Truncated, steps
from ginibre_core.ginibre import determinant as module
from ginibre_core.processes.legendre import Legendre
from ginibre_core.sampling.step import newest_weights
from tests.core import reference
from tests.core.theory.patterns import lattice, square

pytestmark = pytest.mark.filterwarnings("error")

MODEL, LATTICE = Truncated(200), lattice(10, 1.1)
PROBES = np.array([8 + 3j, -9j, 6.5 + 6.5j, -8.5 + 1j, 13])


def determinant(model, modes, points):
    return model.basis(modes).log_determinant(points)


def log_determinant(*arguments):
    return determinant(*arguments).value


def ratios(step, probes):
    without = log_determinant(step.model, step.modes, step.points)
    return np.exp([log_determinant(step.model, step.modes, [*step.points, z]) - without for z in probes])


def test_the_density_and_the_determinant_of_a_packed_lattice():
    before, step = islice(steps(MODEL, 0, given=LATTICE), 99, 101)
    # Both from the kernel's own matrix, in Arb with 600 bits.
    masses = [
        0.0007399402071426877,
        0.020065461117604193,
        0.005008522071197846,
        0.002119836897904194,
        0.314831613880103,
    ]
    assert determinant(MODEL, step.modes, LATTICE) == pytest.approx((-1729.3337453091733, 0), abs=1e-8, rel=0)
    np.testing.assert_allclose(100 * step.density(PROBES), masses, atol=1e-10, rtol=0)
    np.testing.assert_allclose(100 * step.density_grid(PROBES.real, PROBES.imag).diagonal(), masses, atol=1e-10, rtol=0)
    removed = ratios(before, PROBES) - masses
    np.testing.assert_allclose(step.removed(PROBES), removed, atol=1e-9)
    np.testing.assert_allclose(step.removed_grid(PROBES.real, PROBES.imag).diagonal(), removed, atol=1e-9)


@pytest.mark.slow
def test_later_points_are_drawn_from_the_right_density():
    run = list(steps(MODEL, 0, given=LATTICE))
    # A candidate is accepted just when its draw is below its chance, and the chances come from the densities.
    for step in run[101:]:
        tried = step.proposals
        assert np.flatnonzero(tried.draws < tried.chances).tolist() == [len(tried) - 1]
    for step in (run[150], run[101]):
        np.testing.assert_allclose(step.remaining * step.density(PROBES), ratios(step, PROBES), atol=1e-9)


def test_a_clump_among_drawn_points_with_gaps_in_the_modes():
    model, clump = Disc(4, 0.7), 1.5 + square(4, 5e-3)
    before, step = list(steps(model, 3, given=dict(zip([1, 2, 4, 6], clump, strict=True))))[7:9]
    assert np.diff(step.modes).max() > 1
    with mp.workdps(90):
        exact = [
            reference.log_det(reference.gram(reference.psi(model, step.modes, [*step.points, *more])))
            for more in ([], [2.5], [1j])
        ]
    assert log_determinant(model, step.modes, step.points) == pytest.approx(exact[0], abs=1e-8)
    np.testing.assert_allclose(step.remaining * step.density([2.5, 1j]), np.exp(exact[1:] - np.array(exact[0])), 1e-8)
    with mp.workdps(90):
        values = reference.psi(model, step.modes, step.points[:7]).T
        earlier, last = values[:, :6], values[:, 6]
        height = last - earlier * mp.lu_solve(earlier.H * earlier, earlier.H * last)
        weights = np.abs(np.array(list(height / mp.norm(height)), complex)) ** 2
    np.testing.assert_allclose(newest_weights(before), weights, atol=1e-8)


def test_where_long_arithmetic_would_take_too_long_they_are_refused(monkeypatch):
    monkeypatch.setattr(module, "_MOST_DECIMALS", 0)
    with pytest.raises(ValueError, match="packed so tightly"):
        steps(MODEL, 0, given=LATTICE)
    assert determinant(MODEL, np.arange(200), np.append(8 + square(20, 0.1), square(20, 0.1) - 8)).lost


def test_other_modes_have_no_long_arithmetic_and_refuse_them():
    with pytest.raises(ValueError, match="packed so tightly"):
        steps(Legendre(200), 0, given=LATTICE / 20)
