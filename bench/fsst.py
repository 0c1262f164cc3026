"""FSST, built for this processor from a folder of its sources."""

import ctypes
import subprocess
import timeit
from functools import partial
from pathlib import Path

import numpy as np


def build(sources, folder):
    files = sources / "fsst_avx512.cpp", Path(__file__).with_name("fsst_driver.cpp")
    flags = ["-O3", "-march=native", "-DNDEBUG", "-std=c++17", "-fno-semantic-interposition"]
    command = ["g++", *flags, "-shared", "-fPIC", f"-I{sources}", *files, "-o", folder / "fsst.so"]
    subprocess.run(command, check=True)
    library = ctypes.CDLL(str(folder / "fsst.so"))
    library.start.restype = ctypes.c_void_p
    return library


def _packed(keys):
    offsets = np.cumsum([0, *map(len, keys)], dtype=np.int32)
    return np.frombuffer(b"".join(keys) + bytes(64), np.uint8), offsets


def _words(*arguments):
    return [ctypes.c_size_t(x.ctypes.data if isinstance(x, np.ndarray) else x) for x in arguments]


class FSST:
    """Trained on a sample, and ready to encode these keys and to decode the results."""

    def __init__(self, library, sample, keys):
        self.library, self.arrays = library, (*_packed(sample), *_packed(keys))
        *trained_on, data, offsets = self.arrays
        self.job = library.start(*_words(*trained_on, len(sample), data, offsets, len(keys)))
        room = 2 * len(data) + 8 * len(keys)
        self.codes, self.cuts = np.zeros(room, np.uint8), np.zeros_like(offsets)
        self.keys, self.ends = np.zeros_like(data), np.zeros_like(offsets)
        ways = [_words(self.job, vectors, self.codes, room, self.cuts[1:]) for vectors in (0, 1)]
        encoders = [partial(library.encode, *way) for way in ways]
        self.encode = min(encoders, key=lambda call: min(timeit.repeat(call, number=1, repeat=9)))
        self.decoding = _words(self.job, self.codes, self.cuts, self.keys, len(data), self.ends[1:])
        self.encode()
        self.decode()
        assert (self.ends == offsets).all()
        assert (self.keys == data)[: offsets[-1]].all()
        self.ratio = int(offsets[-1]) / int(self.cuts[-1])

    def decode(self):
        self.library.decode(*self.decoding)

    def __del__(self):
        self.library.finish(*_words(self.job))
