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
