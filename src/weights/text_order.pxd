"""Sorts strings by their bytes, eight at a time.

A comparison sort of Python's strings follows two pointers for each comparison. This reads each
string once for every eight bytes that it shares with another, and radix-sorts those words.
"""

from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t, uint8_t

from structures.bits cimport load_bits
from structures.entries cimport Entry, sort_entries
from support.job cimport Job, allocate, progress

# Entries that agree in their first `depth` bytes.
cdef struct Group:
    uint32_t start
    uint32_t end
    size_t depth


cdef inline uint64_t word_at(const uint8_t* data, size_t start, size_t end) noexcept nogil:
    return load_bits(data + start, data + end) if start < end else 0


cdef inline int sort_texts(
    Job* job, const uint8_t* data, const int64_t* ends, Py_ssize_t n, int32_t* order
) except -1 nogil:
    """Tells whether they are distinct."""
    cdef Entry* entries = <Entry*>allocate(job, n, sizeof(Entry))
    cdef Entry* spare = <Entry*>allocate(job, n, sizeof(Entry))
    cdef Group* stack = <Group*>allocate(job, n // 2 + 1, sizeof(Group))
    cdef Group group
    cdef Py_ssize_t i, first, size = 1
    cdef uint32_t text
    for i in range(n):
        entries[i].node = i
    stack[0] = Group(0, n, 0)
    while size:
        size -= 1
        group = stack[size]
        for i in range(group.start, group.end):
            text = entries[i].node
            entries[i].weight = word_at(data, ends[text] + 1 + group.depth, ends[text + 1])
        sort_entries(job, entries + group.start, spare, group.end - group.start)
        first = group.start
        for i in range(group.start + 1, group.end + 1):
            if i == group.end or entries[i].weight != entries[first].weight:
                if i - first > 1:
                    if entries[first].weight == 0:
                        return False
                    stack[size] = Group(first, i, group.depth + 8)
                    size += 1
                first = i
        progress(job, group.end - group.start)
    for i in range(n):
        order[i] = entries[i].node
    return True
