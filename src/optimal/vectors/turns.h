/* Garsia-Wachs on one core, as up to 32 chunks that take turns. A template: see kernels.h.

   The scalar scan is one chain of dependent steps, with a mispredicted branch or two for each
   merge. Here a round is three short loops over the chunks, so that no chain is long, no load
   closely follows a store that it overlaps, and a usual step has no branch on a weight:

   1. find the run of equal weights at the top, and the place of their sums;
   2. pair off that whole run, and shift the entries that its sums pass;
   3. append leaves, up to the first that makes a pair.

   Invariant: a chunk's stack holds the weights of its own work list, as ../chunk.h defines that,
   over AF_FAR copies of its wall. At the start of a round, its next leaf outweighs the second entry
   from the top. A wall is at most HIGHEST_WALL, so every sum fits a lane, and a heavier leaf is
   handed on.

   Stacks hold no node numbers. The depths come from undoing the steps: see undo.h. Steps that do
   not fit the vectors take a general path, and spend credit that leaves earn. When that runs out
   the kernel declines, so its time is linear. */

#define HIGHEST_WALL (LANE_MAX / 2)
#define STEP_HELPER TARGET static AF_ALWAYS_INLINE
#define RARE_HELPER TARGET static AF_APART

#ifndef ALPHAFAST_TURNS_H
#define ALPHAFAST_TURNS_H
/* Credit is counted in the time that moving one byte takes. A leaf earns about what the kernel
   saves on the scalar scan. */
enum { AF_LEAF_EARNS = 256, AF_RARE_COSTS = 1024 };

/* By the length of the run at the top, which is 0 after a dip: see `taken` in af_step. */
static const uint8_t af_taken_of_run[33] = {
    3,  2,  2,  2,  4,  4,  6,  6,  8,  8,  10, 10, 12, 12, 14, 14, 16,
    16, 18, 18, 20, 20, 22, 22, 24, 24, 26, 26, 28, 28, 30, 30, 32,
};
#endif

/* The number of clear lanes at the high end of `count`, given their bits. */
STEP_HELPER size_t NAMED(clear_from_top)(uint64_t bits, int count) {
    if (count * STRIDE == 32) return _lzcnt_u32((uint32_t)bits) / STRIDE;
    return ((size_t)_lzcnt_u64(bits) - (64 - count * STRIDE)) / STRIDE;
}

STEP_HELPER size_t NAMED(equal_from_top)(Vector a, Vector b) {
    uint64_t every_lane = ((uint64_t)1 << LANES * STRIDE) - 1;
    return NAMED(clear_from_top)(bits_of(equal(a, b)) ^ every_lane, LANES);
}

/* How many of the AF_NEAR entries under `top` a sum passes. */
STEP_HELPER size_t NAMED(passed)(const Lane *top, Vector sum) {
    uint64_t heavier = 0;
    for (int i = 0; i < AF_NEAR; i += LANES)
        heavier |= bits_of(above(load(top - AF_NEAR + i), sum)) << i * STRIDE;
    return NAMED(clear_from_top)(heavier, AF_NEAR);
}

/* How many of the LANES entries under `top` weigh `last`. The run stops before a pair that follows
   a dip, since that dip pairs off first. `lefts` is LANE_MAX at the left entry of each pair, else
   0. */
STEP_HELPER size_t NAMED(run_length)(const Lane *top, Vector last, Vector lefts) {
    Vector two_before = most(load(top - LANES - 2), lefts);
    return NAMED(equal_from_top)(least(load(top - LANES), two_before), last);
}

/* Copies LANES leaves onto a stack, and counts those before the first that outweighs the entry two
   before it. */
STEP_HELPER size_t NAMED(copy_leaves)(Lane *top, const Lane *next, Vector two_before) {
    Vector leaves = load(next);
    store(top, leaves);
    uint64_t rises = bits_of(above(leaves, two_before));
    return (size_t)_tzcnt_u64(rises | (uint64_t)1 << LANES * STRIDE) / STRIDE;
}

STEP_HELPER Vector NAMED(two_before)(const Lane *top, const Lane *next, Mask first_two) {
    return choose(first_two, load(top - 2), load(next - 2));
}

STEP_HELPER Mask NAMED(first_two)(void) {
    static const Lane lanes[LANES] = {1, 1};
    return above(load(lanes), all(0));
}

STEP_HELPER void NAMED(set_wall)(af_stack *stack, uint64_t wall) {
    for (int i = LANES; i < AF_FAR + 2 * LANES; i += LANES)
        store((Lane *)stack->bottom - i, all(wall));
}

