"""What Python calls. The twins in alphafast/_reference/search/ describe the arguments."""

from libc.stdint cimport int32_t, int64_t, uint64_t

from search.lookup cimport Node, link, search_all
from support.arrays cimport data_of, import_numpy, int32s_in, lengths_in, size_of
from support.base cimport length_t
from support.job cimport Job, free_memory, new_job

import_numpy()


def link_tree(lengths, children, depths, /):
    cdef const length_t* leaf_depths = lengths_in(lengths)
    cdef int32_t* links = int32s_in(children)
    cdef length_t* node_depths = lengths_in(depths)
    cdef Py_ssize_t n = size_of(lengths)
    cdef Job job = new_job()
    try:
        with nogil:
            link(&job, leaf_depths, n, links, node_depths)
    finally:
        free_memory(&job)


def search_tree(nodes, values, found, /):
    cdef const Node* tree = <Node*>data_of(nodes, sizeof(Node))
    cdef const void* source = data_of(values, 8)
    cdef Py_ssize_t* target = <Py_ssize_t*>data_of(found, sizeof(Py_ssize_t))
    cdef Py_ssize_t n = size_of(values)
    cdef bint signed_keys = values.dtype.kind == "i", unsigned_keys = values.dtype.kind == "u"
    with nogil:
        if signed_keys:
            search_all(tree, <const int64_t*>source, n, target)
        elif unsigned_keys:
            search_all(tree, <const uint64_t*>source, n, target)
        else:
            search_all(tree, <const double*>source, n, target)
