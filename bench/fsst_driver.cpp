// FSST on separate keys, with their offsets out. Its arguments and its room are made beforehand.
#include <cstdint>
#include <vector>

#include "libfsst.cpp"

// Only some of its versions have this.
namespace libfsst {}
using namespace libfsst;

struct Keys {
    std::vector<size_t> sizes;
    std::vector<const unsigned char *> starts;

    Keys(const unsigned char *data, const int32_t *offsets, size_t count) {
        for (size_t i = 0; i < count; i++) {
            starts.push_back(data + offsets[i]);
            sizes.push_back(offsets[i + 1] - offsets[i]);
        }
    }
};

struct Job {
    fsst_encoder_t *encoder;
    fsst_decoder_t decoder;
    Keys keys;
    std::vector<size_t> sizes;
    std::vector<unsigned char *> starts;
};

extern "C" Job *start(const unsigned char *sample, const int32_t *sample_offsets, size_t samples,
                      const unsigned char *data, const int32_t *offsets, size_t count) {
    Keys given(sample, sample_offsets, samples);
    fsst_encoder_t *encoder = fsst_create(samples, given.sizes.data(), given.starts.data(), 0);
    return new Job{encoder, fsst_decoder(encoder), Keys(data, offsets, count),
                   std::vector<size_t>(count), std::vector<unsigned char *>(count)};
}

// Its own rule for taking AVX-512 does not suit every processor, so the caller tries both ways.
extern "C" void encode(Job *job, size_t vectors, unsigned char *out, size_t room, int32_t *ends) {
    size_t count = job->sizes.size(), used = 0;
    compressAuto((Encoder *)job->encoder, count, job->keys.sizes.data(), job->keys.starts.data(),
                 room, out, job->sizes.data(), job->starts.data(), vectors ? 3 : 0);
    for (size_t i = 0; i < count; i++) ends[i] = used += job->sizes[i];
}

extern "C" void decode(const Job *job, const unsigned char *data, const int32_t *offsets,
                       unsigned char *out, size_t room, int32_t *ends) {
    for (size_t i = 0, count = job->sizes.size(), used = 0; i < count; i++) {
        size_t size = offsets[i + 1] - offsets[i];
        used += fsst_decompress(&job->decoder, size, data + offsets[i], room - used, out + used);
        ends[i] = used;
    }
}

extern "C" void finish(Job *job) {
    fsst_destroy(job->encoder);
    delete job;
}
