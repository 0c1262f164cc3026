/* What chunks that take turns keep between calls, and for the undoing. It is the same for every
   instruction set and width of lane. */
#ifndef ALPHAFAST_TURNS_STATE_H
#define ALPHAFAST_TURNS_STATE_H

#include "../chunk.h"

enum {
    /* With fewer than about 12, a chunk's turn would come again before its last stores had landed.
       More only leave more to the serial pass. */
    AF_TURN_CHUNKS = 32,
    /* Entries that a sum can pass in a usual step, and in each pass of a rare step's loops. */
    AF_NEAR = 32,
    AF_FAR = 64,
    /* Leaves are narrowed to lanes this many at a time, so that they are read from the cache. */
    AF_BUFFERED = 256,
    /* Vectors read and write up to so many entries before and after an array. */
    AF_MARGIN = 128,
    AF_RARE = 255
};

enum { AF_DECLINED, AF_UNFINISHED, AF_FINISHED };

/* One turn of a chunk: it paired off entries, and then appended leaves. A field that is AF_RARE has
   its story in the notes. */
typedef struct {
    uint8_t chunk;
    uint8_t reach; /* how far below the top the sums went */
    uint8_t taken; /* twice the number of pairs, plus one if the last entry was stepped over */
    uint8_t appended;
} af_step;

/* A chunk that is still at work. Its leaves from `next` to `end` are in its buffer. */
typedef struct {
    char *top, *next, *end;
    size_t chunk;
} af_slot;

typedef struct {
    char *bottom, *buffer;
    ptrdiff_t read; /* leaves that have been buffered, with `following` as the last */
    ptrdiff_t left; /* entries at its end */
    ptrdiff_t debt; /* what its long moves have lately cost, beyond what its leaves earned */
} af_stack;

/* For undo.h. The lengths are found from the right, and stored below `lengths`. They share one
   array with the stack, which never has more entries than there are leaves to come. */
typedef struct {
    uint8_t *top, *lengths;
} af_depths;

typedef struct {
    af_chunk *chunks;
    int count, live;
    af_slot slots[AF_TURN_CHUNKS];
    af_stack stacks[AF_TURN_CHUNKS];
    af_depths depths[AF_TURN_CHUNKS];
    af_step *first_step, *step;
    /* Merges push their notes up from the start of one array, and appends down from its end. */
    int32_t *merge_note, *append_note;
    af_command *command, *last_command;
    int64_t handing_costs; /* so much credit for each entry */
    int64_t credit; /* for rare steps */
    uint8_t *spare;
} af_turns;

static inline size_t af_stack_bytes(ptrdiff_t size, int bits) {
    /* An odd number of cache lines, or rows of one size would all fall in one set of the cache. */
    return (((size_t)size + 4 * AF_MARGIN + AF_BUFFERED) * (bits / 8) | 127) + 65;
}

/* Lays the arrays out from `scratch`, unless that is NULL, and returns their size. `log` has room
   for a step for each leaf, which is enough: a step uses up a node. Only a thorough run has room
   for all the notes and commands that there might be; others decline first. */
static inline size_t af_open_turns(af_turns *turns, af_chunk *chunks, int count, int bits,
                                   int thorough, af_step *log, char *scratch) {
    size_t n = 0, longest = 0, used = 0;
    for (int j = 0; j < count; j++) {
        size_t size = (size_t)chunks[j].leaves.size;
        if (scratch) {
            turns->stacks[j].buffer = scratch + used + AF_MARGIN / 2 * (bits / 8);
            turns->stacks[j].bottom = scratch + used + (AF_BUFFERED + 2 * AF_MARGIN) * (bits / 8);
        }
        used += af_stack_bytes(size, bits);
        n += size;
        longest = size > longest ? size : longest;
    }
    size_t commands = (thorough ? n : n / 8) + 8 * AF_TURN_CHUNKS;
    size_t notes = (thorough ? 3 * n : n) + 8 * AF_TURN_CHUNKS;
    if (scratch) {
        turns->chunks = chunks;
        turns->count = count;
        turns->first_step = turns->step = log;
        turns->command = (af_command *)(scratch + used);
        turns->last_command = turns->command + commands - 1;
        turns->merge_note = (int32_t *)(turns->command + commands);
        turns->append_note = turns->merge_note + notes;
        turns->spare = (uint8_t *)turns->append_note;
        turns->handing_costs = thorough ? 4 : 2048;
        turns->credit = thorough ? INT64_MAX / 2 : 0;
    }
    return used + commands * sizeof(af_command) + notes * sizeof(int32_t) + longest / 2 + AF_MARGIN;
}

/* Each chunk must have been given its depths. */
static inline void af_start_undoing(af_turns *turns) {
    for (int j = 0; j < turns->count; j++) {
        af_chunk *chunk = turns->chunks + j;
        const af_stack *stack = turns->stacks + j;
        uint8_t *bottom = (uint8_t *)stack->bottom;
        chunk->given -= stack->left;
        for (ptrdiff_t i = 0; i < stack->left; i++) bottom[i] = (uint8_t)chunk->given[i];
        turns->depths[j].top = bottom + stack->left;
        turns->depths[j].lengths = bottom + 2 * AF_MARGIN + chunk->leaves.size;
    }
}

#endif
