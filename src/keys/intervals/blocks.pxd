"""Runs a batch through the intervals method, a block at a time, straight into the result.

Copying the result once more would add a sixth to the time of decoding. So its size is guessed from
the first blocks, with a margin that is never touched.
"""

from libc.stddef cimport ptrdiff_t
from libc.stdint cimport int32_t, int64_t, uint32_t, uint8_t
from libc.string cimport memcpy

from support.arrays cimport NPY_UINT8, bytes_in, new_array
from support.job cimport Job, allocate, free_memory, new_job, progress

cdef extern from "keys/intervals/encoder.h" nogil:
    ctypedef struct af_keys:
        pass
    ctypedef struct af_encoding:
        pass
    enum: AF_BLOCK_BYTES
    int af_keys_attach(af_keys*, const uint8_t* words, size_t tables, int tag)
    ptrdiff_t af_keys_encode(const af_keys*, const uint8_t*, size_t, uint8_t*, size_t)
    ptrdiff_t af_keys_decode(const af_keys*, const uint8_t*, size_t, uint8_t*, size_t)
    ptrdiff_t af_keys_decode_unchecked(const af_keys*, const uint8_t*, size_t, uint8_t*, size_t)
    void af_encode_block(
        bint vectors, const af_keys*, af_encoding*, const uint8_t*, const uint32_t*, size_t,
        uint8_t*, uint32_t*,
    )

cdef extern from "keys/intervals/decoder.h" nogil:
    ctypedef struct af_decoding:
        pass
    enum: AF_BLOCK_CODES
    void af_fill_cells(const af_keys*, size_t tables, uint32_t* cells)
    bint af_decode_block(
        bint vectors, const af_keys*, const uint32_t* cells, af_decoding*, bint check,
        const uint8_t*, const uint32_t*, size_t, uint8_t*, uint32_t*,
    )

cdef enum:
    TABLE_BYTES = 256 * 9
    CACHE_LINE = 64
    BLOCK_KEYS = 2048
    # Fewer keys leave most of the encoder's lanes idle.
    LEAST_KEYS = 4
    # What the kernels may write past a result.
    OVERRUN = 64
    # The result of the first blocks. Up to this size, one more copy costs next to nothing.
    FIRST_ROOM = 1 << 16

cdef struct Tables:
    af_keys codec
    uint32_t* cells

cdef struct Run:
    const Tables* tables
    bint decoding, checks, vectors
    const uint8_t* data
    # As in a `Batch`, but each of `width` bytes.
    const void* cuts
    void* ends
    int64_t count
    size_t width

cdef struct Results:
    uint8_t* first
    size_t room, used
    int64_t done  # keys
    size_t wanted  # the room that the next block needs, where that is why it stopped


cdef inline const Tables* open_tables(
    Job* owner, const uint8_t* stored, size_t size, int tag
) except NULL:
    cdef size_t count = size // TABLE_BYTES
    cdef size_t block = <size_t>allocate(owner, 1, sizeof(Tables) + CACHE_LINE)
    cdef Tables* tables = <Tables*>(block + -block % CACHE_LINE)
    if size % TABLE_BYTES != 8 or af_keys_attach(&tables.codec, stored, count, tag):
        raise ValueError("the saved codec is damaged: its tables are unsound")
    tables.cells = <uint32_t*>allocate(owner, 256 * count, sizeof(uint32_t))
    af_fill_cells(&tables.codec, count, tables.cells)
    return tables


cdef inline uint8_t* transform_key(
    const Tables* tables, bint decoding, bint checks, const uint8_t* source, size_t size,
    uint8_t* target, size_t room,
) noexcept nogil:
    """The result's end, or NULL for bytes that no key encodes to."""
    cdef ptrdiff_t used
    if not decoding:
        used = af_keys_encode(&tables.codec, source, size, target, room)
    elif checks:
        used = af_keys_decode(&tables.codec, source, size, target, room)
    else:
        used = af_keys_decode_unchecked(&tables.codec, source, size, target, room)
    return NULL if used < 0 else target + used


cdef inline int64_t cut_at(const Run* run, int64_t key) noexcept nogil:
    return (<int32_t*>run.cuts)[key] if run.width == 4 else (<int64_t*>run.cuts)[key]


cdef inline void set_end(const Run* run, int64_t key, size_t end) noexcept nogil:
    if run.width == 4:
        (<int32_t*>run.ends)[key] = <int32_t>end
    else:
        (<int64_t*>run.ends)[key] = end


