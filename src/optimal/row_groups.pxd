"""Garsia-Wachs on a group of rows at once: short ones in lanes, and longer ones taking turns."""

from libc.stdint cimport int64_t, uint64_t

from optimal.cuts cimport find_wall
from optimal.declarations cimport (
    Chunk, Kernels, Leaves, Step, forced_bits, kernels_for, lanes_scratch,
)
from optimal.lane_width cimport measure
from optimal.turn_taking cimport TurnTaking, expand_in_turns, open_turn_taking, reduce_in_turns
from support.base cimport length_t
from support.job cimport Job, allocate
from support.rows cimport GROUP
from support.used cimport Used, gather_positive, has_zero, spread_used
from support.weight cimport INFINITE, weight_t

cdef enum:
    # A sweep of the lanes grows with the rows, and a turn does not. They break even about here.
    LONGEST_IN_LANES = 96
    LONGEST_PER_LANE = 16
    # Longer rows are cut into chunks of their own.
    LONGEST = 8192
    # Fewer rows leave too many lanes idle, or take their turns too often.
    LEAST_ROWS = 6

# Whether a row must be left to another method.
ctypedef bint (*Exclusion)(const weight_t* weights, Py_ssize_t n) noexcept nogil


cdef inline uint64_t solve_in_lanes(
    Job* job, const Kernels* kernels, const Leaves* rows, int count, int longest, bint leaves_shapes
) except? 0 nogil:
    cdef char* scratch = <char*>allocate(job, lanes_scratch(longest), 1)
    cdef uint64_t solved = 0
    cdef int first = 0
    while first < count:
        solved |= <uint64_t>kernels.solve_lanes(
            rows + first, min(count - first, kernels.lanes), longest, leaves_shapes, scratch
        ) << first
        first += kernels.lanes
    return solved


cdef inline int64_t solve_in_turns(
    Job* job, const Kernels* kernels, const Leaves* rows, int count, int longest, Exclusion excludes
) except -1 nogil:
    """A row is a chunk whose wall is over its total. It hands on only its root."""
    cdef Chunk[<int>GROUP] chunks
    cdef TurnTaking state
    cdef length_t root_depth = 0
    cdef int64_t taken = 0
    cdef int k, chunk_count = 0
    for k in range(count):
        if excludes == NULL or not excludes(rows[k].weights, rows[k].size):
            chunks[chunk_count] = Chunk(rows[k], INFINITE, INFINITE, NULL, NULL, &root_depth + 1)
            chunk_count += 1
            taken |= <int64_t>1 << k
    if chunk_count < (1 if forced_bits else <int>LEAST_ROWS):
        return 0
    cdef Step* log = <Step*>allocate(job, chunk_count * longest, sizeof(length_t))
    open_turn_taking(&state, job, kernels, chunks, chunk_count, log)
    if not reduce_in_turns(&state, job):
        return 0
    expand_in_turns(&state)
    return taken


cdef inline int64_t solve_rows(
    Job* job, Leaves* rows, int count, Exclusion excludes
) except -1 nogil:
    cdef int k, bits = 0, longest = 0, most_leaves = 0
    for k in range(count):
        bits = max(bits, measure(rows + k))
        if rows[k].size > longest:
            longest, most_leaves = rows[k].size, k
    cdef const Kernels* kernels = kernels_for(bits)
    if kernels == NULL or count < (1 if forced_bits else <int>LEAST_ROWS):
        return 0
    if longest <= min(<int>LONGEST_IN_LANES, LONGEST_PER_LANE * kernels.lanes):
        return solve_in_lanes(job, kernels, rows, count, longest, excludes != NULL)
    kernels = kernels_for(bits + 1)
    if kernels == NULL or kernels.take_turns == NULL:
        return 0
    # In flat rows most sums move far, which the scan does in bulk.
    if find_wall(rows[most_leaves].weights, longest) < 0:
        return 0
    return solve_in_turns(job, kernels, rows, count, longest, excludes)


cdef inline int64_t solve(
    Job* job, const weight_t* weights, int count, Py_ssize_t n, bint skip_zeros, Exclusion excludes,
    length_t* lengths,
) except -1 nogil:
    """A GroupSolver."""
    if kernels_for(16) == NULL or n > LONGEST or count < LEAST_ROWS and not forced_bits:
        return 0
    cdef Leaves[<int>GROUP] rows
    cdef int[<int>GROUP] origins
    cdef Used used
    cdef int k, taken = 0
    for k in range(count):
        rows[taken], origins[taken] = Leaves(weights + k * n, lengths + k * n, n, 0), k
        if skip_zeros and has_zero(weights + k * n, n):
            gather_positive(&used, job, weights + k * n, n, lengths + k * n)
            rows[taken] = Leaves(used.weights, used.lengths, used.count, 0)
        taken += rows[taken].size > 1

    cdef int64_t solved = 0, of_taken = solve_rows(job, rows, taken, excludes)
    for k in range(taken):
        if of_taken >> k & 1:
            solved |= <int64_t>1 << origins[k]
            if rows[k].size < n:
                spread_used(Used(NULL, rows[k].lengths, rows[k].size), n, lengths + origins[k] * n)
    return solved
