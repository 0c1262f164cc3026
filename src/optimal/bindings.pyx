"""What Python calls. The twins in alphafast/_reference/optimal/ describe the arguments."""

from optimal cimport auto, garsia_wachs, gilbert_moore, hu_tucker, knuth, package_merge, valley
from support.arrays cimport import_numpy, lengths_in, size_of, weights_in
from support.base cimport length_t, weight_t
from support.job cimport Job, free_memory, new_job
from support.rows cimport solve_rows

import_numpy()

MAX_GILBERT_MOORE = 4_000
MAX_KNUTH = 20_000
MAX_TILES = 1 << 29


def solve_auto(weights, lengths, /):
    solve_rows(auto.solve_row, weights, lengths)


def solve_valley(weights, lengths, /):
    solve_rows(valley.solve_row, weights, lengths)


def solve_garsia_wachs(weights, lengths, /):
    solve_rows(garsia_wachs.solve_row, weights, lengths)


def solve_hu_tucker(weights, lengths, /):
    solve_rows(hu_tucker.solve_any_row, weights, lengths)


def solve_knuth(weights, lengths, /):
    solve_rows(knuth.solve_any_row, weights, lengths)


def solve_gilbert_moore(weights, lengths, /):
    solve_rows(gilbert_moore.solve_any_row, weights, lengths)


def solve_limited(weights, int limit, weight_t enough, lengths, /):
    cdef const weight_t* source = weights_in(weights)
    cdef length_t* target = lengths_in(lengths)
    cdef Py_ssize_t n = size_of(weights)
    cdef Job job = new_job()
    try:
        with nogil:
            package_merge.solve_row(&job, source, n, limit, enough, target)
    finally:
        free_memory(&job)
