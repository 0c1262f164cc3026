/* What the plain loops and the vector code both know of the prefix method's tables. */
#ifndef ALPHAFAST_PREFIX_TABLES_H
#define ALPHAFAST_PREFIX_TABLES_H

#include <stdint.h>

typedef struct {
    const uint64_t *cells;
    const uint32_t *peeks;
    int peek_bits; /* 6, 8 or 10 */
    uint32_t state_mask;
} af_prefix_tables;

/* The width of a peek's last field, which counts up to peek_bits. */
#define AF_LENGTH_BITS(tables) (3 + ((tables).peek_bits >> 3))
/* lanes.h spells this out for a vector of states. */
#define AF_ROW_OF(state) ((state) << 8 | ((state) << 2 & 0xF8))

#endif
