"""What one kernel call owns: its scratch memory, and the clock that lets Ctrl-C in.

The Python-level caller frees the memory in a `finally`, so algorithms can just raise.
"""

from cpython.pystate cimport PyThreadState, PyThreadState_Get
from cpython.pythread cimport NOWAIT_LOCK, PyThread_acquire_lock, PyThread_type_lock
from libc.stdlib cimport free, malloc

cdef extern from "support/portable.h" nogil:
    size_t huge_page_slack "af_huge_page_slack"(size_t size)
    char* onto_huge_pages "af_onto_huge_pages"(char* block, size_t size)
    const size_t SHARED_BLOCK "AF_SHARED_BLOCK"

cdef extern from "support/errors.h" nogil:
    int out_of_memory "af_out_of_memory"(PyThreadState* caller, void* escape, size_t size) except -1
    bint run_with_escape "af_run_with_escape"(
        int (*routine)(void*) except -1 nogil, void* argument, void** escape
    )
    void leave "af_leave"(void* escape)
    int poll "af_poll"(PyThreadState* caller) except -1

cdef enum:
    STEPS_PER_POLL = 1 << 22
    # Hot loops report their progress once in this many steps.
    STRIDE = 1 << 14
    BLOCK_HEADER = 16
    # Large blocks start this far apart within a page. At equal offsets, a load from one would wait
    # for each store to the other.
    STAGGER = 9 * 64

cdef struct Job:
    void* newest_block  # each block starts with a pointer to the one before
    size_t blocks
    char* shared  # the unused part of a block that small requests share
    size_t room
    size_t steps
    PyThreadState* caller
    void* escape  # set while the job must not touch Python
    PyThread_type_lock stop  # a helper's: its caller releases this to call it off
    int workers  # the threads that it may use, with its own


cdef inline Job job_for(PyThreadState* caller) noexcept nogil:
    """With no caller, it can run only under an escape."""
    return Job(NULL, 0, NULL, 0, 0, caller, NULL, NULL, 1)


cdef inline Job new_job() noexcept:
    return job_for(PyThreadState_Get())


cdef inline char* allocate_sparse(Job* job, size_t size) except NULL nogil:
    """For a block of which only scattered parts will be touched, and so is left on small pages."""
    cdef void* block = malloc(BLOCK_HEADER + size)
    if block == NULL:
        out_of_memory(job.caller, job.escape, size)
    (<void**>block)[0] = job.newest_block
    job.newest_block = block
    job.blocks += 1
    return <char*>block + <size_t>BLOCK_HEADER


cdef inline char* new_block(Job* job, size_t size) except NULL nogil:
    cdef size_t slack = huge_page_slack(size), skip = job.blocks % 7 * STAGGER if slack else 0
    return onto_huge_pages(allocate_sparse(job, skip + size + slack), size) + skip


cdef inline void* allocate(Job* job, size_t count, size_t item_size) except NULL nogil:
    cdef size_t size = count * item_size
    if count > (<size_t>-1 >> 1) // item_size:
        out_of_memory(job.caller, job.escape, size)
    if size >= SHARED_BLOCK // 4:
        return new_block(job, size)
    size = (size | 15) + 1
    if size > job.room:
        job.shared, job.room = new_block(job, SHARED_BLOCK), SHARED_BLOCK
    job.shared += size
    job.room -= size
    return job.shared - size


cdef inline void free_since(Job* job, void* newest_kept) noexcept nogil:
    cdef void* block
    job.room = 0
    while job.newest_block != newest_kept:
        block = job.newest_block
        job.newest_block = (<void**>block)[0]
        free(block)


cdef inline void free_memory(Job* job) noexcept nogil:
    free_since(job, NULL)


cdef inline bint run_without_python(
    Job* job, int (*routine)(void*) except -1 nogil, void* argument
) noexcept nogil:
    """Runs an algorithm of this job deaf to Ctrl-C, and frees its memory. False if that ran out."""
    cdef bint finished = run_with_escape(routine, argument, &job.escape)
    free_memory(job)
    return finished


cdef inline int progress(Job* job, size_t steps) except -1 nogil:
    job.steps += steps
    if job.steps >= STEPS_PER_POLL:
        job.steps = 0
        if job.escape == NULL:
            poll(job.caller)
        elif job.stop != NULL and PyThread_acquire_lock(job.stop, NOWAIT_LOCK):
            leave(job.escape)
    return 0


cdef inline int tick(Job* job, size_t counter) except -1 nogil:
    """`progress` for a loop whose counter moves by one each step."""
    if counter % STRIDE == STRIDE - 1:
        progress(job, STRIDE)
    return 0
