enum { NAME_peek_bits = PEEK_BITS, NAME_length_bits = LENGTH_BITS, NAME_longest = 24 };
static const uint32_t NAME_state_mask = STATE_MASK;
/* A state's row has a cell of six bytes for each byte: the next state, and then in four bytes, the
   codeword << 8 | its length. */
static const uint8_t NAME_rows[][6 * 256 + 2] = {ROWS};
/* For a state and the next few bits, from the top: a byte, a second, the next state, whether there
   is a second, and the bits taken. If none are taken: the first byte that it may be, and << 8, how
   many more. */
static const uint32_t NAME_peeks[] = {PEEKS};

static inline uint32_t NAME_codeword(const uint8_t *cell) {
    return (NAME_half_at(cell + 2) | NAME_half_at(cell + 4) << 16) >> 8;
}

static inline uint32_t NAME_starts_by(const uint8_t *cell, uint64_t window) {
    return NAME_codeword(cell) <= window >> (64 - cell[2]);
}

static ptrdiff_t NAME_write(const uint8_t *key, size_t size, uint8_t *out, size_t room) {
    const uint8_t *row = NAME_rows[0];
    uint64_t pending = 0; /* its low `used` bits */
    unsigned used = 0;
    uint32_t last;
    size_t i, at = 0;
    for (i = 0; i < size; i++) {
        const uint8_t *cell = row + 6 * key[i];
        unsigned length = cell[2];
        row = NAME_rows[NAME_half_at(cell)];
        pending = pending << length | NAME_codeword(cell);
        used += length;
        if (used > 32) {
            used -= 32;
            if (!NAME_put_word(out, room, at, (uint32_t)(pending >> used))) return NAME_no_room;
            at += 4;
        }
    }
    last = (uint32_t)(pending << (32 - used));
    if (!NAME_put_word(out, room, at, last)) return NAME_no_room;
    /* Zero bytes at the end are dropped. */
    if (last) return (ptrdiff_t)at + 1 + (last << 8 != 0) + (last << 16 != 0) + (last << 24 != 0);
    if (at > room) at = room;
    while (at && !out[at - 1]) at--;
    return (ptrdiff_t)at;
}

static ptrdiff_t NAME_read(const uint8_t *data, size_t size, uint8_t *out, size_t room) {
    size_t at = 0, count = 0, state = 0;
    unsigned used = 0;
    if (size && !data[size - 1]) return NAME_invalid;
    for (; at < size; at += used / 8, used %= 8) {
        uint64_t window = NAME_word_at(data, size, at) << used;
        /* The key ends at the last one-bit. Before the last word, a whole codeword must be in view. */
        int is_last = size - at <= 8;
        while (is_last ? window != 0 : used <= 64 - NAME_longest) {
            uint32_t peek = NAME_peeks[state << NAME_peek_bits | window >> (64 - NAME_peek_bits)];
            uint32_t length = peek & ((1u << NAME_length_bits) - 1), byte = peek >> 24, second = 0;
            if (length) {
                second = peek >> NAME_length_bits & 1;
                state = peek >> (NAME_length_bits + 1) & NAME_state_mask;
            } else {
                const uint8_t *row = NAME_rows[state];
                uint32_t half, choices = (peek >> 8 & 0xFF) + 1;
                for (; choices > 1; choices -= half) {
                    half = choices / 2;
                    byte += half & (0u - NAME_starts_by(row + 6 * (byte + half), window));
                }
                if (!NAME_starts_by(row + 6 * byte, window)) return NAME_invalid;
                length = row[6 * byte + 2];
                state = NAME_half_at(row + 6 * byte);
            }
            if (room - count <= second) return NAME_no_room;
            out[count + second] = (uint8_t)(peek >> 16);
            out[count] = (uint8_t)byte;
            count += 1 + second;
            window <<= length;
            used += length;
        }
        if (is_last) break;
    }
    return (ptrdiff_t)count;
}
