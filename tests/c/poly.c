#include "check.h"

void test_poly(void) {
    uint64_t a[] = {1, 2}, b[] = {3, 4, 5}, r[4];
    OK(sunder_poly_mul_mod(r, a, 2, b, 3, 11));
    CHECK(r[0] == 3 && r[1] == 10 && r[2] == 2 && r[3] == 10);
    OK(sunder_poly_mul_mod(r, a, 1, (uint64_t[]){UINT64_MAX - 1, 0}, 2, UINT64_MAX));
    CHECK(r[0] == UINT64_MAX - 1 && r[1] == 0);

    uint64_t xs[] = {0, 1, 10}, ys[3];
    OK(sunder_poly_eval_mod(ys, b, 3, xs, 3, 11));
    CHECK(ys[0] == 3 && ys[1] == 1 && ys[2] == 4);
    OK(sunder_poly_interpolate_mod(r, xs, ys, 3, 11));
    CHECK(memcmp(r, b, sizeof b) == 0);

    REFUSED(sunder_poly_mul_mod(r, a, 2, b, 3, 1), SUNDER_INVALID_ARGUMENT, r);
    REFUSED(sunder_poly_mul_mod(r, a, 2, b, 3, 5), SUNDER_INVALID_ARGUMENT, r);
    REFUSED(sunder_poly_mul_mod(r, r, 2, b, 3, 11), SUNDER_OVERLAP, r);
    REFUSED(sunder_poly_mul_mod(r, a, SIZE_MAX, b, 3, 11), SUNDER_TOO_LARGE, r);
    REFUSED(sunder_poly_eval_mod(r, b, 3, NULL, 3, 11), SUNDER_NULL_POINTER, r);
    REFUSED(sunder_poly_interpolate_mod(r, (uint64_t[]){4, 2, 4}, ys, 3, 11), SUNDER_INVALID_ARGUMENT, r);
    REFUSED(sunder_poly_interpolate_mod(r, (uint64_t[]){0, 2}, ys, 2, 10), SUNDER_NOT_INVERTIBLE, r);
}
