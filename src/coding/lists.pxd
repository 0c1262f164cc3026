"""Builds Python lists from arrays."""

from cpython.bytes cimport PyBytes_FromStringAndSize
from cpython.list cimport PyList_New, PyList_SET_ITEM
from cpython.ref cimport Py_INCREF
from libc.stdint cimport int32_t, int64_t, uint8_t

cdef extern from "support/portable.h":
    char** list_items "(char**)PySequence_Fast_ITEMS"(list items)
    void advise_huge_pages "af_advise_huge_pages"(void* block, size_t size)


cdef inline list split(const char* data, const int64_t* cuts, Py_ssize_t n):
    cdef Py_ssize_t i
    return [PyBytes_FromStringAndSize(data + cuts[i], cuts[i + 1] - cuts[i]) for i in range(n)]


cdef inline list take(tuple items, const void* indices, bint narrow, Py_ssize_t n):
    cdef Py_ssize_t i
    cdef list result = PyList_New(n)
    advise_huge_pages(list_items(result), n * sizeof(void*))
    for i in range(n):
        item = items[(<uint8_t*>indices)[i] if narrow else (<int32_t*>indices)[i]]
        Py_INCREF(item)
        PyList_SET_ITEM(result, i, item)
    return result