STEP_HELPER uint64_t NAMED(as_wall)(const af_chunk *chunk, uint64_t weight) {
    weight >>= chunk->leaves.shift;
    return weight < HIGHEST_WALL ? weight : HIGHEST_WALL;
}

/* The number in its chunk of the slot's next leaf. */
STEP_HELPER ptrdiff_t NAMED(leaf_of)(const af_stack *stack, const af_slot *slot) {
    return stack->read - ((Lane *)slot->end - (Lane *)slot->next);
}

/* The buffer ends with a weight that makes a pair, so that copy_leaves stops there. */
STEP_HELPER void NAMED(refill)(af_turns *turns, af_slot *slot) {
    const af_chunk *chunk = turns->chunks + slot->chunk;
    af_stack *stack = turns->stacks + slot->chunk;
    const uint64_t *weights = chunk->leaves.weights + stack->read;
    ptrdiff_t count = chunk->leaves.size - stack->read;
    Lane *buffer = (Lane *)stack->buffer;
    int shift = chunk->leaves.shift, is_last = count < AF_BUFFERED;
    if (!is_last) count = AF_BUFFERED;
    for (ptrdiff_t i = 0; i < count; i++) {
        int64_t weight = (int64_t)(weights[i] >> shift);
        buffer[i] = (Lane)(weight > HIGHEST_WALL ? HIGHEST_WALL + 1 : weight);
    }
    if (is_last) {
        uint64_t weight = chunk->following >> shift;
        int is_heavy = weight > HIGHEST_WALL || chunk->following == AF_INFINITE;
        buffer[count++] = (Lane)(is_heavy ? HIGHEST_WALL + 1 : weight);
    } else {
        for (int i = 0; i < AF_BUFFERED; i += 8) af_prefetch(weights + AF_BUFFERED + i);
    }
    buffer[count] = LANE_MAX;
    slot->next = (char *)buffer;
    slot->end = (char *)(buffer + count);
    stack->read += count;
    turns->credit += count * AF_LEAF_EARNS;
    stack->debt -= stack->debt < count * AF_LEAF_EARNS ? stack->debt : count * AF_LEAF_EARNS;
}

/* Hands on the chunk's entries, after which the outer list takes the pairs for `upcoming`. If
   they do not fit, the kernel will decline. */
STEP_HELPER void NAMED(hand_on_entries)(af_turns *turns, af_chunk *chunk, const Lane *entries,
                                        ptrdiff_t count, uint64_t upcoming) {
    if (count + 2 * AF_TURN_CHUNKS > turns->last_command - turns->command) {
        turns->credit = INT64_MIN / 2;
        return;
    }
    for (ptrdiff_t i = 0; i < count; i++)
        af_hand_on(chunk, turns->command++, (uint64_t)entries[i] << chunk->leaves.shift, 0);
    chunk->last->upcoming = upcoming;
}

/* Appends any number of leaves. The chunk is done, and its slot loses its `end`, once the leaf that
   follows it could be appended too. */
RARE_HELPER void NAMED(append_any)(af_turns *turns, af_slot *slot) {
    af_chunk *chunk = turns->chunks + slot->chunk;
    af_stack *stack = turns->stacks + slot->chunk;
    Lane *first = (Lane *)slot->top, *top = first;
    for (;;) {
        if (slot->next == slot->end) {
            if (stack->read > chunk->leaves.size) break;
            NAMED(refill)(turns, slot);
        }
        const Lane *next = (Lane *)slot->next;
        Vector two_before = NAMED(two_before)(top, next, NAMED(first_two)());
        size_t count;
        /* Later leaves are compared in the buffer, and so need not wait for these stores. */
        while ((count = NAMED(copy_leaves)(top, next, two_before)) == LANES) {
            top += LANES, next += LANES;
            two_before = load(next - 2);
        }
        top += count;
        slot->next = (char *)(next + count);
        if (slot->next != slot->end) break;
    }
    if (slot->next == slot->end) {
        stack->left = --top - (Lane *)stack->bottom;
        NAMED(hand_on_entries)(turns, chunk, (Lane *)stack->bottom, stack->left, chunk->following);
        slot->end = NULL;
    }
    slot->top = (char *)top;
    *--turns->append_note = (int32_t)(top - first);
}

/* Hands on the chunk's entries, and then its next leaf, which is the new wall. Its note is
   negative. */
