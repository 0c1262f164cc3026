/* alphafast for C and C++ extensions. There is nothing to link.

   Call import_alphafast() once in each file that includes this, with the GIL held. The functions
   then need no GIL, never take it, and may run on many threads at once. They give 0, or one of the
   errors below, after which the output holds nothing of use. Input and output must not overlap. */
#ifndef ALPHAFAST_H
#define ALPHAFAST_H

#include <Python.h>
#include <stdint.h>

/* Each version adds functions, and changes none. import_alphafast() fails unless the installed
   alphafast has all of this one's. */
#define ALPHAFAST_API_VERSION 2

enum {
    /* A null pointer, n outside 1 to 2^31 - 3, a negative max_length, or a length outside 0 to 64. */
    ALPHAFAST_BAD_ARGUMENT = -1,
    /* The weights total 2^62 or more; or, with a max_length, 2^59 or more. */
    ALPHAFAST_TOO_HEAVY = -2,
    /* More than 2^max_length symbols need a codeword. */
    ALPHAFAST_LIMIT_TOO_SMALL = -3,
    ALPHAFAST_NO_MEMORY = -4,
    /* No alphabetic code has these lengths. */
    ALPHAFAST_INFEASIBLE = -5,
    /* import_alphafast() has not succeeded in this file. */
    ALPHAFAST_NOT_IMPORTED = -6
};

typedef int (*alphafast_lengths_function)(const uint64_t *, Py_ssize_t, int, int32_t *);
typedef int (*alphafast_words_function)(const int32_t *, Py_ssize_t, uint64_t *);
static alphafast_lengths_function alphafast_imported_lengths, alphafast_imported_skipping;
static alphafast_words_function alphafast_imported_words;

/* The lengths that alphafast.optimal_lengths gives. A max_length of 0 is no limit. */
static inline int optimal_lengths(const uint64_t *weights, Py_ssize_t n, int max_length,
                                  int32_t *lengths) {
    if (!alphafast_imported_lengths) return ALPHAFAST_NOT_IMPORTED;
    return alphafast_imported_lengths(weights, n, max_length, lengths);
}

/* The same with skip_zeros=True: a weight of zero gets length 0, and takes no room. Version 2. */
static inline int optimal_lengths_skip_zeros(const uint64_t *weights, Py_ssize_t n, int max_length,
                                             int32_t *lengths) {
    if (!alphafast_imported_skipping) return ALPHAFAST_NOT_IMPORTED;
    return alphafast_imported_skipping(weights, n, max_length, lengths);
}

/* The words that alphafast.codewords gives: the leftmost, in the low bits, and 0 for length 0. */
static inline int codewords(const int32_t *lengths, Py_ssize_t n, uint64_t *words) {
    if (!alphafast_imported_words) return ALPHAFAST_NOT_IMPORTED;
    return alphafast_imported_words(lengths, n, words);
}

/* A capsule is named by its function's signature. */
static inline uintptr_t alphafast_address(PyObject *capsules, const char *name,
                                          const char *signature) {
    PyObject *capsule = PyMapping_GetItemString(capsules, name);
    void *address = capsule ? PyCapsule_GetPointer(capsule, signature) : NULL;
    Py_XDECREF(capsule);
    if (!address) {
        PyErr_Clear();
        PyErr_Format(PyExc_ImportError,
                     "the installed alphafast has no %s of type %s, which version %d of "
                     "alphafast.h needs", name, signature, ALPHAFAST_API_VERSION);
    }
    return (uintptr_t)address;
}

/* Gives 0, or -1 with a Python exception set. */
static inline int import_alphafast(void) {
    const char *of_lengths = "int (uint64_t const *, Py_ssize_t, int, int32_t *)";
    const char *of_words = "int (int32_t const *, Py_ssize_t, uint64_t *)";
    PyObject *capi = PyImport_ImportModule("alphafast.capi");
    PyObject *capsules = capi ? PyObject_GetAttrString(capi, "__pyx_capi__") : NULL;
    uintptr_t lengths = capsules ? alphafast_address(capsules, "optimal_lengths", of_lengths) : 0;
    uintptr_t words = lengths ? alphafast_address(capsules, "codewords", of_words) : 0;
    uintptr_t skipping =
        words ? alphafast_address(capsules, "optimal_lengths_skip_zeros", of_lengths) : 0;
    Py_XDECREF(capsules);
    Py_XDECREF(capi);
    if (!skipping) return -1;
    alphafast_imported_lengths = (alphafast_lengths_function)lengths;
    alphafast_imported_skipping = (alphafast_lengths_function)skipping;
    alphafast_imported_words = (alphafast_words_function)words;
    return 0;
}

#endif
