/* The kernels' integer weights: one word, or two where AF_WIDE is defined.

   The wide kind is a struct, as MSVC has no 128-bit integer. So code that serves both kinds uses
   these functions, and an operator on a weight fails to compile in the wide module. */
#ifndef ALPHAFAST_WEIGHT_H
#define ALPHAFAST_WEIGHT_H

#include "portable.h"

typedef struct {
    uint64_t low, high;
} af_wide;

#ifndef AF_WIDE

typedef uint64_t af_weight;
#define AF_TOTAL_LIMIT ((uint64_t)1 << 62)
#define AF_INFINITE UINT64_MAX

static inline af_weight af_weight_of(uint64_t x) { return x; }
static inline int af_less(af_weight a, af_weight b) { return a < b; }
static inline int af_equal(af_weight a, af_weight b) { return a == b; }
static inline af_weight af_plus(af_weight a, af_weight b) { return a + b; }
static inline af_weight af_minus(af_weight a, af_weight b) { return a - b; }
static inline af_weight af_times(af_weight a, uint32_t k) { return a * k; }
static inline af_weight af_over(af_weight a, int bits) { return a >> bits; }
static inline af_weight af_least(af_weight a, af_weight b) { return a < b ? a : b; }
static inline af_weight af_most(af_weight a, af_weight b) { return a < b ? b : a; }
static inline int af_width(af_weight a) { return af_bit_length(a); }
static inline uint64_t af_shifted(af_weight a, int shift) { return a >> shift; }

#else

typedef af_wide af_weight;
#define AF_TOTAL_LIMIT af_join((uint64_t)1 << 62, 0)
/* Its high word is not all ones, so that af_less can add a borrow to it. */
#define AF_INFINITE af_join(UINT64_MAX - 1, 0)

static inline af_weight af_join(uint64_t high, uint64_t low) {
    af_weight result;
    result.low = low;
    result.high = high;
    return result;
}

static inline af_weight af_weight_of(uint64_t x) { return af_join(0, x); }
static inline int af_less(af_weight a, af_weight b) { return a.high < b.high + (a.low < b.low); }
static inline int af_equal(af_weight a, af_weight b) {
    return ((a.high ^ b.high) | (a.low ^ b.low)) == 0;
}
static inline af_weight af_plus(af_weight a, af_weight b) {
    return af_join(a.high + b.high + (a.low + b.low < a.low), a.low + b.low);
}
static inline af_weight af_minus(af_weight a, af_weight b) {
    return af_join(a.high - b.high - (a.low < b.low), a.low - b.low);
}
static inline af_weight af_times(af_weight a, uint32_t k) {
    return af_join(a.high * k + af_multiply_high(a.low, k), a.low * k);
}
static inline af_weight af_over(af_weight a, int bits) {
    if (bits >= 64) return af_join(0, a.high >> (bits - 64));
    return af_join(a.high >> bits, a.high << 1 << (63 - bits) | a.low >> bits);
}
static inline af_weight af_either(int first, af_weight a, af_weight b) {
    return af_join(af_pick(first, a.high, b.high), af_pick(first, a.low, b.low));
}
static inline af_weight af_least(af_weight a, af_weight b) { return af_either(af_less(a, b), a, b); }
static inline af_weight af_most(af_weight a, af_weight b) { return af_either(af_less(a, b), b, a); }
static inline int af_width(af_weight a) {
    return a.high ? 64 + af_bit_length(a.high) : af_bit_length(a.low);
}
static inline uint64_t af_shifted(af_weight a, int shift) { return af_over(a, shift).low; }

#endif
#endif
