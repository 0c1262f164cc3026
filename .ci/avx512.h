/* The AVX-512 intrinsics that the kernels use, in plain C, for `-include`. So any processor with
   AVX2 can run them, and AddressSanitizer sees their gathers and scatters. Debian's SIMDe has no
   masked gather or scatter, and qemu has no AVX-512. An intrinsic that is missing here fails to
   compile. */
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <immintrin.h>
#include <stddef.h>

#define AF_EMULATES_AVX512

#define LANES_OF(type) type __attribute__((vector_size(64)))
#define AS(type, vector) ((LANES_OF(type))(vector))
#define WORD(vector) AS(uint32_t, vector)[i]
#define IS_SET(mask) ((mask) >> i & 1)
#define FOR_EACH(type) for (int i = 0; i < (int)(64 / sizeof(type)); i++)
#define EACH_LANE(type, value) \
    LANES_OF(type) result = {0}; \
    FOR_EACH(type) result[i] = (value); \
    return (__m512i)result
#define EACH_BIT(type, value) \
    uint32_t result = 0; \
    FOR_EACH(type) result |= (uint32_t)(value) << i; \
    return result
#define EMULATED static __attribute__((unused))

#define FOR_WIDTH(bits, type) \
    EMULATED __m512i em_set1_##bits(type x) { EACH_LANE(type, x); } \
    EMULATED __m512i em_add_##bits(__m512i a, __m512i b) { \
        return (__m512i)(AS(u##type, a) + AS(u##type, b)); \
    } \
    EMULATED __m512i em_blend_##bits(uint32_t mask, __m512i clear, __m512i set) { \
        EACH_LANE(type, IS_SET(mask) ? AS(type, set)[i] : AS(type, clear)[i]); \
    } \
    EMULATED uint32_t em_above_##bits(__m512i a, __m512i b) { \
        EACH_BIT(type, AS(type, a)[i] > AS(type, b)[i]); \
    } \
    EMULATED uint32_t em_equal_##bits(__m512i a, __m512i b) { \
        EACH_BIT(type, AS(type, a)[i] == AS(type, b)[i]); \
    } \
    EMULATED __m512i em_min_##bits(__m512i a, __m512i b) { \
        return em_blend_##bits(em_above_##bits(a, b), a, b); \
    } \
    EMULATED __m512i em_max_##bits(__m512i a, __m512i b) { \
        return em_blend_##bits(em_above_##bits(a, b), b, a); \
    }
FOR_WIDTH(16, int16_t)
FOR_WIDTH(32, int32_t)
FOR_WIDTH(64, int64_t)

EMULATED __m512i em_load(const void *from) {
    __m512i x;
    memcpy(&x, from, 64);
    return x;
}
EMULATED void em_store(void *to, __m512i x) { memcpy(to, &x, 64); }
EMULATED __m512i em_set4(uint32_t d, uint32_t c, uint32_t b, uint32_t a) {
    const uint32_t words[] = {a, b, c, d};
    EACH_LANE(uint32_t, words[i % 4]);
}
EMULATED __m512i em_left(__m512i x, __m512i by) {
    EACH_LANE(uint32_t, WORD(by) < 32 ? WORD(x) << WORD(by) : 0);
}
EMULATED __m512i em_right(__m512i x, __m512i by) {
    EACH_LANE(uint32_t, WORD(by) < 32 ? WORD(x) >> WORD(by) : 0);
}
EMULATED __mmask8 em_not_below(__m512i a, __m512i b) {
    EACH_BIT(uint64_t, AS(uint64_t, a)[i] >= AS(uint64_t, b)[i]);
}
EMULATED __m512i em_leading_zeros(__m512i x) {
    EACH_LANE(uint32_t, WORD(x) ? __builtin_clz(WORD(x)) : 32);
}
EMULATED uint32_t em_word_at(const void *base, ptrdiff_t offset) {
    uint32_t word;
    memcpy(&word, (const char *)base + offset, 4);
    return word;
}
EMULATED __m512i em_gather(__m512i rest, __mmask16 mask, __m512i at, const void *base, long size) {
    EACH_LANE(uint32_t, IS_SET(mask) ? em_word_at(base, AS(int32_t, at)[i] * size) : WORD(rest));
}
EMULATED void em_scatter(void *base, __mmask16 mask, __m512i at, __m512i x, long size) {
    FOR_EACH(uint32_t)
        if (IS_SET(mask)) memcpy((char *)base + AS(int32_t, at)[i] * size, (char *)&x + 4 * i, 4);
}
EMULATED __mmask16 em_below(__mmask16 among, __m512i a, __m512i b) {
    EACH_BIT(uint32_t, IS_SET(among) && WORD(a) < WORD(b));
}
EMULATED __m512i em_shuffle_bytes(__m512i x, __m512i order) {
    LANES_OF(int8_t) from = AS(int8_t, x), by = AS(int8_t, order);
    EACH_LANE(int8_t, by[i] < 0 ? 0 : from[(i & ~15) | (by[i] & 15)]);
}
EMULATED __m512i em_compress(__mmask16 mask, __m512i x) {
    LANES_OF(uint32_t) result = {0};
    int kept = 0;
    FOR_EACH(uint32_t) if (IS_SET(mask)) result[kept++] = WORD(x);
    return (__m512i)result;
}

