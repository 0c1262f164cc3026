"""The arithmetic method's automaton. alphafast/_keys/arithmetic/tables.py gives the layout."""

from libc.stdint cimport int16_t, uint16_t, uint64_t

from support.base cimport bit_length

cdef enum:
    # A result may end this many bytes before the end of the window, and no more. That bounds the
    # work of decoding.
    MOST_PADDING = 23
    # A reciprocal is looked up by this many bits after a number's first.
    RECIPROCAL_BITS = 10
    # Larger tables miss the cache so often that fetching ahead pays.
    LARGE_BYTES = 400_000

ctypedef const char* Cell

cdef struct Lookups:
    Cell[256] cell_of  # each byte's cell in row 0
    # Added to the eight bytes at that cell, this gives the byte's first and last value.
    uint64_t[256] narrowing
    int16_t[257] only_byte  # of each column, or else -1
    uint16_t[1 << RECIPROCAL_BITS] reciprocals

cdef struct Tables:
    const char* cells
    const char* peeks
    size_t row_bytes
    const uint16_t* firsts
    const Lookups* lookups
    bint is_large


cdef inline Tables open_tables(
    const char* rows,
    size_t states,
    size_t row_bytes,
    const uint16_t* firsts,
    size_t columns,
    Lookups* lookups,
) noexcept nogil:
    cdef size_t i, cell_bytes = 4 * (columns + 1)
    cdef uint64_t symbol, first, stop
    cdef int peek_bits = bit_length(row_bytes - cell_bytes - 1)
    lookups.only_byte[0] = -1
    for i in range(1, columns):
        first, stop = firsts[i], firsts[i + 1]
        lookups.only_byte[i] = <int16_t>(first - 1) if stop == first + 1 else -1
        for symbol in range(first, stop):
            lookups.cell_of[symbol - 1] = rows + 4 * i
            lookups.narrowing[symbol - 1] = symbol - first + 1 + ((symbol + 1 - stop) << 32)
    first = 1 << RECIPROCAL_BITS
    for i in range(first):
        lookups.reciprocals[i] = <uint16_t>((65536U << peek_bits) // (first + i + 1))
    return Tables(
        rows, rows + cell_bytes, row_bytes, firsts, lookups, states * row_bytes > LARGE_BYTES
    )
