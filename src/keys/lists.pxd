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
    """None for what is no key."""
    if type(key) is bytes:
        return key
    if type(key) is bytearray or type(key) is memoryview:
        return bytes(key)
    if type(key) is not str or decoding:
        return None
    try:
        return (<str>key).encode()
    except UnicodeEncodeError:
        return None


cdef inline bint add_batch(const Coder* coder, bint decoding, list keys, list results) except -1:
    """Appends the results of these bytes. False if one has none."""
    cdef Py_ssize_t i, count = len(keys)
    numbers = new_array(2 * count + 1, NPY_INT64)
    cdef int64_t* cuts = int64s_in(numbers)
    cdef int64_t* ends = cuts + count + 1
    cuts[0] = 0
    for i in range(count):
        cuts[i + 1] = cuts[i] + len(<bytes>keys[i])
    joined = new_array(cuts[count], NPY_UINT8)
    cdef uint8_t* data = bytes_in(joined)
    for i in range(count):
        memcpy(data + cuts[i], PyBytes_AS_STRING(keys[i]), cuts[i + 1] - cuts[i])
    done = transform_many(coder, decoding, Batch(data, data + cuts[count], cuts, count, NULL, ends))
    if type(done) is int:
        return False
    cdef const char* first = <char*>bytes_in(done)
    cdef int64_t start = 0
    for i in range(count):
        results.append(PyBytes_FromStringAndSize(first + start, ends[i] - start))
        start = ends[i]
    return True


cdef inline list transform_list(const Coder* coder, bint decoding, keys):
    """None unless this is a list or a tuple, and each item has a result."""
    if type(keys) is not list and type(keys) is not tuple:
        return None
    # Another thread may change a list while a batch runs.
    cdef tuple given = tuple(keys)
    cdef Py_ssize_t size = 0
    cdef list results = [], block = []
    for key in given:
        key = bytes_of(key, decoding)
        if key is None:
            return None
        block.append(key)
        size += len(<bytes>key)
        if size >= BLOCK_BYTES or len(block) == BLOCK_KEYS:
            if not add_batch(coder, decoding, block, results):
                return None
            PyErr_CheckSignals()
            block, size = [], 0
    if len(block) >= LEAST_BATCH:
        return results if add_batch(coder, decoding, block, results) else None
    for key in block:
        result = transform_one(coder, decoding, <bytes>key)
        if result is None:
            return None
        results.append(result)
    return results
