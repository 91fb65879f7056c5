import mpmath as mp
import numpy as np
import pytest

from ginibre_core import steps
from ginibre_core.density.gram import kernel_matrix, log_determinant, mode_values, newest_direction
from tests.core.reference import MODELS, gram, psi


@pytest.mark.parametrize("model", MODELS, ids=repr)
def test_the_matrix_and_its_determinant_match_mpmath(model):
    step = list(steps(model, 1))[3]
    points = np.append(step.points, step.points[0] + 1e-5)  # a close pair, where forming K first loses digits
    values = psi(model, step.modes, points)
    exact = gram(values)
    np.testing.assert_allclose(mode_values(model, step.modes, points).T, np.array(values.tolist(), complex), atol=1e-13)
    np.testing.assert_allclose(kernel_matrix(model, step.modes, points), np.array(exact.tolist(), complex), atol=1e-13)
    assert log_determinant(model, step.modes, points) == pytest.approx(float(mp.log(abs(mp.det(exact)))), abs=1e-7)
    assert log_determinant(model, step.modes, []) == 0
    assert log_determinant(model, step.modes, [0.5, 0.1j, 0.5]) == -np.inf


@pytest.mark.parametrize("model", MODELS, ids=repr)
def test_the_newest_direction_gives_the_term_that_the_sampler_removed(model):
    step, z = list(steps(model, 1))[3], np.array([0.3j, -1, 1 + 0.5j])
    direction = newest_direction(model, step.modes, step.points)
    np.testing.assert_allclose(np.abs(direction.conj() @ mode_values(model, step.modes, z)) ** 2, step.removed(z))
