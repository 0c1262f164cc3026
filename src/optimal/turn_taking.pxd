"""Runs `vectors/turns.h` on up to TURN_CHUNKS chunks, within a job."""

from optimal.declarations cimport (
    FINISHED, TURN_CHUNKS, UNFINISHED, Chunk, Kernels, Step, Turns, forced_bits, open_turns,
    start_undoing,
)
from support.job cimport STRIDE, Job, allocate_sparse, progress

cdef struct TurnTaking:
    const Kernels* kernels
    Turns turns


cdef inline int open_turn_taking(
    TurnTaking* state, Job* job, const Kernels* kernels, Chunk* chunks, int count, Step* log
) except -1 nogil:
    """`log` needs a step for each leaf, and may be where their lengths go."""
    cdef size_t size = open_turns(NULL, chunks, count, kernels.bits, forced_bits, NULL, NULL)
    cdef char* scratch = allocate_sparse(job, size)
    state.kernels = kernels
    open_turns(&state.turns, chunks, count, kernels.bits, forced_bits, log, scratch)
    return 0


cdef inline int reduce_in_turns(TurnTaking* state, Job* job) except -1 nogil:
    """Answers False if the kernel declined."""
    cdef int status = UNFINISHED
    state.kernels.start_turns(&state.turns)
    while status == UNFINISHED:
        status = state.kernels.take_turns(&state.turns, STRIDE // TURN_CHUNKS)
        progress(job, STRIDE)
    return status == FINISHED


cdef inline int expand_in_turns(TurnTaking* state, Job* job) except -1 nogil:
    start_undoing(&state.turns)
    while state.kernels.undo_turns(&state.turns, STRIDE) == UNFINISHED:
        progress(job, STRIDE)
    return 0
