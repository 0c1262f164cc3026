from ctypes import CFUNCTYPE, c_int, c_ssize_t, c_void_p

import numba
import numpy as np
from numba.extending import get_cython_function_address

address = get_cython_function_address("alphafast.capi", "optimal_lengths")
optimal_lengths = CFUNCTYPE(c_int, c_void_p, c_ssize_t, c_int, c_void_p)(address)


@numba.njit("int64(uint8[:, ::1], int32)", nogil=True)
def coded_bits(blocks, max_length):
    """The size of some blocks of bytes, each in a code of its own."""
    bits, lengths = 0, np.empty(256, np.int32)
    for block in blocks:
        counts = np.zeros(256, np.uint64)
        for byte in block:
            counts[byte] += 1
        if optimal_lengths(counts.ctypes, 256, max_length, lengths.ctypes):
            raise ValueError("alphafast found no code")
        bits += lengths[block].sum()
    return bits
