/* Decodes keys by the prefix method with AVX-512, which is chosen at run time.

   A plain loop is held up by cache misses, and by mispredicted branches at long codewords and at
   each key's end. Here each of 16 lanes has a key of its own, and nothing branches on the data. A
   round takes up to four steps in every lane of a list; a lane that cannot go on just waits. Then
   the finished lanes are squeezed out of the list, and new keys come in.

   A result's size is not known beforehand, so each key has a slot for the largest. Keys that are
   empty, invalid or far longer than the rest are left to the plain loop. */
#ifndef ALPHAFAST_PREFIX_LANES_H
#define ALPHAFAST_PREFIX_LANES_H

#include "../../support/portable.h"
#include "tables.h"

/* A group stays in the second-level cache, yet is large enough that its last rounds, with few lanes
   left, count for little. */
#define AF_GROUP_BYTES 32768
#define AF_GROUP_KEYS 4096
#define AF_SLOT(cut, key) (8 * (cut) + 4 * (key))
/* A round with fewer lanes is slower than the plain loop. */
#define AF_FEWEST_LANES 4

typedef struct {
    int32_t count;
    int32_t cuts[AF_GROUP_KEYS + 32];
    int32_t ends[AF_GROUP_KEYS]; /* of each result in `slots`, or else 0 */
    uint8_t data[AF_GROUP_BYTES + 8];
    uint8_t slots[AF_SLOT(AF_GROUP_BYTES, AF_GROUP_KEYS) + 64];
} af_group;

typedef void (*af_group_decoder)(af_prefix_tables, af_group *);

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_MSC_VER)
#include <immintrin.h>
#ifndef AF_AVX512 /* The checks may emulate it. */
#define AF_AVX512 __attribute__((target("avx512f,avx512bw,avx512cd,popcnt")))
#define AF_HAS_AVX512 (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512cd"))
#endif
#define AF_STEP AF_AVX512 __attribute__((always_inline)) static inline

/* Lanes in flight, so that their cache misses overlap. */
#define AF_LIST 256

/* The compilers' operators work on these. Shifts by 32 or more need the intrinsics. */
typedef uint32_t af_words __attribute__((vector_size(64)));
#define AF_M(words) ((__m512i)(words))

/* `at` and `stop` count bits of the input, and `out` bytes of the slots. */
typedef struct { af_words at, stop, out, state, key; } af_keys;
typedef struct { uint32_t at[AF_LIST + 32], stop[AF_LIST + 32], out[AF_LIST + 32],
                          state[AF_LIST + 32], key[AF_LIST + 32]; } af_list;

AF_STEP af_words af_all(uint32_t x) { return (af_words)_mm512_set1_epi32(x); }
AF_STEP af_words af_load(const void *from) { return (af_words)_mm512_loadu_si512(from); }
AF_STEP af_words af_left(af_words x, af_words by) {
    return (af_words)_mm512_sllv_epi32(AF_M(x), AF_M(by));
}
AF_STEP af_words af_right(af_words x, af_words by) {
    return (af_words)_mm512_srlv_epi32(AF_M(x), AF_M(by));
}
AF_STEP __mmask16 af_below(__mmask16 among, af_words a, af_words b) {
    return _mm512_mask_cmplt_epu32_mask(among, AF_M(a), AF_M(b));
}
AF_STEP af_words af_where(__mmask16 mask, af_words if_set, af_words if_clear) {
    return (af_words)_mm512_mask_mov_epi32(AF_M(if_clear), mask, AF_M(if_set));
}
AF_STEP af_words af_swap_bytes(af_words x) {
    __m512i order = _mm512_set4_epi32(0x0C0D0E0F, 0x08090A0B, 0x04050607, 0x00010203);
    return (af_words)_mm512_shuffle_epi8(AF_M(x), order);
}
AF_STEP af_words af_top_bit(af_words x) { return 31 - (af_words)_mm512_lzcnt_epi32(AF_M(x)); }
AF_STEP __m512i af_squeeze(__mmask16 mask, af_words x) {
    return _mm512_maskz_compress_epi32(mask, AF_M(x));
}
AF_STEP __mmask16 af_first(int count) { return count < 16 ? (1 << count) - 1 : 0xFFFF; }

