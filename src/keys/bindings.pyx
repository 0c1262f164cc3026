"""What Python calls. The twins in alphafast/_reference/keys/ describe the arguments."""

from libc.stdint cimport int32_t, int64_t, uint16_t, uint32_t, uint8_t

cimport keys.arithmetic.tables as arithmetic_tables
cimport keys.intervals.blocks as intervals
cimport keys.prefix.tables as prefix_tables
from keys.batches.batch cimport Batch
from keys.coder cimport (
    ARITHMETIC, INTERVALS, PLAIN, PREFIX, Coder, transform_arrays, transform_one,
)
from keys.intervals.cutter cimport Item, cut, gather_items
from keys.intervals.visits cimport Cuts, Gains, add_gains, follow, visit
from keys.lists cimport transform_list
from keys.rows.columns cimport Column, pack_columns, room_to_pack, unpack_columns
from keys.rows.ranges cimport key_range
from keys.rows.types cimport Field, Kind
from keys.rows.tuples cimport pack_tuple, pack_values, transform_rows, unpack_tuple
from support.arrays cimport (
    NPY_UINT8, bytes_in, data_of, import_numpy, int32s_in, int64s_in, new_array, row_size_of,
    size_of, words_in,
)
from support.job cimport Job, allocate, free_memory, new_job
from support.processor cimport choose_instruction_set

import_numpy()
choose_instruction_set()


cdef class KeyCoder:
    cdef Coder coder, trusting
    cdef Job owner
    cdef arithmetic_tables.Lookups lookups
    cdef object arrays

    def __cinit__(self, str method, cells, index, bint vectors, tag, /):
        cdef size_t width = row_size_of(cells)
        self.arrays = cells, index
        self.coder.method = {
            "plain": PLAIN, "prefix": PREFIX, "arithmetic": ARITHMETIC, "intervals": INTERVALS
        }[method]
        self.coder.vectors, self.coder.is_tagged = vectors, tag is not None
        self.coder.tag = tag or 0
        if self.coder.method == PREFIX:
            self.coder.prefix = prefix_tables.open_tables(
                words_in(cells), <uint32_t*>data_of(index, 4), width // 256, row_size_of(index)
            )
        elif self.coder.method == ARITHMETIC:
            self.coder.arithmetic = arithmetic_tables.open_tables(
                <char*>data_of(cells, 4),
                size_of(cells) // width,
                4 * width,
                <uint16_t*>data_of(index, 2),
                size_of(index) - 1,
                &self.lookups,
            )
        elif self.coder.method == INTERVALS:
            self.owner = new_job()
            self.coder.intervals = intervals.open_tables(
                &self.owner, bytes_in(cells), width, -1 if tag is None else tag
            )
        self.trusting = self.coder
        self.coder.checks = True

    def __dealloc__(self):
        free_memory(&self.owner)

    @property
    def takes_any_batch(self):
        return self.coder.method == INTERVALS

    def encode(self, bytes key not None, /):
        return transform_one(&self.coder, False, key)

    def decode(self, bytes data not None, /):
        return transform_one(&self.coder, True, data)

    def encode_list(self, keys, /):
        return transform_list(&self.coder, False, keys)

    def decode_list(self, data, bint check=True, /):
        return transform_list(&self.coder if check else &self.trusting, True, data)

    def encode_many(self, data, offsets, ends, /):
        return transform_arrays(&self.coder, False, data, offsets, ends)

    def decode_many(self, data, offsets, ends, bint check=True, /):
        return transform_arrays(&self.coder if check else &self.trusting, True, data, offsets, ends)


def list_items(words, visits, int real, int borrowed, firsts, items, /):
    cdef const int64_t* by_rank = int64s_in(words)
    cdef const int32_t* given = int32s_in(visits)
    cdef int32_t* first = int32s_in(firsts)
    cdef Item* listed = <Item*>int32s_in(items)
    cdef int64_t count = size_of(visits)
    with nogil:
        count = gather_items(by_rank, given, count, real, borrowed, first, listed)
    return count


def cut_intervals(items, int64_t price, int64_t miss, int64_t bonus, choices, /):
    cdef const Item* given = <Item*>int32s_in(items)
    cdef uint8_t* chosen = bytes_in(choices)
    cdef int64_t count = size_of(choices)
    cdef Job job = new_job()
    try:
        with nogil:
            count = cut(&job, given, count, price, miss, bonus, chosen)
    finally:
        free_memory(&job)
    return count


