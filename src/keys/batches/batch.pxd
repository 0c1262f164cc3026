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