static const af_words AF_LANE = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
#define AF_GATHER(mask, base, index, size) \
    ((af_words)_mm512_mask_i32gather_epi32(_mm512_setzero_si512(), mask, AF_M(index), base, size))
#define AF_SCATTER(mask, base, offset, words) \
    _mm512_mask_i32scatter_epi32(base, mask, AF_M(offset), AF_M(words), 1)

AF_STEP af_keys af_take(const af_list *list, int i) {
    af_keys keys = {af_load(list->at + i), af_load(list->stop + i), af_load(list->out + i),
                    af_load(list->state + i), af_load(list->key + i)};
    return keys;
}

/* Returns the list's new length. */
AF_STEP int af_append(af_list *list, int length, __mmask16 mask, af_keys keys) {
#define AF_APPEND(field) _mm512_storeu_si512(list->field + length, af_squeeze(mask, keys.field))
    AF_APPEND(at), AF_APPEND(stop), AF_APPEND(out), AF_APPEND(state), AF_APPEND(key);
    return length + __builtin_popcount(mask);
}

/* The 16 keys from the given one. Returns those that may be valid. */
AF_STEP __mmask16 af_new_keys(const af_group *group, int key, af_keys *keys) {
    af_words start = af_load(group->cuts + key), end = af_load(group->cuts + key + 1);
    __mmask16 live = af_below(af_first(group->count - key), start, end);
    af_words last = AF_GATHER(live, group->data, end - 1, 1) & 0xFF;
    keys->at = 8 * start;
    keys->stop = 8 * end - af_top_bit(last & -last); /* after its last one-bit */
    keys->key = AF_LANE + key;
    keys->out = AF_SLOT(start, keys->key);
    keys->state = af_all(0);
    return af_below(live, af_all(0), last);
}

/* Ended lanes are listed, which costs less than scattering their ends. */
typedef struct {
    int count;
    uint32_t key[AF_GROUP_KEYS + 16], end[AF_GROUP_KEYS + 16];
} af_ended;

/* Returns the lanes that go on. */
AF_STEP __mmask16 af_close(af_ended *ended, __mmask16 live, const af_keys *keys) {
    __mmask16 going = af_below(live, keys->at, keys->stop), mask = live & ~going;
    _mm512_storeu_si512(ended->key + ended->count, af_squeeze(mask, keys->key));
    _mm512_storeu_si512(ended->end + ended->count, af_squeeze(mask, keys->out));
    ended->count += __builtin_popcount(mask);
    return going;
}

/* At least 25 bits from each lane's place, with zeros past its key. */
AF_STEP af_words af_windows(const af_group *group, __mmask16 live, const af_keys *keys) {
    af_words word = af_swap_bytes(AF_GATHER(live, group->data, keys->at >> 3, 1));
    return af_left(word, keys->at & 7) & ~af_right(af_all(~0u), keys->stop - keys->at);
}

AF_STEP af_words af_peek(af_prefix_tables tables, __mmask16 live, af_words state, af_words window) {
    af_words index = state << tables.peek_bits | window >> (32 - tables.peek_bits);
    return AF_GATHER(live, tables.peeks, index, 4);
}

/* Two steps, whose bytes fit one word. Returns the lanes that can take more, and adds to `stuck`
   those that met a codeword which the peeks do not resolve. */
AF_STEP __mmask16 af_two_steps(af_prefix_tables tables, af_group *group, __mmask16 live,
                               af_keys *keys, af_words *window, af_words limit, __mmask16 *stuck) {
    af_words bytes = af_all(0), out = keys->out;
    __mmask16 going = live, resolved;
    int i;
    for (i = 0; i < 2 && going; i++) {
        af_words peek = af_peek(tables, going, keys->state, *window);
        af_words length = peek & ((1u << AF_LENGTH_BITS(tables)) - 1);
        af_words rest = peek >> AF_LENGTH_BITS(tables);
        af_words before = 8 * (keys->out - out);
        resolved = af_below(going, af_all(0), length);
        *stuck |= af_below(going & ~resolved, keys->at + (uint32_t)tables.peek_bits, limit);
        going = af_below(resolved, keys->at + length, limit);
        bytes = (bytes & ~af_right(af_all(~0u), before)) | af_right(peek, before);
        *window = af_left(*window, length);
        keys->at = af_where(going, keys->at + length, keys->at);
        keys->state = af_where(going, rest >> 1 & tables.state_mask, keys->state);
        keys->out = af_where(going, keys->out + 1 + (rest & 1), keys->out);
        going = af_below(going, keys->at, keys->stop);
    }
    AF_SCATTER(live, group->slots, out, af_swap_bytes(bytes));
    return going;
}

