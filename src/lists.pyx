"""Builds Python lists from arrays."""

from cpython.bytes cimport PyBytes_FromStringAndSize
from cpython.list cimport PyList_New, PyList_SET_ITEM
from cpython.ref cimport Py_INCREF
from libc.stdint cimport int32_t, int64_t, uint8_t

from base cimport data_of, size_of

cdef extern from "portable.h":
    char** list_items "(char**)PySequence_Fast_ITEMS"(list items)
    void advise_huge_pages "af_advise_huge_pages"(void* block, size_t size)


def split(data, offsets):
    cdef const char* source = <char*>data_of(data, 1)
    cdef const int64_t* cuts = <int64_t*>data_of(offsets, sizeof(int64_t))
    cdef Py_ssize_t i
    return [
        PyBytes_FromStringAndSize(source + cuts[i], cuts[i + 1] - cuts[i])
        for i in range(size_of(offsets) - 1)
    ]


def take(tuple items, indices):
    cdef bint narrow = indices.itemsize == 1
    cdef const void* source = data_of(indices, 1 if narrow else 4)
    cdef Py_ssize_t i, n = size_of(indices)
    cdef list result = PyList_New(n)
    advise_huge_pages(list_items(result), n * sizeof(void*))
    for i in range(n):
        item = items[(<uint8_t*>source)[i] if narrow else (<int32_t*>source)[i]]
        Py_INCREF(item)
        PyList_SET_ITEM(result, i, item)
    return result
