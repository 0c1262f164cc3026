/* Where kernels raise. In C, since Cython would inline these rare paths into every hot loop, which
   costs registers there and a fifth of the build. The first two take the GIL themselves. */
#ifndef ALPHAFAST_ERRORS_H
#define ALPHAFAST_ERRORS_H

#include "portable.h"

static AF_COLD int af_out_of_memory(size_t size) {
    PyGILState_STATE state = PyGILState_Ensure();
    PyErr_Format(PyExc_MemoryError, "cannot allocate %zu bytes of working memory", size);
    PyGILState_Release(state);
    return -1;
}

/* Lets Ctrl-C in. Signals reach only the main thread, so the others ask whether to stop. */
static AF_COLD int af_poll(void) {
    PyGILState_STATE state = PyGILState_Ensure();
    PyObject *threads = NULL, *result = NULL;
    int status;
    if (PyErr_CheckSignals() == 0) threads = PyImport_ImportModule("alphafast._support.threads");
    if (threads) result = PyObject_CallMethod(threads, "raise_if_cancelled", NULL);
    status = result ? 0 : -1;
    Py_XDECREF(result);
    Py_XDECREF(threads);
    PyGILState_Release(state);
    return status;
}

static AF_COLD int af_wrong_array(void) {
    PyErr_SetString(PyExc_TypeError, "kernels take aligned, contiguous arrays of a fixed type");
    return -1;
}

#endif
