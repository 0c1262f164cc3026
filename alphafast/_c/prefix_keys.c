/* Keys that sort as bytes, by the prefix method. The codec's fingerprint is FINGERPRINT.
   Both give the number of bytes written. A key's encoding takes at most 3 times its size. */
ptrdiff_t NAME_encode(const uint8_t *key, size_t size, uint8_t *out, size_t room);
ptrdiff_t NAME_decode(const uint8_t *data, size_t size, uint8_t *out, size_t room);

enum { NAME_peek_bits = PEEK_BITS, NAME_length_bits = LENGTH_BITS, NAME_longest = 24 };
static const uint32_t NAME_state_mask = STATE_MASK;
/* At a state's row XOR a byte: its codeword << 32 | the length << 24 | the next state's row. */
static const uint64_t NAME_cells[] = {CELLS};
/* For a state and the next few bits, from the top: a byte, a second, the next state, whether there
   is a second, and the bits taken. If none are taken: the first byte that it may be, and << 8, how
   many more. */
static const uint32_t NAME_peeks[] = {PEEKS};

ptrdiff_t NAME_encode(const uint8_t *key, size_t size, uint8_t *out, size_t room) {
    uint64_t cell = 0, pending = 0; /* its low `used` bits */
    unsigned used = 0;
    uint32_t last;
    size_t i, at = 0;
    for (i = 0; i < size; i++) {
        unsigned length;
        cell = NAME_cells[(cell & 0xFFFFFF) ^ key[i]];
        length = (uint32_t)cell >> 24;
        pending = pending << length | cell >> 32;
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

static inline int NAME_starts_by(uint64_t cell, uint64_t window) {
    return cell >> 32 <= window >> (64 - ((uint32_t)cell >> 24));
}

ptrdiff_t NAME_decode(const uint8_t *data, size_t size, uint8_t *out, size_t room) {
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
                size_t row = state << 8 | (state << 2 & 0xF8);
                uint32_t half, choices = (peek >> 8 & 0xFF) + 1;
                uint64_t cell;
                for (; choices > 1; choices -= half) {
                    half = choices / 2;
                    byte += half & (0u - (uint32_t)NAME_starts_by(NAME_cells[row ^ (byte + half)], window));
                }
                cell = NAME_cells[row ^ byte];
                if (!NAME_starts_by(cell, window)) return NAME_invalid;
                length = (uint32_t)cell >> 24;
                state = (size_t)(cell & 0xFFFFFF) >> 8;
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
