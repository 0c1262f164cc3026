"""Tests a full tree for optimality without building another. The twin explains the segments.

The open segments lie end to end on one stack, and each that closes gives way to its packages.
"""

from libc.stdint cimport int32_t, uint64_t
from libc.string cimport memcpy, memmove, memset

from support.base cimport length_t
from support.job cimport Job, allocate, progress
from support.weight cimport TOTAL_LIMIT, weight_t

# A node is its weight, plus LEAF if it is one. CUT stands between runs.
cdef extern from *:
    """
    #define AF_LEAF (UINT64_C(1) << 63)
    #define AF_CUT UINT64_MAX
    """
    const uint64_t LEAF "AF_LEAF"
    const uint64_t CUT "AF_CUT"

cdef struct Segment:
    weight_t wall
    Py_ssize_t start


cdef inline Py_ssize_t widest_level(
    Job* job, const length_t* lengths, Py_ssize_t n
) except -1 nogil:
    cdef int32_t* leaves = <int32_t*>allocate(job, n, sizeof(int32_t))
    cdef Py_ssize_t i, deepest = 0, nodes = 0, widest = 0
    memset(leaves, 0, n * sizeof(int32_t))
    for i in range(n):
        if lengths[i] >= n:
            return 0
        leaves[lengths[i]] += 1
        deepest = max(deepest, lengths[i])
    for i in range(deepest, 0, -1):
        nodes = nodes // 2 + leaves[i]
        if nodes % 2:
            return 0
        widest = max(widest, nodes)
    return widest if nodes == 2 else 0


cdef inline bint holds_from_one_side(
    const uint64_t* nodes, Py_ssize_t step, Py_ssize_t count, weight_t wall
) noexcept nogil:
    cdef weight_t weight, lightest = wall, reachable = TOTAL_LIMIT, heaviest_package = 0
    cdef Py_ssize_t offset
    cdef bint is_leaf
    for offset in range(count):
        weight, is_leaf = nodes[offset * step] & ~LEAF, nodes[offset * step] >= LEAF
        if is_leaf & offset & (weight > lightest):
            return False
        lightest = min(lightest, reachable + weight)
        reachable = weight if is_leaf else min(reachable, weight)
        heaviest_package = max(heaviest_package, 0 if is_leaf else weight)
    return heaviest_package <= lightest


cdef inline void remove(uint64_t* nodes, Py_ssize_t count, Py_ssize_t place) noexcept nogil:
    memmove(nodes + place, nodes + place + 1, (count - place - 1) * sizeof(uint64_t))


cdef inline weight_t remove_lightest_pair(uint64_t* nodes, Py_ssize_t count) noexcept nogil:
    cdef weight_t weight, best = TOTAL_LIMIT, reachable = nodes[0] & ~LEAF
    cdef Py_ssize_t j, partner = 0, first = 0, second = 1
    cdef bint replaces
    for j in range(1, count):
        weight = nodes[j] & ~LEAF
        if reachable + weight < best:
            best, first, second = reachable + weight, partner, j
        replaces = (nodes[j] >= LEAF) | (weight < reachable)
        partner, reachable = j if replaces else partner, weight if replaces else reachable
    remove(nodes, count, second)
    remove(nodes, count - 1, first)
    return best


cdef inline weight_t remove_last_pair(uint64_t* nodes, Py_ssize_t* count) noexcept nogil:
    cdef weight_t weight, best = 0, reachable = 0
    cdef Py_ssize_t j, place, offset = 0, partner = -1, first = 0, second = 1
    cdef bint is_leaf
    for j in range(count[0]):
        if nodes[j] == CUT:
            offset, partner, reachable = 0, -1, 0
            continue
        weight, is_leaf = nodes[j] & ~LEAF, nodes[j] >= LEAF
        if reachable + weight >= best and partner >= 0 and (not is_leaf or offset & 1):
            best, first, second = reachable + weight, partner, j
        if (weight >= reachable) & ~(is_leaf & offset):
            partner, reachable = j, weight
        offset += 1
    for j in range(2):
        place = first if j else second
        if nodes[place] >= LEAF:
            nodes[place] = CUT
        else:
            remove(nodes, count[0], place)
            count[0] -= 1
    return best


cdef inline int to_packages(
    Job* job, uint64_t* nodes, Py_ssize_t count, Py_ssize_t exact, uint64_t* rest
) except -1 nogil:
    """In place. `rest` has room for twice the nodes."""
    cdef Py_ssize_t i, left = count, pairs = count // 2
    cdef Py_ssize_t lightest = pairs if pairs <= 2 * exact else exact
    cdef uint64_t* runs = rest + count
    memcpy(rest, nodes, count * sizeof(uint64_t))
    if lightest < pairs:
        memcpy(runs, nodes, count * sizeof(uint64_t))
    for i in range(lightest):
        nodes[i] = remove_lightest_pair(rest, count - 2 * i)
        progress(job, count)
    for i in range(lightest, pairs):
        nodes[i] = nodes[lightest - 1]
    for i in range(exact if lightest < pairs else 0):
        nodes[pairs - 1 - i] = remove_last_pair(runs, &left)
        progress(job, count)
    return 0


cdef inline bint tree_is_optimal(
    Job* job, const weight_t* weights, const length_t* lengths, Py_ssize_t n
) except -1 nogil:
    cdef uint64_t* nodes = <uint64_t*>allocate(job, n + 1, sizeof(uint64_t))
    cdef uint64_t* rest = <uint64_t*>allocate(job, 2 * n, sizeof(uint64_t))
    cdef Segment* segments = <Segment*>allocate(job, n + 1, sizeof(Segment))
    cdef Py_ssize_t i, count, exact, level, above = n, open_level = 0, size = 0
    cdef weight_t weight, previous = TOTAL_LIMIT
    cdef Segment segment
    for i in range(n):
        above = min(above, lengths[i] - 1)
    for i in range(n + 1):
        weight, level = weights[i] if i < n else TOTAL_LIMIT, lengths[i] - above if i < n else 0
        while open_level > level:
            segment = segments[open_level]
            count = size - segment.start
            if not holds_from_one_side(nodes + segment.start, 1, count, segment.wall):
                return False
            if not holds_from_one_side(nodes + size - 1, -1, count, weight):
                return False
            exact = <Py_ssize_t>1 << min(open_level, 31)
            to_packages(job, nodes + segment.start, count, exact, rest)
            size, open_level = segment.start + count // 2, open_level - 1
        while open_level < level:
            open_level += 1
            segments[open_level] = Segment(previous, size)
        nodes[size], size, previous = weight | LEAF, size + 1, weight
    return holds_from_one_side(nodes, 1, size - 1, TOTAL_LIMIT)
