/* The vector kernels of Garsia-Wachs, and the choice among them at run time.

   turns.h, undo.h   chunks that take turns, over turns_state.h
   lanes.h           a short row in each lane
   operations.h      what the two templates are written in
   instance.h        makes one copy of them

   There is a copy for each instruction set and each width of lane. The `wide` module has none. */
#ifndef ALPHAFAST_VECTOR_KERNELS_H
#define ALPHAFAST_VECTOR_KERNELS_H

#include "../../support/processor.h"
#include "turns_state.h"

#define AF_PASTE(a, b) a##b
#define AF_JOIN(a, b) AF_PASTE(a, b)
#define AF_LANES_SCRATCH(n) (64 * (4 * (size_t)(n) + 4))

typedef struct {
    int bits, lanes;
    uint32_t (*solve_lanes)(const af_leaves *rows, int count, int n, int skips_shapes,
                            char *scratch);
    /* NULL where turns would not pay. */
    void (*start_turns)(af_turns *turns);
    int (*take_turns)(af_turns *turns, int rounds);
    int (*undo_turns)(af_turns *turns, ptrdiff_t steps);
} af_kernels;

/* Unless this is 0, problems are cut up and rows are grouped however small or ill suited they are,
   in lanes of at least so many bits. Package-merge's store is then small too. */
static int af_forced_bits;

/* For tests. Uses no later instruction set than this one, and returns the set now in use. */
static inline int af_force(int instruction_set, int bits) {
    af_choose_instruction_set();
    if (instruction_set < af_instruction_set) af_instruction_set = instruction_set;
    af_forced_bits = bits;
    return af_instruction_set;
}

#if defined(AF_X86) && !defined(AF_WIDE)
#include "undo.h"
#define SET 256
#define BITS 16
#include "instance.h"
#define BITS 32
#include "instance.h"
#define BITS 64
#include "instance.h"
#undef SET
#define SET 512
#define BITS 16
#include "instance.h"
#define BITS 32
#include "instance.h"
#define BITS 64
#include "instance.h"
static const af_kernels *const af_all_kernels[4][3] = {
    {NULL},
    {NULL},
    {&af_kernels_256x16, &af_kernels_256x32, &af_kernels_256x64},
    {&af_kernels_512x16, &af_kernels_512x32, &af_kernels_512x64},
};
#elif defined(AF_NEON) && !defined(AF_WIDE)
#define SET 128
#define BITS 16
#include "instance.h"
#define BITS 32
#include "instance.h"
static const af_kernels *const af_all_kernels[4][3] = {
    {NULL},
    {&af_kernels_128x16, &af_kernels_128x32},
};
#else
static const af_kernels *const af_all_kernels[4][3] = {{NULL}};
#endif

/* This takes the operations' short names back. */
#undef SET
#define SET 0
#include "operations.h"
#undef SET

/* Those with the narrowest lanes that hold numbers of this many bits, or NULL. */
static inline const af_kernels *af_kernels_for(int bits) {
    bits = bits > af_forced_bits ? bits : af_forced_bits;
    return bits > 64 ? NULL : af_all_kernels[af_instruction_set][(bits > 16) + (bits > 32)];
}

#endif
