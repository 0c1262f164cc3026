# The bindings that are compiled twice: here, and with 128-bit weights in the `wide` module.

from libc.stdint cimport uint8_t

from optimal cimport auto, forest, garsia_wachs, garsia_wachs_tree, hu_tucker, limited
from optimal.declarations cimport force
from support.arrays cimport bytes_in, lengths_in, size_of, weights_in
from support.base cimport length_t
from support.job cimport Job, free_memory, new_job
from support.rows cimport solve_in_groups, solve_rows
from support.weight cimport weight_t


def solve_auto(weights, lengths, bint skip_zeros=False, int workers=1, /):
    solve_in_groups(auto.solve_row, auto.solve_group, workers, weights, lengths, skip_zeros)


def solve_garsia_wachs(weights, lengths, bint skip_zeros=False, int workers=1, /):
    solve_in_groups(
        garsia_wachs.solve_row, garsia_wachs.solve_group, workers, weights, lengths, skip_zeros
    )


def _force(int instruction_set, int bits, /):
    """For tests: see af_force in vectors/kernels.h."""
    return force(instruction_set, bits)


def solve_garsia_wachs_tree(weights, lengths, bint skip_zeros=False, /):
    solve_rows(garsia_wachs_tree.solve_any_row, weights, lengths, skip_zeros)


def solve_hu_tucker(weights, lengths, bint skip_zeros=False, /):
    solve_rows(hu_tucker.solve_any_row, weights, lengths, skip_zeros)


def solve_limited(weights, int limit, int tie_bits, lengths, /):
    return <bint>limited.lower_rows(limited.lower_row, weights, limit, tie_bits, lengths)


def solve_forest(weights, Py_ssize_t trees, lengths, is_last, /):
    cdef const weight_t* source = weights_in(weights)
    cdef length_t* target = lengths_in(lengths)
    cdef uint8_t* flags = bytes_in(is_last)
    cdef Py_ssize_t n = size_of(weights)
    cdef Job job = new_job()
    try:
        with nogil:
            forest.solve(&job, source, n, trees, target, flags)
    finally:
        free_memory(&job)
