/* Runs generated.c on requests from standard input, in buffers of exactly the stated sizes.

   A request is four uint64 (decode?, the size argument, the input's bytes, the room) and the input.
   The answer is the result as an int64, and the whole room. SYMBOL is the type of the plain side. */
#include <stdio.h>
#include <stdlib.h>

#ifdef PORTABLE
#undef __GNUC__
#endif
#include "generated.c"

int main(void) {
    uint64_t request[4];
    while (fread(request, sizeof request, 1, stdin)) {
        size_t bytes = request[3] * (request[0] ? sizeof(SYMBOL) : 1);
        /* For an empty buffer, a null pointer, since malloc would give a byte. */
        void *input = request[2] ? malloc(request[2]) : NULL, *out = bytes ? malloc(bytes) : NULL;
        int64_t result;
        if (input && !fread(input, request[2], 1, stdin)) return 1;
        result = request[0] ? linux_decode(input, request[1], out, request[3])
                            : linux_encode(input, request[1], out, request[3]);
        fwrite(&result, sizeof result, 1, stdout);
        if (out) fwrite(out, 1, bytes, stdout);
        free(input);
        free(out);
    }
    return 0;
}