STEP_HELPER void NAMED(change_wall)(af_turns *turns, af_slot *slot, ptrdiff_t size) {
    af_chunk *chunk = turns->chunks + slot->chunk;
    af_stack *stack = turns->stacks + slot->chunk;
    ptrdiff_t leaf = NAMED(leaf_of)(stack, slot), handed = 0;
    uint64_t weight = af_weight_at(chunk, leaf);
    if (leaf < chunk->leaves.size) {
        NAMED(hand_on_entries)(turns, chunk, (Lane *)stack->bottom, size, weight);
        af_hand_on(chunk, turns->command++, weight, 0);
        chunk->last->upcoming = af_weight_at(chunk, ++leaf);
        slot->top = stack->bottom;
        slot->next += sizeof(Lane);
        handed = size + 1;
    }
    /* The leaf that follows the chunk is not its to hand on. Under this wall it is appended. */
    int is_own = leaf < chunk->leaves.size;
    NAMED(set_wall)(stack, is_own ? NAMED(as_wall)(chunk, weight) : HIGHEST_WALL + 1);
    *turns->merge_note++ = (int32_t)~handed;
}

/* Puts `count` equal sums in their place under `top`, and returns how many entries they pass. */
STEP_HELPER ptrdiff_t NAMED(insert_any)(Lane *top, Vector sum, ptrdiff_t count) {
    Lane *place = top;
    size_t passed;
    do {
        size_t near_ones = NAMED(passed)(place, sum);
        size_t far_ones = NAMED(passed)(place - AF_NEAR, sum);
        passed = near_ones + (far_ones & (0 - (near_ones / AF_NEAR)));
        place -= passed;
    } while (passed == AF_FAR);
    for (ptrdiff_t at = (top - place) & -AF_FAR; at > 0; at -= AF_FAR)
        for (int i = AF_FAR - LANES; i >= 0; i -= LANES)
            store(place + at + count + i, load(place + at + i));
    Vector lowest[AF_FAR / LANES];
    for (int i = 0; i < AF_FAR; i += LANES) lowest[i / LANES] = load(place + i);
    for (ptrdiff_t i = 0; i < count; i += LANES) store(place + i, sum);
    for (int i = 0; i < AF_FAR; i += LANES) store(place + count + i, lowest[i / LANES]);
    return top - place;
}

/* Steps 1 and 2 for a long run, a far move, a sum that reaches the wall, or a leaf over it. Its
   notes are how many entries the sums passed, or -1 if they were handed on, and then `taken`. */
RARE_HELPER void NAMED(merge_any)(af_turns *turns, af_slot *slot) {
    af_chunk *chunk = turns->chunks + slot->chunk;
    af_stack *stack = turns->stacks + slot->chunk;
    Lane *top = (Lane *)slot->top, *bottom = (Lane *)stack->bottom;
    ptrdiff_t size = top - bottom, run = 0, passed = -1;
    turns->credit -= AF_RARE_COSTS;
    /* Under a wall far over the leaves, sums pile up and moves grow long. Once those have cost more
       than handing the pile on would, the chunk starts afresh. A whole row has nowhere to hand
       it. */
    int is_piled = stack->debt > size * turns->handing_costs && chunk->wall != AF_INFINITE;
    if (size < 2 || (is_piled && NAMED(leaf_of)(stack, slot) < chunk->leaves.size)) {
        stack->debt = 0;
        NAMED(change_wall)(turns, slot, size);
        return;
    }
    Lane last = top[-1];
    int dip = top[-3] < last;
    Lane sum = (Lane)(top[-2] + (dip ? top[-3] : last));
    for (size_t same = LANES; same == LANES && run < size; run += same)
        same = NAMED(equal_from_top)(load(top - run - LANES), all(last));
    run = run < size ? run : size;
    ptrdiff_t pairs = (run - (top[-run - 1] < last)) / 2;
    pairs += pairs == 0;
    top -= 2 * pairs;
    if (sum < bottom[-1]) {
        passed = NAMED(insert_any)(top, all(sum), pairs);
        turns->credit -= passed * (ptrdiff_t)sizeof(Lane);
        stack->debt += passed * (ptrdiff_t)sizeof(Lane);
        top += pairs;
    } else {
        turns->credit -= AF_RARE_COSTS; /* so that credit runs out before the room for commands */
        af_hand_on(chunk, turns->command++, (uint64_t)sum << chunk->leaves.shift, pairs);
        if (top == bottom) chunk->last->upcoming = af_weight_at(chunk, NAMED(leaf_of)(stack, slot));
    }
    top[-dip] = last;
    slot->top = (char *)top;
    *turns->merge_note++ = (int32_t)passed;
    *turns->merge_note++ = (int32_t)(2 * pairs + dip);
}

