/* Runs a generated coder over a batch, one key a call. */
#include "generated.c"

int64_t each_key(int decodes, const uint8_t *data, const int64_t *cuts, int64_t count) {
    static uint8_t out[1 << 16];
    ptrdiff_t (*volatile transform)(const uint8_t *, size_t, uint8_t *, size_t) =
        decodes ? codec_decode : codec_encode;
    int64_t i, total = 0;
    for (i = 0; i < count; i++) total += transform(data + cuts[i], cuts[i + 1] - cuts[i], out, sizeof out);
    return total;
}
