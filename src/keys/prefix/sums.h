/* Writes keys from the cells of eight walks.

   The textbook encoder appends one codeword at a time. This one first turns the cells into running
   sums, for all the walks at once, and then appends the difference across several bytes. There is
   a second form for AVX2 and BMI2, which is chosen at run time. */
#ifndef ALPHAFAST_PREFIX_SUMS_H
#define ALPHAFAST_PREFIX_SUMS_H

#include "../../support/processor.h"

#define AF_WALKS 8
/* This many codewords have under 256 bits, and nearly always fit the 56 that a sum keeps. */
#define AF_PIECE 10

typedef struct {
    const int64_t *cuts;
    int64_t *ends, count, key;
    uint8_t *results, *target;
    uint64_t bits; /* starts with those of the unfinished byte at `target` */
    uint64_t used; /* how many those are */
} af_key_writer;

/* A cell becomes the last 56 bits of its walk's codewords, then their count modulo 256. */
static inline void af_sum_cells(uint64_t *cells, int64_t rows) {
    uint64_t bits[AF_WALKS] = {0}, counts[AF_WALKS] = {0};
    int walk;
    for (; rows--; cells += AF_WALKS)
        for (walk = 0; walk < AF_WALKS; walk++) {
            uint64_t length = cells[walk] >> 24 & 0xFF;
            bits[walk] = bits[walk] << length | cells[walk] >> 32;
            counts[walk] += length;
            cells[walk] = bits[walk] << 8 | (counts[walk] & 0xFF);
        }
}

/* The walks cover `rows` bytes each, from byte `start` of the batch. */
static inline void af_write_sums(af_key_writer *given, const uint64_t *sums, int64_t rows,
                                 int64_t start) {
    af_key_writer writer = *given;
    int walk;
    for (walk = 0; walk < AF_WALKS; walk++, sums++, start += rows) {
        int64_t at = 0;
        uint64_t sum = 0;
        for (; writer.key < writer.count; writer.key++) {
            int64_t end = writer.cuts[writer.key + 1] - start, stop = end < rows ? end : rows;
            int64_t is_empty = at == end;
            while (at != stop) {
                int64_t next = at + AF_PIECE < stop ? at + AF_PIECE : stop;
                uint64_t length, word;
                while ((length = (uint8_t)(sums[AF_WALKS * (next - 1)] - sum)) > 56) next--;
                at = next;
                sum = sums[AF_WALKS * (at - 1)];
                writer.bits |= sum >> 8 << ((0 - length) & 63) >> writer.used;
                word = af_big_endian(writer.bits);
                memcpy(writer.target, &word, 8);
                length += writer.used;
                writer.target += length >> 3;
                writer.bits <<= length & 56;
                writer.used = length & 7;
            }
            if (end > rows) break;
            /* The result ends with the byte that holds the last one-bit. */
            if (!is_empty) writer.target += ((int64_t)writer.used - af_trailing_zeros(sum >> 8) + 7) >> 3;
            writer.ends[writer.key] = writer.target - writer.results;
            writer.bits = writer.used = 0;
        }
    }
    *given = writer;
}

static void af_write_plainly(af_key_writer *writer, uint64_t *cells, int64_t rows, int64_t start) {
    af_sum_cells(cells, rows);
    af_write_sums(writer, cells, rows, start);
}

typedef void (*af_cell_writer)(af_key_writer *, uint64_t *, int64_t, int64_t);

#ifdef AF_X86
AF_AVX2 AF_FLATTEN
static void af_write_avx2(af_key_writer *writer, uint64_t *cells, int64_t rows, int64_t start) {
    const __m256i low_byte = _mm256_set1_epi64x(0xFF), zero = _mm256_setzero_si256();
    __m256i bits[2] = {zero, zero}, counts[2] = {zero, zero}, *four = (__m256i *)cells;
    for (int64_t row = 0; row < rows; row++)
        for (int k = 0; k < 2; k++, four++) {
            __m256i cell = _mm256_loadu_si256(four), word = _mm256_srli_epi64(cell, 32);
            __m256i length = _mm256_and_si256(_mm256_srli_epi64(cell, 24), low_byte);
            bits[k] = _mm256_or_si256(_mm256_sllv_epi64(bits[k], length), word);
            counts[k] = _mm256_add_epi8(counts[k], length);
            _mm256_storeu_si256(four, _mm256_or_si256(_mm256_slli_epi64(bits[k], 8), counts[k]));
        }
    af_write_sums(writer, cells, rows, start);
}
#define af_choose_cell_writer(vectors) \
    ((vectors) && af_instruction_set >= AF_SET_AVX2 ? af_write_avx2 : af_write_plainly)
#else
#define af_choose_cell_writer(vectors) ((void)(vectors), af_write_plainly)
#endif

#endif