cdef inline size_t room_for(const Run* run, int64_t key, int64_t count) noexcept nogil:
    cdef size_t size = cut_at(run, key + count) - cut_at(run, key)
    return (7 * size if run.decoding else 2 * size + count) + OVERRUN


cdef inline int64_t take_block(Run run, int64_t key, uint32_t* cuts) noexcept nogil:
    """How many keys fit a block, and their cuts within it."""
    cdef int64_t start = cut_at(&run, key), most = min(run.count - key, <int64_t>BLOCK_KEYS)
    cdef int64_t limit = start + (<int64_t>AF_BLOCK_CODES if run.decoding else AF_BLOCK_BYTES)
    cdef int64_t count = 0, k
    while count + 16 <= most and cut_at(&run, key + count + 16) <= limit:
        count += 16
    # A sum, since no processor could guess where a loop would stop.
    cdef int64_t whole = count
    for k in range(whole + 1, min(whole + 15, most) + 1):
        count += cut_at(&run, key + k) <= limit
    for k in range(count + 1):
        cuts[k] = <uint32_t>(cut_at(&run, key + k) - start)
    return count


cdef inline int run_blocks(Job* job, Run run, void* scratch, Results* results) except -1 nogil:
    """Until the keys end, one is refused, or the room may run out."""
    cdef uint32_t[BLOCK_KEYS + 1] cuts
    cdef uint32_t[BLOCK_KEYS] ends
    cdef const uint8_t* source
    cdef uint8_t* target
    cdef int64_t key, count, k
    cdef size_t used
    cdef bint is_done
    while results.done < run.count:
        key, used = results.done, results.used
        count = take_block(run, key, cuts)
        results.wanted = room_for(&run, key, max(count, 1))
        if results.wanted > results.room - used:
            return 0
        source, target = run.data + cut_at(&run, key), results.first + used
        if run.decoding:
            is_done = count and af_decode_block(
                run.vectors, &run.tables.codec, run.tables.cells, <af_decoding*>scratch,
                run.checks, source, cuts, count, target, ends,
            )
        elif is_done := count >= LEAST_KEYS:
            af_encode_block(
                run.vectors, &run.tables.codec, <af_encoding*>scratch, source, cuts, count, target,
                ends,
            )
        if is_done:
            for k in range(count):
                set_end(&run, key + k, used + ends[k])
            results.done, results.used = key + count, used + ends[count - 1]
        elif not run_singly(&run, max(count, 1), results):
            break
        progress(job, results.wanted)
    results.wanted = 0
    return 0


cdef inline bint run_singly(const Run* run, int64_t count, Results* results) noexcept nogil:
    """For long keys, and to find the key that a block was refused for."""
    cdef int64_t key, start
    cdef uint8_t* end
    for key in range(results.done, results.done + count):
        start = cut_at(run, key)
        end = transform_key(
            run.tables, run.decoding, run.checks, run.data + start, cut_at(run, key + 1) - start,
            results.first + results.used, results.room - results.used,
        )
        if end == NULL:
            return False
        results.done, results.used = key + 1, end - results.first
        set_end(run, key, results.used)
    return True


cdef inline object moved(Results* results, size_t room):
    array = new_array(room, NPY_UINT8)
    if results.used:
        memcpy(bytes_in(array), results.first, results.used)
    results.first, results.room = bytes_in(array), room
    return array


cdef inline size_t likely_room(const Run* run, const Results* results) noexcept:
    """At the rate so far and a quarter more, so that it also grows geometrically."""
    cdef double taken = cut_at(run, results.done) - cut_at(run, 0) + results.done + 1
    cdef double total = cut_at(run, run.count) - cut_at(run, 0) + run.count + 1
    return <size_t>(1.25 * results.used * total / taken) + results.wanted


cdef inline object transform_all(const Run* run):
    """The results, or else the position of the first bytes that no key encodes to."""
    cdef Results results = Results(NULL, 0, 0, 0, 0)
    cdef Job job = new_job()
    cdef size_t scratch_bytes = sizeof(af_decoding) if run.decoding else sizeof(af_encoding)
    array = moved(&results, min(room_for(run, 0, run.count), <size_t>FIRST_ROOM))
    try:
        scratch = allocate(&job, 1, scratch_bytes)
        while True:
            with nogil:
                run_blocks(&job, run[0], scratch, &results)
            if not results.wanted:
                break
            array = moved(&results, likely_room(run, &results))
    finally:
        free_memory(&job)
    if results.done < run.count:
        return results.done
    if results.room < 2 * results.used:
        return array[:results.used]
    return moved(&results, results.used)
