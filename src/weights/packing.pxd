"""Python's numbers, and int64, as machine integers of one or two words."""

from cpython.float cimport PyFloat_AS_DOUBLE, PyFloat_CheckExact
from cpython.long cimport PyLong_AsLongLongAndOverflow, PyLong_CheckExact
from libc.stdint cimport int64_t, uint64_t

from support.base cimport bit_length
from support.weight cimport wide_t

cdef extern from *:
    """
    /* Writes the number in two's complement, lowest byte first. Tells whether it fits. */
    static int af_to_16_bytes(PyObject *number, unsigned char *bytes) {
    #if PY_VERSION_HEX >= 0x030D0000
        Py_ssize_t size = PyLong_AsNativeBytes(number, bytes, 16, Py_ASNATIVEBYTES_LITTLE_ENDIAN);
        if (size >= 0) return size <= 16;
    #else
        if (_PyLong_AsByteArray((PyLongObject *)number, bytes, 16, 1, 1) == 0) return 1;
    #endif
        PyErr_Clear();
        return 0;
    }
    """
    bint to_16_bytes "af_to_16_bytes"(object number, unsigned char* target)

cdef enum:
    # The width of a total that is too large, or has a negative term.
    TOO_WIDE = 128


cdef inline int pack_integers(list items, Py_ssize_t n, int64_t* target) except -1:
    cdef int overflow = 0
    cdef Py_ssize_t i
    for i in range(n):
        item = items[i]
        if not PyLong_CheckExact(item):
            return False
        target[i] = PyLong_AsLongLongAndOverflow(item, &overflow)
        if overflow:
            return False
    return True


cdef inline int pack_floats(list items, Py_ssize_t n, double* target) except -1:
    cdef Py_ssize_t i
    for i in range(n):
        item = items[i]
        if not PyFloat_CheckExact(item):
            return False
        target[i] = PyFloat_AS_DOUBLE(item)
    return True


cdef inline uint64_t little_endian(const unsigned char* source) noexcept nogil:
    cdef uint64_t word = 0
    cdef int i
    for i in range(8):
        word |= <uint64_t>source[i] << 8 * i
    return word


cdef inline int widen_objects(list items, Py_ssize_t n, wide_t* target) except -1:
    cdef unsigned char[16] data
    cdef Py_ssize_t i
    for i in range(n):
        item = items[i]
        if not PyLong_CheckExact(item) or not to_16_bytes(item, data):
            return False
        target[i] = wide_t(little_endian(data), little_endian(data + 8))
    return True


cdef inline void widen_words(const int64_t* words, Py_ssize_t n, wide_t* target) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        target[i] = wide_t(words[i], 0 - (<uint64_t>words[i] >> 63))


cdef inline int width_of_total(const wide_t* weights, Py_ssize_t n) noexcept nogil:
    cdef uint64_t low = 0, high = 0, seen = 0
    cdef Py_ssize_t i
    for i in range(n):
        low += weights[i].low
        high += weights[i].high + (low < weights[i].low)
        seen |= high | weights[i].high
    if seen >> 63:
        return TOO_WIDE
    return 64 + bit_length(high) if high else bit_length(low)
