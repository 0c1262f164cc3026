"""Garsia-Wachs on a group of rows at once: short ones in lanes, and longer ones taking turns."""

from libc.stdint cimport int64_t

from optimal.cuts cimport FLAT, wall_height
from optimal.declarations cimport (
    Chunk, Kernels, Leaves, Step, forced_bits, kernels_for, lanes_scratch,
)
from optimal.lane_width cimport measure
from optimal.turn_taking cimport TurnTaking, expand_in_turns, open_turn_taking, reduce_in_turns
from support.base cimport length_t
from support.job cimport Job, allocate
from support.rows cimport GROUP
from support.used cimport Used, gather_positive, has_zero, spread_used
from support.weight cimport INFINITE, less, weight_t

cdef enum:
    # A sweep of the lanes is as long as the work lists, and a turn is not. Lanes gain on any rows
    # up to these lengths, and on rows four times as long whose lists stay shallow.
    LONGEST_IN_LANES = 96
    LONGEST_PER_LANE = 12
    SHALLOW = 24
    # Longer rows are cut into chunks of their own.
    LONGEST = 8192
    # Fewer rows leave too many lanes idle, or take their turns too often.
    LEAST_ROWS = 6

# Whether a row must be left to another method.
ctypedef bint (*Exclusion)(const weight_t* weights, Py_ssize_t n) noexcept nogil


cdef inline int64_t solve_in_lanes(
    Job* job, const Kernels* kernels, const Leaves* rows, int count, int longest, bint skips_shapes
) except -1 nogil:
    cdef char* scratch = <char*>allocate(job, lanes_scratch(longest), 1)
    cdef int64_t solved = 0
    cdef int first = 0
    while first < count:
        solved |= <int64_t>kernels.solve_lanes(
            rows + first, min(count - first, kernels.lanes), longest, skips_shapes, scratch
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
    expand_in_turns(&state, job)
    return taken


cdef inline bint stays_shallow(Leaves row) noexcept nogil:
    """Judges the work list by the leaves that no later one has outweighed yet."""
    cdef weight_t[<int>SHALLOW] stack
    cdef Py_ssize_t i, depth = 0
    for i in range(row.size):
        while depth and less(stack[depth - 1], row.weights[i]):
            depth -= 1
        if depth == SHALLOW:
            return False
        stack[depth] = row.weights[i]
        depth += 1
    return True


cdef inline int64_t solve_rows(
    Job* job, Leaves* rows, int count, Exclusion excludes
) except -1 nogil:
    if count < (1 if forced_bits else <int>LEAST_ROWS):
        return 0
    cdef Leaves longest = rows[0]
    cdef int k, bits = 0
    for k in range(count):
        longest = rows[k] if rows[k].size > longest.size else longest
    # In flat rows most sums move far, which the scan does in bulk.
    cdef Py_ssize_t wall
    cdef bint is_flat = wall_height(longest.weights, longest.size, &wall) == FLAT
    if is_flat and longest.size > LONGEST_IN_LANES:
        return 0
    for k in range(count):
        bits = max(bits, measure(rows + k))
    cdef const Kernels* kernels = kernels_for(bits)
    if kernels == NULL:
        return 0
    cdef int usual = min(<int>LONGEST_IN_LANES, LONGEST_PER_LANE * kernels.lanes)
    if longest.size <= (4 * usual if not is_flat and stays_shallow(longest) else usual):
        return solve_in_lanes(job, kernels, rows, count, longest.size, excludes != NULL)
    kernels = kernels_for(bits + 1)
    if is_flat or kernels == NULL or kernels.take_turns == NULL:
        return 0
    return solve_in_turns(job, kernels, rows, count, longest.size, excludes)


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