def visit_intervals(ranks, offsets, starts, firsts, lengths, links, before, /):
    cdef Cuts cuts = Cuts(int32s_in(starts), int32s_in(firsts), bytes_in(lengths), bytes_in(links))
    cdef const int32_t* rank = int32s_in(ranks)
    cdef const int64_t* keys = int64s_in(offsets)
    cdef int32_t* entries = int32s_in(before)
    cdef int64_t count = size_of(offsets) - 1
    with nogil:
        visit(cuts, rank, keys, count, entries)


def follow_intervals(ranks, places, lefts, lengths, pairs, /):
    return follow(
        int32s_in(ranks), int32s_in(places), bytes_in(lefts), bytes_in(lengths), int32s_in(pairs),
        row_size_of(pairs),
    )


def score_links(scores, gains, rows, lefts, entries, ranks, int weight, int miss, int bonus, /):
    cdef Gains table = Gains(
        bytes_in(gains), row_size_of(gains), int32s_in(rows), bytes_in(lefts), miss, bonus
    )
    cdef int32_t* totals = int32s_in(scores)
    cdef const int32_t* entry = int32s_in(entries)
    cdef const int32_t* rank = int32s_in(ranks)
    cdef size_t count = size_of(entries)
    with nogil:
        add_gains(totals, table, entry, rank, count, weight)


cdef Column* columns_in(Job* job, list arrays) except NULL:
    cdef Column* columns = <Column*>allocate(job, len(arrays), sizeof(Column))
    cdef Py_ssize_t k
    for k in range(len(arrays)):
        numbers, text, present = arrays[k]
        columns[k] = Column(words_in(numbers), NULL, NULL)
        if text is not None:
            columns[k].text = bytes_in(text)
        if present is not None:
            columns[k].present = bytes_in(present)
    return columns


cdef class RowPacker:
    cdef Job owner
    cdef Field* fields
    cdef Py_ssize_t width
    cdef tuple conversions

    def __cinit__(self, fields, tuple conversions not None, /):
        cdef const int64_t* given = int64s_in(fields)
        cdef Py_ssize_t k
        self.width, self.conversions = len(conversions), conversions
        self.fields = <Field*>allocate(&self.owner, self.width, sizeof(Field))
        for k in range(self.width):
            self.fields[k] = Field(
                <Kind>given[0], -given[1], <uint8_t>-given[2], given[3],
                given[4], given[5], given[6], given[7],
            )
            given += 8

    def __dealloc__(self):
        free_memory(&self.owner)

    def pack(self, list items not None, /):
        if len(items) > self.width:
            raise ValueError("there are more items than fields")
        return pack_values(self.fields, None, tuple(items))

    def pack_row(self, row, /):
        return pack_tuple(self.fields, self.conversions, row)

    def key_range(
        self, KeyCoder coder not None, leading, gt, ge, lt, le, startswith, bint are_items=False, /
    ):
        if type(leading) is not tuple and type(leading) is not list:
            return None
        try:
            return key_range(
                &coder.coder, self.fields, self.width, None if are_items else self.conversions,
                tuple(leading), gt, ge, lt, le, startswith,
            )
        except (OverflowError, TypeError, ValueError):
            return None

    def unpack(self, bytes packed not None, /):
        return unpack_tuple(self.fields, self.conversions, packed)

    def pack_list(self, rows, /):
        return transform_rows(self.fields, self.conversions, False, rows)

    def unpack_list(self, packed, /):
        return transform_rows(self.fields, self.conversions, True, packed)

    def pack_many(self, list columns not None, int64_t start, ends, /):
        cdef Batch batch = Batch(NULL, NULL, NULL, size_of(ends), NULL, int64s_in(ends))
        cdef Job job = new_job()
        try:
            given = columns_in(&job, columns)
            size = room_to_pack(self.fields, given, self.width, start, start + batch.count)
            room = new_array(size, NPY_UINT8)
            batch.results = bytes_in(room)
            with nogil:
                pack_columns(self.fields, given, self.width, start, batch)
        finally:
            free_memory(&job)
        return room[:batch.ends[batch.count - 1] if batch.count else 0]

    def unpack_many(self, data, offsets, list columns not None, /):
        cdef Batch batch = Batch(bytes_in(data), NULL, int64s_in(offsets), 0, NULL, NULL)
        cdef Job job = new_job()
        batch.count = size_of(offsets) - 1
        try:
            given = columns_in(&job, columns)
            with nogil:
                batch.count = unpack_columns(self.fields, given, self.width, batch)
        finally:
            free_memory(&job)
        return batch.count
