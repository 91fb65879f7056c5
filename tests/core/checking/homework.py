"""Wrong answers to the homework, for `Truncated(n)`: its own sampler with one line changed, chains and matrices."""

import numpy as np
from numpy.linalg import eigvals, eigvalsh, norm
from scipy.special import factorial


def exercise(
    part=lambda e, rest, v: np.vdot(e, rest),
    radius=lambda rng, k: np.sqrt(rng.gamma(k + 1)),
    chance=lambda rest, v, directions: norm(rest) ** 2 / norm(v) ** 2,
    direction=lambda rest, v: rest / norm(rest),
):
    """The sampler of the exercise, as a function of (rng, n, count). The defaults are right."""

    def draw(rng, k, norms):
        points, directions = [], []
        while len(points) < len(k):
            z = radius(rng, rng.integers(len(k))) * np.exp(2j * np.pi * rng.random())
            rest = v = z**k * np.exp(-(abs(z) ** 2) / 2) / norms
            for e in directions:
                rest = rest - part(e, rest, v) * e
            if norm(v) and rng.random() < chance(rest, v, directions):
                points.append(z)
                directions.append(direction(rest, v))
        return points

    return lambda rng, n, count: [draw(rng, np.arange(n), np.sqrt(np.pi * factorial(range(n)))) for _ in range(count)]


def formula(inner):
    """The chance as the formula for pᵢ has it, with `inner` for the inner product."""
    return lambda rest, v, directions: 1 - sum(abs(inner(e, v)) ** 2 for e in directions) / norm(v) ** 2


def gaussian(rng, *shape):
    return (rng.normal(size=shape) + 1j * rng.normal(size=shape)) / 2**0.5


def in_disc(rng, count, n):
    return np.sqrt(n * rng.random((count, n))) * np.exp(2j * np.pi * rng.random((count, n)))


def near_origin(rng, count, n):
    return 0.01 * gaussian(rng, count, n)


def lattice(rng, count, n):
    side = int(np.ceil(n**0.5))
    grid = (np.arange(side) + 1j * np.arange(side)[:, None]).ravel()[:n]
    return np.tile(np.pi**0.5 * (grid - grid.mean()), (count, 1))


def sweep(rng, z, step):
    """Offer each point of each row of `z` one Metropolis move, in place."""
    for a in range(z.shape[1]):
        new, others = z[:, a] + step * gaussian(rng, len(z)), np.delete(z, a, axis=1)
        gain = 2 * np.log(abs(new[:, None] - others) / abs(z[:, [a]] - others)).sum(axis=1)
        moved = np.log(rng.random(len(z))) < gain - abs(new) ** 2 + abs(z[:, a]) ** 2
        z[moved, a] = new[moved]
    return z


def chains(start, sweeps, step=0.5):
    def draw(rng, n, count):
        z = start(rng, count, n)
        for _ in range(sweeps):
            sweep(rng, z, step)
        return z

    return draw


def one_chain(rng, n, count):
    z = eigvals(gaussian(rng, 1, n, n))
    return [sweep(rng, z, 0.3)[0].copy() for _ in range(count)]


def matrices(rng, n, count):
    return eigvals(gaussian(rng, count, n, n))


def hermitian(rng, n, count, solver=eigvalsh):
    a = gaussian(rng, count, n, n)
    return solver((a + a.conj().swapaxes(1, 2)) / 2**0.5)


def kostlan(rng, n, count):
    return np.sqrt(rng.gamma(np.arange(n) + 1, size=(count, n))) * np.exp(2j * np.pi * rng.random((count, n)))


# Words of the one cause that may be stated, if any, and a sampler of (rng, n, count).
ANSWERS = {
    "dot": ("", exercise(part=lambda e, rest, v: np.dot(e, rest))),
    "dot in the chance": ("", exercise(chance=formula(np.dot))),
    "swapped": ("", exercise(part=lambda e, rest, v: np.vdot(rest, e))),
    "no root": ("", exercise(radius=lambda rng, k: rng.gamma(k + 1))),
    "neither square": ("", exercise(chance=lambda rest, v, _: norm(rest) / norm(v))),
    "no square below": ("", exercise(chance=lambda rest, v, _: norm(rest) ** 2 / norm(v))),
    "squared twice": ("", exercise(chance=lambda rest, v, _: (norm(rest) / norm(v)) ** 4)),
    "no Gram–Schmidt": ("", exercise(direction=lambda rest, v: v / norm(v), chance=formula(np.vdot))),
    "always accepted": ("", exercise(chance=lambda rest, v, _: 1)),
    "uniform entries": ("", lambda rng, n, count: eigvals(rng.random((count, n, 2 * n)).view(complex))),
    "Kostlan's radii": ("", kostlan),
    "chains from a Gaussian": ("", chains(gaussian, 5)),
    "longer chains from a Gaussian": ("", chains(gaussian, 15)),
    "chains from the disc": ("", chains(in_disc, 2)),
    "chains from a wide disc": ("", chains(lambda rng, count, n: 2 * in_disc(rng, count, n), 3)),
    "chains from the origin": ("", chains(near_origin, 5)),
    "longer chains from the origin": ("", chains(near_origin, 15)),
    "chains from a lattice": ("", chains(lattice, 2)),
    "one chain": ("not independent", one_chain),
    "one seed": ("not independent", lambda rng, n, count: [matrices(rng, n, 1)[0]] * count),
    "a real matrix": ("mirror image", lambda rng, n, count: eigvals(rng.normal(size=(count, n, n)))),
    "a real matrix over √N": ("mirror image", lambda rng, n, count: eigvals(rng.normal(size=(count, n, n)) / n**0.5)),
    "a Hermitian matrix": ("lies on the real axis", hermitian),
    "a Hermitian matrix, by eigvals": ("Hermitian", lambda rng, n, count: hermitian(rng, n, count, eigvals)),
    "variance 2": ("the scale", lambda rng, n, count: 2**0.5 * matrices(rng, n, count)),
    "a matrix over √N": ("the scale", lambda rng, n, count: matrices(rng, n, count) / n**0.5),
    "10% too small": ("the scale", lambda rng, n, count: 0.9 * matrices(rng, n, count)),
}  # fmt: skip
