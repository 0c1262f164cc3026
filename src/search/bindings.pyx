"""What Python calls. The twins in alphafast/_reference/search/ describe the arguments."""

from libc.stdint cimport int32_t, int64_t

from search cimport lookup, nodes
from support.arrays cimport (
    data_of, import_numpy, int32s_in, int64s_in, item_size_of, row_size_of, size_of,
)
from support.job cimport Job, new_job
from support.processor cimport choose_instruction_set

import_numpy()
choose_instruction_set()


def build_nodes(firsts, before, table, separators, links, /):
    cdef const int32_t* starts = int32s_in(firsts)
    cdef int32_t* entries = int32s_in(table)
    cdef Py_ssize_t buckets = size_of(table)
    cdef nodes.Builder builder = nodes.Builder(
        int64s_in(before),
        row_size_of(separators),
        starts[buckets],
        int32s_in(separators),
        int32s_in(links),
        0,
    )
    cdef Job job = new_job()
    with nogil:
        nodes.build(&job, &builder, starts, buckets, entries)
    return builder.count


def search_index(index, values, bint floats, int64_t bias, bint vectors, found, /):
    roots, table, keys, node_keys, links, low, high, shift = index
    cdef Py_ssize_t size = item_size_of(keys), n = size_of(values)
    cdef lookup.Blocks blocks = lookup.Blocks(
        data_of(keys, size), data_of(node_keys, size), int32s_in(links), size_of(keys) - 64 // size
    )
    cdef lookup.Index whole = lookup.Index(
        blocks, int64s_in(roots), int32s_in(table), low, high, shift, size == 4
    )
    cdef const int64_t* source = int64s_in(values)
    cdef Py_ssize_t* target = <Py_ssize_t*>data_of(found, sizeof(Py_ssize_t))
    cdef Job job = new_job()
    with nogil:
        lookup.search(&job, whole, source, n, floats, bias, vectors, target)
