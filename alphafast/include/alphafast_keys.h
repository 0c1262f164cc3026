/* Encodes and decodes keys with a codec that alphafast saved, for method="intervals".

   It is C99 and C++, and needs no Python, no allocation and no library. An open codec may be used
   from many threads. Nothing outside the file, the input and the room is touched, whatever they
   hold. All of the room may be used as scratch, so it must not overlap the input.

       af_keys codec;
       if (af_keys_open(&codec, file, file_size) < 0) ...
       ptrdiff_t size = af_keys_encode(&codec, key, key_size, out, sizeof out);

   Only `af_keys`, the errors, and af_keys_open, af_keys_encode, af_keys_decode and
   af_keys_decode_unchecked are public. The manual's page on stored formats specifies the code. */
#ifndef ALPHAFAST_KEYS_H
#define ALPHAFAST_KEYS_H

#include <stddef.h>
#include <stdint.h>

/* ---- Coding ---- */

enum {
    /* No key encodes to these bytes. */
    AF_KEYS_INVALID = -1,
    /* Room for exactly the result is enough. */
    AF_KEYS_NO_ROOM = -2,
    /* The file is no saved KeyCodec or RowCodec; or af_keys_open failed on this codec. */
    AF_KEYS_NOT_A_CODEC = -3,
    /* The codec has another method, or comes from a later release. */
    AF_KEYS_OTHER_VERSION = -4,
    AF_KEYS_DAMAGED = -5
};

/* Entry 256 t + c is interval c of table t. It has a link, to the next table, and a word.

   A word has a string's first 7 bytes, big-endian and padded with zeros, and then 4 bits for how
   many they are. So words compare as the strings do. An entry's word is its interval's least
   string, and ends with the length of the prefix. That of a key's rest ends with 15. */
typedef struct af_keys {
    /* Every 16th word, so that a search reads four lines of the cache instead of eight. */
    uint64_t tops[64 * 16];
    const uint8_t *words, *links;
    int tag; /* or -1 */
} af_keys;

#if defined(__GNUC__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
#define AF_KEYS_COPY __builtin_memcpy
#define AF_KEYS_SWAP __builtin_bswap64
#elif defined(_MSC_VER)
#include <stdlib.h>
#include <string.h>
#define AF_KEYS_COPY memcpy
#define AF_KEYS_SWAP _byteswap_uint64
#endif

/* GCC would warn of loads and stores of 8 bytes, in a caller whose buffer is too small ever to
   reach them. So it is not told which buffer a pointer is to. */
#ifdef __GNUC__
#define AF_KEYS_HIDE(pointer) __asm__("" : "+r"(pointer))
#else
#define AF_KEYS_HIDE(pointer) (void)0
#endif

static inline uint64_t af_keys_load(const uint8_t *bytes, int is_big_endian) {
    uint64_t number = 0;
#ifdef AF_KEYS_COPY
    AF_KEYS_COPY(&number, bytes, 8);
    return is_big_endian ? AF_KEYS_SWAP(number) : number;
#else
    for (int i = 0; i < 8; i++) number = number << 8 | bytes[is_big_endian ? i : 7 - i];
    return number;
#endif
}

static inline void af_keys_store_big_endian(uint8_t *bytes, uint64_t number) {
#ifdef AF_KEYS_COPY
    number = AF_KEYS_SWAP(number);
    AF_KEYS_COPY(bytes, &number, 8);
#else
    for (int i = 0; i < 8; i++) bytes[i] = (uint8_t)(number >> (56 - 8 * i));
#endif
}

static inline uint64_t af_keys_word(const uint8_t *words, size_t entry) {
    return af_keys_load(words + 8 * entry, 0);
}

/* Whether this entry's interval holds this rest, which is not empty. After a table's last word
   comes one that is below every rest, so there the width wraps round, and is right too. */
static inline int af_keys_holds(const uint8_t *words, size_t entry, uint64_t rest) {
    uint64_t low = af_keys_word(words, entry);
    return rest - low < af_keys_word(words, entry + 1) - low;
}

/* The last of 16 words that is not above `rest`. Four ways at a time keeps the chain of loads
   short. The words are a table's if they are given as bytes, and else its tops. */
static inline size_t af_keys_place(const uint8_t *words, const uint64_t *tops, uint64_t rest) {
#define AF_KEYS_BELOW(i) (size_t)((words ? af_keys_word(words, i) : tops[i]) <= rest)
    size_t at = 4 * (AF_KEYS_BELOW(4) + AF_KEYS_BELOW(8) + AF_KEYS_BELOW(12));
    return at + AF_KEYS_BELOW(at + 1) + AF_KEYS_BELOW(at + 2) + AF_KEYS_BELOW(at + 3);
#undef AF_KEYS_BELOW
}

