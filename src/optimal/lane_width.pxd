"""Chooses how narrow the lanes of a vector kernel can be. Narrower ones are faster."""

from libc.stdint cimport uint64_t

from optimal.declarations cimport Kernels, Leaves, forced_bits, kernels_for
from support.base cimport bit_length, trailing_zeros
from support.weight cimport shifted, weight_t

cdef enum:
    SAMPLE = 256
    # A lane should hold the sum of about this many leaves, or too many sums are handed on.
    LEAVES_PER_LANE = 16


cdef inline int measure(Leaves* leaves) noexcept nogil:
    """Sets the leaves' shift, and returns the bits of a signed lane that is over their total."""
    cdef uint64_t total = 0, bits = <uint64_t>1 << 62
    cdef Py_ssize_t i
    for i in range(leaves.size):
        total += shifted(leaves.weights[i], 0)
        bits |= shifted(leaves.weights[i], 0)
    leaves.shift = trailing_zeros(bits)
    return bit_length((total >> leaves.shift) + 1) + 1


cdef inline bint suits(Leaves leaves, int bits) noexcept nogil:
    """Judges by a sample. A leaf over the highest wall is handed on once, whatever it weighs."""
    cdef uint64_t total = 0, highest_wall = <uint64_t>1 << (bits - 2)
    cdef Py_ssize_t i, stride = leaves.size // SAMPLE | 1, count = leaves.size // stride
    for i in range(count):
        total += min(shifted(leaves.weights[i * stride], leaves.shift), highest_wall)
    return total * LEAVES_PER_LANE <= count * highest_wall


cdef inline const Kernels* kernels_for_turns(Leaves* leaves) noexcept nogil:
    """Sets the leaves' shift. NULL if this processor has no lanes for them."""
    cdef const Kernels* kernels = kernels_for(16)
    cdef Leaves sample = Leaves(leaves.weights, NULL, min(leaves.size, <Py_ssize_t>SAMPLE), 0)
    if kernels == NULL or kernels.take_turns == NULL:
        return NULL
    # Floats that hold small integers have been scaled up.
    measure(&sample)
    if sample.shift:
        measure(leaves)
    while kernels.bits < 64 and not forced_bits and not suits(leaves[0], kernels.bits):
        kernels = kernels_for(2 * kernels.bits)
    return kernels if kernels.take_turns != NULL else NULL
