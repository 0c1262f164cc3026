"""A binary search tree as a C function.

It jumps rather than nests, since compilers limit how deep blocks may go.
"""

import math
import re
import sys
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from .._c.names import check_name
from .._c.templates import fill
from .._support.types import Array
from .boundaries import Boundaries
from .points import ZONED_TIMES, are_integers, time_type
from .translation import Translation

# The test that a value lies left of a boundary; or its answer, where no value could change that.
_Test = Callable[[Any, bool], str | bool]


def write(name: str, given: Boundaries, lengths: Array, side: str) -> str:
    check_name(name)
    boundaries, unit, first_lines = given.numbers, "", []
    if boundaries.dtype.kind == "f" and boundaries.itemsize > 8:
        raise TypeError("to_c does not take long double boundaries")
    if not are_integers(boundaries):
        boundaries = Translation(given, np.dtype(np.float64), None, side)[:]
    if given.unit:
        zone = " in UTC" * (given.family == ZONED_TIMES)
        unit = f" The value is a {time_type(given.family, given.unit)}{zone}."
    if given.unit and boundaries.dtype.kind == "i":
        first_lines = [f"    if (value == INT64_MIN) return {len(boundaries)}; /* NaT */"]
    parameters, test = _comparison(boundaries)
    tests = [test(boundary, side == "left") for boundary in boundaries.tolist()]
    body = [*first_lines, *_statements(tests, lengths.tolist())]
    unused = [
        p for p in re.findall(r" (\w+)(?:,|$)", parameters) if not any(p in line for line in body)
    ]
    return fill(
        "search_tree",
        name,
        summary=f"The number of boundaries {'at or ' * (side == 'right')}below the value.{unit}",
        parameters=parameters,
        statements="\n".join([*(f"    (void){parameter};" for parameter in unused), *body]),
    )


def _comparison(boundaries: Array) -> tuple[str, _Test]:
    if boundaries.dtype.kind == "f":
        return "double value", _float_test
    signed = boundaries.dtype.kind == "i" or (boundaries.dtype.kind == "O" and boundaries[0] < 0)
    word = "int64_t" if signed else "uint64_t"
    if boundaries.dtype.kind != "O":
        return f"{word} value", lambda number, equal: _below("value", number + equal, signed)

    def wide_test(number: int, equal: bool) -> str | bool:
        high, low = divmod(number + equal, 2**64)
        test = _below("high", high, signed)
        if not low:
            return test
        tie = f"high == {_literal(high, signed)} && {_below('low', low, False)}"
        return f"{test} || ({tie})" if test else tie

    return f"{word} high, uint64_t low", wide_test


def _literal(number: int, signed: bool) -> str:
    if number == -(2**63):
        return "INT64_MIN"
    return f"{'-' * (number < 0)}{'' if signed else 'U'}INT64_C({abs(number)})"


def _below(variable: str, number: int, signed: bool) -> str | bool:
    least = -(2**63) * signed
    return (
        f"{variable} < {_literal(number, signed)}" if 0 < number - least < 2**64 else number > least
    )


def _float_test(boundary: float, equal: bool) -> str | bool:
    """In hexadecimal, which no compiler rounds. NaN fails every test, and so goes right."""
    if math.isfinite(boundary):
        return f"value <{'=' * equal} {boundary.hex()}"
    most = sys.float_info.max.hex()
    if boundary < 0:
        return equal and f"value < -{most}"
    return f"value <= {most}" + " || value > 0" * equal


def _statements(tests: list[str | bool], lengths: list[int]) -> Iterator[str]:
    """Node i parts the ranges i and i + 1. A child is a node, or ~i for range i."""
    children, waiting, subtree = [[0, 0] for _ in tests], list[tuple[int, int]](), 0
    for i, depth in enumerate(lengths):
        subtree = ~i
        while waiting and waiting[-1][1] == depth - 1:
            parent, depth = waiting.pop()
            children[parent][1], subtree = subtree, parent
        if i < len(tests):
            children[i][0] = subtree
            waiting.append((i, depth - 1))

    pending = [(subtree, False)]
    while pending:
        node, is_jumped_to = pending.pop()
        if is_jumped_to:
            yield f"node_{node}:"
        if node < 0:
            yield f"    return {~node};"
            continue
        (left, right), test = children[node], tests[node]
        if isinstance(test, bool):
            pending.append((left if test else right, False))
        elif left < 0:
            yield f"    if ({test}) return {~left};"
            pending.append((right, False))
        elif right < 0:
            yield f"    if (!({test})) return {~right};"
            pending.append((left, False))
        else:
            yield f"    if ({test}) goto node_{left};"
            pending += (left, True), (right, False)
