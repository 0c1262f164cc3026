/* An LMDB store with rows of a text and an integer as keys, by a codec that was trained in Python.
   Both columns must ascend:

       RowCodec.train(rows, method="intervals").save("rows.codec")

       cc lmdb_rows.c -I "$(python -c 'import alphafast; print(alphafast.get_include())')" -llmdb
       ./a.out rows.codec STORE TEXT LEAST MOST < rows.tsv

   It adds each line, a text, a tab and an integer, to the store. Then it prints the key and the
   integer of each row with that text and an integer from LEAST to MOST. */
#include <errno.h>
#include <inttypes.h>
#include <lmdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "alphafast_keys.h"

/* A packed text may take twice its size, and a key twice the packing's. */
enum { MOST_TEXT = 120, MOST_PACKED = 2 * MOST_TEXT + 10, MOST_KEY = 2 * MOST_PACKED + 1 };

static af_keys codec;

static void require(int condition, const char *complaint) {
    if (condition) return;
    fprintf(stderr, "%s\n", complaint);
    exit(1);
}

static void check(int status) { require(status == MDB_SUCCESS, mdb_strerror(status)); }

/* These three follow the manual's table of packed values. */
static uint8_t *pack_text(uint8_t *out, const char *text) {
    for (const uint8_t *byte = (const uint8_t *)text; *byte; byte++) {
        if (*byte <= 0x02 || *byte >= 0xFE) *out++ = *byte <= 0x02 ? 0x02 : 0xFE;
        *out++ = *byte;
    }
    *out++ = 0x01;
    return out;
}

static uint8_t *pack_integer(uint8_t *out, int64_t number) {
    uint64_t bits = (uint64_t)number;
    int size = 0;
    for (uint64_t rest = number < 0 ? ~bits : bits; rest; rest >>= 8) size++;
    *out++ = (uint8_t)(number < 0 ? 0x7F - size : 0x80 + size);
    while (size--) *out++ = (uint8_t)(bits >> 8 * size);
    return out;
}

static int64_t unpack_integer(const uint8_t *packed, const uint8_t *end) {
    uint64_t bits = *packed < 0x80 ? UINT64_MAX : 0;
    while (++packed < end) bits = bits << 8 | *packed;
    return (int64_t)bits;
}

static MDB_val key_of(const char *text, const char *digits, uint8_t *key) {
    uint8_t packed[MOST_PACKED], *end;
    char *after;
    require(strlen(text) <= MOST_TEXT, "a text is too long");
    errno = 0;
    int64_t number = strtoimax(digits, &after, 10);
    require(!errno && after != digits && strchr("\n", *after), "that is no 64-bit integer");
    end = pack_integer(pack_text(packed, text), number);
    MDB_val value = {(size_t)af_keys_encode(&codec, packed, (size_t)(end - packed), key, MOST_KEY), key};
    return value;
}

static void open_codec(const char *path) {
    /* The codec uses these bytes in place. A real engine might map them, or keep them in its store. */
    static uint8_t saved[1 << 18];
    FILE *file = fopen(path, "rb");
    require(file != NULL, "cannot read the codec");
    size_t size = fread(saved, 1, sizeof saved, file);
    fclose(file);
    require(af_keys_open(&codec, saved, size) == 0, "that is no sound codec of the intervals method");
}

static void add_rows(MDB_txn *transaction, MDB_dbi table) {
    char line[2 * MOST_TEXT], *tab;
    uint8_t room[MOST_KEY];
    while (fgets(line, sizeof line, stdin)) {
        require((tab = strrchr(line, '\t')) != NULL, "a line is too long, or has no tab");
        *tab = '\0';
        MDB_val key = key_of(line, tab + 1, room), nothing = {0, line};
        check(mdb_put(transaction, table, &key, &nothing, 0));
    }
}

/* LMDB compares keys as plain bytes, and so finds the rows in their own order. */
static void print_range(MDB_txn *transaction, MDB_dbi table, char **query) {
    uint8_t low[MOST_KEY], high[MOST_KEY], packed[MOST_PACKED];
    MDB_val key = key_of(query[0], query[1], low), last = key_of(query[0], query[2], high), value;
    const uint8_t *integer = pack_text(packed, query[0]);
    MDB_cursor *cursor;
    check(mdb_cursor_open(transaction, table, &cursor));
    int status = mdb_cursor_get(cursor, &key, &value, MDB_SET_RANGE);
    while (status == MDB_SUCCESS && mdb_cmp(transaction, table, &key, &last) <= 0) {
        const uint8_t *data = (const uint8_t *)key.mv_data;
        ptrdiff_t size = af_keys_decode(&codec, data, key.mv_size, packed, sizeof packed);
        require(size >= 0, "the store has a key of another codec");
        for (size_t i = 0; i < key.mv_size; i++) printf("%02x", data[i]);
        printf(" %" PRId64 "\n", unpack_integer(integer, packed + size));
        status = mdb_cursor_get(cursor, &key, &value, MDB_NEXT);
    }
    if (status != MDB_NOTFOUND) check(status);
    mdb_cursor_close(cursor);
}

int main(int count, char **arguments) {
    MDB_env *store;
    MDB_txn *transaction;
    MDB_dbi table;
    require(count == 6, "give CODEC STORE TEXT LEAST MOST");
    open_codec(arguments[1]);
    check(mdb_env_create(&store));
    check(mdb_env_set_mapsize(store, (size_t)1 << 28));
    check(mdb_env_open(store, arguments[2], MDB_NOSUBDIR, 0644));
    check(mdb_txn_begin(store, NULL, 0, &transaction));
    check(mdb_dbi_open(transaction, NULL, 0, &table));
    add_rows(transaction, table);
    print_range(transaction, table, arguments + 3);
    check(mdb_txn_commit(transaction));
    mdb_env_close(store);
    return 0;
}
