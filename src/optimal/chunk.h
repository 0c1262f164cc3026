/* A stretch of leaves that makes nearly all its Garsia-Wachs merges alone, and what it hands on.

   Invariant: the scalar scan's work list, at any leaf of a chunk, is an outer list followed by the
   chunk's own. No entry of its own outweighs its *wall*, and the outer list's last entry is no
   lighter than the wall.

   So a sum under the wall never leaves the chunk, and a leaf up to the wall sets off no pair
   outside it. All else becomes a command to the outer list, which is obeyed later, in order:

   - A sum that reaches the wall passes all the chunk's entries, and is inserted there.
   - A leaf over the wall leaves the chunk at most one entry. Both are appended there, and the leaf
     is the new wall. A chunk may do the same at any other leaf, with all its entries.
   - Whenever the chunk's list is empty, the outer list takes the pairs for the upcoming leaf.
   - At the chunk's end, its entries are appended there.

   Each pair is thus one of the scalar scan's, and each sum finds the same place among its equals.
   So the lengths are the same, ties included, wherever the cuts are. */
#ifndef ALPHAFAST_CHUNK_H
#define ALPHAFAST_CHUNK_H

#include "../support/weight.h"

/* Insert so many sums of this weight or, if none, append it. Then take the pairs for `upcoming`. */
typedef struct {
    af_weight weight, upcoming;
    int32_t sums;
    uint32_t to_next; /* Chunks share an array of commands. The last has 0. */
} af_command;

typedef struct {
    const af_weight *weights;
    int32_t *lengths;
    ptrdiff_t size;
    int shift; /* All the weights end in so many zero bits, which vectors need not hold. */
} af_leaves;

typedef struct {
    af_leaves leaves;
    /* The first wall. It must be 0, unless no leaf comes before the chunk. */
    af_weight wall;
    af_weight following; /* the weight after the last, or AF_INFINITE */
    af_command *before_first, *last;
    const int32_t *given; /* one past the depths of the nodes that it handed on */
} af_chunk;

static inline void af_start_commands(af_chunk *chunk, af_command *unused) {
    chunk->before_first = chunk->last = unused;
    unused->to_next = 0;
}

static inline void af_hand_on(af_chunk *chunk, af_command *unused, af_weight weight,
                              ptrdiff_t sums) {
    af_command command = {weight, af_weight_of(0), (int32_t)sums, 0};
    *unused = command;
    chunk->last->to_next = (uint32_t)(unused - chunk->last);
    chunk->last = unused;
}

static inline af_weight af_weight_at(const af_chunk *chunk, ptrdiff_t leaf) {
    return leaf < chunk->leaves.size ? chunk->leaves.weights[leaf] : chunk->following;
}

#endif
