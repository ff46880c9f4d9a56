#include <complex.h>
#include <math.h>

#include "check.h"

enum { BATCH = 2, ROWS = 3, COLUMNS = 10, BINS = COLUMNS / 2 + 1, POINTS = BATCH * ROWS * COLUMNS };
static const size_t SHAPE[] = {ROWS, COLUMNS};

static double complex by_definition(const double *signal, int row, int column) {
    double complex sum = 0;
    for (int i = 0; i < ROWS * COLUMNS; i++) {
        double turns = (double)(i / COLUMNS * row) / ROWS + (double)(i % COLUMNS * column) / COLUMNS;
        sum += signal[i] * cexp(-2 * M_PI * I * turns);
    }
    return sum;
}

/* Defines the test of one precision: the real and the complex kind, there and back, in and out of place. */
#define PRECISION(name, real, real_kind, complex_kind, tolerance)                                         \
    static void name(const double *signal) {                                                              \
        real input[POINTS], back[POINTS];                                                                 \
        real complex half[BATCH * ROWS * BINS], kept[COUNT(half)], whole[POINTS], copy[POINTS];           \
        for (int i = 0; i < POINTS; i++) whole[i] = input[i] = (real)signal[i];                           \
        sunder_fft_plan *of_reals, *of_complex;                                                           \
        OK(sunder_fft_plan_create(&of_reals, real_kind, 2, SHAPE, BATCH));                                \
        OK(sunder_fft_plan_create(&of_complex, complex_kind, 2, SHAPE, BATCH));                           \
        OK(sunder_fft_forward(of_reals, input, half));                                                    \
        OK(sunder_fft_forward(of_complex, whole, whole));                                                 \
        for (int i = 0; i < POINTS; i++) {                                                                \
            int line = i / COLUMNS, column = i % COLUMNS;                                                 \
            double complex bin = by_definition(signal + line / ROWS * ROWS * COLUMNS, line % ROWS, column); \
            CHECK(cabs(whole[i] - bin) < tolerance);                                                      \
            CHECK(column >= BINS || cabs(half[line * BINS + column] - bin) < tolerance);                  \
        }                                                                                                 \
        memcpy(kept, half, sizeof half);                                                                  \
        OK(sunder_fft_inverse(of_reals, half, back));                                                     \
        OK(sunder_fft_inverse(of_complex, whole, copy));                                                  \
        CHECK(memcmp(kept, half, sizeof half) == 0);                                                      \
        for (int i = 0; i < POINTS; i++)                                                                  \
            CHECK(fabs(back[i] - signal[i]) < tolerance && cabs(copy[i] - signal[i]) < tolerance);        \
        REFUSED(sunder_fft_forward(of_complex, whole + 1, whole), SUNDER_OVERLAP, whole);                 \
        REFUSED(sunder_fft_forward(of_complex, NULL, whole), SUNDER_NULL_POINTER, whole);                 \
        REFUSED(sunder_fft_inverse(NULL, copy, whole), SUNDER_NULL_POINTER, whole);                       \
        OK(sunder_fft_inverse(of_reals, half, half));                                                     \
        CHECK(memcmp(half, back, sizeof back) == 0);                                                      \
        OK(sunder_fft_forward(of_reals, half, half));                                                     \
        for (size_t i = 0; i < COUNT(half); i++) CHECK(cabs(half[i] - kept[i]) < tolerance);              \
        sunder_fft_plan_destroy(of_reals);                                                                \
        sunder_fft_plan_destroy(of_complex);                                                              \
    }

PRECISION(in_float, float, SUNDER_R32, SUNDER_C32, 1e-4)
PRECISION(in_double, double, SUNDER_R64, SUNDER_C64, 1e-12)

void test_fft(void) {
    double signal[POINTS];
    uint64_t state = 1;
    for (int i = 0; i < POINTS; i++) signal[i] = (double)(next_word(&state) % 17) / 8 - 1;
    in_float(signal);
    in_double(signal);

    sunder_fft_plan *plan[1] = {NULL};
    size_t huge[] = {SIZE_MAX / 4, 8};
    REFUSED(sunder_fft_plan_create(plan, 4, 2, SHAPE, 1), SUNDER_INVALID_ARGUMENT, plan);
    REFUSED(sunder_fft_plan_create(plan, SUNDER_C64, 2, huge, 1), SUNDER_TOO_LARGE, plan);
    REFUSED(sunder_fft_plan_create(plan, SUNDER_C64, 2, SHAPE, SIZE_MAX / 30), SUNDER_TOO_LARGE, plan);
    REFUSED(sunder_fft_plan_create(plan, SUNDER_C64, 2, NULL, 1), SUNDER_NULL_POINTER, plan);
    sunder_fft_plan_destroy(NULL);
}
