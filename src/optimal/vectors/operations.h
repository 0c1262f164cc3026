/* The operations that the templates are written in, on lanes of BITS bits and in the instruction
   set SET. All numbers are signed. Including this file again replaces them.

   load, store        a Vector, at any address     above, equal   compare, and give a Mask
   all                one number in every lane     both, either   combine two Masks
   add, least, most   lane by lane                 choose         by a Mask, from two Vectors
   any                whether a Mask has a lane    bits_of        a Mask, with STRIDE bits a lane */
#undef Vector
#undef Mask
#undef VECTOR_BITS
#undef STRIDE
#undef TARGET
#undef OP
#undef load
#undef store
#undef all
#undef add
#undef least
#undef most
#undef above
#undef equal
#undef both
#undef either
#undef choose
#undef any
#undef bits_of

#if SET == 512
#define Vector __m512i
#define Mask AF_JOIN(AF_MASK_OF_, BITS)
#define AF_MASK_OF_16 __mmask32
#define AF_MASK_OF_32 __mmask16
#define AF_MASK_OF_64 __mmask8
#define VECTOR_BITS 512
#define STRIDE 1
#define TARGET AF_AVX512
#define OP(name) AF_JOIN(_mm512_##name##_epi, BITS)
#define load(from) _mm512_loadu_si512((const void *)(from))
#define store(to, x) _mm512_storeu_si512((void *)(to), x)
#define all(number) OP(set1)((Lane)(number))
#define add OP(add)
#define least OP(min)
#define most OP(max)
#define above AF_JOIN(OP(cmpgt), _mask)
#define equal AF_JOIN(OP(cmpeq), _mask)
#define both(a, b) ((Mask)((a) & (b)))
#define either(a, b) ((Mask)((a) | (b)))
#define choose(mask, if_set, if_clear) OP(mask_blend)(mask, if_clear, if_set)
#define any(mask) ((mask) != 0)
#define bits_of(mask) ((uint64_t)(mask))

#elif SET == 256
#define Vector __m256i
#define Mask __m256i
#define VECTOR_BITS 256
#define TARGET AF_AVX2
#define OP(name) AF_JOIN(_mm256_##name##_epi, BITS)
#define load(from) _mm256_loadu_si256((const __m256i *)(from))
#define store(to, x) _mm256_storeu_si256((__m256i *)(to), x)
#define add OP(add)
#define above OP(cmpgt)
#define equal OP(cmpeq)
#define both _mm256_and_si256
#define either _mm256_or_si256
#define choose(mask, if_set, if_clear) _mm256_blendv_epi8(if_clear, if_set, mask)
#define any(mask) (_mm256_movemask_epi8(mask) != 0)
#if BITS == 64
#define all(number) _mm256_set1_epi64x(number)
#define least(a, b) choose(above(a, b), b, a)
#define most(a, b) choose(above(a, b), a, b)
#else
#define all(number) OP(set1)((Lane)(number))
#define least OP(min)
#define most OP(max)
#endif
#if BITS == 16
#define STRIDE 2
#define bits_of(mask) ((uint64_t)(uint32_t)_mm256_movemask_epi8(mask))
#else
#define STRIDE (BITS / 32)
#define bits_of(mask) ((uint64_t)(uint32_t)_mm256_movemask_ps(_mm256_castsi256_ps(mask)))
#endif

#elif SET == 128 /* NEON has no cheap bits_of, so it serves only rows in lanes. */
#define Vector AF_JOIN(int, AF_JOIN(AF_SHAPE_OF_, BITS))
#define Mask AF_JOIN(uint, AF_JOIN(AF_SHAPE_OF_, BITS))
#define AF_SHAPE_OF_16 16x8_t
#define AF_SHAPE_OF_32 32x4_t
#define VECTOR_BITS 128
#define TARGET
#define OP(name) AF_JOIN(name, BITS)
#define load(from) OP(vld1q_s)((const Lane *)(from))
#define store(to, x) OP(vst1q_s)((Lane *)(to), x)
#define all(number) OP(vdupq_n_s)((Lane)(number))
#define add OP(vaddq_s)
#define least OP(vminq_s)
#define most OP(vmaxq_s)
#define above OP(vcgtq_s)
#define equal OP(vceqq_s)
#define both OP(vandq_u)
#define either OP(vorrq_u)
#define choose OP(vbslq_s)
#define any(mask) (OP(vmaxvq_u)(mask) != 0)
#endif
