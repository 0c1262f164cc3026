/* Calls alphafast from threads that Python does not know, while the GIL is held against them. */
#include <alphafast.h>
#include <pthread.h>

typedef struct {
    const uint64_t *weights;
    Py_ssize_t n;
    int max_length, result;
    int32_t *lengths;
} Call;

static void *run(void *given) {
    Call *call = (Call *)given;
    call->result = optimal_lengths(call->weights, call->n, call->max_length, call->lengths);
    return NULL;
}

#ifdef __cplusplus
extern "C" int import_it(void), on_threads(const uint64_t *, Py_ssize_t, int, int32_t *);
#endif

int import_it(void) { return import_alphafast(); }

/* Each of four threads writes a row of `lengths`. Gives their least result. */
int on_threads(const uint64_t *weights, Py_ssize_t n, int max_length, int32_t *lengths) {
    pthread_t threads[4];
    Call calls[4];
    int i, least = 0;
    for (i = 0; i < 4; i++) {
        Call call = {weights, n, max_length, 0, lengths + i * n};
        calls[i] = call;
        if (pthread_create(&threads[i], NULL, run, &calls[i])) abort();
    }
    for (i = 0; i < 4; i++) {
        pthread_join(threads[i], NULL);
        if (calls[i].result < least) least = calls[i].result;
    }
    return least;
}
