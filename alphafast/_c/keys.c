/* Keys that sort as bytes, by the METHOD method. The codec's fingerprint is FINGERPRINT.
   Both give the number of bytes written. A key's encoding takes at most 3 times its size, and one
   byte more if the codec has a tag. */
ptrdiff_t NAME_encode(const uint8_t *key, size_t size, uint8_t *out, size_t room);
ptrdiff_t NAME_decode(const uint8_t *data, size_t size, uint8_t *out, size_t room);

/* The first byte of every encoded key, or -1 for none. */
enum { NAME_tag = TAG };

CODER

ptrdiff_t NAME_encode(const uint8_t *key, size_t size, uint8_t *out, size_t room) {
    ptrdiff_t written;
    if (NAME_tag < 0) return NAME_write(key, size, out, room);
    if (!room) return NAME_no_room;
    out[0] = (uint8_t)NAME_tag;
    written = NAME_write(key, size, out + 1, room - 1);
    return written < 0 ? written : written + 1;
}

ptrdiff_t NAME_decode(const uint8_t *data, size_t size, uint8_t *out, size_t room) {
    if (NAME_tag < 0) return NAME_read(data, size, out, room);
    if (!size || data[0] != (uint8_t)NAME_tag) return NAME_invalid;
    return NAME_read(data + 1, size - 1, out, room);
}
