/* Decodes a block of keys.

   The textbook decoder takes a key at a time. It waits at each code for the link to the next table,
   and guesses wrongly where each key ends. Here a block's codes go through stages that run straight
   through the ends of keys:

   1. Eight walks at once follow the links, each over a part of the block.
   2. A loop for the vectoriser finds each code's entry and length, and whether it is in doubt.
   3. One multiplication adds up eight lengths, so the copies of the prefixes wait for nothing.

   The textbook check compares every rest with its interval's bounds. But codes keep order, so the
   next code nearly always shows that the rest is inside them. Only the others are compared. */
#ifndef ALPHAFAST_INTERVALS_DECODER_H
#define ALPHAFAST_INTERVALS_DECODER_H

#include "../../../alphafast/include/alphafast_keys.h"
#include "../../support/processor.h"

/* The stages' arrays leave half of the first-level cache to the tables. */
#define AF_BLOCK_CODES 1024
#define AF_LINK_WALKS 8
/* For a block that is not nearly full. */
#define AF_SHORT_WALK 16

/* An entry's cell has, from the lowest bit: the prefix's length in 8 bits; the link in 6; and in 9
   each, the first follower that puts it beyond doubt, and how many do. A follower is the next code
   plus 1, or 0 at the key's end. */
#define AF_CELL(length, link, first, count) \
    ((uint32_t)(length) | (uint32_t)(link) << 8 | (uint32_t)(first) << 14 | (uint32_t)(count) << 23)
#define AF_LINK_BITS 0x3F00u

typedef struct {
    /* Each code, with the link's bits set unless a key starts there. */
    uint32_t steps[AF_BLOCK_CODES + 8];
    uint32_t cells[8 + AF_BLOCK_CODES]; /* from the 8th on */
    uint16_t entries[AF_BLOCK_CODES];
    /* Code i's prefix goes to bases[i / 8] + places[i]. The places are first the lengths. */
    uint8_t places[AF_BLOCK_CODES + 8];
    uint16_t bases[AF_BLOCK_CODES / 8 + 1];
    uint8_t doubts[AF_BLOCK_CODES];
} af_decoding;

/* A bound's word without the prefix, as a rest. */
static inline uint64_t af_bound_after(uint64_t word, uint64_t length) {
    return word >> 8 << 8 << 8 * length | ((word & 0xF0) - (length << 4)) | 15;
}

static inline void af_fill_cells(const af_keys *codec, size_t tables, uint32_t *cells) {
    for (size_t entry = 0; entry < 256 * tables; entry++) {
        uint64_t low = af_keys_word(codec->words, entry), length = low & 7;
        uint64_t high = af_keys_word(codec->words, entry + 1);
        size_t link = codec->links[entry], first = 0, stop = 257;
        if ((low >> 4 & 7) > length) {
            uint64_t least = af_bound_after(low, length);
            size_t found = af_keys_find(codec, link, least);
            first = found % 256 + 1 + ((af_keys_word(codec->words, found) | 15) < least);
        }
        if (entry % 256 < 255 && high <= (low | UINT64_MAX >> 8 * length))
            stop = af_keys_find(codec, link, af_bound_after(high, length)) % 256 + 1;
        cells[entry] = AF_CELL(length, link, first, stop > first ? stop - first : 0);
    }
}

static inline uint32_t af_entry_after(uint32_t cell, uint32_t step) { return (cell | 255) & step; }

static AF_ALWAYS_INLINE void af_walk_links(const uint32_t *table, const uint32_t *steps,
                                           uint32_t *cells, size_t length) {
    uint32_t latest[AF_LINK_WALKS];
    for (size_t k = 0; k < AF_LINK_WALKS; k++) latest[k] = cells[-1];
    for (size_t i = 0; i < length; i++)
        AF_UNROLL for (size_t k = 0; k < AF_LINK_WALKS; k++) {
            latest[k] = table[af_entry_after(latest[k], steps[k * length + i])];
            /* Or compilers would pack these into vectors, at twice the cost. */
            ((volatile uint32_t *)cells)[k * length + i] = latest[k];
        }
    /* The later walks began in the wrong table, and are right from where they meet the true one. */
    for (size_t k = 1; k < AF_LINK_WALKS; k++) {
        uint32_t cell = cells[k * length - 1];
        for (size_t i = k * length; i < (k + 1) * length; i++) {
            if ((cell = table[af_entry_after(cell, steps[i])]) == cells[i]) break;
            cells[i] = cell;
        }
    }
}

static inline size_t af_place_of(const af_decoding *scratch, size_t code) {
    return (size_t)scratch->bases[code / 8] + scratch->places[code];
}

