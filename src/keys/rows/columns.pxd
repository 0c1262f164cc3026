"""Packs and unpacks many rows, which are held in columns."""

from libc.stdint cimport int64_t, uint64_t, uint8_t

from keys.batches.batch cimport SLACK, Batch
from keys.rows.fields cimport MOST_BYTES, get, put
from keys.rows.times cimport join_time, split_time
from keys.rows.types cimport TEXT, TIME, Field, Reader, Value

# A column's `numbers` are its values, or else the offsets of its text.
cdef struct Column:
    uint64_t* numbers
    uint8_t* text
    uint8_t* present  # or NULL, if all are


cdef inline size_t room_to_pack(
    const Field* fields, const Column* columns, Py_ssize_t width, int64_t start, int64_t stop
) noexcept nogil:
    cdef size_t size = SLACK + MOST_BYTES * width * (stop - start)
    cdef Py_ssize_t k
    for k in range(width):
        if fields[k].kind >= TEXT:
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
            value = Value(column.numbers[row], 0, NULL)
            if fields[k].kind >= TEXT:
                value.text = column.text + value.number
                value.number = column.numbers[row + 1] - value.number
            elif fields[k].kind == TIME:
                value = split_time(&fields[k], <int64_t>value.number)
            target = put(&fields[k], target, value)
        batch.ends[row - start] = target - batch.results


cdef inline int64_t unpack_columns(
    const Field* fields, const Column* columns, Py_ssize_t width, Batch batch
) noexcept nogil:
    """Returns how many rows were done, which is fewer than all if the next is invalid.

    So is one with a duration that no column can hold.
    """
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
            value = Value(0, 0, column.text)
            if fields[k].kind >= TEXT:
                value.text += column.numbers[row]
            column.present[row] = reader.source[0] != fields[k].null
            if not column.present[row]:
                reader.source += 1
            elif not get(&fields[k], &reader, &value):
                return row
            if fields[k].kind >= TEXT:
                column.numbers[row + 1] = column.numbers[row] + value.number
            elif fields[k].kind != TIME:
                column.numbers[row] = value.number
            elif not join_time(&fields[k], value, &column.numbers[row]):
                return row
        if reader.source != reader.end:
            return row
    return batch.count
