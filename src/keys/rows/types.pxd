"""A column's description, and its values."""

from libc.stdint cimport int64_t, uint64_t, uint8_t

# From TEXT on, a value is some bytes.
cdef enum Kind:
    SIGNED
    UNSIGNED
    FLOAT
    TIME
    TEXT
    UUID
    DECIMAL

cdef struct Field:
    Kind kind
    uint64_t flip  # all ones for a descending column
    uint8_t null
    int64_t per_second  # of a time's units
    # The range of a signed number, of a decimal's exponent, or of a time, as a Value has them.
    int64_t least
    int64_t least_part
    int64_t most
    int64_t most_part

cdef struct Value:
    uint64_t number  # its bits, a time's whole seconds, or the size of some bytes
    int64_t part  # the rest of a time, in its units
    uint8_t* text

cdef struct Reader:
    const uint8_t* source
    const uint8_t* end
