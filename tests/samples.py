"""Seeded weights, full of ties and zeros."""

import contextlib
import random
from functools import cache

import numpy as np
from backends import using
from hypothesis import strategies as st

import alphafast as af


def weight_lists(least=0, min_size=1, max_size=9):
    ceilings = st.sampled_from([2, 4, 20, 10**6, 2**58, 2**63, 10**40])
    return ceilings.flatmap(
        lambda most: st.lists(st.integers(least, most), min_size=min_size, max_size=max_size)
    )


def shapes(n, seed=0):
    rng = np.random.default_rng(seed)
    i = np.arange(n)
    forward = {
        "random": rng.integers(1, 10**6, n),
        "ties": rng.integers(0, 4, n),
        "equal": np.ones(n, int),
        "almost-uniform": rng.integers(5, 11, n),
        "wide-almost-uniform": rng.integers(2**40, 2**41, n),
        "powers": 2 ** rng.integers(0, 40, n),
        "sparse": rng.integers(1, 1000, n) * (rng.random(n) < 0.1),
        "ascending": i,
        "noisy-ramp": i + rng.integers(0, 30, n),
        "stepped-valley": abs(i - n // 3) // 7,
        "peak": n - abs(2 * i - n),
        "walk": abs(rng.integers(-3, 4, n).cumsum()),
        "sawtooth": i % 97 * (i % 1013),
        "zigzag": np.where(i % 2, 2 * n - i, n - i),
        "plateaus": np.repeat(rng.integers(0, 50, n // 70 + 1), 70)[:n],
        "spikes": rng.integers(1, 1000, n) * np.where(rng.random(n) < 0.01, i // 50 + 1, 1),
    }
    both = forward | {f"{name}-reversed": weights[::-1] for name, weights in forward.items()}
    return {name: weights.astype(np.int64) for name, weights in both.items()}


SHAPES = list(shapes(10))


_TIED = [[1, 1, 2, 3, 4, 8, 16, 64], [0, 0, 1, 2, 5, 100], [1, 1, 1, 2, 2, 3, 4, 6, 30]]
_TIED += [[1, 2, 3, 4, 5, 6, 7, 8, 9, 60], [0, 0, 0, 0, 1, 1, 2, 9], [1, 2, 3, 5, 8, 13, 21]]


def tied_problems(seed=0):
    """Endless weights full of ties, each with a limit under the depth of its optimal code."""
    rng = random.Random(seed)
    while True:
        weights = rng.choices(rng.choice(_TIED), k=rng.choice([7, 12, 16, 23, 30, 45] * 9 + [300]))
        least, depth = (len(weights) - 1).bit_length(), int(af.optimal_lengths(weights).max())
        if least < depth:
            yield weights, rng.randrange(least, depth)


def sample_keys(count, seed=0):
    """Distinct sorted keys that look like paths."""
    rng = random.Random(seed)
    parts = "user order item 2025 2026 café archive invoice draft x".split(" ")  # noqa: SIM905
    keys = set()
    while len(keys) < count:
        path = "/".join(rng.choices(parts, k=rng.randint(1, 4)))
        keys.add(f"{path}/{rng.randrange(1000)}".encode())
    return sorted(keys)


@cache
def trained(context, backend, method="prefix"):
    with using(backend):
        return af.KeyCodec.train(sample_keys(400), method=method, context=context)


def decoded(codec, data):
    """None where the codec refuses the data."""
    with contextlib.suppress(ValueError):
        return codec.decode(data)
