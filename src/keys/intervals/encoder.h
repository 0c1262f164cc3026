/* Encodes a block of keys.

   A code takes a search of 8 dependent loads, and the next search waits for it. So the block is
   shared among lanes, which each get one code a round. A lane runs straight through the ends of
   its keys, and nothing branches on the data. A round is a few short loops over the lanes, since
   a processor overlaps those far better than one long one. With AVX-512, a search is 2 steps. */
#ifndef ALPHAFAST_INTERVALS_ENCODER_H
#define ALPHAFAST_INTERVALS_ENCODER_H

#include "../../../alphafast/include/alphafast_keys.h"
#include "../../support/processor.h"

/* Lanes end at different rounds, which costs less in a larger block. */
#define AF_BLOCK_BYTES 16384
/* So many searches fit the registers of x86-64, and so many lanes hide the second-level cache. */
#define AF_SEARCHES 6
#define AF_KEY_LANES (4 * AF_SEARCHES)

typedef struct {
    uint8_t bytes[AF_BLOCK_BYTES + 8];
    /* From the 8th on: the bytes from each to its key's end, or 8 if they are more. */
    uint8_t lefts[8 + AF_BLOCK_BYTES + 1];
    /* A lane's start at twice the place of its bytes. */
    uint8_t codes[2 * AF_BLOCK_BYTES + 16];
    /* At a key's end: how many codes its lane then had. */
    uint16_t reached[AF_BLOCK_BYTES + 1];
} af_encoding;

typedef struct {
    uint64_t rest;
    uint32_t at, stop, codes;
    uint32_t place; /* its table, until the search makes that an entry */
} af_key_lane;

static inline uint64_t af_rest_at(const af_encoding *scratch, size_t at) {
#define AF_KEEP(n) (~(UINT64_MAX >> 8 * n) | n << 4 | 15)
    static const uint64_t keep[9] = {AF_KEEP(0), AF_KEEP(1), AF_KEEP(2), AF_KEEP(3), AF_KEEP(4),
                                     AF_KEEP(5), AF_KEEP(6), AF_KEEP(7), AF_KEEP(7)};
#undef AF_KEEP
    return (af_keys_load(scratch->bytes + at, 1) | 255) & keep[scratch->lefts[8 + at]];
}

#define AF_EACH AF_UNROLL for (int k = 0; k < AF_SEARCHES; k++)

static inline void af_search_by_halves(const af_keys *codec, af_key_lane *lanes) {
    const uint8_t *words = codec->words;
    uint64_t node[AF_SEARCHES];
    AF_EACH node[k] = lanes[k].place;
    AF_UNROLL for (size_t step = 8; step; step /= 2) AF_EACH node[k] =
        af_descend(node[k], (codec->tops + step)[2 * step * node[k]], lanes[k].rest);
    AF_UNROLL for (size_t step = 8; step; step /= 2) AF_EACH node[k] =
        af_descend(node[k], af_keys_word(words + 8 * step, 2 * step * node[k]), lanes[k].rest);
    AF_EACH lanes[k].place = (uint32_t)node[k];
}

#ifdef AF_X86
/* How many of 16 words are not above the rest. */
AF_AVX512 static inline size_t af_count_below(const void *words, __m512i rest) {
    const __m512i *halves = (const __m512i *)words;
    __mmask8 low = _mm512_cmpge_epu64_mask(rest, _mm512_loadu_si512(halves));
    __mmask8 high = _mm512_cmpge_epu64_mask(rest, _mm512_loadu_si512(halves + 1));
    return (size_t)_mm_popcnt_u32(_mm512_kunpackb(high, low));
}

AF_AVX512 static inline void af_search_by_vectors(const af_keys *codec, af_key_lane *lanes) {
    const uint8_t *words = codec->words;
    __m512i rest[AF_SEARCHES];
    size_t node[AF_SEARCHES];
    AF_EACH rest[k] = _mm512_set1_epi64((int64_t)lanes[k].rest), node[k] = 16 * lanes[k].place;
    AF_EACH node[k] = 16 * (node[k] + af_count_below(codec->tops + node[k], rest[k]) - 1);
    AF_EACH lanes[k].place = (uint32_t)(node[k] + af_count_below(words + 8 * node[k], rest[k]) - 1);
}
#endif
#undef AF_EACH

typedef void af_search(const af_keys *, af_key_lane *);

