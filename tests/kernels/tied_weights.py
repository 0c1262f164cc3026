"""Problems with many ties, and weights at the edge of each width of lane."""

import numpy as np

# A wall is under 2^(bits - 2), and a row's total under 2^(bits - 1) - 1.
EDGES = [2**14, 2**15, 2**30, 2**31]


def _pattern(rng, n):
    kind, i = rng.integers(9), np.arange(n)
    if kind == 0:
        return rng.integers(0, rng.integers(1, 6), n)
    if kind == 1:
        return 1 << rng.integers(0, rng.integers(1, 12), n)
    if kind == 2:
        return np.minimum(rng.zipf(rng.uniform(1.2, 3), n), 10**6)
    if kind == 3:  # long runs
        return np.repeat(rng.integers(0, 9, n), rng.geometric(0.03, n))[:n]
    if kind == 4:  # spikes on a plain
        return rng.integers(2) + (rng.random(n) < 0.04) * rng.integers(1, 300, n)
    if kind == 5:  # slopes, which make deep lists and long moves
        return abs(i % rng.integers(1, n + 1) - rng.integers(n)) // rng.integers(1, 5)
    if kind == 6:
        return np.where(i % 2, 2 * n - i, n - i) // rng.integers(1, 9)
    if kind == 7:
        return rng.choice([1, 1, 2, 3, 5, 8, 13, 21, 34], n)
    return rng.lognormal(2, 2, n).astype(np.int64)


def tied_weights(rng, n):
    cuts = np.unique([0, *rng.integers(n, size=rng.integers(3)), n])
    weights = np.concatenate([_pattern(rng, size) for size in np.diff(cuts)]).astype(np.int64)
    kind, edge = rng.integers(7), rng.choice(EDGES)
    if kind == 0:  # some leaves, and some sums, are near the edge
        places = rng.integers(n, size=rng.integers(1, n // 2 + 2))
        weights[places] = (edge >> rng.integers(0, 3, len(places))) + rng.integers(
            -2, 2, len(places)
        )
    elif kind == 1:  # the total is
        weights *= max(edge // (weights.sum() + 1) - 1, 1)
        weights[rng.integers(n)] += max(edge - weights.sum() + rng.integers(-3, 2), 0)
    elif kind == 2:  # the vector kernels shift common zero bits off
        weights <<= rng.integers(62 - int(weights.sum()).bit_length() + 1)
    elif kind == 3:
        weights *= (2**62 - 1) // (weights.sum() + 1)
    return weights
