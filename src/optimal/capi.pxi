# What alphafast.capi offers. alphafast/include/alphafast.h describes it, and names the errors.

from libc.stdint cimport int32_t, uint32_t, uint64_t
from libc.stdlib cimport free, malloc

from coding.leftmost cimport assign_checked
from support.base cimport bit_length
from support.job cimport job_for, run_without_python
from support.weight cimport TOTAL_LIMIT
from weights.totals cimport capped_total

cdef enum:
    BAD_ARGUMENT = -1
    TOO_HEAVY = -2
    LIMIT_TOO_SMALL = -3
    NO_MEMORY = -4
    INFEASIBLE = -5
    MAX_SYMBOLS = 2147483645

cdef struct Call:
    Job job
    const weight_t* weights
    Py_ssize_t n
    int limit
    length_t* lengths


cdef int solve_call(void* given) except -1 nogil:
    cdef Call* call = <Call*>given
    auto.solve_row(&call.job, call.weights, call.n, call.lengths)
    if call.limit:
        free_memory(&call.job)
        limited.lower_if_deep(
            limited.lower_row, &call.job, call.weights, call.n, call.limit, 0, call.lengths
        )
    return 0


cdef api int optimal_lengths(
    const uint64_t* weights, Py_ssize_t n, int max_length, int32_t* lengths
) noexcept nogil:
    if weights == NULL or lengths == NULL or not 1 <= n <= MAX_SYMBOLS or max_length < 0:
        return BAD_ARGUMENT
    if 0 < max_length < bit_length(n - 1):
        return LIMIT_TOO_SMALL
    # The header promises one bound for every n.
    cdef weight_t most = limited.most_total(MAX_SYMBOLS) if max_length else TOTAL_LIMIT - 1
    if capped_total(weights, n) > most:
        return TOO_HEAVY
    if n == 1:
        lengths[0] = 1
        return 0
    cdef Call call = Call(job_for(NULL), weights, n, max_length, lengths)
    return 0 if run_without_python(&call.job, solve_call, &call) else NO_MEMORY


cdef api int codewords(const int32_t* lengths, Py_ssize_t n, uint64_t* words) noexcept nogil:
    if lengths == NULL or words == NULL or not 1 <= n <= MAX_SYMBOLS:
        return BAD_ARGUMENT
    cdef Py_ssize_t fitted = assign_checked(lengths, n, words)
    if fitted == n:
        return 0
    return BAD_ARGUMENT if <uint32_t>lengths[fitted] > 64 else INFEASIBLE


cdef api int optimal_lengths_skip_zeros(
    const uint64_t* weights, Py_ssize_t n, int max_length, int32_t* lengths
) noexcept nogil:
    if weights == NULL or lengths == NULL or not 1 <= n <= MAX_SYMBOLS or max_length < 0:
        return BAD_ARGUMENT
    cdef uint64_t* used = <uint64_t*>malloc(n * sizeof(uint64_t))
    if used == NULL:
        return NO_MEMORY
    cdef Py_ssize_t i, count = 0
    for i in range(n):
        used[count] = weights[i]
        count += weights[i] != 0
    cdef int error = optimal_lengths(used, count, max_length, lengths) if count else 0
    free(used)
    # From the right, so that no length is overwritten before it is read.
    for i in reversed(range(0 if error else n)):
        count -= weights[i] != 0
        lengths[i] = lengths[count] if weights[i] else 0
    return error
