"""Slow, plain answers that share no code with the package."""

import heapq
import math
from fractions import Fraction
from functools import cache
from itertools import pairwise

import numpy as np

SURVEY = [24, 12, 9, 8, 4, 2, 3, 6, 14, 11, 7]
SURVEY_LENGTHS = [2, 3, 4, 4, 5, 6, 6, 4, 3, 3, 3]


@cache
def _trees(n):
    if n == 1:
        return [("",)]
    return [
        (*("0" + word for word in left), *("1" + word for word in right))
        for k in range(1, n)
        for left in _trees(k)
        for right in _trees(n - k)
    ]


def all_codes(n):
    """The codewords of every full binary tree on n leaves."""
    return _trees(n) if n > 1 else [("0",)]


@cache
def all_lengths(n):
    return [tuple(map(len, words)) for words in all_codes(n)]


def cost(weights, lengths):
    return sum(weight * int(length) for weight, length in zip(weights, lengths, strict=True))


def brute_force_cost(weights):
    return min(cost(weights, lengths) for lengths in all_lengths(len(weights)))


def dp_cost(weights, limit=None):
    @cache
    def best(i, j, height):
        if j - i == 1:
            return 0
        if height == 0:
            return math.inf
        lower = height and height - 1
        sides = [(best(i, k, lower), best(k, j, lower)) for k in range(i + 1, j)]
        costs = [sum(pair) for pair in sides if math.inf not in pair]
        return sum(weights[i:j]) + min(costs) if costs else math.inf

    return best(0, len(weights), limit) if len(weights) > 1 else weights[0]


def huffman_cost(weights):
    heap, total = sorted(weights), 0
    while len(heap) > 1:
        merged = heapq.heappop(heap) + heapq.heappop(heap)
        total += merged
        heapq.heappush(heap, merged)
    return total


def textbook_hu_tucker(weights):
    nodes = [(weight, [i]) for i, weight in enumerate(weights)]
    lengths = [0] * len(weights)
    while len(nodes) > 1:
        _, i, j = min(
            (nodes[i][0] + nodes[j][0], i, j)
            for j in range(len(nodes))
            for i in range(j)
            if all(len(leaves) > 1 for _, leaves in nodes[i + 1 : j])
        )
        right = nodes.pop(j)
        nodes[i] = (nodes[i][0] + right[0], nodes[i][1] + right[1])
        for leaf in nodes[i][1]:
            lengths[leaf] += 1
    return lengths


def is_full_tree(lengths):
    """Whether these are the leaf depths, in order, of a tree without one-child nodes."""
    stack = []
    for depth in np.asarray(lengths).tolist():
        while stack and stack[-1] == depth:
            stack.pop()
            depth -= 1
        stack.append(depth)
    return stack == [0] or list(lengths) == [1]


def is_alphabetic(words):
    return all(words) and all(a < b and not b.startswith(a) for a, b in pairwise(words))


def exact_average(weights, lengths):
    exact = [Fraction(weight) for weight in weights]
    return cost(exact, lengths) / sum(exact)


def fibonacci(n):
    numbers = [1, 1]
    while len(numbers) < n:
        numbers.append(numbers[-1] + numbers[-2])
    return numbers[:n]


def leftmost_words(lengths, arity=2):
    """None where there are no such words."""
    words, end = [], Fraction(0)
    for length in lengths:
        value = math.ceil(end * arity**length)
        words.append(np.base_repr(value, arity).zfill(length))
        end = Fraction(value + 1, arity**length)
    return words if end <= 1 else None


def pruned_lengths(words):
    """Counts, for each word, the nodes above it that have two children."""
    nodes = {word[:k] for word in words for k in range(len(word) + 1)}
    return [sum({w[:k] + "0", w[:k] + "1"} <= nodes for k in range(len(w))) for w in words]


def layered_dp_cost(weights, limit):
    """`dp_cost` in NumPy, for a few hundred weights that total under 2^50."""
    n, before = len(weights), np.r_[0, np.cumsum(weights)]
    # best[size][i]: the least cost of `size` symbols from i on, at the height reached so far.
    best = np.full((n + 1, n + 1), 2**61)
    best[1] = 0
    for height in range(1, limit + 1):
        lower, half = best.copy(), 2 ** (height - 1)
        for size in range(2 if height < limit else n, min(n, 2 * half) + 1):
            starts = n - size + 1
            lefts = np.arange(max(1, size - half), min(size - 1, half) + 1)[:, None]
            splits = lower[lefts[:, 0], :starts] + lower[size - lefts, lefts + np.arange(starts)]
            best[size, :starts] = splits.min(axis=0) + before[size:] - before[:starts]
    return best[n, 0]


def spelled(bits):
    return "".join(f"{byte:08b}" for byte in bits.data)[: bits.nbits]


def plain_package_merge(weights, limit):
    """Every round in full, on a plain list. Its ties are the released ones."""
    packages = []  # (weight, the tile that it comes before, its two items)
    for _ in range(limit):
        row, old, packages = [(math.inf,)] * 3, packages[::-1], []
        for tile, upcoming in enumerate([*weights, math.inf]):
            while old and old[-1][1] == tile:
                place = len(row)
                while row[place - 1][0] <= old[-1][0]:
                    place -= 1
                row.insert(place, old.pop())
            while row[-2][0] < upcoming:
                end = len(row) - (row[-3][0] < row[-1][0])
                left, right = row[end - 2 : end]
                del row[end - 2 : end]
                packages.append((left[0] + right[0], tile, (left, right)))
            row.append((upcoming, tile, ()))
    lengths = [0] * len(weights)
    while packages:
        _, tile, inside = packages.pop()
        packages += inside
        if not inside:
            lengths[tile] += 1
    return lengths
