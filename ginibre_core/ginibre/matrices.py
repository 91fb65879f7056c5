"""Complex Gaussian matrices, whose eigenvalues are a sample of `Truncated`."""

import math

import numpy as np

from ..arrays import Complexes


def gaussian_matrix(n: int, rng: np.random.Generator) -> Complexes:
    """An `n` × `n` matrix of independent complex entries of variance 1, drawn from `rng`."""
    return rng.normal(scale=math.sqrt(0.5), size=(n, 2 * n)).view(complex)


class Stirring:
    """A cos t + B sin t for Gaussian `n` × `n` matrices A and B from `rng`. At every t it is Gaussian itself."""

    def __init__(self, n: int, rng: np.random.Generator) -> None:
        self._first, self._second = gaussian_matrix(n, rng), gaussian_matrix(n, rng)

    def matrix(self, t: float) -> Complexes:
        """The matrix at the angle `t`."""
        return self._first * math.cos(t) + self._second * math.sin(t)

    def eigenvalues(self, t: float) -> Complexes:
        """Its eigenvalues at the angle `t`: a sample of `Truncated(n)`."""
        return np.linalg.eigvals(self.matrix(t)).astype(complex)
