# cython: boundscheck=False
from libc.stdint cimport int32_t, uint64_t

from alphafast cimport capi


def code_for(const uint64_t[::1] counts, int max_length, int32_t[::1] lengths, uint64_t[::1] words):
    cdef Py_ssize_t n = counts.shape[0]
    if not 0 < n == lengths.shape[0] == words.shape[0]:
        raise ValueError("the arrays must be of one size, and not empty")
    with nogil:
        error = capi.optimal_lengths_skip_zeros(&counts[0], n, max_length, &lengths[0])
        error = error or capi.codewords(&lengths[0], n, &words[0])
    if error:
        raise MemoryError if error == capi.ALPHAFAST_NO_MEMORY else ValueError(f"error {error}")
