"""A number below 2, held as the ascending places of its one-bits: place p is worth 2^-p.

Each operation takes amortised O(1) time, however deep the places are.
"""

from support.base cimport invariant, length_t
from support.job cimport Job, allocate

cdef struct BinaryFraction:
    length_t* last  # at a sentinel of -1 when the number is 0


cdef inline int open_fraction(BinaryFraction* x, Job* job, size_t most_ones) except -1 nogil:
    x.last = <length_t*>allocate(job, most_ones + 1, sizeof(length_t))
    x.last[0] = -1
    return 0


cdef inline bint truncate(BinaryFraction* x, length_t place) noexcept nogil:
    """Clears the bits after `place`, and tells whether any was set."""
    cdef length_t* before = x.last
    while x.last[0] > place:
        x.last -= 1
    return x.last != before


cdef inline length_t add_unit(BinaryFraction* x, length_t place) noexcept nogil:
    """Adds 2^-place to a number below 1 with no later bits. Returns where the carry ends."""
    invariant(x.last[0] <= place)
    while x.last[0] == place:
        x.last -= 1
        place -= 1
    x.last += 1
    x.last[0] = place
    return place


cdef inline bint reaches_one(const BinaryFraction* x) noexcept nogil:
    return x.last[0] == 0
