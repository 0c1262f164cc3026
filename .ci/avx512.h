/* The AVX-512 intrinsics that src/keys/prefix/lanes.h uses, in plain C, for `-include`.
   Debian's SIMDe has no masked gather or scatter, and qemu has no AVX-512. */
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <immintrin.h>
#include <stddef.h>

#define AF_AVX512
#define AF_HAS_AVX512 1

typedef union { __m512i whole; uint32_t word[16]; int32_t index[16]; uint8_t byte[64]; } emulated;
#define AS(vector) ((emulated){.whole = (vector)})
#define IS_SET(mask) ((mask) >> i & 1)
#define EACH_LANE(value) \
    emulated result; \
    for (int i = 0; i < 16; i++) result.word[i] = (value); \
    return result.whole

static unsigned long gathers;
__attribute__((destructor)) static void report(void) {
    if (gathers) fprintf(stderr, "%lu gathers were emulated\n", gathers);
}

static inline uint32_t word_at(const void *base, ptrdiff_t offset) {
    uint32_t word;
    memcpy(&word, (const char *)base + offset, 4);
    return word;
}

static inline __m512i set4(uint32_t d, uint32_t c, uint32_t b, uint32_t a) {
    const uint32_t words[] = {a, b, c, d};
    EACH_LANE(words[i % 4]);
}
static inline __m512i load(const void *from) { EACH_LANE(word_at(from, 4 * i)); }
static inline void store(void *to, __m512i x) { memcpy(to, &x, 64); }
static inline __m512i shift_left(__m512i x, __m512i by) {
    EACH_LANE(AS(by).word[i] < 32 ? AS(x).word[i] << AS(by).word[i] : 0);
}
static inline __m512i shift_right(__m512i x, __m512i by) {
    EACH_LANE(AS(by).word[i] < 32 ? AS(x).word[i] >> AS(by).word[i] : 0);
}
static inline __m512i blend(__m512i clear, __mmask16 mask, __m512i set) {
    EACH_LANE(AS(IS_SET(mask) ? set : clear).word[i]);
}
static inline __m512i leading_zeros(__m512i x) {
    EACH_LANE(AS(x).word[i] ? __builtin_clz(AS(x).word[i]) : 32);
}
static inline __m512i gather(__m512i rest, __mmask16 mask, __m512i at, const void *base, int size) {
    gathers++;
    EACH_LANE(IS_SET(mask) ? word_at(base, (ptrdiff_t)AS(at).index[i] * size) : AS(rest).word[i]);
}
static inline void scatter(void *base, __mmask16 mask, __m512i at, __m512i x, int size) {
    for (int i = 0; i < 16; i++)
        if (IS_SET(mask)) memcpy((char *)base + (ptrdiff_t)AS(at).index[i] * size, AS(x).word + i, 4);
}
static inline __mmask16 below(__mmask16 among, __m512i a, __m512i b) {
    __mmask16 mask = 0;
    for (int i = 0; i < 16; i++) mask |= (AS(a).word[i] < AS(b).word[i]) << i;
    return mask & among;
}
static inline __m512i shuffle_bytes(__m512i x, __m512i order) {
    emulated result, from = AS(x), by = AS(order);
    for (int i = 0; i < 64; i++)
        result.byte[i] = by.byte[i] & 0x80 ? 0 : from.byte[(i & ~15) | (by.byte[i] & 15)];
    return result.whole;
}
static inline __m512i compress(__mmask16 mask, __m512i x) {
    emulated result = {0};
    for (int i = 0, kept = 0; i < 16; i++)
        if (IS_SET(mask)) result.word[kept++] = AS(x).word[i];
    return result.whole;
}

/* Compilers define some of these as macros. */
#undef _mm512_mask_cmplt_epu32_mask
#undef _mm512_mask_i32gather_epi32
#undef _mm512_mask_i32scatter_epi32
#undef _mm512_set4_epi32
#define _mm512_loadu_si512 load
#define _mm512_lzcnt_epi32 leading_zeros
#define _mm512_mask_cmplt_epu32_mask below
#define _mm512_mask_i32gather_epi32 gather
#define _mm512_mask_i32scatter_epi32 scatter
#define _mm512_mask_mov_epi32 blend
#define _mm512_maskz_compress_epi32 compress
#define _mm512_set1_epi32(x) set4(x, x, x, x)
#define _mm512_set4_epi32 set4
#define _mm512_setzero_si512() set4(0, 0, 0, 0)
#define _mm512_shuffle_epi8 shuffle_bytes
#define _mm512_sllv_epi32 shift_left
#define _mm512_srlv_epi32 shift_right
#define _mm512_storeu_si512 store
