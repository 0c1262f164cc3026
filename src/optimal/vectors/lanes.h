/* Garsia-Wachs on a short row in each lane, with no branch on a weight. A template: see kernels.h.

   Invariant: every row makes one merge a round. So after r rounds its work list, and then its
   unread leaves, fill the columns from r on, and its list is the scalar scan's after r merges.
   LANE_MAX stands on both sides of them, and outweighs every row.

   A round is one sweep to the left, over the columns that hold a work list in any row. It shifts
   the entries, and finds the next pair. Undoing the sweeps gives the depths, so there are no node
   numbers. A row that is shorter than the others goes on merging rubbish, to the right of its own
   columns.

   A sweep is as long as the deepest list, so this suits only short rows. */

/* A round's pair was in the two columns before `end`, and its sum went to column `place`. It
   changed the columns before `reach`. */
typedef struct {
    Vector place, end;
    int reach;
} NAMED(round);

TARGET static AF_ALWAYS_INLINE void NAMED(merge_columns)(Vector *x, int n, Vector sizes,
                                                         NAMED(round) *log) {
    const Vector infinite = all(LANE_MAX), minus_one = all(-1);
    /* `end` is infinite where the next pair has not been found. */
    Vector upcoming = all(0), end = infinite, sum = infinite;
    int reach = 1;
    for (int r = 0; r < n - 1; r++) {
        /* Reads leaves until every row has a pair: four at a time, to test less often. */
        Mask unfinished = above(sizes, all(r + 1));
        while (reach < n && (n - reach < 8 || any(both(unfinished, equal(end, infinite)))))
            for (int stop = reach + 4 < n ? reach + 4 : n; reach < stop; reach++) {
                Mask found = both(above(x[reach + 1], x[reach - 1]), equal(end, infinite));
                sum = choose(found, add(x[reach - 1], x[reach]), sum);
                end = choose(found, all(reach + 1), end);
            }

        af_assert(!any(both(unfinished, equal(end, infinite))));
        upcoming = most(upcoming, end);
        const Vector pair_end = end, pair_sum = sum, under_upcoming = add(upcoming, minus_one);
        const Vector shifts_under = add(end, all(2));
        /* `after` is the column two on from i, x0 and x1 are the old entries at i and before it,
           and y1 and y2 the new ones after it. */
        Vector after = all(reach + 1), place = shifts_under, ends_over = under_upcoming;
        Vector x0 = x[reach - 1], x1 = x[reach - 2], y1 = x[reach], y2 = minus_one;
        end = infinite;
        for (int i = reach - 1; i > r; i--) {
            /* Of two neighbours at most one is a dip, and the other bounds all that follow. So
               these two tell whether the sum comes this far. It passes its equals. */
            Vector x2 = x[i - 2], larger = most(x0, x1);
            Mask shifts = above(shifts_under, after), is_short = above(larger, pair_sum);
            Vector y0 = x[i] = choose(shifts, choose(is_short, x1, least(pair_sum, x2)), x0);
            place = choose(is_short, place, after);
            /* The next pair ends at the first leaf, from `upcoming` on, that outweighs the entry
               two before it. If that leaf is `upcoming` itself, a dip moves the pair one to the
               left. */
            Mask rises = above(y2, y0), found = both(rises, above(after, ends_over));
            end = choose(found, after, end);
            sum = choose(found, add(y0, y1), sum);
            after = add(after, minus_one);
            ends_over = choose(rises, add(under_upcoming, minus_one), under_upcoming);
            x0 = x1, x1 = x2, y2 = y1, y1 = y0;
        }
        x[r] = infinite;
        log[r].place = add(place, all(-2));
        log[r].end = pair_end;
        log[r].reach = reach;
    }
}

/* Leaves each leaf's depth in its column. */
TARGET static AF_ALWAYS_INLINE void NAMED(split_columns)(Vector *x, int n, Vector sizes,
                                                         const NAMED(round) *log) {
    const Vector one = all(1);
    for (int r = n - 2; r >= 0; r--) {
        const Vector place = log[r].place, end = log[r].end;
        const Vector before_place = add(place, all(-1)), pair = add(end, all(-2));
        Vector d0 = x[r], d1 = choose(equal(sizes, all(r + 2)), all(0), x[r + 1]);
        Vector column = all(r), of_sum = d1;
        for (int i = r, reach = log[r].reach; i < reach; i++) {
            Vector d2 = x[i + 2];
            of_sum = choose(above(place, column), d1, of_sum);
            Vector depth = choose(above(end, column), add(of_sum, one), d0);
            depth = choose(above(pair, column), d2, depth);
            x[i] = choose(above(before_place, column), d1, depth);
            column = add(column, one);
            d0 = d1, d1 = d2;
        }
    }
}

/* The rows for which `auto` takes another method: valleys, and weights within a factor of two. */
TARGET static AF_ALWAYS_INLINE Mask NAMED(have_shapes)(const Vector *x, int n) {
    const Vector infinite = all(LANE_MAX), zero = all(0);
    Vector low = x[0], high = x[0], has_peak = zero;
    Mask has_risen = above(zero, zero);
    for (int i = 1; i < n; i++) {
        Vector weight = x[i], real = choose(equal(weight, infinite), zero, weight);
        has_peak = choose(both(has_risen, above(x[i - 1], weight)), infinite, has_peak);
        has_risen = either(has_risen, above(weight, x[i - 1]));
        low = least(low, weight);
        high = most(high, real);
    }
    return either(equal(has_peak, zero), above(add(add(low, low), all(1)), high));
}

/* Takes up to LANES rows of 2 to n weights, whose totals are under LANE_MAX. Returns a bit for each
   that it solved. `scratch` has AF_LANES_SCRATCH(n) bytes. */
TARGET static uint32_t NAMED(solve_lanes)(const af_leaves *rows, int count, int n,
                                          int skips_shapes, char *scratch) {
    Vector *x = (Vector *)(scratch + (0 - (uintptr_t)scratch) % 64) + 1;
    NAMED(round) *log = (NAMED(round) *)(x + n + 2);
    Lane sizes[LANES] = {0}, is_left[LANES] = {0};
    uint32_t solved = 0;
    int wanted = 0;
    for (int i = -1; i < n + 2; i++) x[i] = all(LANE_MAX);
    for (int lane = 0; lane < count; lane++) {
        const af_leaves row = rows[lane];
        sizes[lane] = (Lane)row.size;
        for (ptrdiff_t i = 0; i < row.size; i++)
            ((Lane *)(x + i))[lane] = (Lane)(row.weights[i] >> row.shift);
    }
    if (skips_shapes) store(is_left, choose(NAMED(have_shapes)(x, n), all(1), all(0)));
    for (int lane = 0; lane < count; lane++) {
        solved |= (uint32_t)!is_left[lane] << lane;
        wanted += !is_left[lane];
    }
    if (4 * wanted < count) return 0;

    NAMED(merge_columns)(x, n, load(sizes), log);
    NAMED(split_columns)(x, n, load(sizes), log);
    for (int lane = 0; lane < count; lane++) {
        const af_leaves row = rows[lane];
        for (ptrdiff_t i = 0; i < row.size; i++) row.lengths[i] = (int32_t)((Lane *)(x + i))[lane];
    }
    return solved;
}
