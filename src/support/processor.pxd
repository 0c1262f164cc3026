"""A module with vector code calls `choose_instruction_set` as it loads."""

cdef extern from "support/processor.h" nogil:
    int instruction_set "af_instruction_set"
    void choose_instruction_set "af_choose_instruction_set"()
