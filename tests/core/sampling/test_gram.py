import mpmath as mp
import numpy as np
import pytest

from ginibre_core import steps
from ginibre_core.sampling.step import newest_weights
from tests.core.reference import MODELS, gram, psi


@pytest.mark.parametrize("model", MODELS, ids=repr)
def test_the_matrix_and_its_determinant_match_mpmath(model):
    step = list(steps(model, 1))[3]
    points = np.append(step.points, step.points[0] + 1e-5)  # a close pair, where forming K first loses digits
    values = psi(model, step.modes, points)
    exact = gram(values)
    np.testing.assert_allclose(model.basis(step.modes).values(points).T, np.array(values.tolist(), complex), atol=1e-13)
    np.testing.assert_allclose(
        model.basis(step.modes).kernel_matrix(points), np.array(exact.tolist(), complex), atol=1e-13
    )
    assert model.basis(step.modes).log_determinant(points).value == pytest.approx(
        float(mp.log(abs(mp.det(exact)))), abs=1e-7
    )
    assert model.basis(step.modes).log_determinant([]).value == 0
    assert model.basis(step.modes).log_determinant([0.5, 0.1j, 0.5]).value == -np.inf


@pytest.mark.parametrize("model", MODELS, ids=repr)
def test_the_newest_weights_are_those_of_gram_schmidt(model):
    step = list(steps(model, 1))[3]
    direction = np.linalg.qr(model.basis(step.modes).values(step.points))[0][:, -1]
    np.testing.assert_allclose(newest_weights(step), np.abs(direction) ** 2, atol=1e-12)
