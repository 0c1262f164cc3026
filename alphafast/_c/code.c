/* Symbols are numbered by their place in the code, from 0. Bits fill a byte from the top. */

/* Gives the number of bits. They take (bits + 7) / 8 bytes, the last padded with zeros. */
ptrdiff_t NAME_encode(const uint32_t *symbols, size_t count, uint8_t *out, size_t room);
/* Gives the number of symbols, and `room` counts those. The bits must be whole codewords. */
ptrdiff_t NAME_decode(const uint8_t *data, size_t bits, uint32_t *symbols, size_t room);

enum { NAME_peek_bits = PEEK_BITS };
static const uint32_t NAME_symbol_count = SYMBOL_COUNT;
/* Each codeword, in the top bits. */
static const uint64_t NAME_starts[] = {STARTS};
static const uint8_t NAME_lengths[] = {LENGTHS};
/* For each value of the next few bits, the last symbol that starts no later; or else 0. */
static const uint32_t NAME_firsts[] = {FIRSTS};

ptrdiff_t NAME_encode(const uint32_t *symbols, size_t count, uint8_t *out, size_t room) {
    uint64_t pending = 0; /* its top `used` bits, always under 32 between symbols */
    unsigned used = 0;
    size_t i, at = 0;
    for (i = 0; i < count; i++) {
        uint64_t word, overflow;
        if (symbols[i] >= NAME_symbol_count) return NAME_invalid;
        word = NAME_starts[symbols[i]];
        pending |= word >> used;
        overflow = word << 32 << (32 - used);
        for (used += NAME_lengths[symbols[i]]; used >= 32; used -= 32, at += 4) {
            if (room - at < 4) return NAME_no_room;
            NAME_put_word(out, room, at, (uint32_t)(pending >> 32));
            pending = pending << 32 | overflow >> 32;
            overflow = 0;
        }
    }
    if (room - at < (used + 7) / 8) return NAME_no_room;
    NAME_put_word(out, room, at, (uint32_t)(pending >> 32));
    return (ptrdiff_t)(8 * at + used);
}

ptrdiff_t NAME_decode(const uint8_t *data, size_t bits, uint32_t *symbols, size_t room) {
    size_t at = 0, count = 0, size = bits / 8 + (bits % 8 != 0);
    while (at < bits) {
        uint64_t window = NAME_word_at(data, size, at / 8) << at % 8;
        const uint32_t *first = NAME_firsts + (window >> (64 - NAME_peek_bits));
        uint32_t symbol = first[0], length = NAME_lengths[symbol];
        if (length > NAME_peek_bits || (window ^ NAME_starts[symbol]) >> (64 - length)) {
            uint32_t half, choices = first[1] - first[0] + 1;
            if (at / 8 + 8 < size) window |= (uint64_t)data[at / 8 + 8] >> (8 - at % 8);
            for (; choices > 1; choices -= half) {
                half = choices / 2;
                symbol += NAME_starts[symbol + half] <= window ? half : 0;
            }
            length = NAME_lengths[symbol];
            if ((window ^ NAME_starts[symbol]) >> (64 - length)) return NAME_invalid;
        }
        if (length > bits - at) return NAME_invalid;
        if (count == room) return NAME_no_room;
        symbols[count++] = symbol;
        at += length;
    }
    return (ptrdiff_t)count;
}
