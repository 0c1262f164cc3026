/* Gives the leaves their depths, by undoing the steps of turns.h from the last to the first.

   Invariant: a chunk's stack holds a byte for each entry that it held at that step, which is the
   entry's depth in the finished tree. A sum gives way to its two children, one deeper, and a leaf
   leaves with its length. Bytes serve every width of lane, and AVX2 every processor that comes
   here. */
#ifndef ALPHAFAST_UNDO_H
#define ALPHAFAST_UNDO_H

#include "../../support/processor.h"
#include "turns_state.h"

/* The lengths are found from the right, and stored below `lengths`. They share one array with the
   stack, which never has more entries than there are leaves to come. */
typedef struct {
    uint8_t *top, *lengths;
} af_depths;

AF_AVX2 static AF_ALWAYS_INLINE void af_copy_32(uint8_t *to, const uint8_t *from) {
    _mm256_storeu_si256((__m256i *)to, _mm256_loadu_si256((const __m256i *)from));
}

/* Each of 16 depths twice, one deeper. */
AF_AVX2 static AF_ALWAYS_INLINE __m256i af_children(const uint8_t *depths) {
    __m256i wide = _mm256_cvtepu8_epi16(_mm_loadu_si128((const __m128i *)depths));
    return _mm256_add_epi8(_mm256_or_si256(wide, _mm256_slli_epi16(wide, 8)), _mm256_set1_epi8(1));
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
        if (~taken > 1) *depths->top++ = (uint8_t)*--chunk->given;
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
    for (i = 0; i < pairs; i += 16)
        _mm256_storeu_si256((__m256i *)(top + 2 * i), af_children(sums + i));
    top[2 * pairs] = last;
}

/* Each chunk must have been given its depths. */
AF_AVX2 static void af_undo_turns(af_turns *turns) {
    af_depths all_depths[AF_TURN_CHUNKS];
    for (int j = 0; j < turns->count; j++) {
        af_chunk *chunk = turns->chunks + j;
        const af_stack *stack = turns->stacks + j;
        uint8_t *bottom = (uint8_t *)stack->bottom;
        chunk->given -= stack->left;
        for (ptrdiff_t i = 0; i < stack->left; i++) bottom[i] = (uint8_t)chunk->given[i];
        all_depths[j].top = bottom + stack->left;
        all_depths[j].lengths = bottom + 2 * AF_MARGIN + chunk->leaves.size;
    }

    for (const af_step *step = turns->step, *first = turns->first_step; step != first;) {
        step--;
        af_depths *depths = all_depths + step->chunk;
        size_t appended = step->appended, reach = step->reach, taken = step->taken;
        size_t pairs = taken / 2;
        uint8_t *top = depths->top, *lengths = depths->lengths;
        if (AF_UNLIKELY(appended == AF_RARE)) {
            af_unappend_any(turns, depths);
            top = depths->top;
        } else {
            af_copy_32(lengths - 32, top - 32);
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
        __m256i children = af_children(top - reach);
        af_copy_32(top - reach, top - reach + pairs);
        _mm256_storeu_si256((__m256i *)(top - taken), children);
        *(top - taken % 2) = last;
    }

    /* The log may lie where the lengths go, so they waited as bytes. */
    for (int j = turns->count - 1; j >= 0; j--) {
        const af_leaves leaves = turns->chunks[j].leaves;
        af_unappend_any(turns, all_depths + j);
        const uint8_t *lengths = all_depths[j].lengths;
        for (ptrdiff_t i = 0; i < leaves.size; i++) leaves.lengths[i] = lengths[i];
    }
}

#endif
