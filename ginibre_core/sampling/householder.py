"""The Gram–Schmidt step of every method, done by a block of Householder reflections.

Only NumPy's BLAS is called: SciPy's has threads of its own, and alternating between the two is slow.
"""

import numpy as np

from ..arrays import Complexes


def reflect(rows: Complexes, residuals: Complexes, *, identity: bool = False) -> None:
    """Mix `rows` in place so that the first few point along `residuals`, in Gram–Schmidt order.

    `residuals` is `rows` times some vectors, and afterwards the other rows are orthogonal to those vectors.
    `identity` promises that `rows` is the identity, which saves a product.
    """
    packed, factors = np.linalg.qr(residuals, mode="raw")
    reflectors = np.tril(packed.T, -1)
    np.fill_diagonal(reflectors, 1)
    # The product of the reflections is I − Y T Y*, with T⁻¹ = D⁻¹ + triu(Y*Y, 1) and D = diag(factors).
    # A factor can be 0, so T is solved for in a form that never divides by one.
    adjoint = reflectors.conj().T
    coupling = np.eye(len(factors)) + factors[:, None] * np.triu(adjoint @ reflectors, 1)
    mixed = reflectors @ np.linalg.solve(coupling, np.diag(factors)).conj().T
    shadow = adjoint if identity else adjoint @ rows
    for start in range(0, len(rows), 256):  # in strips, to need no second array of that size
        rows[start : start + 256] -= mixed[start : start + 256] @ shadow
