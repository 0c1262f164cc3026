"""Readers of the data that several benchmarks use. `find` gives a data option's path."""

import gzip

import numpy as np


def read_ip_ranges(find):
    """The first and last address of each range."""
    return np.loadtxt(find("geoip"), np.int64, delimiter=",", usecols=(0, 1))


def range_sizes(ranges):
    return ranges[:, 1] - ranges[:, 0] + 1


def read_dbtext(find, name):
    return gzip.decompress((find("dbtext") / f"{name}.gz").read_bytes())


def read_ip_rows(find):
    """Each range's country and first address."""
    lines = (line.split(",") for line in find("geoip").read_text().splitlines() if line[0] != "#")
    return [(country, int(start)) for start, _, country in lines]


def read_unicode_rows(find):
    """Each character's category, name and code point."""
    lines = (line.split(";") for line in find("unicode-data").read_text().splitlines())
    return [(category, name, int(code, 16)) for code, name, category, *_ in lines]
