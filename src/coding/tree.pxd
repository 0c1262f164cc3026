"""The tree of the leftmost codewords, without its one-child nodes.

Each word is the one before plus 1, at the last place that both have. Where the carry stops, the
two part, at a new node. The word's other ones are that node's open ancestors, and the highest one
that was cleared is its left child. The twin says how the links are laid out.
"""

from libc.stdint cimport int32_t, uint64_t

from support.base cimport leading_zeros, length_t, trailing_zeros
from support.job cimport Job, allocate, tick

cdef struct Ancestor:
    length_t place
    int32_t node


cdef inline int link_shallow(
    Job* job, const length_t* lengths, Py_ssize_t n, int32_t* left, int32_t* right
) except -1 nogil:
    """For words of up to 62 bits. It has no branch, since the word itself holds the stack."""
    # By bit. The highest is above the root, and the lowest below every node.
    cdef int32_t[64] nodes
    cdef uint64_t below, cleared, word = 0, above_root = <uint64_t>1 << 63
    cdef Py_ssize_t i
    cdef int place
    nodes[63] = -1
    for i in range(n - 1):
        below = (above_root >> min(lengths[i], lengths[i + 1])) - 1
        cleared, word = word, (word | below) + 1
        place = trailing_zeros(word)
        nodes[0] = <int32_t>~i
        left[i] = nodes[63 - leading_zeros(cleared & ~word | 1)]
        right[i] = <int32_t>~(i + 1)
        right[nodes[trailing_zeros(word & (word - 1) | above_root)]] = nodes[place] = <int32_t>i
        tick(job, i)
    return 0


cdef inline int link_deep(
    Job* job, const length_t* lengths, Py_ssize_t n, int32_t* left, int32_t* right
) except -1 nogil:
    cdef Ancestor* top = <Ancestor*>allocate(job, n, sizeof(Ancestor))
    cdef length_t place
    cdef Py_ssize_t i
    top[0] = Ancestor(0, -1)
    for i in range(n - 1):
        place, left[i] = min(lengths[i], lengths[i + 1]), <int32_t>~i
        while top.place >= place:
            place -= top.place == place
            left[i] = top.node
            top -= 1
        right[top.node], right[i] = <int32_t>i, <int32_t>~(i + 1)
        top += 1
        top[0] = Ancestor(place, <int32_t>i)
        tick(job, i)
    return 0