/* The entry of this table whose interval holds this rest. */
static inline size_t af_keys_find(const af_keys *codec, size_t table, uint64_t rest) {
    size_t entry = 256 * table + 16 * af_keys_place(NULL, codec->tops + 16 * table, rest);
    return entry + af_keys_place(codec->words + 8 * entry, NULL, rest);
}

/* A key's last 8 bytes, or all of a shorter one, as a big-endian number. */
static inline uint64_t af_keys_tail(const uint8_t *key, size_t size) {
    uint64_t tail = 0;
    if (size >= 8) return af_keys_load(key + (size - 8), 1);
    for (size_t i = 0; i < size; i++) tail = tail << 8 | key[i];
    return tail;
}

/* The word of key[at] to key[size - 1]. */
static inline uint64_t af_keys_rest(const uint8_t *key, size_t size, size_t at, uint64_t tail) {
    size_t left = size - at;
    if (left >= 8) return (af_keys_load(key + at, 1) | 255) - 128;
    return tail << (64 - 8 * left) | (uint64_t)left << 4 | 15;
}

/* Gives the size of the result, which is at most twice the key's, and one more with a tag. */
static inline ptrdiff_t af_keys_encode(const af_keys *codec, const uint8_t *key, size_t size,
                                       uint8_t *out, size_t room) {
    const uint8_t *words = codec->words, *links = codec->links;
    AF_KEYS_HIDE(key);
    uint64_t tail = af_keys_tail(key, size);
    size_t used = codec->tag >= 0, table = 0;
    if (!words) return AF_KEYS_NOT_A_CODEC;
    if (used > room) return AF_KEYS_NO_ROOM;
    if (used) out[0] = (uint8_t)codec->tag;
    for (size_t at = 0; at < size;) {
        size_t entry = af_keys_find(codec, table, af_keys_rest(key, size, at, tail));
        if (used == room) return AF_KEYS_NO_ROOM;
        at += words[8 * entry] & 7u;
        table = links[entry];
        out[used++] = (uint8_t)entry;
    }
    return (ptrdiff_t)used;
}

/* Gives the size of the key, which is at most 7 times the data's. It checks only the tag: other
   bytes that no key encodes to give some key. */
static inline ptrdiff_t af_keys_decode_unchecked(const af_keys *codec, const uint8_t *data,
                                                 size_t size, uint8_t *out, size_t room) {
    const uint8_t *words = codec->words, *links = codec->links;
    size_t first = codec->tag >= 0, used = 0, table = 0;
    if (!words) return AF_KEYS_NOT_A_CODEC;
    AF_KEYS_HIDE(out);
    if (first && (!size || data[0] != codec->tag)) return AF_KEYS_INVALID;
    for (size_t i = first; i < size; i++) {
        size_t entry = 256 * table + data[i];
        uint64_t word = af_keys_word(words, entry);
        size_t length = (size_t)(word & 7);
        table = links[entry];
        if (room - used >= 8) {
            af_keys_store_big_endian(out + used, word);
        } else {
            if (length > room - used) return AF_KEYS_NO_ROOM;
            for (size_t k = 0; k < length; k++) out[used + k] = (uint8_t)(word >> (56 - 8 * k));
        }
        used += length;
    }
    return (ptrdiff_t)used;
}

/* Likewise, but refuses all bytes that no key encodes to. */
static inline ptrdiff_t af_keys_decode(const af_keys *codec, const uint8_t *data, size_t size,
                                       uint8_t *out, size_t room) {
    AF_KEYS_HIDE(out);
    ptrdiff_t result = af_keys_decode_unchecked(codec, data, size, out, room);
    if (result < 0) return result;
    size_t used = (size_t)result, at = 0, table = 0;
    uint64_t tail = af_keys_tail(out, used);
    for (size_t i = codec->tag >= 0; i < size; i++) {
        size_t entry = 256 * table + data[i];
        if (at == used || !af_keys_holds(codec->words, entry, af_keys_rest(out, used, at, tail)))
            return AF_KEYS_INVALID;
        at += codec->words[8 * entry] & 7u;
        table = codec->links[entry];
    }
    return result;
}

/* ---- Opening ---- */

/* Whether these words make an interval, all of whose strings have its prefix. `high` is 0 after a
   table's last. */
