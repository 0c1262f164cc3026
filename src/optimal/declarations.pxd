"""What `chunk.h` and the headers in `vectors/` offer. They describe it."""

from libc.stdint cimport int32_t, uint32_t

from support.base cimport length_t
from support.weight cimport weight_t

cdef extern from "optimal/vectors/kernels.h" nogil:
    ctypedef struct Command "af_command":
        weight_t weight
        weight_t upcoming
        int32_t sums
        uint32_t to_next

    ctypedef struct Leaves "af_leaves":
        const weight_t* weights
        length_t* lengths
        Py_ssize_t size
        int shift

    ctypedef struct Chunk "af_chunk":
        Leaves leaves
        weight_t wall
        weight_t following
        Command* before_first
        Command* last
        const length_t* given

    void start_commands "af_start_commands"(Chunk* chunk, Command* unused)
    void hand_on "af_hand_on"(Chunk* chunk, Command* unused, weight_t weight, Py_ssize_t sums)

    enum:
        TURN_CHUNKS "AF_TURN_CHUNKS"
        UNFINISHED "AF_UNFINISHED"
        FINISHED "AF_FINISHED"

    ctypedef struct Step "af_step"
    ctypedef struct Turns "af_turns":
        pass

    size_t open_turns "af_open_turns"(
        Turns* turns, Chunk* chunks, int count, int bits, bint thorough, Step* log, char* scratch
    )

    void start_undoing "af_start_undoing"(Turns* turns)

    ctypedef struct Kernels "af_kernels":
        int bits
        int lanes
        uint32_t (*solve_lanes)(
            const Leaves* rows, int count, int n, bint skips_shapes, char* scratch
        ) noexcept nogil
        void (*start_turns)(Turns* turns) noexcept nogil
        int (*take_turns)(Turns* turns, int rounds) noexcept nogil
        int (*undo_turns)(Turns* turns, Py_ssize_t steps) noexcept nogil

    size_t lanes_scratch "AF_LANES_SCRATCH"(Py_ssize_t n)
    const Kernels* kernels_for "af_kernels_for"(int bits)

    int forced_bits "af_forced_bits"
    int force "af_force"(int instruction_set, int bits)
