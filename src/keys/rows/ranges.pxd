"""Turns conditions on a column into a range of keys. The twin says why it is right.

One row's key costs little more than its call, so nothing is allocated here that need not be.
"""

from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from libc.stdint cimport uint8_t
from libc.string cimport memcmp, memcpy, memset

from keys.batches.batch cimport SLACK
from keys.coder cimport Coder, transform_span
from keys.rows.fields cimport MOST_BYTES, is_in_range, put
from keys.rows.tuples cimport SMALL, as_item, pack_values, value_of
from keys.rows.types cimport FLOAT, TEXT, Field, Value

cdef struct Span:
    uint8_t* data
    size_t size

cdef struct Bound:
    bint is_given
    bint is_closed
    Value value


cdef inline object read_bound(
    Bound* bound, const Field* field, tuple conversions, Py_ssize_t position, strict, loose
):
    """Gives the object that holds its bytes. Raises ValueError for what it cannot take."""
    item = strict if loose is None else loose
    bound[0] = Bound(item is not None, loose is not None, Value(0, 0, NULL))
    if item is None:
        return None
    if field == NULL or (strict is not None and loose is not None):
        raise ValueError
    if field.kind == FLOAT and type(item) is int and -2**53 <= <long long>item <= 2**53:
        item = <double><long long>item
    if (item := as_item(conversions, position, item)) is None:
        raise ValueError
    bound.value = value_of(field, item)
    if not is_in_range(field, bound.value):
        raise ValueError
    return item


cdef inline size_t text_size(Bound bound) noexcept:
    return bound.value.number if bound.value.text != NULL else 0


cdef inline Span start_with(uint8_t* target, bytes stem) noexcept:
    return Span(<uint8_t*>memcpy(target, PyBytes_AS_STRING(stem), len(stem)), len(stem))


cdef inline Span edge(
    uint8_t* target, bytes stem, const Field* field, Bound bound, uint8_t otherwise
) noexcept:
    cdef Span span = start_with(target, stem)
    if bound.is_given:
        return Span(target, put(field, target + span.size, bound.value) - target)
    target[span.size] = otherwise
    return Span(target, span.size + 1)


cdef inline Span after(Span span, Py_ssize_t width) noexcept:
    """In place."""
    while span.size and span.data[span.size - 1] == 0xFF:
        span.size -= 1
    if span.size == 0:
        return Span(<uint8_t*>memset(span.data, 0xFF, width + 1), width + 1)
    span.data[span.size - 1] += 1
    return span


cdef inline bint is_less(Span a, Span b) noexcept:
    cdef int order = memcmp(a.data, b.data, min(a.size, b.size))
    return order < 0 if order else a.size < b.size


cdef inline tuple key_range(
    const Coder* coder, const Field* fields, Py_ssize_t width, tuple conversions, tuple leading,
    gt, ge, lt, le, startswith,
):
    """With no conversions, these are items. It gives None, or raises, for what it cannot take."""
    cdef Py_ssize_t position = len(leading)
    cdef bytes stem = pack_values(fields, conversions, leading) if position <= width else None
    if stem is None:
        return None
    cdef const Field* field = fields + position if position < width else NULL
    cdef Bound lower, upper, prefix
    _lower = read_bound(&lower, field, conversions, position, gt, ge)
    _upper = read_bound(&upper, field, conversions, position, lt, le)
    _prefix = read_bound(&prefix, field, conversions, position, None, startswith)
    if prefix.is_given and field.kind != TEXT:
        return None

    cdef uint8_t[4 * SMALL] small
    cdef uint8_t* space = small
    cdef size_t room = len(stem) + width + MOST_BYTES + SLACK
    room += 2 * max(text_size(lower), text_size(upper), text_size(prefix))
    if room > SMALL:
        large = PyBytes_FromStringAndSize(NULL, 4 * room)
        space = <uint8_t*>PyBytes_AS_STRING(large)

    cdef Span low, high, first, stop
    if lower.is_given or upper.is_given or prefix.is_given:
        if field.flip:
            lower, upper = upper, lower
        low = edge(space, stem, field, lower, 1)
        high = edge(space + room, stem, field, upper, 0xFF)
        low = after(low, width) if lower.is_given and not lower.is_closed else low
        high = after(high, width) if upper.is_closed else high
    else:
        low, high = start_with(space, stem), after(start_with(space + room, stem), width)
    if prefix.is_given:
        first = edge(space + 2 * room, stem, field, prefix, 0)
        stop = edge(space + 3 * room, stem, field, prefix, 0)
        first.size -= field.flip != 0
        stop.size -= field.flip == 0
        stop = after(stop, width)
        low, high = first if is_less(low, first) else low, stop if is_less(stop, high) else high
    high = low if is_less(high, low) else high
    return (
        transform_span(coder, False, low.data, low.size),
        transform_span(coder, False, high.data, high.size),
    )
