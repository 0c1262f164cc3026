"""The tree with the least max(level + depth), for integer levels: O(n)."""

from libc.stdint cimport int32_t, int64_t
from libc.string cimport memset

from support.base cimport length_t
from support.job cimport Job, allocate, tick

# Siblings-to-be of one level. Levels fall along the stack.
cdef struct Group:
    int64_t level
    int32_t count
    int32_t first_leaf


cdef inline int solve_row(
    Job* job, const int64_t* levels, Py_ssize_t n, int arity, length_t* lengths
) except -1 nogil:
    cdef int64_t level, highest = <int64_t>1 << 62
    cdef Group* top = <Group*>allocate(job, n + 2, sizeof(Group))
    cdef Py_ssize_t i
    cdef length_t closed
    top[0] = Group(highest + 1, 0, 0)
    # Until the last pass, lengths[i] is the depth of leaf i less that of leaf i - 1.
    memset(lengths, 0, n * sizeof(length_t))
    for i in range(n + 1):
        level = levels[i] if i < n else highest
        closed = 0
        while top.level < level or top.count == arity:
            lengths[top.first_leaf] += top.count > 1
            closed += top.count > 1
            top.level = top.level + 1 if top.count == arity else min(level, top[-1].level)
            top.count = 1
            if top.level == top[-1].level:
                top -= 1
                top.count += 1
        if i < n:
            lengths[i] = -closed
        if top.level != level:
            top += 1
            top[0] = Group(level, 0, i)
        top.count += 1
        tick(job, i)
    for i in range(1, n):
        lengths[i] += lengths[i - 1]
    return 0
