"""Streams of a few symbols, where making arrays would take longer than the work.

All is done on the stack, with the GIL held. None leaves the call to the general way, which also
reports every error.
"""

from cpython.buffer cimport PyBUF_FORMAT, PyBUF_ND, PyBuffer_Release, PyObject_GetBuffer
from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from cpython.long cimport PyLong_AsLongLongAndOverflow
from cpython.number cimport PyIndex_Check, PyNumber_Index
from cpython.object cimport PyObject
from cpython.unicode cimport PyUnicode_4BYTE_KIND, PyUnicode_FromKindAndData
from libc.stdint cimport int32_t, int64_t, uint64_t, uint8_t

from coding.lists cimport take
from coding.streams cimport Decoder, search
from structures.bits cimport WRITE_SLACK, BitWriter, add_bits, flush_bits, load_bits
from support.base cimport length_t

cdef extern from "Python.h":
    ctypedef struct PyTypeObject
    object new_tuple "PyTuple_Type.tp_new"(PyTypeObject* kind, object arguments, PyObject* names)

cdef enum:
    MOST_SYMBOLS = 2048
    NO_SYMBOL = -1

cdef struct Words:
    # A symbol's position by its number less `low`. Both ends have that of a word with no bits.
    const int32_t* positions
    int64_t low
    uint64_t last
    const uint64_t* values
    const length_t* lengths

cdef struct Request:
    int64_t start, stop, count  # which is negative for none
    int32_t until


cdef inline object new_bits(kind, const uint8_t* first, const BitWriter* writer):
    """A named tuple's own constructor is written in Python."""
    cdef Py_ssize_t whole = writer.target - first
    data = PyBytes_FromStringAndSize(<const char*>first, whole + (writer.count != 0))
    return new_tuple(<PyTypeObject*>kind, ((data, 8 * whole + writer.count),), NULL)


cdef inline bint add_symbol(const Words* words, BitWriter* writer, int64_t number) noexcept:
    cdef int32_t position = words.positions[min(<uint64_t>(number - words.low), words.last)]
    add_bits(writer, words.values[position], words.lengths[position])
    flush_bits(writer)
    return words.lengths[position] != 0


cdef inline object encode(Words words, stream, kind):
    cdef uint8_t[7 * MOST_SYMBOLS + WRITE_SLACK] room
    cdef BitWriter writer = BitWriter(&room[0], 0, 0)
    cdef bint are_known = True
    cdef Py_UCS4 character
    cdef uint8_t byte
    if type(stream) is bytes and len(<bytes>stream) <= MOST_SYMBOLS:
        for byte in <bytes>stream:
            are_known &= add_symbol(&words, &writer, byte)
    elif type(stream) is bytearray and len(<bytearray>stream) <= MOST_SYMBOLS:
        return encode(words, bytes(stream), kind)
    elif type(stream) is str and len(<str>stream) <= MOST_SYMBOLS:
        for character in <str>stream:
            are_known &= add_symbol(&words, &writer, <int64_t>character)
    else:
        return None
    return new_bits(kind, room, &writer) if are_known else None


cdef inline int64_t natural(number) noexcept:
    """Negative for all but an int from 0 that fits."""
    cdef int overflows
    return PyLong_AsLongLongAndOverflow(number, &overflows) if type(number) is int else -1


cdef inline int64_t natural_index(number) except -2:
    """Likewise, for NumPy's integers too."""
    if type(number) is int or type(number) is bool or not PyIndex_Check(number):
        return max(natural(number), -1)
    try:
        return max(natural(PyNumber_Index(number)), -1)
    except TypeError:
        return -1


cdef inline Py_ssize_t find_symbols(
    Decoder code, const int32_t* positions, const uint8_t* data, Request* request, int32_t* found
) noexcept:
    """Moves the start on. Gives the number of symbols, or -1."""
    cdef const uint8_t* end = data + (request.stop + 7) // 8
    cdef size_t peek, length, at = request.start, stop = request.stop, left = 0
    cdef Py_ssize_t symbol, count = 0, wanted = request.count
    cdef bint is_open = wanted < 0 and request.until == NO_SYMBOL
    cdef uint64_t window = 0
    while count != wanted and not (is_open and at == stop):
        if count == MOST_SYMBOLS:
            return -1
        if left < <size_t>code.peek_bits:
            window, left = load_bits(data + at // 8, end) << at % 8, 56
        peek = window >> (64 - code.peek_bits)
        symbol, length = code.firsts[peek], code.peeked_lengths[peek]
        if not length:
            symbol = search(code, load_bits(data + at // 8, end) << at % 8)
            if symbol < 0:
                return -1
            left = length = code.lengths[symbol]
        window, left, at = window << length, left - length, at + length
        if at > stop:
            return -1
        found[count] = positions[symbol]
        count += 1
        if positions[symbol] == request.until:
            break
    request.start = at
    return count


cdef inline Py_ssize_t read(
    Decoder code, const int32_t* positions, data, kind, bint takes_bytes, Request* request,
    int32_t* found,
) except -2:
    """As `find_symbols`, from `Bits`, a big-endian bitarray or, if it takes those, any bytes."""
    cdef Py_buffer view
    cdef int64_t nbits = -1
    if type(data) is kind and len(<tuple>data) == 2:
        data, nbits = (<tuple>data)[0], natural((<tuple>data)[1])
        if nbits < 0:
            return -1
    elif type(data) is not bytes and (endian := getattr(data, "endian", None)) is not None:
        if endian != "big" or not hasattr(data, "to01"):
            return -1
        nbits = len(data)
    elif not takes_bytes:
        return -1
    if type(data) is bytes:
        view.buf, view.len = PyBytes_AS_STRING(data), len(<bytes>data)
        return read_buffer(code, positions, &view, nbits, request, found)
    try:
        PyObject_GetBuffer(data, &view, PyBUF_ND | PyBUF_FORMAT)
    except (BufferError, TypeError, ValueError):
        return -1
    cdef Py_ssize_t count = -1
    if view.len and view.format[0] != b"O":
        count = read_buffer(code, positions, &view, nbits, request, found)
    PyBuffer_Release(&view)
    return count


cdef inline Py_ssize_t read_buffer(
    Decoder code, const int32_t* positions, const Py_buffer* view, int64_t nbits, Request* request,
    int32_t* found,
) noexcept:
    request.stop = 8 * view.len if nbits < 0 else nbits
    if not request.start <= request.stop <= 8 * view.len:
        return -1
    cdef int64_t most = request.count
    if most < 0 and request.until == NO_SYMBOL:
        # A guess, so that a long stream is not begun here.
        most = (request.stop - request.start) // 4
    if most > MOST_SYMBOLS:
        return -1
    return find_symbols(code, positions, <const uint8_t*>view.buf, request, found)


cdef inline object convert(into, symbols, const int32_t* numbers, int32_t* found, Py_ssize_t count):
    """A list is made of the symbols, and bytes or a str of their numbers."""
    cdef Py_ssize_t i
    if into is list:
        return take(<tuple>symbols, found, False, count)
    if into is str:
        for i in range(count):
            found[i] = numbers[found[i]]
        return PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, found, count)
    result = PyBytes_FromStringAndSize(NULL, count)
    cdef char* target = PyBytes_AS_STRING(result)
    for i in range(count):
        target[i] = <char>numbers[found[i]]
    return result
