/* Encodes a key and decodes it again. Link it with: alphafast keys c CODEC --name fruit */
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

ptrdiff_t fruit_encode(const uint8_t *key, size_t size, uint8_t *out, size_t room);
ptrdiff_t fruit_decode(const uint8_t *data, size_t size, uint8_t *out, size_t room);

int main(int count, char **arguments) {
    uint8_t encoded[300], key[100];
    ptrdiff_t size;
    if (count != 2) return 2;
    size = fruit_encode((const uint8_t *)arguments[1], strlen(arguments[1]), encoded, sizeof encoded);
    if (size >= 0) size = fruit_decode(encoded, (size_t)size, key, sizeof key);
    if (size < 0) return 1;
    printf("%.*s\n", (int)size, key);
    return 0;
}
