"""The sampler as a student might write it, with the usual mistakes and the paper's misprints."""

import numpy as np
from scipy.special import gammainc, gammaln

from ginibre_core import Conditioned, Disc, Truncated, sample

PLANE, DISC, FIXED = Truncated(8), Disc(8**0.5), Conditioned(8, 2.0)


def by_the_chain_rule(rng, kept, radius, scale=1.0, *, norm=0.5, stretch=1.0, gaussian=0.5, gram_schmidt=True):
    """One sample for each row of `kept`, from uniform proposals on a disc. The defaults are right."""
    k, counts = np.arange(kept.shape[1]), kept.sum(axis=1)
    weights = np.exp(-norm * (np.log(gammainc(k + 1, (scale * radius) ** 2)) + gammaln(k + 1)))

    def v(z):
        w = scale * z[:, None]
        return weights * np.vander(stretch * w[:, 0], len(k), increasing=True) * np.exp(-gaussian * abs(w) ** 2)

    bounds = 1.02 * (kept @ (abs(v(np.linspace(0, radius, 200) + 0j)) ** 2).T).max(axis=1)
    rows, points = np.zeros((len(kept), counts.max(), len(k)), complex), [[] for _ in kept]
    placed, tried = np.zeros(len(kept), int), 0
    # Modes of very different norms leave the last points almost no chance, so the bound follows what is left.
    grid = v((radius * np.sqrt(np.linspace(0, 1, 12))[:, None] * np.exp(2j * np.pi * np.arange(16) / 16)).ravel())
    left = kept @ (abs(grid) ** 2).T
    while len(live := np.flatnonzero(placed < counts)) and (tried := tried + 1) < 3000:
        z = radius * np.sqrt(rng.random(len(live))) * np.exp(2j * np.pi * rng.random(len(live)))
        vectors = v(z) * kept[live]
        shadows = np.einsum("sjk,sk->sj", rows[live].conj(), vectors)
        hit = rng.random(len(live)) * bounds[live] < (abs(vectors) ** 2).sum(1) - (abs(shadows) ** 2).sum(1)
        live, new = live[hit], vectors[hit]
        if gram_schmidt:
            new = new - np.einsum("sj,sjk->sk", shadows[hit], rows[live])
        rows[live, placed[live]] = new = new / np.linalg.norm(new, axis=1, keepdims=True)
        left[live] -= abs(new.conj() @ grid.T) ** 2
        bounds[live] = np.minimum(bounds[live], 1.5 * abs(left[live].max(axis=1)))
        placed[live] += 1
        for at, point in zip(live, z[hit], strict=True):
            points[at].append(point)
    return [np.array(z, complex) for z in points]


def coins(rng, count, modes=26):
    return rng.random((count, modes)) < DISC.keep_chances()[:modes]


def on_disc(rng, count, modes=26, **mistake):
    return by_the_chain_rule(rng, coins(rng, count, modes), DISC.radius, **mistake)


def fixed(rng, count, **mistake):
    return by_the_chain_rule(rng, np.ones((count, 8), bool), 2.0, FIXED.scale, **mistake)


def gaussian(rng, count):
    return rng.normal(scale=0.5**0.5, size=(count, 8, 16)).view(complex)


def hermitian(rng, count):
    matrices = gaussian(rng, count)
    return np.linalg.eigvalsh((matrices + matrices.conj().swapaxes(1, 2)) / 2**0.5)


def right(model, rng, count):
    return sample(model, rng, size=count)


def spun(samples, rng):
    return [z * np.exp(2j * np.pi * rng.random(len(z))) for z in samples]


def printed_loop(rng, count):
    """It starts the product at mode 1, and keeps mode 0 alone whenever U is not below that product."""
    kept, product = coins(rng, count), np.prod(1 - DISC.keep_chances()[1:])
    kept[rng.random(count) >= product] = np.arange(26) == 0
    return by_the_chain_rule(rng, kept, DISC.radius)


def never_empty(rng, count):
    return [z if len(z) else [0.5j] for z in right(Disc(1.5), rng, count)]


def first_modes(rng, counts):
    return by_the_chain_rule(rng, np.arange(26) < counts[:, None], DISC.radius)


# The model, a sampler of (rng, count), a test that it must fail, words of its finding, and words of any cause.
MISTAKES = {
    "independent angles": (PLANE, lambda rng, n: spun(right(PLANE, rng, n), rng), "angles", "too unevenly", ""),
    "the same on a disc": (DISC, lambda rng, n: spun(right(DISC, rng, n), rng), "close pairs", "too close", ""),
    "no Gram–Schmidt": (FIXED, lambda rng, n: fixed(rng, n, gram_schmidt=False), "angles", "too unevenly", ""),
    "a Hermitian matrix": (PLANE, hermitian, "support", "real axis", "Hermitian"),
    "a real matrix": (
        PLANE, lambda rng, n: np.linalg.eigvals(rng.normal(size=(n, 8, 8))), "angles", "one axis", "real matrix"
    ),
    "2% too large": (PLANE, lambda rng, n: 1.02 * np.linalg.eigvals(gaussian(rng, n)), "radii", "too far from", ""),
    "2% too small": (DISC, lambda rng, n: [0.98 * z for z in right(DISC, rng, n)], "radii", "too near", "scale"),
    "1% over the rim": (
        FIXED, lambda rng, n: [1.01 * z for z in right(FIXED, rng, n)], "support", "beyond the rim", "radius=2.02"
    ),
    "recentred": (PLANE, lambda rng, n: [z - z.mean() for z in right(PLANE, rng, n)], "angles", "too evenly", ""),
    "a point short": (PLANE, lambda rng, n: right(Truncated(7), rng, n), "count", "7, not exactly 8", "n=7"),
    "a Poisson count": (DISC, lambda rng, n: first_modes(rng, rng.poisson(8, n)), "count", "varies too much", ""),
    "a fixed count": (DISC, lambda rng, n: first_modes(rng, np.full(n, 8)), "count", "too little", "Conditioned"),
    "modes cut too soon": (DISC, lambda rng, n: on_disc(rng, n, modes=11), "count", "Too few", "TruncatedDisc(n=11"),
    "the printed loop": (DISC, printed_loop, "count", "Too few", ""),
    "never empty": (Disc(1.5), never_empty, "count", "a count of 0", ""),
    "no square root": (FIXED, lambda rng, n: fixed(rng, n, norm=1), "radii", "too near", ""),
    "no square root on a disc": (DISC, lambda rng, n: on_disc(rng, n, norm=1), "radii", "too near", ""),
    "the printed power": (FIXED, lambda rng, n: fixed(rng, n, stretch=FIXED.scale), "radii", "too far from", ""),
    "the printed intensity": (FIXED, lambda rng, n: fixed(rng, n, gaussian=0.25), "radii", "too far from", ""),
}  # fmt: skip
