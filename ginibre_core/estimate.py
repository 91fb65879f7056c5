"""Estimators, from independent samples, of the quantities in `theory`."""

from .patterns.estimators import (
    Samples,
    all_inside_probability,
    count_pmf,
    count_variance,
    hole_probability,
    intensity,
    matched_poisson,
    mean_outside,
    nearest_neighbour_cdf,
    pair_correlation,
    poisson,
    ripley_k,
)
from .patterns.pooling import Estimate

__all__ = [
    "Estimate",
    "Samples",
    "all_inside_probability",
    "count_pmf",
    "count_variance",
    "hole_probability",
    "intensity",
    "matched_poisson",
    "mean_outside",
    "nearest_neighbour_cdf",
    "pair_correlation",
    "poisson",
    "ripley_k",
]