/* Whether the rest of its key lies in the interval of each code that is in doubt. */
static inline int af_settle_doubts(const af_keys *codec, const af_decoding *scratch, size_t size,
                                   const uint8_t *out) {
    for (size_t group = 0; group < size; group += 64) {
        uint64_t doubts = 0;
        for (int k = 0; k < 8; k++) doubts |= af_keys_load(scratch->doubts + group + 8 * k, 0) << k;
        for (; doubts; doubts &= doubts - 1) {
            size_t bit = (size_t)af_trailing_zeros(doubts), code = group + bit % 8 * 8 + bit / 8;
            size_t at = af_place_of(scratch, code), after = code + 1;
            if (code >= size) continue;
            /* Of two codes in a row, one has a prefix. */
            while (scratch->steps[after] & AF_LINK_BITS && after < code + 14) after++;
            size_t left = af_place_of(scratch, after) - at;
            left = left < 7 ? left : 7;
            uint64_t rest = (af_keys_load(out + at, 1) & ~(UINT64_MAX >> 8 * left)) | left << 4 | 15;
            if (!left || !af_keys_holds(codec->words, scratch->entries[code], rest)) return 0;
        }
    }
    return 1;
}

static AF_ALWAYS_INLINE int af_decode_stages(const af_keys *codec, const uint32_t *table,
                                             af_decoding *scratch, int check, const uint8_t *data,
                                             const uint32_t *cuts, size_t count, uint8_t *out,
                                             uint32_t *ends) {
    const size_t stretch = AF_LINK_WALKS * AF_SHORT_WALK;
    const size_t size = cuts[count], padded = (size + stretch - 1) / stretch * stretch;
    const uint8_t *words = codec->words;
    uint32_t *steps = scratch->steps, *cells = scratch->cells + 8;
    size_t i, key, used = 0;
    for (i = 0; i < size; i++) steps[i] = AF_LINK_BITS | data[i];
    memset(steps + size, 0, (padded + 1 - size) * sizeof *steps);
    for (key = 0; key < count; key++) ((uint8_t *)&steps[cuts[key]])[AF_LITTLE_ENDIAN ? 1 : 2] = 0;
    if (codec->tag >= 0)
        for (key = 0; key < count; key++) {
            if (cuts[key] == cuts[key + 1] || data[cuts[key]] != codec->tag) return 0;
            ((uint8_t *)&steps[cuts[key] + 1])[AF_LITTLE_ENDIAN ? 1 : 2] = 0;
        }

    cells[-1] = 0;
    if (padded == AF_BLOCK_CODES)
        af_walk_links(table, steps, cells, AF_BLOCK_CODES / AF_LINK_WALKS);
    else
        for (i = 0; i < size; i += stretch) af_walk_links(table, steps + i, cells + i, AF_SHORT_WALK);
    if (codec->tag >= 0)
        for (key = 0; key < count; key++) cells[cuts[key]] = AF_CELL(0, 0, 0, 257);

    for (i = 0; i < padded; i++) {
        scratch->entries[i] = (uint16_t)af_entry_after(scratch->cells[7 + i], scratch->steps[i]);
        scratch->places[i] = (uint8_t)scratch->cells[8 + i];
    }
    if (check)
        for (i = 0; i < padded; i++) {
            uint32_t cell = scratch->cells[8 + i], next = scratch->steps[i + 1];
            uint32_t follower = next > 255 ? next - (AF_LINK_BITS - 1) : 0;
            scratch->doubts[i] = (int32_t)((follower - (cell >> 14)) & 511) >= (int32_t)(cell >> 23);
        }

    for (i = 0; i < size; i += 8) {
        uint64_t sums = af_keys_load(scratch->places + i, 0) * 0x0101010101010101u;
        uint64_t places = af_little_endian(sums << 8);
        uint8_t *base = out + used;
        af_prefetch((const void *)((uintptr_t)base + 512));
        memcpy(scratch->places + i, &places, 8);
        scratch->bases[i / 8] = (uint16_t)used;
        AF_UNROLL for (size_t k = 0; k < 8; k++)
            af_keys_store_big_endian(base + scratch->places[i + k],
                                     af_keys_word(words, scratch->entries[i + k]));
        used += sums >> 56;
    }
    scratch->bases[i / 8] = (uint16_t)used, scratch->places[i] = 0;
    for (key = 0; key < count; key++) ends[key] = (uint32_t)af_place_of(scratch, cuts[key + 1]);
    return !check || af_settle_doubts(codec, scratch, size, out);
}

#define AF_DECODER(name)                                                                        \
    static AF_APART int name(const af_keys *codec, const uint32_t *table, af_decoding *scratch, \
                             int check, const uint8_t *data, const uint32_t *cuts,              \
                             size_t count, uint8_t *out, uint32_t *ends) {                      \
        return af_decode_stages(codec, table, scratch, check, data, cuts, count, out, ends);    \
    }

/* They take keys as af_encode_block does, and give 0 if they refuse any. They may write 64 bytes
   past the last result. */
AF_DECODER(af_decode_plainly)
#ifdef AF_X86
AF_AVX2 AF_DECODER(af_decode_avx2)
#define af_decode_block(vectors, ...) \
    ((vectors) && af_instruction_set >= AF_SET_AVX2 ? af_decode_avx2 : af_decode_plainly)(__VA_ARGS__)
#else
#define af_decode_block(vectors, ...) ((void)(vectors), af_decode_plainly(__VA_ARGS__))
#endif

#endif
