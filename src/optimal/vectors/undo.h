/* Gives the leaves their depths, by undoing the steps of turns.h from the last to the first.

   Invariant: a chunk's stack holds a byte for each entry that it held at that step, which is the
   entry's depth in the finished tree. A sum gives way to its two children, one deeper, and a leaf
   leaves with its length. A depth is under 128, since weights that total under 2^62 make 90 levels
   and a run of zeros 31 more. Bytes serve every width of lane, and AVX2 every processor that comes
   here. */
#ifndef ALPHAFAST_UNDO_H
#define ALPHAFAST_UNDO_H

#include "../../support/processor.h"
#include "turns_state.h"

/* The 32 bytes from k on are negative in all but their last k places. Those count up in twos. */
static const int8_t af_twos[64] = {
    -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1,
    -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1,
    0,  0,  1,  1,  2,  2,  3,  3,  4,  4,  5,  5,  6,  6,  7,  7,
    8,  8,  9,  9,  10, 10, 11, 11, 12, 12, 13, 13, 14, 14, 15, 15,
};

#define af_load_32(from) _mm256_loadu_si256((const __m256i *)(from))
#define af_store_32(to, x) _mm256_storeu_si256((__m256i *)(to), x)
#define af_copy_32(to, from) af_store_32(to, af_load_32(from))

/* The last `count` bytes have each of the depths twice, one deeper. */
AF_AVX2 static AF_ALWAYS_INLINE __m256i af_children(const uint8_t *depths, size_t count) {
    __m256i parents = _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)depths));
    __m256i twice = _mm256_shuffle_epi8(parents, af_load_32(af_twos + count));
    return _mm256_sub_epi8(twice, _mm256_set1_epi8(-1));
}

AF_AVX2 static AF_ALWAYS_INLINE __m256i af_replace_last(__m256i old, size_t count, __m256i by) {
    return _mm256_blendv_epi8(by, old, af_load_32(af_twos + count));
}

AF_AVX2 static AF_ALWAYS_INLINE void af_unappend_any(af_turns *turns, af_depths *depths) {
    ptrdiff_t count = *turns->append_note++, done = 0;
    do {
        af_copy_32(depths->lengths - done - 32, depths->top - done - 32);
        af_copy_32(depths->lengths - done - 64, depths->top - done - 64);
    } while ((done += 64) < count);
    depths->top -= count;
    depths->lengths -= count;
}

AF_AVX2 static AF_APART void af_unmerge_any(af_turns *turns, af_chunk *chunk, af_depths *depths) {
    ptrdiff_t taken = *--turns->merge_note, pairs = taken / 2;
    if (taken < 0) {
        if (~taken > 0) *--depths->lengths = (uint8_t)*--chunk->given;
        for (ptrdiff_t i = ~taken - 2; i >= 0; i--) depths->top[i] = (uint8_t)*--chunk->given;
        if (~taken > 1) depths->top += ~taken - 1;
        return;
    }
    ptrdiff_t passed = *--turns->merge_note, i = 0;
    uint8_t *top = depths->top, *sums = turns->spare, last = top[-1]; /* the newest sum first */
    if (passed < 0) {
        for (; i < pairs; i++) sums[i] = (uint8_t)*--chunk->given;
    } else {
        top -= pairs;
        uint8_t *place = top - passed;
        do af_copy_32(sums + i, place + i);
        while ((i += 32) < pairs);
        i = 0;
        do
            for (int k = 0; k < 128; k += 32) af_copy_32(place + i + k, place + pairs + i + k);
        while ((i += 128) < passed);
    }
    depths->top = top + 2 * pairs;
    top -= taken % 2;
    for (i = 0; i < pairs; i += 16) af_store_32(top + 2 * i, af_children(sums + i, 32));
    top[2 * pairs] = last;
}

/* Undoes up to so many steps. A usual one appended fewer leaves than `lanes`. */
AF_AVX2 static AF_ALWAYS_INLINE int af_undo_turns(af_turns *turns, ptrdiff_t steps, size_t lanes) {
    af_depths *all_depths = turns->depths;
    const af_step *step = turns->step;
    turns->step = steps < step - turns->first_step ? turns->step - steps : turns->first_step;
    for (const af_step *stop = turns->step; step != stop;) {
        step--;
        af_depths *depths = all_depths + step->chunk;
        size_t appended = step->appended, reach = step->reach, taken = step->taken;
        size_t pairs = taken / 2;
        uint8_t *top = depths->top, *lengths = depths->lengths;
        if (AF_UNLIKELY(appended == AF_RARE)) {
            af_unappend_any(turns, depths);
            top = depths->top;
        } else {
            memcpy(lengths - lanes, top - lanes, lanes);
            depths->lengths = lengths - appended;
            top -= appended;
        }
        if (AF_UNLIKELY(reach == AF_RARE)) {
            depths->top = top;
            af_unmerge_any(turns, turns->chunks + step->chunk, depths);
            continue;
        }
        uint8_t last = top[-1];
        depths->top = top += pairs;
        /* Unaligned stores are the slow part, so one does it all. */
        __m256i moved = af_replace_last(af_load_32(top - 32), reach, af_load_32(top - 32 + pairs));
        af_store_32(top - 32, af_replace_last(moved, taken, af_children(top - reach, taken)));
        *(top - taken % 2) = last;
    }
    if (turns->step != turns->first_step) return AF_UNFINISHED;

    /* The log may lie where the lengths go, so they waited as bytes. */
    for (int j = turns->count - 1; j >= 0; j--) {
        const af_leaves leaves = turns->chunks[j].leaves;
        af_unappend_any(turns, all_depths + j);
        const uint8_t *lengths = all_depths[j].lengths;
        af_assert(all_depths[j].top == (uint8_t *)turns->stacks[j].bottom);
        af_assert(lengths == all_depths[j].top + 2 * AF_MARGIN);
        for (ptrdiff_t i = 0; i < leaves.size; i++) leaves.lengths[i] = lengths[i];
    }
    return AF_FINISHED;
}

#endif