static AF_ALWAYS_INLINE void af_run_lanes(af_search *search, const af_keys *codec,
                                          af_encoding *scratch, af_key_lane *lanes,
                                          af_key_lane *live) {
    const uint8_t *words = codec->words, *links = codec->links;
    af_key_lane *lane;
    for (size_t round = 0; live != lanes; round++) {
        for (lane = lanes; lane != live; lane++) lane->rest = af_rest_at(scratch, lane->at);
        /* The last searches may be for idle lanes. They too need a rest that some interval holds. */
        for (; (size_t)(lane - lanes) % AF_SEARCHES; lane++) lane->place = 0, lane->rest = UINT64_MAX;
        for (lane = lanes; lane < live; lane += AF_SEARCHES) search(codec, lane);
        for (lane = live; lane != lanes;) {
            size_t entry = (--lane)->place, length = words[8 * entry] & 7;
            size_t at = lane->at, left = scratch->lefts[8 + at];
            lane->place = links[entry] & (0u - (length < left));
            lane->at = (uint32_t)(at + length);
            scratch->codes[lane->codes + round] = (uint8_t)entry;
            scratch->reached[at + left] = (uint16_t)(round + 1);
            if (AF_UNLIKELY(at + length == lane->stop)) *lane = *--live;
        }
    }
}

#define AF_LANE_RUNNER(name, search)                                                              \
    static AF_APART AF_FLATTEN void name(const af_keys *codec, af_encoding *scratch,              \
                                         af_key_lane *lanes, af_key_lane *live) {                 \
        af_run_lanes(search, codec, scratch, lanes, live);                                        \
    }
AF_LANE_RUNNER(af_run_plainly, af_search_by_halves)
#ifdef AF_X86
AF_AVX512 AF_LANE_RUNNER(af_run_avx512, af_search_by_vectors)
#else
#define af_run_avx512 af_run_plainly
#endif

/* Key k is data[cuts[k]] up to data[cuts[k + 1]], from 0. Its result ends at out[ends[k]]. It may
   write 16 bytes past the last. */
static AF_APART void af_encode_block(int vectors, const af_keys *codec, af_encoding *scratch,
                                     const uint8_t *data, const uint32_t *cuts, size_t count,
                                     uint8_t *out, uint32_t *ends) {
    static const uint8_t countdown[8] = {8, 7, 6, 5, 4, 3, 2, 1};
    af_key_lane lanes[AF_KEY_LANES] = {{0, 0, 0, 0, 0}}, *live = lanes;
    size_t size = cuts[count], firsts[AF_KEY_LANES + 1] = {0}, key, used = 0;
    memcpy(scratch->bytes, data, size);
    memset(scratch->bytes + size, 0, 8);
    memset(scratch->lefts + 8, 8, size);
    /* Backwards, so that each key mends what a short one after it has spilt. */
    for (key = count; key; key--) memcpy(scratch->lefts + cuts[key], countdown, 8);

    /* An empty key goes with the one before, so no later lane starts with one. */
    for (size_t k = 0; k < AF_KEY_LANES; k++) {
        size_t goal = size * (k + 1) / AF_KEY_LANES, start = cuts[key = firsts[k]];
        for (size_t most = count - key; most; most /= 2)
            key += af_pick(cuts[key + (most + 1) / 2] <= goal, (most + 1) / 2, 0);
        firsts[k + 1] = key;
        live->at = (uint32_t)start, live->codes = (uint32_t)(2 * start), live->stop = cuts[key];
        live += start < cuts[key];
    }
    vectors = vectors && af_instruction_set == AF_SET_AVX512;
    (vectors ? af_run_avx512 : af_run_plainly)(codec, scratch, lanes, live);

    scratch->reached[0] = 0;
    for (size_t k = 0; k < AF_KEY_LANES; k++) {
        const uint8_t *codes = scratch->codes + 2 * (size_t)cuts[key = firsts[k]];
        size_t done = 0;
        if (codec->tag < 0) {
            for (; key < firsts[k + 1]; key++)
                ends[key] = (uint32_t)(used + (done = scratch->reached[cuts[key + 1]]));
            memcpy(out + used, codes, done);
        }
        for (; key < firsts[k + 1]; key++) {
            size_t end = scratch->reached[cuts[key + 1]];
            out[used++ + done] = (uint8_t)codec->tag;
            do memcpy(out + used + done, codes + done, 16);
            while ((done += 16) < end);
            ends[key] = (uint32_t)(used + (done = end));
        }
        used += done;
    }
}

#endif
