"""Exact results. Each function broadcasts over its arguments after the model."""

from .bulk import nearest_neighbour_cdf, pair_correlation, ripley_k, structure_factor
from .correlations import correlation, kernel, log_correlation, log_janossy_density, log_joint_density
from .counts import (
    all_inside_probability,
    count_mean,
    count_pmf,
    count_variance,
    hole_probability,
    log_all_inside_probability,
    log_hole_probability,
    mean_outside,
)
from .radial import edge_bounds, edge_limit, intensity, kostlan_cdf, kostlan_radii, mode_density

__all__ = [
    "all_inside_probability",
    "correlation",
    "count_mean",
    "count_pmf",
    "count_variance",
    "edge_bounds",
    "edge_limit",
    "hole_probability",
    "intensity",
    "kernel",
    "kostlan_cdf",
    "kostlan_radii",
    "log_all_inside_probability",
    "log_correlation",
    "log_hole_probability",
    "log_janossy_density",
    "log_joint_density",
    "mean_outside",
    "mode_density",
    "nearest_neighbour_cdf",
    "pair_correlation",
    "ripley_k",
    "structure_factor",
]
