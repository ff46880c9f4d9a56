#include <math.h>

#include "check.h"

static void strides(void) {
    double a[] = {1, 2, 3, 4, 5, 6}, b[] = {1, 10, 100}, c[] = {NAN, NAN};
    OK(sunder_gemm_f64(2, 1, 3, 1, a, 3, 1, b, 1, 1, 0, c, 1, 1, 0));
    CHECK(c[0] == 321 && c[1] == 654);
    OK(sunder_gemm_f64(2, 1, 3, 2, a + 2, 3, -1, b, 0, 0, -1, c + 1, -1, 0, SUNDER_ALLOW_STRASSEN));
    CHECK(c[1] == 12 - 654 && c[0] == 30 - 321);
    OK(sunder_gemm_f64(2, 1, 0, 1, NULL, 0, 0, NULL, 0, 0, 2, c, 1, 1, 0));
    CHECK(c[0] == -582);
}

static void other_types(void) {
    float a = 3, b = 4, c = 5;
    OK(sunder_gemm_f32(1, 1, 1, 2, &a, 1, 1, &b, 1, 1, 10, &c, 1, 1, 0));
    CHECK(c == 74);
    sunder_c32 x = {1, 2}, y = {3, 4}, z = {1, 1};
    OK(sunder_gemm_c32(1, 1, 1, (sunder_c32){0, 1}, &x, 1, 1, &y, 1, 1, (sunder_c32){2, 0}, &z, 1, 1, 0));
    CHECK(z.re == -8 && z.im == -3);
    sunder_c64 u = {1, 2}, v = {3, 4}, w = {1, 1};
    OK(sunder_gemm_c64(1, 1, 1, (sunder_c64){0, 1}, &u, 1, 1, &v, 1, 1, (sunder_c64){2, 0}, &w, 1, 1, 0));
    CHECK(w.re == -8 && w.im == -3);
}

/* The update of a blocked LU factorisation: three blocks of one matrix, whose address ranges interleave. */
static void blocks_of_one_matrix(void) {
    double m[] = {1, 2, 3, 4, 5, 6, 7, 8, 9};
    OK(sunder_gemm_f64(2, 2, 1, -1, m + 3, 3, 1, m + 1, 3, 1, 1, m + 4, 3, 1, 0));
    CHECK(m[4] == -3 && m[5] == -6 && m[7] == -6 && m[8] == -12);
    REFUSED(sunder_gemm_f64(2, 2, 2, -1, m + 3, 3, 1, m, 0, 0, 1, m + 4, 3, 1, 0), SUNDER_OVERLAP, m);
}

static void refusals(void) {
    double a[4] = {0}, c[4] = {1, 2, 3, 4};
    REFUSED(sunder_gemm_f64(2, 2, 2, 1, NULL, 2, 1, a, 2, 1, 0, c, 2, 1, 0), SUNDER_NULL_POINTER, c);
    REFUSED(sunder_gemm_f64(2, 2, 2, 1, a, 2, 1, a, 2, 1, 0, c, 1, 1, 0), SUNDER_OVERLAP, c);
    REFUSED(sunder_gemm_f64(2, 2, 2, 1, a, 2, 1, c, 1, 2, 0, c, 2, 1, 0), SUNDER_OVERLAP, c);
    REFUSED(sunder_gemm_f64(2, 2, 2, 1, a, PTRDIFF_MIN, 1, a, 2, 1, 0, c, 2, 1, 0), SUNDER_TOO_LARGE, c);
    REFUSED(sunder_gemm_f64(SIZE_MAX, 2, 2, 1, a, 2, 1, a, 2, 1, 0, c, 2, 1, 0), SUNDER_TOO_LARGE, c);
    REFUSED(sunder_gemm_f64(2, 2, 2, 1, a, 2, 1, a, 2, 1, 0, c, 2, 1, 64), SUNDER_INVALID_ARGUMENT, c);
}

void test_gemm(void) {
    strides();
    other_types();
    blocks_of_one_matrix();
    refusals();
}