static inline int af_keys_is_interval(uint64_t low, uint64_t high) {
    unsigned size = (unsigned)(low >> 4 & 15), length = (unsigned)(low & 15);
    if (size < 1 || size > 7 || length > size || low >> 8 << 8 << 8 * size) return 0;
    uint64_t last = low | UINT64_MAX >> 8 * length; /* of the words with that prefix */
    if (!high) return last == UINT64_MAX;
    /* Past those, only the very next string will do, which does not end with a zero. */
    unsigned last_byte = (unsigned)(high >> (56 - 8 * ((high / 16 - 1) & 7)) & 255);
    return low >> 4 < high >> 4 && (high <= last || (high >> 8 << 8 == last + 1 && last_byte));
}

/* Takes so many tables, if they are sound: their words, 8 zeros, and their links. */
static inline int af_keys_attach(af_keys *codec, const uint8_t *words, size_t tables, int tag) {
    const uint8_t *links = words + 2048 * tables + 8;
    uint64_t stalling = 0, after_stalls = 0; /* tables with an empty prefix; those it leads to */
    if (tables < 1 || tables > 64 || af_keys_word(words, 256 * tables)) return AF_KEYS_DAMAGED;
    for (size_t entry = 0; entry < 256 * tables; entry++) {
        uint64_t low = af_keys_word(words, entry), stalls = !(low & 7);
        uint64_t high = entry % 256 == 255 ? 0 : af_keys_word(words, entry + 1);
        if (!af_keys_is_interval(low, high) || links[entry] >= tables) return AF_KEYS_DAMAGED;
        if (entry % 256 == 0 && low >> 4 != 1) return AF_KEYS_DAMAGED;
        if (entry % 16 == 0) codec->tops[entry / 16] = low;
        stalling |= stalls << entry / 256;
        after_stalls |= stalls << links[entry];
    }
    if (stalling & after_stalls) return AF_KEYS_DAMAGED;
    codec->words = words;
    codec->links = links;
    codec->tag = tag;
    return 0;
}

static inline uint32_t af_keys_number(const uint8_t *bytes) {
    return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

/* Checks a file's version and CRC-32, and that it has room for either format's header. */
static inline int af_keys_unseal(const uint8_t *file, size_t size, uint32_t version) {
    uint32_t steps[256], crc = UINT32_MAX;
    if (size < 20) return AF_KEYS_DAMAGED;
    for (uint32_t byte = 0; byte < 256; byte++) {
        steps[byte] = byte;
        for (int bit = 0; bit < 8; bit++)
            steps[byte] = steps[byte] >> 1 ^ (steps[byte] & 1) * 0xEDB88320u;
    }
    for (size_t i = 0; i < size - 4; i++) crc = crc >> 8 ^ steps[(crc ^ file[i]) & 255];
    if ((crc ^ UINT32_MAX) != af_keys_number(file + (size - 4))) return AF_KEYS_DAMAGED;
    return af_keys_number(file + 4) == version ? 0 : AF_KEYS_OTHER_VERSION;
}

/* Opens what KeyCodec.save or RowCodec.save wrote, and checks all that coding relies on. Gives 0,
   or an error. The bytes may lie at any address, and must stay as they are while the codec is in
   use. A RowCodec's codec takes and gives packed rows. */
static inline int af_keys_open(af_keys *codec, const void *saved, size_t size) {
    const uint32_t key_codec = 0x434B4641, row_codec = 0x43524641; /* AFKC and AFRC */
    const uint8_t *file = (const uint8_t *)saved;
    int error;
    codec->words = codec->links = NULL;
    codec->tag = -1;
    if (!file || size < 4) return AF_KEYS_NOT_A_CODEC;
    if (af_keys_number(file) == row_codec) {
        if ((error = af_keys_unseal(file, size, 3)) != 0) return error;
        size_t text = af_keys_number(file + 8);
        if (text > size - 20 || af_keys_number(file + 12 + text) != key_codec)
            return AF_KEYS_DAMAGED;
        file += 12 + text;
        size -= 16 + text;
    }
    if (af_keys_number(file) != key_codec) return AF_KEYS_NOT_A_CODEC;
    if ((error = af_keys_unseal(file, size, 4)) != 0) return error;
    uint32_t tables = af_keys_number(file + 8), tag = af_keys_number(file + 12);
    if (tables > 64 || tag > 256 || size != 28 + 2304 * (size_t)tables) return AF_KEYS_DAMAGED;
    return af_keys_attach(codec, file + 16, tables, tag == 256 ? -1 : (int)tag);
}

#endif
