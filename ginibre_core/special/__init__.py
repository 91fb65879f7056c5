"""The special functions that sampling and theory need: SciPy's, or in a browser, which has no SciPy, NumPy forms."""

try:
    from scipy.special import gammainc, gammaincc, gammainccinv, gammaincinv, gammaln, stdtrit, xlogy
except ModuleNotFoundError:
    from .numpy_forms import gammainc, gammaincc, gammainccinv, gammaincinv, gammaln, stdtrit, xlogy

__all__ = ["gammainc", "gammaincc", "gammainccinv", "gammaincinv", "gammaln", "stdtrit", "xlogy"]
