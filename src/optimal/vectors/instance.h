/* The templates for one SET and one width of BITS, and the table of their functions. */
#include "operations.h"

#define Lane AF_JOIN(AF_JOIN(int, BITS), _t)
#define LANE_MAX AF_JOIN(AF_JOIN(INT, BITS), _MAX)
#define LANES (VECTOR_BITS / BITS)
#define NAMED(name) AF_JOIN(af_##name##_, AF_JOIN(SET, AF_JOIN(x, BITS)))

#include "lanes.h"

/* With fewer lanes, turns are no faster than the scalar scan. */
#if SET >= 256 && LANES >= 8
#include "turns.h"
static const af_kernels NAMED(kernels) = {
    BITS, LANES, NAMED(solve_lanes), NAMED(start_turns), NAMED(take_turns), NAMED(undo_turns),
};
#else
static const af_kernels NAMED(kernels) = {BITS, LANES, NAMED(solve_lanes), NULL, NULL, NULL};
#endif

#undef Lane
#undef LANE_MAX
#undef LANES
#undef NAMED
#undef BITS