STEP_HELPER void NAMED(drop_finished)(af_turns *turns) {
    int kept = 0;
    for (int j = 0; j < turns->live; j++)
        if (turns->slots[j].end) turns->slots[kept++] = turns->slots[j];
    turns->live = kept;
}

TARGET static void NAMED(start_turns)(af_turns *turns) {
    for (int j = 0; j < turns->count; j++) {
        af_stack *stack = turns->stacks + j;
        af_slot slot = {stack->bottom, stack->buffer, stack->buffer, (size_t)j};
        turns->slots[j] = slot;
        stack->read = stack->debt = 0;
        af_start_commands(turns->chunks + j, turns->command++);
        NAMED(set_wall)(stack, NAMED(as_wall)(turns->chunks + j, turns->chunks[j].wall));
        NAMED(append_any)(turns, turns->slots + j);
    }
    turns->live = turns->count;
    NAMED(drop_finished)(turns);
}

/* Runs up to so many rounds. */
TARGET static int NAMED(take_turns)(af_turns *turns, int rounds) {
    Lane alternate[LANES];
    for (int i = 0; i < LANES; i++) alternate[i] = i % 2 ? 0 : LANE_MAX;
    const Vector lefts = load(alternate);
    const Mask first_two = NAMED(first_two)();
    af_slot *slots = turns->slots;
    Vector sums[AF_TURN_CHUNKS];
    for (;; rounds--) {
        const size_t live = (size_t)turns->live;
        af_step *steps = turns->step;
        int any_finished = 0;
        if (turns->credit < 0) return AF_DECLINED;
        if (!live || !rounds) return live ? AF_UNFINISHED : AF_FINISHED;
        /* A step takes at most three notes, and two commands besides hand_on_entries'. */
        if (turns->last_command - turns->command < 2 * AF_TURN_CHUNKS ||
            turns->append_note - turns->merge_note < 3 * AF_TURN_CHUNKS)
            return AF_DECLINED;

        for (size_t j = 0; j < live; j++) {
            const Lane *top = (Lane *)slots[j].top;
            af_assert(top >= (Lane *)turns->stacks[slots[j].chunk].bottom);
            af_assert(*(Lane *)slots[j].next > top[-2]);
            af_assert(top[-1] <= ((Lane *)turns->stacks[slots[j].chunk].bottom)[-1]);
            Vector last = all(top[-1]), third = all(top[-3]);
            Vector sum = sums[j] = add(all(top[-2]), least(last, third));
            size_t reach = NAMED(passed)(top, sum), run = NAMED(run_length)(top, last, lefts);
            steps[j].chunk = (uint8_t)slots[j].chunk;
            steps[j].reach = (uint8_t)reach;
            steps[j].taken = af_taken_of_run[run];
        }

        for (size_t j = 0; j < live; j++) {
            size_t reach = steps[j].reach, taken = steps[j].taken, pairs = taken / 2;
            if (AF_UNLIKELY(reach == AF_NEAR || taken == LANES)) {
                NAMED(merge_any)(turns, slots + j);
                steps[j].reach = AF_RARE;
                continue;
            }
            Lane *top = (Lane *)slots[j].top, *place = top - reach, last = top[-1];
            Vector passed[AF_NEAR / LANES];
            for (int i = 0; i < AF_NEAR; i += LANES) passed[i / LANES] = load(place + i);
            memcpy(place, sums + j, LANES / 2 * sizeof(Lane));
            for (int i = 0; i < AF_NEAR; i += LANES) store(place + pairs + i, passed[i / LANES]);
            top -= pairs;
            *(top - taken % 2) = last; /* After a dip, the last entry stays last. */
            slots[j].top = (char *)top;
        }

        for (size_t j = 0; j < live; j++) {
            Lane *top = (Lane *)slots[j].top, *next = (Lane *)slots[j].next;
            size_t count = NAMED(copy_leaves)(top, next, NAMED(two_before)(top, next, first_two));
            if (AF_UNLIKELY(count == LANES || next + count >= (Lane *)slots[j].end)) {
                NAMED(append_any)(turns, slots + j);
                any_finished |= !slots[j].end;
                steps[j].appended = AF_RARE;
                continue;
            }
            slots[j].top = (char *)(top + count);
            slots[j].next = (char *)(next + count);
            steps[j].appended = (uint8_t)count;
        }
        turns->step += live;
        if (any_finished) NAMED(drop_finished)(turns);
    }
}

TARGET static int NAMED(undo_turns)(af_turns *turns, ptrdiff_t steps) {
    return af_undo_turns(turns, steps, LANES);
}

#undef HIGHEST_WALL
#undef STEP_HELPER
#undef RARE_HELPER
