"""Real weights. Each takes a function from a data option to its path."""

import gzip

import numpy as np


def _substrings(text, size):
    """Each substring of `size` bytes, as a number that sorts as it does."""
    numbers, data = 0, np.frombuffer(text, np.uint8).astype(np.int64)
    for offset in range(size):
        numbers = numbers << 8 | data[offset : len(data) - size + 1 + offset]
    return numbers


def _gram_counts(text, size):
    return np.unique(_substrings(text, size), return_counts=True)[1]


def _range_sizes(find):
    ranges = np.loadtxt(find("geoip"), np.int64, delimiter=",", usecols=(0, 1))
    return ranges[:, 1] - ranges[:, 0] + 1


def _wiki(find):
    return gzip.decompress((find("dbtext") / "wiki.gz").read_bytes())


def _words(find):
    return find("words").read_bytes()


REAL = {
    "ip-ranges": _range_sizes,
    "byte-pairs": lambda find: np.bincount(_substrings(_words(find), 2), minlength=1 << 16) + 1,
    "words-4-grams": lambda find: _gram_counts(_words(find), 4),
    "wiki-4-grams": lambda find: _gram_counts(_wiki(find), 4),
    "wiki-6-grams": lambda find: _gram_counts(_wiki(find), 6),
}
