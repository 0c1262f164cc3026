"""Garsia-Wachs by the fastest route that suits the weights. Every route gives the same lengths.

1. Chunks that take turns in vector registers, in a part for each thread.
2. A chunk for each thread, by the scalar scan.
3. The scalar scan of the whole.

The first two reduce their parts, run the serial pass over what is left, and expand the parts again.
Turns may decline, but only after linear work, so all is O(n log n).
"""

from libc.stdint cimport int64_t

from optimal cimport row_groups, scan
from optimal.cuts cimport Cuts, count_parts, cut
from optimal.declarations cimport Kernels, Leaves, Step, forced_bits
from optimal.lane_width cimport kernels_for_turns
from optimal.scanned_chunk cimport ScannedChunk, expand_chunk, open_chunk, reduce_chunk
from optimal.serial_pass cimport give_depths
from optimal.turn_taking cimport TurnTaking, expand_in_turns, open_turn_taking, reduce_in_turns
from support.base cimport length_t
from support.crew cimport Crew, dismiss, hire, share_out
from support.job cimport Job, allocate, free_since
from support.weight cimport weight_t

cdef enum:
    # With fewer leaves, turns are no faster than the scan.
    LEAST_LEAVES = 6144

cdef struct Part:
    bint takes_turns
    bint has_declined
    TurnTaking turns
    ScannedChunk scanned


cdef inline int reduce_part(Job* job, void* given) except -1 nogil:
    cdef Part* part = <Part*>given
    if part.takes_turns:
        part.has_declined = not reduce_in_turns(&part.turns, job)
        return 0
    return reduce_chunk(&part.scanned, job)


cdef inline int expand_part(Job* job, void* given) except -1 nogil:
    cdef Part* part = <Part*>given
    if part.takes_turns:
        return expand_in_turns(&part.turns, job)
    return expand_chunk(&part.scanned, job)


cdef inline int solve_parts(Crew* crew, Cuts cuts, const Kernels* kernels) except -1 nogil:
    cdef Part* parts = <Part*>allocate(crew.job, cuts.parts, sizeof(Part))
    cdef int i, first
    for i in range(cuts.parts):
        first = cuts.first_of_part[i]
        parts[i].takes_turns, parts[i].has_declined = kernels != NULL, False
        if kernels != NULL:
            open_turn_taking(
                &parts[i].turns, crew.job, kernels, cuts.chunks + first,
                cuts.first_of_part[i + 1] - first, <Step*>cuts.chunks[first].leaves.lengths,
            )
        else:
            open_chunk(&parts[i].scanned, crew.job, cuts.chunks + first)
    share_out(crew, reduce_part, parts, sizeof(Part), cuts.parts)
    for i in range(cuts.parts):
        if parts[i].has_declined:
            return False
    give_depths(crew.job, cuts.chunks, cuts.count)
    share_out(crew, expand_part, parts, sizeof(Part), cuts.parts)
    return True


cdef inline int try_chunks(
    Job* job, Leaves leaves, int parts, bint takes_turns
) except -1 nogil:
    """Answers whether it gave the lengths."""
    cdef void* newest_kept = job.newest_block
    cdef const Kernels* kernels = kernels_for_turns(&leaves) if takes_turns else NULL
    cdef Crew crew = Crew(job, NULL, 0)
    cdef Cuts cuts
    cdef bint is_solved = False
    if takes_turns and kernels == NULL:
        return False
    if cut(&cuts, job, leaves, parts, takes_turns):
        try:
            hire(&crew, cuts.parts - 1)
            is_solved = solve_parts(&crew, cuts, kernels)
        finally:
            dismiss(&crew)
    free_since(job, newest_kept)
    return is_solved


cdef inline int solve_row(
    Job* job, const weight_t* weights, Py_ssize_t n, length_t* lengths
) except -1 nogil:
    cdef Leaves leaves = Leaves(weights, lengths, n, 0)
    cdef int parts
    if n >= LEAST_LEAVES or forced_bits:
        parts = count_parts(n, job.workers)
        if try_chunks(job, leaves, parts, True):
            return 0
        if parts > 1 and try_chunks(job, leaves, parts, False):
            return 0
    return scan.solve_row(job, weights, n, lengths)


cdef inline int64_t solve_group(
    Job* job, const weight_t* weights, int count, Py_ssize_t n, bint skip_zeros, length_t* lengths
) except -1 nogil:
    return row_groups.solve(job, weights, count, n, skip_zeros, NULL, lengths)
