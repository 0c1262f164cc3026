"""Packs and unpacks whole rows: one of Python's objects, or many in columns."""

from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from libc.stdint cimport int64_t, uint64_t, uint8_t
from libc.string cimport memcpy

from keys.batches.batch cimport SLACK, Batch
from keys.rows.fields cimport (
    FLOAT, MOST_BYTES, TEXT, UNSIGNED, Field, Reader, Value, get, put,
)

# A column's `numbers` are its values, or else the offsets of its text.
cdef struct Column:
    uint64_t* numbers
    uint8_t* text
    uint8_t* present  # or NULL, if all are


cdef inline Value value_of(const Field* field, item) except *:
    cdef Value value = Value(0, NULL)
    cdef double real
    if field.kind >= TEXT:
        value = Value(len(<bytes?>item), <uint8_t*>PyBytes_AS_STRING(item))
    elif field.kind == FLOAT:
        real = item
        memcpy(&value.number, &real, 8)
    else:
        value.number = <uint64_t>item if field.kind == UNSIGNED else <uint64_t><int64_t>item
    return value


cdef inline object item_of(const Field* field, Value value):
    cdef double real
    if field.kind >= TEXT:
        return PyBytes_FromStringAndSize(<char*>value.text, value.number)
    if field.kind == UNSIGNED:
        return value.number
    if field.kind != FLOAT:
        return <int64_t>value.number
    memcpy(&real, &value.number, 8)
    return real


cdef inline bytes pack_items(const Field* fields, list items):
    cdef Py_ssize_t k, size = SLACK
    items = [(<str>item).encode() if type(item) is str else item for item in items]
    for k in range(len(items)):
        size += MOST_BYTES + (2 * len(items[k]) if type(items[k]) is bytes else 0)
    room = PyBytes_FromStringAndSize(NULL, size)
    cdef uint8_t* first = <uint8_t*>PyBytes_AS_STRING(room)
    cdef uint8_t* target = first
    for k in range(len(items)):
        if items[k] is None:
            target[0] = fields[k].null
            target += 1
        else:
            target = put(&fields[k], target, value_of(&fields[k], items[k]))
    return PyBytes_FromStringAndSize(<char*>first, target - first)


cdef inline list unpack_items(const Field* fields, Py_ssize_t width, bytes packed):
    cdef const uint8_t* source = <uint8_t*>PyBytes_AS_STRING(packed)
    cdef Reader reader = Reader(source, source + len(packed))
    room = PyBytes_FromStringAndSize(NULL, len(packed) + SLACK)
    cdef Value value = Value(0, <uint8_t*>PyBytes_AS_STRING(room))
    cdef Py_ssize_t k
    items = []
    for k in range(width):
        if reader.source == reader.end:
            return None
        if reader.source[0] == fields[k].null:
            reader.source += 1
            items.append(None)
        elif get(&fields[k], &reader, &value):
            items.append(item_of(&fields[k], value))
        else:
            return None
    return items if reader.source == reader.end else None


cdef inline size_t room_to_pack(
    const Field* fields, const Column* columns, Py_ssize_t width, int64_t start, int64_t stop
) noexcept nogil:
    cdef size_t size = SLACK + MOST_BYTES * width * (stop - start)
    cdef Py_ssize_t k
    for k in range(width):
        if fields[k].kind == TEXT:
            size += 2 * (columns[k].numbers[stop] - columns[k].numbers[start])
    return size


cdef inline void pack_columns(
    const Field* fields, const Column* columns, Py_ssize_t width, int64_t start, Batch batch
) noexcept nogil:
    cdef uint8_t* target = batch.results
    cdef Value value
    cdef Column column
    cdef int64_t row
    cdef Py_ssize_t k
    for row in range(start, start + batch.count):
        for k in range(width):
            column = columns[k]
            if column.present != NULL and not column.present[row]:
                target[0] = fields[k].null
                target += 1
                continue
            value = Value(column.numbers[row], NULL)
            if fields[k].kind >= TEXT:
                value = Value(column.numbers[row + 1] - value.number, column.text + value.number)
            target = put(&fields[k], target, value)
        batch.ends[row - start] = target - batch.results


cdef inline int64_t unpack_columns(
    const Field* fields, const Column* columns, Py_ssize_t width, Batch batch
) noexcept nogil:
    """Returns how many rows were done, which is fewer than all if the next is invalid."""
    cdef Reader reader
    cdef Value value
    cdef Column column
    cdef int64_t row
    cdef Py_ssize_t k
    for row in range(batch.count):
        reader = Reader(batch.data + batch.cuts[row], batch.data + batch.cuts[row + 1])
        for k in range(width):
            if reader.source == reader.end:
                return row
            column = columns[k]
            value = Value(0, column.text)
            if fields[k].kind >= TEXT:
                value.text += column.numbers[row]
            column.present[row] = reader.source[0] != fields[k].null
            if not column.present[row]:
                reader.source += 1
            elif not get(&fields[k], &reader, &value):
                return row
            if fields[k].kind >= TEXT:
                column.numbers[row + 1] = column.numbers[row] + value.number
            else:
                column.numbers[row] = value.number
        if reader.source != reader.end:
            return row
    return batch.count
