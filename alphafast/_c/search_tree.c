#include <stdint.h>

/* SUMMARY */
int NAME(PARAMETERS);
int NAME(PARAMETERS) {
STATEMENTS
}
