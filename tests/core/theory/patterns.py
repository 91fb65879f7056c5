"""Patterns that are hard on a determinant."""

import numpy as np

from ginibre_core import Conditioned, Disc, Truncated, TruncatedDisc, sample


def square(count, side, seed=0):
    return side * (np.random.default_rng(seed).random((count, 2)) - 0.5) @ [1, 1j]


def lattice(across, spacing):
    axis = spacing * (np.arange(across) - (across - 1) / 2)
    return (axis + 1j * axis[:, None]).ravel()


def polygon(count, radius):
    return radius * np.exp(2j * np.pi * np.arange(count) / count)


LARGE = {
    "janossy of a sample": (Disc(10), lambda: sample(Disc(10), 0)),
    "janossy of a larger sample": (Disc(15), lambda: sample(Disc(15), 0)),
    "janossy of uniform points": (TruncatedDisc(220, 14), lambda: square(150, 19)),
    "janossy with a clump at the rim": (Disc(8, 0.7), lambda: np.append(sample(Disc(8), 0), 7.9 + square(30, 1e-3))),
    "a unit square": (Disc(10), lambda: 3 + square(100, 1)),
    "a unit square off the centre": (Truncated(200), lambda: 5 + square(100, 1)),
    "a lattice": (Truncated(400), lambda: lattice(15, 1.5)),
    "a sample and a clump": (Disc(10), lambda: np.append(sample(Disc(10), 0), 7 + square(30, 0.1))),
    "two clumps": (Truncated(300), lambda: np.append(8 + square(60, 0.5), square(60, 0.5, 1) - 8)),
    "300 points with a clump": (Conditioned(320, 1), lambda: np.append(square(240, 1.4), 0.9 + square(60, 0.01))),
}
