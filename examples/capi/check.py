"""Runs the two callers that setup.py has built, and compares them with the Python calls."""

import from_c
import from_cython
import numpy as np

import alphafast as af

text = b"order-preserving codes, from compiled callers" * 99
counts = np.bincount(np.frombuffer(text, np.uint8), minlength=256).astype(np.uint64)
expected = af.optimal_lengths(counts, max_length=12, skip_zeros=True)

lengths, words = np.empty(256, np.int32), np.empty(256, np.uint64)
from_cython.code_for(counts, 12, lengths, words)
assert (lengths == expected).all()
assert (words == af.codewords(expected)).all()
assert from_c.code_for(text) == (lengths.tobytes(), words.tobytes())
print("Cython and C agree with Python")
