"""What Python calls. The twins in alphafast/_reference/optimal/ describe the arguments."""

from optimal cimport gilbert_moore, knuth, levels, limited, limited_floats, valley
from support.arrays cimport import_numpy
from support.processor cimport choose_instruction_set, instruction_set
from support.rows cimport solve_rows

import_numpy()
choose_instruction_set()

include "any_width.pxi"
include "capi.pxi"

INSTRUCTION_SET = ("plain", "NEON", "AVX2", "AVX-512")[instruction_set]
MAX_GILBERT_MOORE = 4_000
MAX_KNUTH = 20_000


def solve_knuth(weights, lengths, bint skip_zeros=False, /):
    solve_rows(knuth.solve_any_row, weights, lengths, skip_zeros)


def solve_gilbert_moore(weights, lengths, bint skip_zeros=False, /):
    solve_rows(gilbert_moore.solve_any_row, weights, lengths, skip_zeros)


def solve_levels(weights, lengths, bint skip_zeros=False, /):
    solve_rows(levels.solve_row, weights, lengths, skip_zeros)


def solve_valley(weights, lengths, /):
    solve_rows(valley.solve_row, weights, lengths, False)


def solve_limited_floats(values, int limit, int tie_bits, lengths, /):
    limited.lower_rows(limited_floats.lower_row, values, limit, tie_bits, lengths)
