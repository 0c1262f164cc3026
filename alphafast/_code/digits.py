"""Codewords over more than two digits: 0 to 9, a to z, then the characters that follow z."""

from itertools import pairwise

from .._support.types import Array

MAX_ARITY = 1 << 15


def _digit(value: int) -> str:
    return chr(ord("0") + value if value < 10 else ord("a") + value - 10)


def leftmost_words(lengths: Array, arity: int) -> list[str]:
    """The lengths must be feasible."""
    last, words = _digit(arity - 1), ["0" * lengths[0]]
    for length in lengths[1:].tolist():
        stem = words[-1][:length].rstrip(last)
        following = "a" if stem[-1] == "9" else chr(ord(stem[-1]) + 1)
        words.append((stem[:-1] + following).ljust(length, "0"))
    return words


def bits_in(arity: int) -> int:
    return (arity - 1).bit_length()


def packed(words: list[str], arity: int) -> list[int]:
    """Each word as a number, with `bits_in(arity)` bits for each digit."""
    spelled = {ord(_digit(value)): format(value, f"0{bits_in(arity)}b") for value in range(arity)}
    return [int(word.translate(spelled), 2) for word in words]


def count_fitting(lengths: Array, arity: int) -> int:
    """How many leading lengths fit in an alphabetic code, without spelling any word."""
    digits = {0: 0}  # of the latest word, by ascending place, leaving out zeros
    for i, neighbours in enumerate(pairwise(lengths.tolist()), 1):
        place = min(neighbours)
        while next(reversed(digits)) > place:
            digits.popitem()
        while digits.get(place) == arity - 1:
            digits.popitem()
            place -= 1
        if place == 0:
            return i
        digits[place] = digits.get(place, 0) + 1
    return len(lengths)
