/* Operations that each compiler or system spells its own way. */
#ifndef ALPHAFAST_PORTABLE_H
#define ALPHAFAST_PORTABLE_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef _MSC_VER
#include <intrin.h>
#endif
#ifdef __linux__
#include <sys/mman.h>
#endif

#if SIZE_MAX <= UINT32_MAX
#error "the kernels need a 64-bit platform; alphafast will run on their pure-Python twins"
#endif
#if defined(__FAST_MATH__) || defined(_M_FP_FAST)
#error "fast-math would change the kernels' results"
#endif

#if defined(_MSC_VER) && !defined(__clang__)
#pragma fp_contract(off) /* the default only since Visual Studio 2022 */
#endif

#ifdef _MSC_VER
#define AF_APART __declspec(noinline)
#define AF_COLD AF_APART
#define AF_ALWAYS_INLINE __forceinline
#define AF_UNLIKELY(condition) (condition)
#define AF_UNROLL
#define AF_LITTLE_ENDIAN 1
#else
#define AF_APART __attribute__((noinline, unused))
#define AF_COLD AF_APART __attribute__((cold))
#define AF_ALWAYS_INLINE inline __attribute__((always_inline))
#define AF_UNLIKELY(condition) __builtin_expect(condition, 0)
#define AF_UNROLL _Pragma("GCC unroll 8")
#define AF_LITTLE_ENDIAN (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)
#endif

/* Builds with AddressSanitizer check the invariants too. GCC and Microsoft's compiler announce it
   one way, and Clang another. */
#if defined(__SANITIZE_ADDRESS__)
#define AF_CHECKED 1
#elif defined(__has_feature)
#define AF_CHECKED __has_feature(address_sanitizer)
#else
#define AF_CHECKED 0
#endif

static AF_COLD void af_broken(const char *function, int line) {
    fprintf(stderr, "alphafast: an invariant is broken in %s, at line %d\n", function, line);
    abort();
}

#define af_assert(holds) (AF_CHECKED && !(holds) ? af_broken(__func__, __LINE__) : (void)0)

/* Keeps a large routine out of its small caller, which then stays small enough to be inlined.
   Cython has no way to say so. */
static AF_APART int af_call_apart(int (*routine)(void *), void *argument) {
    return routine(argument);
}

/* x must not be 0. */
static inline int af_leading_zeros(uint64_t x) {
#ifdef _MSC_VER
    unsigned long index;
    _BitScanReverse64(&index, x);
    return 63 - (int)index;
#else
    return __builtin_clzll(x);
#endif
}

/* x must not be 0. */
static inline int af_trailing_zeros(uint64_t x) {
#ifdef _MSC_VER
    unsigned long index;
    _BitScanForward64(&index, x);
    return (int)index;
#else
    return __builtin_ctzll(x);
#endif
}

static inline int af_bit_length(uint64_t x) { return 64 - af_leading_zeros(x | 1) - (x == 0); }

/* A choice that compilers do not turn into a branch, for conditions no CPU can predict. */
static inline uint64_t af_pick(int condition, uint64_t if_true, uint64_t if_false) {
    return if_false ^ ((if_true ^ if_false) & (0 - (uint64_t)condition));
}

/* 2 * node + (a < b): a step of a binary search. Compilers take four instructions for these two. */
static inline uint64_t af_descend(uint64_t node, uint64_t a, uint64_t b) {
#if defined(__GNUC__) && defined(__x86_64__)
    __asm__("cmp %2, %1; adc %0, %0" : "+r"(node) : "rm"(a), "r"(b) : "cc");
    return node;
#else
    return 2 * node + (a < b);
#endif
}

static inline uint64_t af_multiply_high(uint64_t a, uint64_t b) {
#ifdef _MSC_VER
    return __umulh(a, b);
#else
    return (uint64_t)((unsigned __int128)a * b >> 64);
#endif
}

/* Turns eight bytes read from memory into a big-endian number, and back. */
static inline uint64_t af_big_endian(uint64_t x) {
#ifdef _MSC_VER
    return _byteswap_uint64(x);
#elif AF_LITTLE_ENDIAN
    return __builtin_bswap64(x);
#else
    return x;
#endif
}

/* Likewise for a little-endian number. */
static inline uint64_t af_little_endian(uint64_t x) {
#if AF_LITTLE_ENDIAN
    return x;
#else
    return __builtin_bswap64(x);
#endif
}

/* Two 32-bit words, with the first in the low half. */
static inline uint64_t af_load_pair(const void *address) {
    uint64_t pair;
    memcpy(&pair, address, 8);
    return AF_LITTLE_ENDIAN ? pair : pair << 32 | pair >> 32;
}

/* Bits 16k to 16k + 15 of a word, in one load. */
static inline uint64_t af_quarter(const uint64_t *word, int k) {
    uint16_t quarter;
    memcpy(&quarter, (const char *)word + 2 * (AF_LITTLE_ENDIAN ? k : 3 - k), 2);
    return quarter;
}

static inline void af_prefetch(const void *address) {
#if defined(__GNUC__) || defined(__clang__)
    __builtin_prefetch(address);
#elif defined(_M_ARM64)
    __prefetch(address);
#else
    _mm_prefetch((const char *)address, _MM_HINT_T0);
#endif
}

/* A small problem takes all its arrays from one block of this size, since a call to malloc for each
   would take as long as solving it. AddressSanitizer must see each array apart. */
#define AF_SHARED_BLOCK ((size_t)(AF_CHECKED ? 0 : 1 << 15))

/* Faulting in small pages can cost more than the algorithm that fills them. So a large block is
   allocated with slack, and laid over huge pages. */
#if defined(__linux__) && defined(MADV_HUGEPAGE)
#define AF_HUGE_PAGE ((size_t)1 << 21)
/* It starts with this much on small pages: stacks and queues are sized for the worst case, and
   seldom use more. */
#define AF_SMALL_LEAD (AF_HUGE_PAGE / 8)
static inline size_t af_huge_page_slack(size_t size) {
    return size >= AF_SMALL_LEAD + AF_HUGE_PAGE ? AF_HUGE_PAGE : 0;
}

/* Applies to the huge pages that lie wholly inside the block. */
static inline void af_advise_huge_pages(void *block, size_t size) {
    size_t skip = -(uintptr_t)block % AF_HUGE_PAGE;
    if (size >= skip + AF_HUGE_PAGE)
        madvise((char *)block + skip, (size - skip) & ~(AF_HUGE_PAGE - 1), MADV_HUGEPAGE);
}

static inline char *af_onto_huge_pages(char *block, size_t size) {
    if (!af_huge_page_slack(size)) return block;
    block += -((uintptr_t)block + AF_SMALL_LEAD) % AF_HUGE_PAGE;
    af_advise_huge_pages(block, size);
    return block;
}
#else
#define af_huge_page_slack(size) ((size_t)0)
#define af_advise_huge_pages(block, size) ((void)0)
#define af_onto_huge_pages(block, size) (block)
#endif

#endif