/* Returns the lanes that are stuck. */
AF_STEP __mmask16 af_peek_round(af_prefix_tables tables, af_group *group, __mmask16 live,
                                af_keys *keys) {
    af_words window = af_windows(group, live, keys), limit = (keys->at & ~7u) + 33;
    __mmask16 stuck = 0;
    live = af_two_steps(tables, group, live, keys, &window, limit, &stuck);
    if (live) af_two_steps(tables, group, live, keys, &window, limit, &stuck);
    return stuck;
}

AF_STEP __mmask16 af_starts_by(__mmask16 among, af_words word, af_words window) {
    return among & ~af_below(among, af_right(window, 32 - (word & 0xFF)), word >> 8);
}

/* One symbol, by binary search. Returns the lanes where that is not the end mark. */
AF_STEP __mmask16 af_search_round(af_prefix_tables tables, af_group *group, __mmask16 live,
                                  af_keys *keys) {
    af_words window = af_windows(group, live, keys), word, half;
    af_words peek = af_peek(tables, live, keys->state, window);
    af_words row = AF_ROW_OF(keys->state);
    af_words byte = peek >> 24, count = (peek >> 8 & 0xFF) + 1;
    const char *words = (const char *)tables.cells + 3; /* codeword << 8 | length */
    __mmask16 open;
    while ((open = af_below(live, af_all(1), count))) {
        half = count >> 1;
        word = AF_GATHER(open, words, row ^ (byte + half), 8);
        byte = af_where(af_starts_by(open, word, window), byte + half, byte);
        count -= half;
    }
    word = AF_GATHER(live, words, row ^ byte, 8);
    AF_SCATTER(live, group->slots, keys->out, byte);
    keys->at += word & 0xFF;
    keys->out += 1;
    keys->state = AF_GATHER(live, tables.cells, row ^ byte, 8) >> 8 & 0xFFFF;
    return af_starts_by(live, word, window);
}

AF_AVX512 static void af_decode_group(af_prefix_tables tables, af_group *group) {
    af_list list = {0}, waiting = {0};
    af_ended ended;
    af_keys keys;
    __mmask16 live, stuck;
    int key = 0, length = 0, kept, waits, i;
    ended.count = 0;
    while (key < group->count || length >= AF_FEWEST_LANES) {
        for (; key < group->count && length < AF_LIST; key += 16) {
            live = af_new_keys(group, key, &keys);
            length = af_append(&list, length, live, keys);
        }
        for (i = kept = waits = 0; i < length; i += 16) {
            keys = af_take(&list, i);
            stuck = af_peek_round(tables, group, af_first(length - i), &keys);
            live = af_close(&ended, af_first(length - i), &keys);
            kept = af_append(&list, kept, live & ~stuck, keys);
            waits = af_append(&waiting, waits, live & stuck, keys);
        }
        for (i = 0; i < waits; i += 16) {
            keys = af_take(&waiting, i);
            live = af_search_round(tables, group, af_first(waits - i), &keys);
            kept = af_append(&list, kept, af_close(&ended, live, &keys), keys);
        }
        length = kept;
    }
    for (i = 0; i < ended.count; i++) group->ends[ended.key[i]] = ended.end[i];
}
#endif

/* NULL where the processor or the compiler has no such vectors. */
static inline af_group_decoder af_choose_group_decoder(void) {
#ifdef AF_AVX512
    if (AF_HAS_AVX512) return af_decode_group;
#endif
    return NULL;
}

#endif
