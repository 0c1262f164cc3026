"""Costs and entropies. All-zero weights count as equal ones wherever a distribution is needed."""

import numpy as np

from ..._support.types import Array, Number
from .numbers import Weights, in_own_numbers


def exact_dot(integers: Array, lengths: Array) -> int:
    if integers.dtype.kind != "O":
        bound = float(integers.sum(dtype=np.float64)) * int(lengths.max())
        if bound < 2.0**62:
            return int(np.dot(integers, lengths))
        if len(lengths) * int(lengths.max()) < 2**31:
            high, low = np.dot(integers >> 32, lengths), np.dot(integers & 0xFFFFFFFF, lengths)
            return (int(high) << 32) + int(low)
    return int(np.dot(integers.astype(object), lengths.astype(object)))


def cost(weights: Weights, lengths: Array) -> Number:
    if weights.values.dtype.kind == "f":
        with np.errstate(over="ignore"):
            return float(np.sum(weights.values * lengths))
    result: Number = in_own_numbers(exact_dot(weights.values, lengths), weights)
    return result


def probabilities(values: Array) -> Array:
    largest = values.max()
    if largest == 0:
        return np.full(len(values), 1 / len(values))
    with np.errstate(under="ignore"):
        shares = np.asarray(values / largest, np.float64)
        return np.asarray(shares / shares.sum())


def average_length(values: Array, lengths: Array) -> float:
    if not values.any():
        values = np.ones(len(values), np.int64)
    if values.dtype.kind == "f":
        with np.errstate(under="ignore"):
            return float(np.sum(probabilities(values) * lengths))
    return exact_dot(values, lengths) / exact_dot(values, np.ones_like(lengths))


def entropy(values: Array) -> float:
    shares = probabilities(values)
    shares = shares[shares > 0]
    with np.errstate(under="ignore"):
        return abs(float(np.sum(shares * np.log2(shares))))
