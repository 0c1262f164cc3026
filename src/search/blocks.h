/* The two passes of a lookup that compare a key with a block of 64 bytes: 16 keys of 32 bits, or 8
   of 64. Each is made for both widths, in plain C and with AVX2, which is chosen at run time.
   A few 64-bit keys skip both, and are compared all at once. */
#ifndef ALPHAFAST_BLOCKS_H
#define ALPHAFAST_BLOCKS_H

#include "../support/processor.h"

/* Lookups in flight. Each takes one step in turn, so that their cache misses overlap. More would
   not fit in the first-level cache. */
#define AF_LANES 256

typedef struct {
    const void *keys, *nodes;
    const int32_t *links;
    int64_t count;
} af_blocks;

typedef struct {
    int64_t key[AF_LANES];
    int32_t link[AF_LANES];
    int32_t descending[AF_LANES]; /* the lanes whose link is to a node */
} af_lanes;

#define AF_PLAIN_RANK(NAME, KEY) \
    static inline int NAME(const KEY *block, KEY key) { \
        int i, rank = 0; \
        for (i = 0; i < (int)(64 / sizeof(KEY)); i++) rank += block[i] <= key; \
        return rank; \
    }

/* Fewer keys than this stay in the cache, where fetching ahead only costs time. */
#define AF_MANY_KEYS 65536

/* Fetches what the next step from this link will read: a node with its links, or a window. */
static inline void af_fetch_ahead(af_blocks tree, int64_t link, int64_t key_size) {
    uintptr_t window = (uintptr_t)tree.keys + link * key_size;
    uintptr_t links = (uintptr_t)tree.links + ~link * (64 / key_size + 1) * 4;
    af_prefetch((void *)af_pick(link < 0, (uintptr_t)tree.nodes + ~link * 64, window));
    af_prefetch((void *)af_pick(link < 0, links + 128 / key_size, window + 63));
}

/* RANK counts the keys of a block that are at most the given one. */
#define AF_FINISH(NAME, KEY, RANK, TARGET) \
    TARGET static void NAME(af_blocks tree, af_lanes *lanes, int active, int count, \
                            Py_ssize_t *found) { \
        const int64_t width = 64 / sizeof(KEY); \
        const KEY *keys = (const KEY *)tree.keys, *nodes = (const KEY *)tree.nodes; \
        int i, kept, is_large = tree.count >= AF_MANY_KEYS; \
        for (i = 0; is_large && i < count; i++) af_fetch_ahead(tree, lanes->link[i], sizeof(KEY)); \
        for (; active; active = kept) \
            for (i = kept = 0; i < active; i++) { \
                int32_t lane = lanes->descending[i]; \
                int64_t node = ~lanes->link[lane]; \
                int rank = RANK(nodes + node * width, (KEY)lanes->key[lane]); \
                lanes->link[lane] = tree.links[node * (width + 1) + rank]; \
                if (is_large) af_fetch_ahead(tree, lanes->link[lane], sizeof(KEY)); \
                lanes->descending[kept] = lane; \
                kept += lanes->link[lane] < 0; \
            } \
        for (i = 0; i < count; i++) { \
            int64_t range = lanes->link[i] + RANK(keys + lanes->link[i], (KEY)lanes->key[i]); \
            found[i] = range < tree.count ? range : tree.count; \
        } \
    }

/* Two blocks hold all of a few keys, so no table is needed. */
#define AF_FEW_KEYS 16
#define AF_FINISH_FEW(NAME, RANK, TARGET) \
    TARGET static void NAME(af_blocks tree, af_lanes *lanes, int active, int count, \
                            Py_ssize_t *found) { \
        int64_t first[8], second[8]; \
        int i; \
        (void)active; \
        memcpy(first, tree.keys, 64); \
        memcpy(second, (const int64_t *)tree.keys + (tree.count < 8 ? tree.count : 8), 64); \
        for (i = 0; i < count; i++) { \
            int64_t range = RANK(first, lanes->key[i]) + RANK(second, lanes->key[i]); \
            found[i] = range < tree.count ? range : tree.count; \
        } \
    }

AF_PLAIN_RANK(af_rank_32, int32_t)
AF_PLAIN_RANK(af_rank_64, int64_t)
AF_FINISH(af_finish_32, int32_t, af_rank_32, )
AF_FINISH(af_finish_64, int64_t, af_rank_64, )
AF_FINISH_FEW(af_finish_few, af_rank_64, )

typedef void (*af_finisher)(af_blocks, af_lanes *, int, int, Py_ssize_t *);

#ifdef AF_X86
#define AF_VECTOR_RANK(NAME, KEY, SPREAD, ABOVE) \
    AF_AVX2 static inline int NAME(const KEY *block, KEY key) { \
        const __m256i *halves = (const __m256i *)block, keys = SPREAD(key); \
        __m256i above = _mm256_packs_epi32(ABOVE(_mm256_loadu_si256(halves), keys), \
                                           ABOVE(_mm256_loadu_si256(halves + 1), keys)); \
        return (int)(_mm_popcnt_u32(~_mm256_movemask_epi8(above)) / (sizeof(KEY) / 2)); \
    }

AF_VECTOR_RANK(af_rank_32_avx2, int32_t, _mm256_set1_epi32, _mm256_cmpgt_epi32)
AF_VECTOR_RANK(af_rank_64_avx2, int64_t, _mm256_set1_epi64x, _mm256_cmpgt_epi64)
AF_FINISH(af_finish_32_avx2, int32_t, af_rank_32_avx2, AF_AVX2)
AF_FINISH(af_finish_64_avx2, int64_t, af_rank_64_avx2, AF_AVX2)
AF_FINISH_FEW(af_finish_few_avx2, af_rank_64_avx2, AF_AVX2)
#endif

static af_finisher af_choose_finisher(int few, int narrow, int vectors) {
#ifdef AF_X86
    if (vectors && af_instruction_set >= AF_SET_AVX2)
        return few ? af_finish_few_avx2 : narrow ? af_finish_32_avx2 : af_finish_64_avx2;
#endif
    (void)vectors;
    return few ? af_finish_few : narrow ? af_finish_32 : af_finish_64;
}

#endif
