"""Searches for slow inputs with a seeded generator of shapes: python bench/shapes.py [SEEDS]"""

import sys
import timeit

import numpy as np
from families import family

import alphafast as af


def _scale(rng, low, high):
    return int(np.exp(rng.uniform(np.log(low), np.log(high))))


def noise(rng, n):
    return rng.integers(0, _scale(rng, 2, 1e9), n) + rng.choice([0, 1, _scale(rng, 1, 1e9)])


def log_uniform(rng, n):
    return 2 ** rng.uniform(0, rng.uniform(1, 35), n)


def walk(rng, n):
    steps = rng.normal(0, _scale(rng, 1, 1e5), n).cumsum()
    return steps - steps.min() if rng.random() < 0.5 else abs(steps)


def geometric_walk(rng, n):
    return 2 ** abs(rng.normal(0, 1 / _scale(rng, 1, 300), n).cumsum() % 60 - 30)


def nested_sawteeth(rng, n):
    periods = [_scale(rng, 2, n) for _ in range(rng.integers(1, 5))]
    return sum(np.arange(n) % period * _scale(rng, 1, 1000) for period in periods)


def plateaus(rng, n):
    width = _scale(rng, 2, n // 4)
    return np.repeat(noise(rng, n // width + 1), width)[:n]


def sparse(rng, n):
    return noise(rng, n) * (rng.random(n) < rng.choice([0.01, 0.1, 0.5, 0.9]))


def runs(rng, n):
    ends = np.cumsum(rng.geometric(1 / _scale(rng, 2, 1e5), n))
    ends = np.r_[0, ends[ends < n], n]
    return np.interp(np.arange(n), ends, rng.integers(1, 10**8, len(ends)))


def interleaved_ramps(rng, n):
    ways = rng.integers(2, 9)
    slopes, bases = rng.integers(-50, 50, ways), rng.integers(0, 50 * n, ways)
    return abs(np.arange(n) * slopes[np.arange(n) % ways] + bases[np.arange(n) % ways])


SIMPLE = [noise, log_uniform, walk, geometric_walk, nested_sawteeth, plateaus, sparse, runs]
SIMPLE.append(interleaved_ramps)


def mixture(rng, n):
    first, second = (rng.choice(SIMPLE)(rng, n) for _ in range(2))
    return np.where(rng.random(n) < 1 / _scale(rng, 2, 1e4), first, second)


def noisy(rng, n):
    return rng.choice(SIMPLE)(rng, n) * rng.uniform(1 - 1 / _scale(rng, 1, 30), 1, n)


KINDS = [*SIMPLE, mixture, noisy]


def shape(seed, n):
    """A name, and the weights."""
    rng, kind, backward = np.random.default_rng(seed), KINDS[seed // 2 % len(KINDS)], seed % 2
    weights = kind(rng, n).astype(np.int64)[:: -1 if backward else 1].copy()
    return f"{kind.__name__}{', reversed' * backward} ({seed})", weights


def _relative_time(weights, yardstick):
    """The two take turns, so that drift in the machine's speed hits both."""
    calls = [lambda w=w: af.optimal_lengths(w) for w in (weights, yardstick)]
    ours, theirs = np.min([[timeit.timeit(c, number=1) for c in calls] for _ in range(3)], axis=0)
    return ours / theirs


if __name__ == "__main__":
    slowest_family = family("random", 10**6)
    shapes = (shape(seed, 10**6) for seed in range(int(sys.argv[1]) if sys.argv[1:] else 440))
    times = sorted((_relative_time(weights, slowest_family), name) for name, weights in shapes)
    for ratio, name in times[:-13:-1]:
        print(f"{ratio:.2f} x random  {name}")
    print(f"{times[len(times) // 2][0]:.2f} x random  the median of {len(times)}")
