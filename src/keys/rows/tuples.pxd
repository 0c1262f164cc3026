"""Packs and unpacks rows of Python's objects.

A conversion is a column's usual type of value, and its functions to an item and back. Those are
None where the value is the item.
"""

from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from cpython.exc cimport PyErr_CheckSignals
from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_New, PyTuple_SET_ITEM
from cpython.unicode cimport PyUnicode_DecodeUTF8
from libc.stdint cimport int64_t, uint64_t, uint8_t
from libc.string cimport memcpy

from keys.batches.batch cimport SLACK
from keys.rows.fields cimport MOST_BYTES, get, is_in_range, put
from keys.rows.times cimport join_time, split_time
from keys.rows.types cimport FLOAT, TEXT, TIME, UNSIGNED, Field, Reader, Value
from support.job cimport STRIDE

cdef extern from "Python.h":
    bint PyUnicode_IS_COMPACT_ASCII(object text)
    void* PyUnicode_DATA(object text)

cdef enum:
    # A row is built on the stack if it is no larger.
    SMALL = 1024


cdef inline Value value_of(const Field* field, item) except *:
    cdef Value value = Value(0, 0, NULL)
    cdef double real
    if field.kind >= TEXT:
        value = Value(len(<bytes?>item), 0, <uint8_t*>PyBytes_AS_STRING(item))
    elif field.kind == FLOAT:
        real = item
        memcpy(&value.number, &real, 8)
    elif field.kind == TIME:
        try:
            value = split_time(field, item)
        except OverflowError:
            seconds, part = divmod(item, field.per_second)
            value = Value(<uint64_t><int64_t>seconds, part, NULL)
    else:
        value.number = <uint64_t>item if field.kind == UNSIGNED else <uint64_t><int64_t>item
    return value


cdef inline object item_of(const Field* field, Value value):
    cdef double real
    cdef uint64_t time
    if field.kind >= TEXT:
        return PyBytes_FromStringAndSize(<char*>value.text, value.number)
    if field.kind == UNSIGNED:
        return value.number
    if field.kind == TIME:
        if join_time(field, value, &time):
            return <int64_t>time
        return <object><int64_t>value.number * field.per_second + value.part
    if field.kind != FLOAT:
        return <int64_t>value.number
    memcpy(&real, &value.number, 8)
    return real


cdef inline object as_item(tuple conversions, Py_ssize_t k, value):
    """None if it is not of the column's usual type."""
    if conversions is not None:
        conversion = <tuple>conversions[k]
        if type(value) is not conversion[0]:
            return None
        if conversion[1] is not None:
            value = conversion[1](value)
    return (<str>value).encode() if type(value) is str else value


cdef inline bint is_plain_text(tuple conversions, Py_ssize_t k, value) noexcept:
    """Whether this is an ASCII str in a column of str, and so needs no copy."""
    if type(value) is not str or conversions is None or not PyUnicode_IS_COMPACT_ASCII(value):
        return False
    cdef tuple conversion = <tuple>conversions[k]
    return conversion[0] is str and conversion[1] is None


cdef inline bytes pack_values(const Field* fields, tuple conversions, tuple values):
    """With no conversions, these are items. None if one has another type, or is out of range."""
    cdef uint8_t[SMALL] small
    cdef uint8_t* first = small
    cdef size_t size = 0, room = SMALL, needed
    cdef Py_ssize_t k
    cdef Value value
    small[0] = 0  # GCC takes a copy of no bytes for a read
    for k in range(len(values)):
        item, value = values[k], Value(0, 0, NULL)
        if is_plain_text(conversions, k, item):
            value = Value(len(<str>item), 0, <uint8_t*>PyUnicode_DATA(item))
        elif item is not None:
            if (item := as_item(conversions, k, item)) is None:
                return None
            value = value_of(&fields[k], item)
            if not is_in_range(&fields[k], value):
                return None
        needed = size + MOST_BYTES + SLACK + (2 * value.number if value.text != NULL else 0)
        if needed > room:
            room = 2 * needed
            so_far = PyBytes_FromStringAndSize(<char*>first, size)
            large = PyBytes_FromStringAndSize(NULL, room)
            first = <uint8_t*>memcpy(PyBytes_AS_STRING(large), PyBytes_AS_STRING(so_far), size)
        if item is None:
            first[size] = fields[k].null
            size += 1
        else:
            size = put(&fields[k], first + size, value) - first
    return PyBytes_FromStringAndSize(<char*>first, size)


cdef inline tuple unpack_values(const Field* fields, tuple conversions, bytes packed):
    """None where no row packs to these bytes. Raises UnicodeDecodeError for text that is none."""
    cdef const uint8_t* source = <uint8_t*>PyBytes_AS_STRING(packed)
    cdef Reader reader = Reader(source, source + len(packed))
    cdef uint8_t[SMALL] small
    cdef Value value = Value(0, 0, &small[0])
    cdef Py_ssize_t k, room = 2 * len(packed) + SLACK
    if room > SMALL:
        large = PyBytes_FromStringAndSize(NULL, room)
        value.text = <uint8_t*>PyBytes_AS_STRING(large)
    cdef tuple row = PyTuple_New(len(conversions))
    for k in range(len(conversions)):
        usual, _, from_item = <tuple>conversions[k]
        if reader.source == reader.end:
            return None
        if reader.source[0] == fields[k].null:
            reader.source += 1
            item = None
        elif not get(&fields[k], &reader, &value):
            return None
        elif from_item is not None:
            item = from_item(item_of(&fields[k], value))
        elif usual is str:
            item = PyUnicode_DecodeUTF8(<char*>value.text, value.number, NULL)
        else:
            item = item_of(&fields[k], value)
        Py_INCREF(item)  # the next call takes this reference
        PyTuple_SET_ITEM(row, k, item)
    return row if reader.source == reader.end else None


cdef inline bytes pack_tuple(const Field* fields, tuple conversions, row):
    """None unless this is a tuple of sound values, of the usual types."""
    if type(row) is not tuple or len(<tuple>row) != len(conversions):
        return None
    try:
        return pack_values(fields, conversions, <tuple>row)
    except (OverflowError, TypeError, ValueError):
        return None


cdef inline tuple unpack_tuple(const Field* fields, tuple conversions, bytes packed):
    try:
        return unpack_values(fields, conversions, packed)
    except UnicodeDecodeError:
        return None


cdef inline list transform_rows(const Field* fields, tuple conversions, bint unpacking, given):
    """None unless this is a list, and each item has a result."""
    if type(given) is not list:
        return None
    cdef list results = []
    for each in <list>given:
        if unpacking:
            result = unpack_tuple(fields, conversions, <bytes?>each)
        else:
            result = pack_tuple(fields, conversions, each)
        if result is None:
            return None
        results.append(result)
        if len(results) % STRIDE == 0:
            PyErr_CheckSignals()
    return results
