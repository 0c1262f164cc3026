"""Horibe's weight balancing, with Fredman's search from the nearer end: O(n)."""

from libc.stdint cimport int32_t

from support.base cimport length_t
from support.job cimport Job, allocate, progress
from support.weight cimport weight_t

cdef enum:
    # Intervals this short are bisected outright, which adds only a constant to each.
    SHORT = 16
    # Subtrees this small are split level by level, so that the searches overlap in the CPU.
    LOCAL = 1024

cdef struct Interval:
    int32_t start
    int32_t end


cdef inline Py_ssize_t best_split(const weight_t* before, Interval symbols) noexcept nogil:
    """The first symbol of the right half; the leftmost of two equally good ones."""
    cdef weight_t middle = before[symbols.start] + before[symbols.end]
    cdef Py_ssize_t low = symbols.start + 1, high = symbols.end - 1, step = 1
    # Split k is too far left when moving symbol k across brings the halves closer.
    if high - low > SHORT:
        if before[(low + high) // 2] + before[(low + high) // 2 + 1] < middle:
            while high - step >= low and before[high - step] + before[high - step + 1] >= middle:
                high -= step
                step *= 2
            low = max(low, high - step + 1)
        else:
            while low + step <= high and before[low + step - 1] + before[low + step] < middle:
                low += step
                step *= 2
            high = min(high, low + step - 1)
    cdef Py_ssize_t count = high - low + 1
    while count > 1:
        step = count // 2
        low += step & -<Py_ssize_t>(before[low + step - 1] + before[low + step] < middle)
        count -= step
    return low


cdef inline Interval* split(
    const weight_t* before, Interval symbols, length_t* lengths, Interval* pending
) noexcept nogil:
    """Adds the halves that need splitting to `pending`. A subtree's depth is kept at its start."""
    cdef Py_ssize_t k = best_split(before, symbols)
    lengths[k] = lengths[symbols.start] = lengths[symbols.start] + 1
    pending[0] = Interval(k, symbols.end)
    pending += symbols.end - k > 1
    pending[0] = Interval(symbols.start, k)
    return pending + (k - symbols.start > 1)


cdef inline int solve_row(
    Job* job, const weight_t* weights, Py_ssize_t n, length_t* lengths
) except -1 nogil:
    cdef weight_t* before = <weight_t*>allocate(job, n + 1, sizeof(weight_t))
    cdef Py_ssize_t i
    before[0] = 0
    for i in range(n):
        before[i + 1] = before[i] + weights[i]

    # Positive weights halve every two levels, so the stack stays under 128 deep.
    cdef Interval* stack = <Interval*>allocate(job, 128 + LOCAL, sizeof(Interval))
    cdef Interval* top = stack + 1
    cdef Interval* head
    cdef Interval* tail
    stack[0] = Interval(0, n)
    lengths[0] = 0
    while top != stack:
        top -= 1
        if top.end - top.start > LOCAL:
            top = split(before, top[0], lengths, top)
        else:
            head, tail = top, top + 1
            while head != tail:
                tail = split(before, head[0], lengths, tail)
                head += 1
            progress(job, tail - top)
    return 0
