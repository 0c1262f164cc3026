/* Compiles the decoder a second time, for processors with BMI2, which is chosen at run time. Each
   step shifts twice by a variable amount, and that is three times as much work without it.
   Microsoft's compiler cannot target one function, so its two copies are alike. */
#ifndef ALPHAFAST_ARITHMETIC_SHIFTS_H
#define ALPHAFAST_ARITHMETIC_SHIFTS_H

#include "../../support/processor.h"

/* decoder.pxd defines it. */
static CYTHON_INLINE int af_decode_lanes(void *job, const void *tables, void *lanes);

#ifdef AF_X86
AF_TARGET("bmi,bmi2,lzcnt") AF_FLATTEN
static int af_decode_with_bmi2(void *job, const void *tables, void *lanes) {
    return af_decode_lanes(job, tables, lanes);
}
#define af_decode_keys(job, tables, wide, lanes) \
    ((wide) && af_instruction_set >= AF_SET_AVX2 ? af_decode_with_bmi2(job, tables, lanes) \
                                                 : af_decode_lanes(job, tables, lanes))
#else
#define af_decode_keys(job, tables, wide, lanes) ((void)(wide), af_decode_lanes(job, tables, lanes))
#endif

#endif
