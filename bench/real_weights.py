"""Real weights. Each takes a function from a data option to its path."""

import numpy as np
from data_sets import range_sizes, read_dbtext, read_ip_ranges


def _substrings(text, size):
    """Each substring of `size` bytes, as a number that sorts as it does."""
    numbers, data = 0, np.frombuffer(text, np.uint8).astype(np.int64)
    for offset in range(size):
        numbers = numbers << 8 | data[offset : len(data) - size + 1 + offset]
    return numbers


def _gram_counts(text, size):
    return np.unique(_substrings(text, size), return_counts=True)[1]


def _words(find):
    return find("words").read_bytes()


def byte_counts(find, name, block=4096):
    """A row of 256 counts for each block of a column's text, as a codec would take them."""
    data = np.frombuffer(read_dbtext(find, name), np.uint8)
    blocks = data[: len(data) // block * block].reshape(-1, block)
    return np.array([np.bincount(each, minlength=256) for each in blocks])


REAL = {
    "ip-ranges": lambda find: range_sizes(read_ip_ranges(find)),
    "byte-pairs": lambda find: np.bincount(_substrings(_words(find), 2), minlength=1 << 16) + 1,
    "words-4-grams": lambda find: _gram_counts(_words(find), 4),
    "wiki-4-grams": lambda find: _gram_counts(read_dbtext(find, "wiki"), 4),
    "wiki-6-grams": lambda find: _gram_counts(read_dbtext(find, "wiki"), 6),
}
