"""The weight families that the benchmarks use."""

import numpy as np


def _zipf(i, n, rng):
    return 10**9 // i + 1


# Each takes i = 1..n, n, and a random generator.
_FORMULAS = {
    "random": lambda i, n, rng: rng.integers(1, 10**6, n),
    "zipf-shuffled": lambda i, n, rng: rng.permutation(_zipf(i, n, rng)),
    "lognormal": lambda i, n, rng: rng.lognormal(8, 2, n) + 1,
    "equal": lambda i, n, rng: np.ones(n),
    "small-integers": lambda i, n, rng: rng.integers(1, 4, n),
    "ascending": lambda i, n, rng: i,
    "descending": lambda i, n, rng: n + 1 - i,
    "zipf-sorted": _zipf,
    "valley": lambda i, n, rng: abs(i - n // 2) + 1,
    "bell": lambda i, n, rng: 1e9 * np.exp(-(((i - n / 2) / (n / 8)) ** 2) / 2) + 1,
    "sawtooth": lambda i, n, rng: n + n // 100 - i % max(1, n // 100),
    "zigzag": lambda i, n, rng: np.where(i % 2, 2 * n - i, n - i + 1),
}
FAMILIES = list(_FORMULAS)


def family(name, n, seed=0):
    i = np.arange(1, n + 1, dtype=np.int64)
    return _FORMULAS[name](i, n, np.random.default_rng(seed)).astype(np.int64)
