"""NumPy arrays as pointers. A module that uses these calls `import_numpy` once, as it loads.

The few calls are declared here, since `cimport numpy` adds much to each module's build and import.
"""

from cpython.ref cimport Py_INCREF
from libc.stdint cimport int32_t, int64_t, uint64_t, uint8_t

from support.base cimport length_t
from support.job cimport huge_page_slack, onto_huge_pages
from support.weight cimport weight_t

cdef extern from "numpy/arrayobject.h":
    ctypedef struct PyArrayObject
    int import_numpy "PyArray_ImportNumPyAPI"() except -1
    enum: NPY_FLOAT64, NPY_INT64, NPY_UINT8
    bint PyArray_Check(object array)
    bint PyArray_CheckExact(object array)
    int PyArray_TYPE(PyArrayObject* array)
    Py_ssize_t* PyArray_DIMS(PyArrayObject* array)
    object PyArray_SimpleNew(int dimensions, Py_ssize_t* shape, int kind)
    object PyArray_SimpleNewFromData(int dimensions, Py_ssize_t* shape, int kind, void* data)
    int PyArray_SetBaseObject(PyArrayObject* array, object base) except -1
    bint PyArray_ISCARRAY_RO(PyArrayObject* array)
    bint PyArray_ISOBJECT(PyArrayObject* array)
    void* PyArray_DATA(PyArrayObject* array)
    int PyArray_NDIM(PyArrayObject* array)
    Py_ssize_t PyArray_DIM(PyArrayObject* array, int axis)
    Py_ssize_t PyArray_ITEMSIZE(PyArrayObject* array)
    Py_ssize_t PyArray_SIZE(PyArrayObject* array)

cdef extern from "support/errors.h":
    int wrong_array "af_wrong_array"() except -1


cdef inline PyArrayObject* checked(array) except NULL:
    cdef PyArrayObject* header = <PyArrayObject*>array
    if not PyArray_Check(array) or not PyArray_ISCARRAY_RO(header) or PyArray_ISOBJECT(header):
        wrong_array()
    return header


cdef inline Py_ssize_t item_size_of(array) except -1:
    return PyArray_ITEMSIZE(checked(array))


cdef inline Py_ssize_t size_of(array) except -1:
    return PyArray_SIZE(checked(array))


cdef inline Py_ssize_t row_size_of(array) except -1:
    cdef PyArrayObject* header = checked(array)
    return PyArray_DIM(header, PyArray_NDIM(header) - 1)


cdef inline void* data_of(array, Py_ssize_t item_size) except? NULL:
    if item_size_of(array) != item_size:
        wrong_array()
    return PyArray_DATA(<PyArrayObject*>array)


cdef inline weight_t* weights_in(array) except? NULL:
    return <weight_t*>data_of(array, sizeof(weight_t))


cdef inline length_t* lengths_in(array) except? NULL:
    return <length_t*>data_of(array, sizeof(length_t))


cdef inline uint64_t* words_in(array) except? NULL:
    return <uint64_t*>data_of(array, sizeof(uint64_t))


cdef inline uint8_t* bytes_in(array) except? NULL:
    return <uint8_t*>data_of(array, 1)


cdef inline int32_t* int32s_in(array) except? NULL:
    return <int32_t*>data_of(array, 4)


cdef inline int64_t* int64s_in(array) except? NULL:
    return <int64_t*>data_of(array, 8)


cdef inline bint is_row_of(array, int kind) noexcept:
    cdef PyArrayObject* header = <PyArrayObject*>array
    if not PyArray_CheckExact(array) or not PyArray_ISCARRAY_RO(header):
        return False
    return PyArray_TYPE(header) == kind and PyArray_NDIM(header) == 1


cdef inline object new_array(Py_ssize_t n, int kind):
    return PyArray_SimpleNew(1, &n, kind)


cdef inline object scratch_like(model, int kind):
    """An array of the same shape and item size, placed as `allocate` would place it."""
    cdef PyArrayObject* header = checked(model)
    cdef size_t size = PyArray_SIZE(header) * PyArray_ITEMSIZE(header)
    if not huge_page_slack(size):
        return PyArray_SimpleNew(PyArray_NDIM(header), PyArray_DIMS(header), kind)
    block = new_array(size + huge_page_slack(size), NPY_UINT8)
    cdef char* start = onto_huge_pages(<char*>bytes_in(block), size)
    array = PyArray_SimpleNewFromData(PyArray_NDIM(header), PyArray_DIMS(header), kind, start)
    Py_INCREF(block)  # the next call takes this reference
    PyArray_SetBaseObject(<PyArrayObject*>array, block)
    return array
