/* Where kernels raise. In C, since Cython would inline these rare paths into every hot loop, which
   costs registers there and a fifth of the build. Those that need the GIL take it. */
#ifndef ALPHAFAST_ERRORS_H
#define ALPHAFAST_ERRORS_H

#include <setjmp.h>

#include "portable.h"

/* Elsewhere, setjmp may make a system call to save the signal mask. */
#ifdef _WIN32
#define AF_SETJMP setjmp
#define AF_LONGJMP longjmp
#else
#define AF_SETJMP _setjmp
#define AF_LONGJMP _longjmp
#endif

/* Whether the routine ran to its end. Meanwhile *escape is where it can jump to instead of raising,
   since Cython takes the GIL in each function that an error passes through. */
static AF_APART int af_run_with_escape(int (*routine)(void *), void *argument, void **escape) {
    jmp_buf here;
    *escape = &here;
    if (AF_SETJMP(here)) {
        *escape = NULL;
        return 0;
    }
    int status = routine(argument);
    *escape = NULL;
    return status != -1;
}

static AF_COLD void af_leave(void *escape) { AF_LONGJMP(*(jmp_buf *)escape, 1); }

/* Answers whether the GIL had to be taken. PyGILState_Ensure will not do: before Python 3.12 it may
   enter the main interpreter, when the call came from another. */
static inline int af_take_gil(PyThreadState *caller) {
    if (__Pyx_PyThreadState_Current == caller) return 0;
    PyEval_RestoreThread(caller);
    return 1;
}

static AF_COLD int af_out_of_memory(PyThreadState *caller, void *escape, size_t size) {
    if (escape) af_leave(escape);
    int is_taken = af_take_gil(caller);
    PyErr_Format(PyExc_MemoryError, "cannot allocate %zu bytes of working memory", size);
    if (is_taken) PyEval_SaveThread();
    return -1;
}

/* Lets Ctrl-C in. Signals reach only the main thread, so the others ask whether to stop. */
static AF_COLD int af_poll(PyThreadState *caller) {
    int is_taken = af_take_gil(caller);
    PyObject *threads = NULL, *result = NULL;
    if (PyErr_CheckSignals() == 0) threads = PyImport_ImportModule("alphafast._support.threads");
    if (threads) result = PyObject_CallMethod(threads, "raise_if_cancelled", NULL);
    int status = result ? 0 : -1;
    Py_XDECREF(result);
    Py_XDECREF(threads);
    if (is_taken) PyEval_SaveThread();
    return status;
}

static AF_COLD int af_wrong_array(void) {
    PyErr_SetString(PyExc_TypeError, "kernels take aligned, contiguous arrays of a fixed type");
    return -1;
}

#endif
