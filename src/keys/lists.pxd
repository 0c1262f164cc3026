"""Runs a coder over a list of Python's bytes, with hardly any cost for the call itself."""

from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memcpy

from keys.batches.batch cimport Batch
from keys.coder cimport Coder, transform_many, transform_one
from support.arrays cimport NPY_INT64, NPY_UINT8, bytes_in, int64s_in, new_array

cdef enum:
    # Fewer keys do not repay setting up a batch.
    LEAST_BATCH = 24
    # A block and its results stay in the second-level cache.
    BLOCK_BYTES = 1 << 17
    BLOCK_KEYS = 1 << 13


cdef inline object bytes_of(key, bint decoding):
    """For all but bytes. None for what is no key."""
    if type(key) is bytearray or type(key) is memoryview:
        return bytes(key)
    if type(key) is not str or decoding:
        return None
    try:
        return (<str>key).encode()
    except UnicodeEncodeError:
        return None


cdef inline bint transform_block(
    const Coder* coder, bint decoding, list items, Py_ssize_t first, Py_ssize_t count, size_t size
) except -1:
    """Replaces so many bytes, of this size in all, by their results. False if one has none."""
    cdef Py_ssize_t i, length
    # The cuts, the ends and the keys, in one allocation.
    room = new_array(2 * count + 2 + size // 8, NPY_INT64)
    cdef int64_t* cuts = int64s_in(room)
    cdef int64_t* ends = cuts + count + 1
    cdef uint8_t* data = <uint8_t*>(ends + count)
    cdef int64_t start = 0
    cuts[0] = 0
    for i in range(count):
        key = <bytes>items[first + i]
        length = len(key)
        memcpy(data + start, PyBytes_AS_STRING(key), length)
        cuts[i + 1] = start = start + length
    done = transform_many(coder, decoding, Batch(data, data + size, cuts, count, NULL, ends))
    if type(done) is int:
        return False
    cdef const char* results = <char*>bytes_in(done)
    start = 0
    for i in range(count):
        items[first + i] = PyBytes_FromStringAndSize(results + start, ends[i] - start)
        start = ends[i]
    return True


cdef inline list transform_list(const Coder* coder, bint decoding, keys):
    """None unless this is a list or a tuple, and each item has a result."""
    if type(keys) is not list and type(keys) is not tuple:
        return None
    # A copy, since another thread may change a list while a batch runs.
    cdef list items = list(keys)
    cdef Py_ssize_t i, first = 0, size = 0, count = len(items)
    for i in range(count):
        key = items[i]
        if type(key) is not bytes:
            items[i] = key = bytes_of(key, decoding)
            if key is None:
                return None
        size += len(<bytes>key)
        if size >= BLOCK_BYTES or i + 1 - first == BLOCK_KEYS:
            if not transform_block(coder, decoding, items, first, i + 1 - first, size):
                return None
            PyErr_CheckSignals()
            first, size = i + 1, 0
    if count - first >= LEAST_BATCH:
        is_done = transform_block(coder, decoding, items, first, count - first, size)
        return items if is_done else None
    for i in range(first, count):
        items[i] = key = transform_one(coder, decoding, <bytes>items[i])
        if key is None:
            return None
    return items
