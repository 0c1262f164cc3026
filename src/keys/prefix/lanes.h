/* Decodes keys by the prefix method with AVX-512, which is chosen at run time.

   A plain loop is held up by cache misses, and by mispredicted branches at long codewords and at
   each key's end. Here each of 16 lanes has a key of its own, and nothing branches on the data. A
   round takes up to four steps in every lane of a list; a lane that cannot go on just waits. Then
   the finished lanes are squeezed out of the list, and new keys come in.

   A result's size is not known beforehand, so each key has a slot for the largest. Keys that are
   empty, invalid or far longer than the rest are left to the plain loop. */
#ifndef ALPHAFAST_PREFIX_LANES_H
#define ALPHAFAST_PREFIX_LANES_H

#include "../../support/processor.h"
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

#ifdef AF_X86
#define AF_STEP AF_AVX512 static AF_ALWAYS_INLINE

/* Lanes in flight, so that their cache misses overlap. */
#define AF_LIST 256

/* Sixteen unsigned words. Microsoft's compiler has no operators for them. */
typedef __m512i af_words;
#define af_all(x) _mm512_set1_epi32((int)(x))
#define af_load _mm512_loadu_si512
#define af_add _mm512_add_epi32
#define af_subtract _mm512_sub_epi32
#define af_and _mm512_and_si512
#define af_or _mm512_or_si512
#define af_xor _mm512_xor_si512
#define af_left _mm512_sllv_epi32
#define af_right _mm512_srlv_epi32
#define af_below _mm512_mask_cmplt_epu32_mask
#define af_squeeze _mm512_maskz_compress_epi32
#define af_where(mask, if_set, if_clear) _mm512_mask_blend_epi32(mask, if_clear, if_set)
#define af_add_to(x, number) af_add(x, af_all(number))
#define af_up(x, bits) af_left(x, af_all(bits))
#define af_down(x, bits) af_right(x, af_all(bits))
#define af_field(x, from, mask) af_and(af_down(x, from), af_all(mask))
#define af_low_byte(x) af_and(x, af_all(0xFF))
#define af_first_bits(x, counts) _mm512_andnot_si512(af_right(af_all(~0u), counts), x)
#define af_swap_bytes(x) \
    _mm512_shuffle_epi8(x, _mm512_set4_epi32(0x0C0D0E0F, 0x08090A0B, 0x04050607, 0x00010203))
#define af_gather(mask, base, index, size) \
    _mm512_mask_i32gather_epi32(af_all(0), mask, index, base, size)
#define af_scatter(mask, base, offset, x) _mm512_mask_i32scatter_epi32(base, mask, offset, x, 1)

/* `at` and `stop` count bits of the input, and `out` bytes of the slots. */
typedef struct { af_words at, stop, out, state, key; } af_lane_keys;
typedef struct { uint32_t at[AF_LIST + 32], stop[AF_LIST + 32], out[AF_LIST + 32],
                          state[AF_LIST + 32], key[AF_LIST + 32]; } af_list;

AF_STEP __mmask16 af_first(int count) { return count < 16 ? (1 << count) - 1 : 0xFFFF; }

AF_STEP af_lane_keys af_take(const af_list *list, int i) {
    af_lane_keys keys = {af_load(list->at + i), af_load(list->stop + i), af_load(list->out + i),
                    af_load(list->state + i), af_load(list->key + i)};
    return keys;
}

/* Returns the list's new length. */
AF_STEP int af_append(af_list *list, int length, __mmask16 mask, const af_lane_keys *keys) {
#define AF_APPEND(field) _mm512_storeu_si512(list->field + length, af_squeeze(mask, keys->field))
    AF_APPEND(at), AF_APPEND(stop), AF_APPEND(out), AF_APPEND(state), AF_APPEND(key);
    return length + _mm_popcnt_u32(mask);
}

