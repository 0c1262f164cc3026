"""Helper threads for one job. They never touch Python, so a task must not allocate or fail.

Invariant: between calls of `share_out`, each helper waits for its `go`, and all its locks are held.
"""

from cpython.pythread cimport (
    NOWAIT_LOCK, PY_LOCK_ACQUIRED, WAIT_LOCK, PyThread_acquire_lock, PyThread_allocate_lock,
    PyThread_release_lock, PyThread_start_new_thread, PyThread_type_lock,
)

from support.base cimport invariant
from support.job cimport Job, allocate, job_for, poll, run_with_escape

cdef extern from "pythread.h" nogil:
    void PyThread_free_lock(PyThread_type_lock lock)
    int acquire_within "PyThread_acquire_lock_timed"(
        PyThread_type_lock lock, long long microseconds, bint until_a_signal
    )

cdef enum:
    # Waking a thread takes as long as solving 10,000 symbols. So a wait starts with this many
    # tries, which last about as long.
    TRIES = 4096
    POLL_INTERVAL = 50_000  # microseconds
    GO = 0
    DONE = 1
    STOP = 2

ctypedef int (*Task)(Job* job, void* item) except -1 nogil

cdef struct Helper:
    Job job
    Task task  # NULL sends it home
    void* item
    bint is_busy
    PyThread_type_lock[3] locks

cdef struct Crew:
    Job* job
    Helper** helpers
    int size


cdef inline bint comes_soon(PyThread_type_lock lock) noexcept nogil:
    cdef int _
    for _ in range(TRIES):
        if PyThread_acquire_lock(lock, NOWAIT_LOCK):
            return True
    return False


cdef inline void wait_for(PyThread_type_lock lock) noexcept nogil:
    if not comes_soon(lock):
        PyThread_acquire_lock(lock, WAIT_LOCK)


cdef inline int run_task(void* given) except -1 nogil:
    cdef Helper* helper = <Helper*>given
    return helper.task(&helper.job, helper.item)


cdef inline void serve(void* given) noexcept nogil:
    cdef Helper* helper = <Helper*>given
    cdef bint stays = True
    while stays:
        wait_for(helper.locks[<int>GO])
        stays = helper.task != NULL
        if stays:
            run_with_escape(run_task, helper, &helper.job.escape)
        PyThread_release_lock(helper.locks[<int>DONE])


cdef inline void free_locks(Helper* helper) noexcept nogil:
    cdef int i
    for i in range(3):
        if helper.locks[i] != NULL:
            PyThread_acquire_lock(helper.locks[i], NOWAIT_LOCK)
            PyThread_release_lock(helper.locks[i])
            PyThread_free_lock(helper.locks[i])


cdef inline bint start(Helper* helper) noexcept with gil:
    cdef bint has_locks = True
    cdef int i
    for i in range(3):
        helper.locks[i] = PyThread_allocate_lock()
        has_locks &= helper.locks[i] != NULL and PyThread_acquire_lock(helper.locks[i], WAIT_LOCK)
    helper.job, helper.is_busy = job_for(NULL), False
    helper.job.stop = helper.locks[<int>STOP]
    if has_locks and <long>PyThread_start_new_thread(serve, helper) != -1:
        return True
    free_locks(helper)
    return False


cdef inline int hire(Crew* crew, int size) except -1 nogil:
    """Starts as many of so many helpers as the system allows. `dismiss` must follow."""
    cdef Helper* helper
    crew.helpers = <Helper**>allocate(crew.job, size, sizeof(Helper*))
    while crew.size < size:
        # With a cache line to spare, since each writes to its own job all the time.
        helper = crew.helpers[crew.size] = <Helper*>allocate(crew.job, 1, sizeof(Helper) + 128)
        if not start(helper):
            break
        crew.size += 1
    return 0


cdef inline int share_out(
    Crew* crew, Task task, void* items, size_t item_size, int count
) except -1 nogil:
    """Each helper takes one item from the end, and the caller the rest."""
    cdef int i, helped = min(crew.size, count - 1)
    cdef Helper* helper
    for i in range(helped):
        helper = crew.helpers[i]
        invariant(not helper.is_busy)
        helper.task, helper.item = task, <char*>items + (count - 1 - i) * item_size
        helper.is_busy = True
        PyThread_release_lock(helper.locks[<int>GO])
    for i in range(count - helped):
        task(crew.job, <char*>items + i * item_size)
    for i in range(helped):
        helper = crew.helpers[i]
        if not comes_soon(helper.locks[<int>DONE]):
            while acquire_within(helper.locks[<int>DONE], POLL_INTERVAL, False) != PY_LOCK_ACQUIRED:
                poll(crew.job.caller)
        helper.is_busy = False
    return 0


cdef inline void dismiss(Crew* crew) noexcept nogil:
    """Calls off the tasks that an error has left running, and ends the threads."""
    cdef Helper* helper
    cdef int i
    for i in range(crew.size):
        PyThread_release_lock(crew.helpers[i].locks[<int>STOP])
    for i in range(crew.size):
        helper = crew.helpers[i]
        if helper.is_busy:
            wait_for(helper.locks[<int>DONE])
        helper.task = NULL
        PyThread_release_lock(helper.locks[<int>GO])
    for i in range(crew.size):
        wait_for(crew.helpers[i].locks[<int>DONE])
        free_locks(crew.helpers[i])
    crew.size = 0
