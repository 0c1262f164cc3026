"""Lets a key start where it parts from the key before, as neighbours in an index do late.

Decoding narrows an interval byte by byte, and the intervals depend only on the decoded bytes. So a
key whose number lies in the interval after i bytes of the last key has those bytes too, and can go
on from there. A trail has those intervals. Invariant: for each i up to the bytes decoded so far,
and under KEPT, steps[i] is the interval after i bytes of the present key.

The decoder sees the number through a window of 8 bytes, which moves on by 4. A step has only the
low end's part in its window, so it is tried only if the two keys agree before that window.
"""

from libc.stdint cimport uint64_t

from support.base cimport invariant, pick

cdef enum:
    # Only this many bytes can be taken over.
    KEPT = 256
    WINDOWS = KEPT // 2
    # A lane takes at most this many steps between checks that it has room.
    STEPS = 256

cdef struct Step:
    uint64_t low
    uint64_t top  # the scale less 1, then the state in 16 bits: a little under the width

cdef struct Trail:
    int[WINDOWS + 1] firsts  # each window's first step
    Step[KEPT + STEPS + 1] steps


cdef inline Step step_at(uint64_t low, uint64_t scale, size_t state) noexcept nogil:
    return Step(low, (scale - 1) << 16 | state)


cdef inline uint64_t scale_of(const Step* step) noexcept nogil:
    return (step.top >> 16) + 1


cdef inline size_t state_of(const Step* step) noexcept nogil:
    return step.top & 0xFFFF


cdef inline void open_window(Trail* trail, size_t window, const Step* first) noexcept nogil:
    if window <= WINDOWS:
        trail.firsts[window] = <int>min(first - trail.steps, <Py_ssize_t>KEPT)


cdef inline bint enters(
    const Trail* trail, size_t window, uint64_t old, uint64_t new
) noexcept nogil:
    """Whether the window's first step holds the new key. The words are the two keys' there."""
    cdef const Step* step = trail.steps + trail.firsts[window]
    cdef uint64_t value = new - step.low
    # The old key's value is in range, and moves by new - old, which must not wrap it around.
    cdef bint wraps = (value >= new - old) != (new >= old)
    return trail.firsts[window] < KEPT and value <= step.top and not wraps


cdef inline const Step* halve(const Step* step, size_t* count, uint64_t new) noexcept nogil:
    cdef size_t half = count[0] >> 1
    cdef bint holds = new - step[half].low <= step[half].top
    count[0] -= half
    return <Step*>(<char*>step + pick(holds, half * sizeof(Step), 0))


cdef inline int deepest(const Trail* trail, size_t window, uint64_t new) noexcept nogil:
    """The last step that holds the new key, in a window that it enters."""
    cdef size_t count = trail.firsts[window + 1] - trail.firsts[window]
    cdef const Step* step = trail.steps + trail.firsts[window]
    # Most windows take the same number of rounds, so that nothing here is mispredicted.
    for _ in range(4):
        step = halve(step, &count, new)
    while count > 1:
        step = halve(step, &count, new)
    invariant(step == trail.steps or step - trail.steps < KEPT and new - step.low <= step.top)
    return <int>(step - trail.steps)