/* Compilers define some of these as macros. */
#undef _mm512_cmpeq_epi16_mask
#undef _mm512_cmpeq_epi32_mask
#undef _mm512_cmpeq_epi64_mask
#undef _mm512_cmpge_epu64_mask
#undef _mm512_cmpgt_epi16_mask
#undef _mm512_cmpgt_epi32_mask
#undef _mm512_cmpgt_epi64_mask
#undef _mm512_mask_blend_epi16
#undef _mm512_mask_blend_epi32
#undef _mm512_mask_blend_epi64
#undef _mm512_mask_cmplt_epu32_mask
#undef _mm512_mask_i32gather_epi32
#undef _mm512_mask_i32scatter_epi32
#undef _mm512_set4_epi32
#define _mm512_add_epi16 em_add_16
#define _mm512_add_epi32 em_add_32
#define _mm512_add_epi64 em_add_64
#define _mm512_and_si512(a, b) ((a) & (b))
#define _mm512_andnot_si512(a, b) (~(a) & (b))
#define _mm512_cmpeq_epi16_mask em_equal_16
#define _mm512_cmpeq_epi32_mask em_equal_32
#define _mm512_cmpeq_epi64_mask em_equal_64
#define _mm512_cmpge_epu64_mask em_not_below
#define _mm512_kunpackb(high, low) ((uint32_t)(high) << 8 | (low))
#define _mm512_cmpgt_epi16_mask em_above_16
#define _mm512_cmpgt_epi32_mask em_above_32
#define _mm512_cmpgt_epi64_mask em_above_64
#define _mm512_loadu_si512 em_load
#define _mm512_lzcnt_epi32 em_leading_zeros
#define _mm512_mask_blend_epi16 em_blend_16
#define _mm512_mask_blend_epi32 em_blend_32
#define _mm512_mask_blend_epi64 em_blend_64
#define _mm512_mask_cmplt_epu32_mask em_below
#define _mm512_mask_i32gather_epi32 em_gather
#define _mm512_mask_i32scatter_epi32 em_scatter
#define _mm512_maskz_compress_epi32 em_compress
#define _mm512_max_epi16 em_max_16
#define _mm512_max_epi32 em_max_32
#define _mm512_max_epi64 em_max_64
#define _mm512_min_epi16 em_min_16
#define _mm512_min_epi32 em_min_32
#define _mm512_min_epi64 em_min_64
#define _mm512_or_si512(a, b) ((a) | (b))
#define _mm512_set1_epi16 em_set1_16
#define _mm512_set1_epi32 em_set1_32
#define _mm512_set1_epi64 em_set1_64
#define _mm512_set4_epi32 em_set4
#define _mm512_shuffle_epi8 em_shuffle_bytes
#define _mm512_sllv_epi32 em_left
#define _mm512_srlv_epi32 em_right
#define _mm512_storeu_si512 em_store
#define _mm512_sub_epi32(a, b) ((__m512i)(AS(uint32_t, a) - AS(uint32_t, b)))
#define _mm512_xor_si512(a, b) ((a) ^ (b))
