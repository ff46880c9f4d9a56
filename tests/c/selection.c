#include <math.h>

#include "check.h"

enum { N = 3000 };

/* Defines the test of one key type, against qsort. */
#define KEYS(suffix, type)                                                                               \
    static int compare_##suffix(const void *a, const void *b) {                                          \
        return (*(const type *)a > *(const type *)b) - (*(const type *)a < *(const type *)b);            \
    }                                                                                                    \
    static void keys_##suffix(void) {                                                                    \
        static type keys[N], expected[N], work[N];                                                       \
        static size_t order[N];                                                                          \
        uint64_t state = 2;                                                                              \
        for (size_t i = 0; i < N; i++) expected[i] = work[i] = keys[i] = (type)((int)(next_word(&state) % 999) - 499); \
        qsort(expected, N, sizeof(type), compare_##suffix);                                              \
        REFUSED(sunder_select_##suffix(work, N, N), SUNDER_INVALID_ARGUMENT, work);                      \
        OK(sunder_select_##suffix(work, N, 1234));                                                       \
        for (size_t i = 0; i < N; i++) CHECK(i <= 1234 ? work[i] <= expected[1234] : work[i] >= expected[1234]); \
        CHECK(work[1234] == expected[1234]);                                                             \
        OK(sunder_sort_##suffix(work, N));                                                               \
        CHECK(memcmp(work, expected, sizeof work) == 0);                                                 \
        OK(sunder_argsort_##suffix(keys, N, order));                                                     \
        for (size_t i = 0; i < N; i++) CHECK(keys[order[i]] == expected[i]);                             \
        for (size_t i = 1; i < N; i++) CHECK(expected[i - 1] < expected[i] || order[i - 1] < order[i]);  \
        OK(sunder_search_sorted_##suffix(expected, N, keys, N, order));                                  \
        for (size_t i = 0; i < N; i++)                                                                   \
            CHECK(expected[order[i]] == keys[i] && (order[i] == 0 || expected[order[i] - 1] < keys[i])); \
        OK(sunder_sort_##suffix(NULL, 0));                                                               \
        CHECK(sunder_sort_##suffix(NULL, 1) == SUNDER_NULL_POINTER);                                     \
        REFUSED(sunder_sort_##suffix(work, SIZE_MAX / 2), SUNDER_TOO_LARGE, work);                       \
        REFUSED(sunder_argsort_##suffix((const type *)order, 4, order), SUNDER_OVERLAP, order);          \
    }

KEYS(f32, float)
KEYS(f64, double)
KEYS(i32, int32_t)
KEYS(u32, uint32_t)
KEYS(i64, int64_t)
KEYS(u64, uint64_t)

static void quantiles(void) {
    double v[] = {4, 1, 3, 2}, q[] = {1, 0.5, 0.25}, bad[] = {0.5, 1.5}, out[3];
    OK(sunder_quantiles_f64(v, 4, q, 3, out));
    CHECK(out[0] == 4 && out[1] == 2.5 && out[2] == 1.75 && v[0] == 4);
    REFUSED(sunder_quantiles_f64(v, 4, bad, 2, out), SUNDER_INVALID_ARGUMENT, out);
    REFUSED(sunder_quantiles_f64(v, 0, q, 3, out), SUNDER_INVALID_ARGUMENT, out);
    REFUSED(sunder_quantiles_f64(v, 4, q, 3, q), SUNDER_OVERLAP, q);
    v[2] = NAN;
    OK(sunder_quantiles_f64(v, 4, q, 3, out));
    CHECK(isnan(out[2]));
}

void test_selection(void) {
    keys_f32(), keys_f64(), keys_i32(), keys_u32(), keys_i64(), keys_u64();
    quantiles();
}