/* The 16 keys from the given one. Returns those that may be valid. */
AF_STEP __mmask16 af_new_keys(const af_group *group, int key, af_lane_keys *keys) {
    static const uint32_t lanes[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    af_words start = af_load(group->cuts + key), end = af_load(group->cuts + key + 1);
    __mmask16 live = af_below(af_first(group->count - key), start, end);
    af_words last = af_low_byte(af_gather(live, group->data, af_add_to(end, -1), 1));
    af_words before_last_one = _mm512_lzcnt_epi32(af_and(last, af_subtract(af_all(0), last)));
    keys->at = af_up(start, 3);
    keys->stop = af_add_to(af_add(af_up(end, 3), before_last_one), -31);
    keys->key = af_add_to(af_load(lanes), key);
    keys->out = af_add(keys->at, af_up(keys->key, 2)); /* AF_SLOT */
    keys->state = af_all(0);
    return af_below(live, af_all(0), last);
}

/* Ended lanes are listed, which costs less than scattering their ends. */
typedef struct {
    int count;
    uint32_t key[AF_GROUP_KEYS + 16], end[AF_GROUP_KEYS + 16];
} af_ended;

/* Returns the lanes that go on. */
AF_STEP __mmask16 af_close(af_ended *ended, __mmask16 live, const af_lane_keys *keys) {
    __mmask16 going = af_below(live, keys->at, keys->stop), mask = live & ~going;
    _mm512_storeu_si512(ended->key + ended->count, af_squeeze(mask, keys->key));
    _mm512_storeu_si512(ended->end + ended->count, af_squeeze(mask, keys->out));
    ended->count += _mm_popcnt_u32(mask);
    return going;
}

/* At least 25 bits from each lane's place, with zeros past its key. */
AF_STEP af_words af_windows(const af_group *group, __mmask16 live, const af_lane_keys *keys) {
    af_words word = af_swap_bytes(af_gather(live, group->data, af_down(keys->at, 3), 1));
    word = af_left(word, af_and(keys->at, af_all(7)));
    return af_first_bits(word, af_subtract(keys->stop, keys->at));
}

AF_STEP af_words af_peek(af_prefix_tables tables, __mmask16 live, af_words state, af_words window) {
    af_words index = af_or(af_up(state, tables.peek_bits), af_down(window, 32 - tables.peek_bits));
    return af_gather(live, tables.peeks, index, 4);
}

/* Two steps, whose bytes fit one word. Returns the lanes that can take more, and adds to `stuck`
   those that met a codeword which the peeks do not resolve. */
AF_STEP __mmask16 af_two_steps(af_prefix_tables tables, af_group *group, __mmask16 live,
                               af_lane_keys *keys, af_words *window, af_words limit, __mmask16 *stuck) {
    af_words bytes = af_all(0), out = keys->out;
    __mmask16 going = live, resolved;
    int i;
    for (i = 0; i < 2 && going; i++) {
        af_words peek = af_peek(tables, going, keys->state, *window);
        af_words length = af_and(peek, af_all((1u << AF_LENGTH_BITS(tables)) - 1));
        af_words rest = af_down(peek, AF_LENGTH_BITS(tables)), next = af_add(keys->at, length);
        af_words before = af_up(af_subtract(keys->out, out), 3);
        af_words count = af_add_to(af_and(rest, af_all(1)), 1);
        resolved = af_below(going, af_all(0), length);
        *stuck |= af_below(going & ~resolved, af_add_to(keys->at, tables.peek_bits), limit);
        going = af_below(resolved, next, limit);
        bytes = af_or(af_first_bits(bytes, before), af_right(peek, before));
        *window = af_left(*window, length);
        keys->at = af_where(going, next, keys->at);
        keys->state = af_where(going, af_field(rest, 1, tables.state_mask), keys->state);
        keys->out = af_where(going, af_add(keys->out, count), keys->out);
        going = af_below(going, keys->at, keys->stop);
    }
    af_scatter(live, group->slots, out, af_swap_bytes(bytes));
    return going;
}

/* Returns the lanes that are stuck. */
AF_STEP __mmask16 af_peek_round(af_prefix_tables tables, af_group *group, __mmask16 live,
                                af_lane_keys *keys) {
    af_words window = af_windows(group, live, keys);
    af_words limit = af_add_to(af_and(keys->at, af_all(~7u)), 33);
    __mmask16 stuck = 0;
    live = af_two_steps(tables, group, live, keys, &window, limit, &stuck);
    if (live) af_two_steps(tables, group, live, keys, &window, limit, &stuck);
    return stuck;
}

AF_STEP __mmask16 af_starts_by(__mmask16 among, af_words word, af_words window) {
    af_words start = af_right(window, af_subtract(af_all(32), af_low_byte(word)));
    return among & ~af_below(among, start, af_down(word, 8));
}

/* One symbol, by binary search. Returns the lanes where that is not the end mark. */
AF_STEP __mmask16 af_search_round(af_prefix_tables tables, af_group *group, __mmask16 live,
                                  af_lane_keys *keys) {
    af_words window = af_windows(group, live, keys), word;
    af_words peek = af_peek(tables, live, keys->state, window);
    af_words row = af_or(af_up(keys->state, 8), af_and(af_up(keys->state, 2), af_all(0xF8)));
    af_words byte = af_down(peek, 24), count = af_add_to(af_field(peek, 8, 0xFF), 1);
    const char *words = (const char *)tables.cells + 3; /* codeword << 8 | length */
    __mmask16 open;
    while ((open = af_below(live, af_all(1), count))) {
        af_words half = af_down(count, 1), middle = af_add(byte, half);
        word = af_gather(open, words, af_xor(row, middle), 8);
        byte = af_where(af_starts_by(open, word, window), middle, byte);
        count = af_subtract(count, half);
    }
    word = af_gather(live, words, af_xor(row, byte), 8);
    af_scatter(live, group->slots, keys->out, byte);
    keys->at = af_add(keys->at, af_low_byte(word));
    keys->out = af_add_to(keys->out, 1);
    keys->state = af_field(af_gather(live, tables.cells, af_xor(row, byte), 8), 8, 0xFFFF);
    return af_starts_by(live, word, window);
}

AF_AVX512 static void af_decode_group(af_prefix_tables tables, af_group *group) {
    af_list list = {0}, waiting = {0};
    af_ended ended;
    af_lane_keys keys;
    __mmask16 live, stuck;
    int key = 0, length = 0, kept, waits, i;
    ended.count = 0;
    while (key < group->count || length >= AF_FEWEST_LANES) {
        for (; key < group->count && length < AF_LIST; key += 16) {
            live = af_new_keys(group, key, &keys);
            length = af_append(&list, length, live, &keys);
        }
        for (i = kept = waits = 0; i < length; i += 16) {
            keys = af_take(&list, i);
            stuck = af_peek_round(tables, group, af_first(length - i), &keys);
            live = af_close(&ended, af_first(length - i), &keys);
            kept = af_append(&list, kept, live & ~stuck, &keys);
            waits = af_append(&waiting, waits, live & stuck, &keys);
        }
        for (i = 0; i < waits; i += 16) {
            keys = af_take(&waiting, i);
            live = af_search_round(tables, group, af_first(waits - i), &keys);
            kept = af_append(&list, kept, af_close(&ended, live, &keys), &keys);
        }
        length = kept;
    }
    for (i = 0; i < ended.count; i++) group->ends[ended.key[i]] = ended.end[i];
}
#endif

/* NULL where the processor or the compiler has no such vectors. */
static inline af_group_decoder af_choose_group_decoder(void) {
#ifdef AF_X86
    if (af_instruction_set == AF_SET_AVX512) return af_decode_group;
#endif
    return NULL;
}

#endif
