/* Compiles the decoder a second time, for processors with BMI2, which is chosen at run time. Each
   step shifts twice by a variable amount, and that is three times as much work without it. */
#ifndef ALPHAFAST_ARITHMETIC_SHIFTS_H
#define ALPHAFAST_ARITHMETIC_SHIFTS_H

/* decoder.pxd defines it. */
static CYTHON_INLINE int af_decode_lanes(void *job, const void *tables, void *lanes);

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_MSC_VER)
__attribute__((target("bmi,bmi2,lzcnt"), flatten))
static int af_decode_with_bmi2(void *job, const void *tables, void *lanes) {
    return af_decode_lanes(job, tables, lanes);
}
#define af_decode_keys(job, tables, wide, lanes) \
    ((wide) && __builtin_cpu_supports("bmi2") ? af_decode_with_bmi2 : af_decode_lanes)(job, tables, lanes)
#else
#define af_decode_keys(job, tables, wide, lanes) ((void)(wide), af_decode_lanes(job, tables, lanes))
#endif

#endif
