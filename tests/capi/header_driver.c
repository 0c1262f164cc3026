/* Runs alphafast_keys.h on requests from standard input, in buffers of exactly the stated sizes.

   A request is three uint64 (the function, the input's bytes, the room) and the input. The answer
   is the result as an int64, and the whole room. Function 0 opens its input, at an odd address. */
#include <stdio.h>
#include <stdlib.h>

#ifdef PORTABLE
#undef __GNUC__
#endif
#include "alphafast_keys.h"

int main(void) {
    uint64_t request[3];
    uint8_t *file = NULL;
    af_keys codec;
    while (fread(request, sizeof request, 1, stdin)) {
        size_t size = (size_t)request[1], room = (size_t)request[2];
        uint8_t *block = (uint8_t *)malloc(size + !request[0]), *input = block + !request[0];
        uint8_t *out = room ? (uint8_t *)calloc(room, 1) : NULL;
        int64_t result;
        if (size && !fread(input, size, 1, stdin)) return 1;
        if (request[0] == 0) {
            free(file);
            file = block;
            result = af_keys_open(&codec, input, size);
        } else {
            result = (request[0] == 1   ? af_keys_encode
                      : request[0] == 2 ? af_keys_decode
                                        : af_keys_decode_unchecked)(&codec, size ? input : NULL,
                                                                    size, out, room);
            free(block);
        }
        fwrite(&result, sizeof result, 1, stdout);
        if (out) fwrite(out, 1, room, stdout);
        free(out);
    }
    return 0;
}
