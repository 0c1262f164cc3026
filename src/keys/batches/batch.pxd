"""Many keys in one buffer."""

from libc.stdint cimport int64_t, uint8_t

cdef enum:
    # Writing a result may touch this many bytes past its end.
    SLACK = 32

# Key i is data[cuts[i]:cuts[i + 1]], and its result ends at results[ends[i]].
cdef struct Batch:
    const uint8_t* data
    const uint8_t* readable  # the end of the array, which may lie past the last key
    const int64_t* cuts
    int64_t count
    uint8_t* results
    int64_t* ends


cdef inline int64_t keys_within(const int64_t* cuts, int64_t most, int64_t size) noexcept nogil:
    """How many of the first `most` keys lie within the first `size` bytes."""
    cdef int64_t count = 0, half
    while most:
        half = (most + 1) // 2
        if cuts[count + half] - cuts[0] <= size:
            count += half
        most -= half
    return count
