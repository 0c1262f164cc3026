#define PY_SSIZE_T_CLEAN
#include <alphafast.h>

/* The length and the codeword of each byte that occurs, in a code of at most 12 bits for some bytes. */
static PyObject *code_for(PyObject *self, PyObject *arguments) {
    const unsigned char *data;
    Py_ssize_t size;
    uint64_t counts[256] = {0}, words[256];
    int32_t lengths[256];
    int error;
    if (!PyArg_ParseTuple(arguments, "y#", &data, &size)) return NULL;
    Py_BEGIN_ALLOW_THREADS
    while (size) counts[data[--size]]++;
    error = optimal_lengths_skip_zeros(counts, 256, 12, lengths);
    if (!error) error = codewords(lengths, 256, words);
    Py_END_ALLOW_THREADS
    if (error) return PyErr_Format(PyExc_RuntimeError, "error %d", error);
    return Py_BuildValue("y#y#", lengths, sizeof lengths, words, sizeof words);
}

static PyMethodDef methods[] = {{"code_for", code_for, METH_VARARGS, NULL}, {NULL}};
static PyModuleDef definition = {PyModuleDef_HEAD_INIT, "from_c", NULL, -1, methods};

PyMODINIT_FUNC PyInit_from_c(void) {
    return import_alphafast() < 0 ? NULL : PyModule_Create(&definition);
}
