"""Slow, plain answers that share no code with the package."""

import heapq
import math
from fractions import Fraction
from functools import cache
from itertools import pairwise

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
    for depth in map(int, lengths):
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
