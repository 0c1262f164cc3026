"""Dynamic programmes over intervals of leaves. The twin describes tables and rules.

A split reads a row of its left table, which is contiguous, and a diagonal of its right one, which
is not. So the cubic fill finishes all intervals that end at one leaf together, and keeps that
diagonal of each table in a buffer.
"""

from libc.math cimport fabs
from libc.stdint cimport int32_t, int64_t

from support.job cimport Job, allocate, progress

ctypedef fused number_t:
    int64_t
    double

cdef enum:
    ANY_CUT, FIRST_CUT, LAST_CUT, NO_CUT, HIGHER_SIDE

cdef struct Rule:
    int32_t target
    int32_t left
    int32_t right
    int32_t cuts
    int32_t times
    int32_t squares


cdef inline number_t least_sum(const number_t* a, const number_t* b, Py_ssize_t n) noexcept nogil:
    # Four minima, so that the comparisons overlap.
    cdef number_t m0 = a[0] + b[0], m1 = m0, m2 = m0, m3 = m0
    cdef Py_ssize_t k
    for k in range(n // 4):
        m0, m1 = min(m0, a[4 * k] + b[4 * k]), min(m1, a[4 * k + 1] + b[4 * k + 1])
        m2, m3 = min(m2, a[4 * k + 2] + b[4 * k + 2]), min(m3, a[4 * k + 3] + b[4 * k + 3])
    for k in range(n - n % 4, n):
        m0 = min(m0, a[k] + b[k])
    return min(m0, m1, m2, m3)


cdef inline number_t least_higher(
    const number_t* a, const number_t* b, Py_ssize_t n
) noexcept nogil:
    cdef number_t least = max(a[0], b[0])
    cdef Py_ssize_t k
    for k in range(1, n):
        least = min(least, max(a[k], b[k]))
    return least


cdef inline number_t apply_rule(
    Rule rule, const number_t* row, const number_t* ending, Py_ssize_t size
) noexcept nogil:
    """row[k] is for the first k leaves, and ending[k] for all the others."""
    if rule.cuts == ANY_CUT:
        return least_sum(row + 1, ending + 1, size - 1)
    if rule.cuts == HIGHER_SIDE:
        return least_higher(row + 1, ending + 1, size - 1)
    if rule.cuts == NO_CUT:
        return row[size]
    cdef Py_ssize_t k = 1 if rule.cuts == FIRST_CUT else size - 1
    return row[k] + ending[k]


cdef inline int fill_by_rules(
    Job* job, number_t* tables, Py_ssize_t count, const number_t* weights, Py_ssize_t n,
    const Rule* rules, Py_ssize_t rule_count, number_t factor, Py_ssize_t most_size,
) except -1 nogil:
    cdef number_t* endings = <number_t*>allocate(job, count * n, sizeof(number_t))
    cdef Py_ssize_t end, start, size, i, cells = (n + 1) * (n + 1)
    cdef number_t weight, value
    cdef number_t* rows
    cdef Rule rule
    for end in range(1, n + 1):
        weight = 0
        for size in range(1, min(end, most_size) + 1):
            start = end - size
            rows = tables + start * (n + 1)
            weight += weights[start]
            for i in range(rule_count if size > 1 else 0):
                rule = rules[i]
                value = apply_rule(
                    rule, rows + rule.left * cells, endings + rule.right * n + start, size
                )
                value = factor * value + (weight if rule.squares else rule.times) * weight
                rows[rule.target * cells + size] = min(rows[rule.target * cells + size], value)
            for i in range(count):
                endings[i * n + start] = rows[i * cells + size]
            progress(job, size * rule_count // 4)
    return 0


cdef inline int fill_by_monotone_cuts(
    Job* job, int64_t* table, const int64_t* right, const int64_t* begins, const int64_t* ends,
    Py_ssize_t n,
) except -1 nogil:
    # cuts[size] is the first leaf of the right subtree, for the start after this one.
    cdef int32_t* cuts = <int32_t*>allocate(job, n + 1, sizeof(int32_t))
    cdef Py_ssize_t start, size, cut, low, high
    cdef int64_t best, cost
    cdef int64_t* row
    for start in range(n - 2, -1, -1):
        row = table + start * (n + 1)
        low = high = start + 1
        cuts[n - start] = 0  # no later start has this size
        for size in range(2, n - start + 1):
            best = row[low - start] + right[low * n + start + size]
            for cut in range(low + 1, high + 1):
                cost = row[cut - start] + right[cut * n + start + size]
                if cost < best:
                    best, low = cost, cut
            row[size] = best + ends[start + size - 1] - begins[start]
            high, cuts[size] = cuts[size], low
        progress(job, n - start)
    return 0


cdef inline Py_ssize_t best_split(
    const number_t* left, const number_t* right, Py_ssize_t n, Py_ssize_t size, Py_ssize_t start,
    double share,
) noexcept nogil:
    cdef Py_ssize_t k, best = 1
    cdef number_t cost, lowest = 0
    cdef double aim = share * size
    for k in range(1, size):
        cost = left[start * (n + 1) + k] + right[(start + k) * n + start + size]
        if k == 1 or cost < lowest or (cost == lowest and fabs(k - aim) < fabs(best - aim)):
            best, lowest = k, cost
    return best
