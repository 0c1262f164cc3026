"""What Python calls. The twins in alphafast/_reference/coding/ describe the arguments."""

from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t, uint8_t

from coding cimport compact, feasibility, joining, leftmost, lists, shortcuts, streams, tree
from structures.binary_fraction cimport BinaryFraction, open_fraction
from support.arrays cimport (
    bytes_in, data_of, import_numpy, int32s_in, int64s_in, item_size_of, lengths_in,
    row_size_of, size_of, words_in,
)
from support.base cimport bit_length, length_t
from support.job cimport Job, free_memory, new_job, progress

import_numpy()


cdef Py_ssize_t count_fitting(feasibility.Condition condition, lengths) except -1:
    cdef const length_t* source = lengths_in(lengths)
    cdef Py_ssize_t n = size_of(lengths)
    cdef BinaryFraction x
    cdef Job job = new_job()
    try:
        with nogil:
            open_fraction(&x, &job, n + 1)
            return condition(&job, &x, source, n)
    finally:
        free_memory(&job)


def fit_by_yeung(lengths, /):
    return count_fitting(feasibility.by_right_ends, lengths)


def fit_by_nakatsu(lengths, /):
    return count_fitting(feasibility.by_left_ends, lengths)


def leftmost_values(lengths, values, bint spaced=False, /):
    cdef const length_t* sizes = lengths_in(lengths)
    cdef uint64_t* words = words_in(values)
    cdef Py_ssize_t n = size_of(lengths)
    cdef Job job = new_job()
    with nogil:
        leftmost.assign(&job, sizes, n, spaced, words)


def leftmost_rows(lengths, values, /):
    cdef const length_t* sizes = lengths_in(lengths)
    cdef uint64_t* words = words_in(values)
    cdef Py_ssize_t fitted = 0, done = 0, size = size_of(lengths), n = row_size_of(lengths)
    cdef Job job = new_job()
    with nogil:
        while done < size:
            fitted = leftmost.assign_checked(sizes + done, n, words + done)
            done += fitted
            if fitted < n:
                break
            progress(&job, n)
    return done


def compact_lengths(lengths, values, /):
    cdef length_t* sizes = lengths_in(lengths)
    cdef const uint64_t* words = words_in(values)
    cdef Py_ssize_t n = size_of(lengths)
    cdef Job job = new_job()
    with nogil:
        compact.shorten(&job, words, n, sizes)


def link_tree(lengths, int longest, left, right, /):
    cdef const length_t* sizes = lengths_in(lengths)
    cdef int32_t* lefts = int32s_in(left)
    cdef int32_t* rights = int32s_in(right) + 1
    cdef Py_ssize_t n = size_of(lengths)
    cdef Job job = new_job()
    rights[-1] = ~0
    try:
        with nogil:
            if longest <= 62:
                tree.link_shallow(&job, sizes, n, lefts, rights)
            else:
                tree.link_deep(&job, sizes, n, lefts, rights)
    finally:
        free_memory(&job)


def join_bits(tuple parts not None, kind, /):
    return joining.join(parts, kind)


def split_bytes(data, offsets, /):
    return lists.split(<char*>bytes_in(data), int64s_in(offsets), size_of(offsets) - 1)


def take_items(tuple items not None, indices, /):
    cdef bint narrow = item_size_of(indices) == 1
    return lists.take(items, data_of(indices, 1 if narrow else 4), narrow, size_of(indices))


def encode_stream(stream, values, lengths, /):
    cdef const uint64_t* words = words_in(values)
    cdef const length_t* sizes = lengths_in(lengths)
    if item_size_of(stream) == 1:
        return streams.encode_indices(bytes_in(stream), size_of(stream), words, sizes)
    return streams.encode_indices(int32s_in(stream), size_of(stream), words, sizes)


cdef streams.Decoder decoder_of(values, lengths, firsts, peeked_lengths) except *:
    return streams.Decoder(
        words_in(values),
        lengths_in(lengths),
        <uint32_t*>int32s_in(firsts),
        bytes_in(peeked_lengths),
        bit_length(size_of(peeked_lengths) - 1),
    )


def decode_stream(
    data, size_t position, size_t stop, values, lengths, firsts, peeked_lengths, found, /
):
    cdef streams.Decoder code = decoder_of(values, lengths, firsts, peeked_lengths)
    cdef const uint8_t* source = bytes_in(data)
    cdef bint narrow = item_size_of(found) == 1
    cdef void* target = data_of(found, 1 if narrow else 4)
    cdef Py_ssize_t count, room = size_of(found)
    with nogil:
        if narrow:
            count = streams.decode_indices(code, source, &position, stop, <uint8_t*>target, room)
        else:
            count = streams.decode_indices(code, source, &position, stop, <int32_t*>target, room)
    return count, position


cdef class ShortEncoder:
    cdef shortcuts.Words words
    cdef object kind, arrays

    def __cinit__(self, int64_t low, positions, values, lengths, kind, /):
        self.kind, self.arrays = kind, (positions, values, lengths)
        self.words = shortcuts.Words(
            int32s_in(positions), low, size_of(positions) - 1, words_in(values), lengths_in(lengths)
        )

    def encode(self, stream, /):
        return shortcuts.encode(self.words, stream, self.kind)


cdef class ShortReader:
    cdef streams.Decoder code
    cdef const int32_t* positions
    cdef const int32_t* numbers
    cdef object symbols, items, into, kind, arrays

    def __cinit__(self, tuple tables not None, positions, symbols, into, kind, /):
        self.symbols, self.into, self.kind, self.arrays = symbols, into, kind, (tables, positions)
        self.code = decoder_of(tables[0], tables[1], tables[2], tables[3])
        self.positions, self.items = int32s_in(positions), symbols.items_for(into)
        self.numbers = NULL if type(self.items) is tuple else int32s_in(self.items)

    cdef object take(self, data, bint takes_bytes, shortcuts.Request* request):
        cdef int32_t[shortcuts.MOST_SYMBOLS] found
        cdef Py_ssize_t count = shortcuts.read(
            self.code, self.positions, data, self.kind, takes_bytes, request, found
        )
        if count < 0:
            return None
        return shortcuts.convert(self.into, self.items, self.numbers, found, count)

    def decode(self, bits, /):
        cdef shortcuts.Request request = shortcuts.Request(0, 0, -1, shortcuts.NO_SYMBOL)
        return self.take(bits, False, &request)

    def read(self, data, start, count, until, /):
        cdef shortcuts.Request request = shortcuts.Request(
            shortcuts.natural_index(start), 0, shortcuts.natural_index(count), shortcuts.NO_SYMBOL
        )
        if request.start < 0 or (request.count < 0 and count is not None):
            return None
        if until is not None:
            try:
                request.until = self.symbols.positions[until]
            except (KeyError, TypeError):
                return None
        symbols = self.take(data, True, &request)
        return None if symbols is None else (symbols, request.start)
