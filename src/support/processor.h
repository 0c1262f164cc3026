/* This processor's vector instructions, and how a function asks the compiler for them. */
#ifndef ALPHAFAST_PROCESSOR_H
#define ALPHAFAST_PROCESSOR_H

#include "portable.h"

/* AVX2 stands for BMI2, LZCNT and MOVBE too, and AVX-512 for its parts F, BW, CD, DQ and VL. */
enum { AF_SET_PLAIN, AF_SET_NEON, AF_SET_AVX2, AF_SET_AVX512 };

#if defined(__GNUC__) || defined(__clang__)
#define AF_TARGET(features) __attribute__((target(features)))
#define AF_FLATTEN __attribute__((flatten))
#else
#define AF_TARGET(features) /* Microsoft's compiler takes any intrinsic in any function. */
#define AF_FLATTEN
#endif

/* GCC for Windows spills wide vectors to a stack that it has not aligned. */
#if (defined(__x86_64__) || defined(_M_X64)) && !defined(_M_ARM64EC) && \
    (!defined(__MINGW32__) || defined(__clang__))
#define AF_X86 1
#include <immintrin.h>
#ifndef _MSC_VER
#include <cpuid.h>
#elif defined(__clang__)
/* In this mode Clang's immintrin.h has only the sets that the whole file may use. */
#include <smmintrin.h>
#include <avxintrin.h>
#include <avx2intrin.h>
#include <bmiintrin.h>
#include <lzcntintrin.h>
#include <avx512fintrin.h>
#include <avx512bwintrin.h>
#include <avx512cdintrin.h>
#endif

#define AF_AVX2 AF_TARGET("avx2,bmi,bmi2,lzcnt,movbe,popcnt")
#ifdef AF_EMULATES_AVX512
#define AF_AVX512 AF_AVX2
#else
#define AF_AVX512 \
    AF_TARGET("avx2,bmi,bmi2,lzcnt,movbe,popcnt,avx512f,avx512bw,avx512cd,avx512dq,avx512vl")
#endif

/* Whether register 0 to 3 of this CPUID leaf has all these bits. */
static inline int af_cpuid_has(uint32_t leaf, int index, uint32_t bits) {
#ifdef _MSC_VER
    int registers[4];
    __cpuidex(registers, (int)leaf, 0);
#else
    unsigned registers[4];
    __cpuid_count(leaf, 0, registers[0], registers[1], registers[2], registers[3]);
#endif
    return ((uint32_t)registers[index] & bits) == bits;
}

AF_TARGET("xsave") static AF_APART int af_find_instruction_set(void) {
    const uint32_t movbe_popcnt_osxsave_avx = 1u << 22 | 1u << 23 | 1u << 27 | 1u << 28;
    const uint32_t bmi_avx2_bmi2 = 1u << 3 | 1u << 5 | 1u << 8, lzcnt = 1u << 5;
    const uint32_t f_dq_cd_bw_vl = 1u << 16 | 1u << 17 | 1u << 28 | 1u << 30 | 1u << 31;
    /* Every processor with XSAVE has the later leaves. */
    if (!af_cpuid_has(1, 2, movbe_popcnt_osxsave_avx)) return AF_SET_PLAIN;
    /* The registers that the operating system saves when it switches threads. */
    uint64_t saved = _xgetbv(0);
    if ((saved & 0x06) != 0x06 || !af_cpuid_has(7, 1, bmi_avx2_bmi2) ||
        !af_cpuid_has(0x80000001, 2, lzcnt))
        return AF_SET_PLAIN;
#ifdef AF_EMULATES_AVX512
    return AF_SET_AVX512;
#endif
    if ((saved & 0xE0) != 0xE0 || !af_cpuid_has(7, 1, f_dq_cd_bw_vl)) return AF_SET_AVX2;
    return AF_SET_AVX512;
}

#elif (defined(__aarch64__) || defined(_M_ARM64)) && AF_LITTLE_ENDIAN
#define AF_NEON 1
#include <arm_neon.h>
#define af_find_instruction_set() AF_SET_NEON
#else
#define af_find_instruction_set() AF_SET_PLAIN
#endif

/* A module sets this once, as it loads: under a hypervisor, each CPUID takes microseconds. */
static int af_instruction_set;

static inline void af_choose_instruction_set(void) {
    af_instruction_set = af_find_instruction_set();
}

#endif
