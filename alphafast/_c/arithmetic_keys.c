/* Symbol 0 is the end mark, and byte b is symbol b + 1. Each has a share of 65,536 values. */
enum { NAME_cell_bytes = CELL_BYTES, NAME_most_padding = 23 };
/* Column c holds the symbols from firsts[c] up to firsts[c + 1]. If several, each has one value. */
static const uint16_t NAME_firsts[] = {FIRSTS};
/* For each byte: its column << 16 | the symbols before it there << 8 | those after it. */
static const uint32_t NAME_places[] = {PLACES};
/* A state's row has a cell for each column, and one more: two bytes for the last value of the
   column before, and two for the next state. Then come its peeks: for each range of values with the
   same top bits, a column that is not past that of the first. */
static const uint8_t NAME_rows[][ROW_BYTES] = {ROWS};
/* By the ten bits after a scale's first. A product with one is never above the true quotient. */
static const uint16_t NAME_reciprocals[] = {RECIPROCALS};

/* x must not be 0. */
static inline int NAME_top_bit(uint64_t x) {
#ifdef __GNUC__
    return 63 ^ __builtin_clzll(x);
#else
    int bit = 0, step;
    for (step = 32; step; step /= 2) bit += x >> (bit + step) ? step : 0;
    return bit;
#endif
}

/* A carry can change the word before the window, and any words of all ones after that. So those
   are held back, and nothing is written that might turn out to need no room. */
typedef struct {
    size_t at, held_count;
    uint32_t held, carry;
    int fits;
} NAME_writer;

static inline void NAME_release(NAME_writer *writer, uint8_t *out, size_t room) {
    uint32_t word = writer->held + writer->carry;
    for (; writer->held_count; writer->held_count--, writer->at += 4) {
        writer->fits &= NAME_put_word(out, room, writer->at, word);
        word = writer->carry - 1;
    }
}

static ptrdiff_t NAME_write(const uint8_t *key, size_t size, uint8_t *out, size_t room) {
    NAME_writer writer = {0, 0, 0, 0, 1};
    const uint8_t *row = NAME_rows[0];
    uint64_t low = 0, scale = (uint64_t)1 << 48, width, step, fine, coarse;
    size_t i, end;
    for (i = 0; i < size; i++) {
        uint32_t place = NAME_places[key[i]];
        const uint8_t *cell = row + 4 * (place >> 16);
        uint32_t first = NAME_half_at(cell) + 1 + (place >> 8 & 0xFF);
        uint32_t stop = NAME_half_at(cell + 4) + 1 - (place & 0xFF);
        row = NAME_rows[NAME_half_at(cell + 2)];
        step = scale * first;
        width = scale * (stop - first);
        low += step;
        writer.carry += low < step;
        if (!(width >> 32)) {
            if (low >> 32 != 0xFFFFFFFF || writer.carry || !writer.held_count) {
                NAME_release(&writer, out, room);
                writer.held = (uint32_t)(low >> 32);
                writer.carry = 0;
            }
            writer.held_count++;
            low <<= 32;
            width <<= 32;
        }
        scale = width >> 16;
    }
    /* Moves to the number in the end mark's interval that ends in the most zero bytes. There is
       surely a multiple of fine + 1, and at most one of coarse + 1. */
    width = scale * (NAME_half_at(row + 4) + 1);
    fine = ((uint64_t)1 << (NAME_top_bit(width) & 56)) - 1;
    coarse = fine << 8 | 0xFF;
    step = (0 - low) & (((0 - low) & coarse) < width ? coarse : fine);
    low += step;
    writer.carry += low < step;
    NAME_release(&writer, out, room);
    writer.fits &= NAME_put_word(out, room, writer.at, (uint32_t)(low >> 32));
    writer.fits &= NAME_put_word(out, room, writer.at + 4, (uint32_t)low);
    if (!writer.fits) return NAME_no_room;
    if (low) return (ptrdiff_t)writer.at + 8 - NAME_top_bit(low & (0 - low)) / 8;
    end = writer.at < room ? writer.at : room;
    while (end && !out[end - 1]) end--;
    if (writer.at + 8 - end <= NAME_most_padding) return (ptrdiff_t)end;
    if (writer.at + 8 >= room) return NAME_no_room;
    out[writer.at + 8] = 1;
    return (ptrdiff_t)writer.at + 9;
}

/* Whether the encoder would have chosen these very bytes, with the window ending at data[at]. */
static inline int NAME_ends_well(const uint8_t *data, size_t size, size_t at, uint64_t value,
                                 uint64_t width) {
    size_t i;
    if (at >= size + 8) return 1;
    if (at >= size) {
        uint64_t unit = (uint64_t)1 << 8 * (at - size);
        return value < unit && value + (256u - data[size - 1]) * unit >= width;
    }
    if (at + 1 < size || data[at] != 1 || at <= NAME_most_padding + 1) return 0;
    for (i = at - NAME_most_padding - 1; i < at; i++)
        if (data[i]) return 0;
    return 1;
}

static ptrdiff_t NAME_read(const uint8_t *data, size_t size, uint8_t *out, size_t room) {
    const uint8_t *row = NAME_rows[0];
    uint64_t value = NAME_word_at(data, size, 0), scale = (uint64_t)1 << 48;
    size_t at = 8, count = 0;
    if (!size) return 0;
    if (!data[size - 1]) return NAME_invalid;
    for (;;) {
        int shift = NAME_top_bit(scale) - 10;
        size_t peek = (size_t)((value >> shift) * NAME_reciprocals[(scale >> shift) - 1024] >> 32);
        size_t column = row[NAME_cell_bytes + peek];
        const uint8_t *cell = row + 4 * column;
        uint64_t low, width, top = scale * NAME_half_at(cell + 4) + scale - 1;
        unsigned symbol;
        while (top < value) {
            column++;
            cell += 4;
            if (NAME_half_at(cell) == 0xFFFF) return NAME_invalid;
            top = scale * NAME_half_at(cell + 4) + scale - 1;
        }
        if (!column)
            return NAME_ends_well(data, size, at, value, top + 1) ? (ptrdiff_t)count : (ptrdiff_t)NAME_invalid;
        low = scale * NAME_half_at(cell) + scale;
        value -= low;
        width = top + 1 - low;
        symbol = NAME_firsts[column];
        if (NAME_firsts[column + 1] != symbol + 1) {
            symbol += (unsigned)(value / scale);
            value %= scale;
            width = scale;
        }
        if (!(width >> 32)) {
            value = value << 32 | NAME_word_at(data, size, at) >> 32;
            width <<= 32;
            at += 4;
            if (at > size + NAME_most_padding) return NAME_invalid;
        }
        if (count == room) return NAME_no_room;
        out[count++] = (uint8_t)(symbol - 1);
        scale = width >> 16;
        row = NAME_rows[NAME_half_at(cell + 2)];
    }
}
