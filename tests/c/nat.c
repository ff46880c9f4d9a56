#include "check.h"

static void arithmetic(void) {
    uint64_t a[] = {1234, 0}, b[] = {4321}, r[3] = {9, 9, 9}, q[2];
    OK(sunder_nat_mul(r, b, 1, a, 2));
    CHECK(r[0] == 5332114 && r[1] == 0 && r[2] == 0);
    OK(sunder_nat_mul(r, NULL, 0, b, 1));
    CHECK(r[0] == 0);

    /* (B^n - 1)^2 = B^2n - 2 B^n + 1, as a product and as a square, and refused one limb closer. */
    for (size_t n = 1; n <= 4; n++) {
        uint64_t ones[16], *product = ones + 8, *last = product - n;
        for (size_t i = 0; i < 16; i++) ones[i] = UINT64_MAX;
        for (int square = 0; square <= 1; square++) {
            product[0] = 9;
            OK(sunder_nat_mul(product, last, n, square ? last : ones, n));
            for (size_t i = 0; i < 2 * n; i++) CHECK(product[i] == (i < n ? i == 0 : UINT64_MAX - (i == n)));
        }
        CHECK(sunder_nat_mul(product, ones, n, last + 1, n) == SUNDER_OVERLAP);
    }

    uint64_t two_to_64_plus_5[] = {5, 1}, ten[] = {10};
    OK(sunder_nat_divrem(q, r, two_to_64_plus_5, 2, ten, 1));
    CHECK(q[0] == 1844674407370955162u && q[1] == 0 && r[0] == 1);

    uint64_t x[] = {0, 12}, y[] = {18};
    OK(sunder_nat_gcd(r, y, 1, x, 2));
    CHECK(r[0] == 6 && r[1] == 0);

    uint64_t base[] = {114}, exponent[] = {1024, 0}, modulus[] = {123, 0};
    OK(sunder_nat_powmod(r, base, 1, exponent, 2, modulus, 2));
    CHECK(r[0] == 42 && r[1] == 0);
}

static void text(void) {
    uint64_t a[] = {0, 1, 0}, r[2] = {7, 7};
    char digits[21] = "untouched";
    size_t length = 99, limbs = 99;
    REFUSED(sunder_nat_to_str(digits, 20, &length, a, 3, 10), SUNDER_CAPACITY, digits);
    REFUSED(sunder_nat_to_str(digits, 21, &length, a, 3, 37), SUNDER_INVALID_ARGUMENT, digits);
    CHECK(length == 99);
    OK(sunder_nat_str_capacity(&length, a, 3, 10));
    CHECK(length == 21 || length == 22);
    OK(sunder_nat_to_str(digits, 21, &length, a, 3, 10));
    CHECK(length == 20 && strcmp(digits, "18446744073709551616") == 0);

    REFUSED(sunder_nat_from_str(r, 1, &limbs, digits, 20, 10), SUNDER_CAPACITY, r);
    REFUSED(sunder_nat_from_str(r, 2, &limbs, "12a", 3, 10), SUNDER_PARSE, r);
    CHECK(strstr(sunder_last_error(), "position 2") != NULL);
    REFUSED(sunder_nat_from_str(r, 2, &limbs, "", 0, 10), SUNDER_PARSE, r);
    CHECK(limbs == 99);
    OK(sunder_nat_from_str(r, 2, &limbs, digits, 20, 10));
    CHECK(limbs == 2 && r[0] == 0 && r[1] == 1);
    OK(sunder_nat_from_str(r, 1, &limbs, "0000018446744073709551615", 25, 10));
    CHECK(limbs == 1 && r[0] == UINT64_MAX);
}

static void refusals(void) {
    uint64_t a[] = {1, 2}, zero[] = {0}, top_zero[] = {1, 0}, r[4] = {5, 6, 7, 8};
    REFUSED(sunder_nat_mul(r, NULL, 1, a, 1), SUNDER_NULL_POINTER, r);
    REFUSED(sunder_nat_mul(NULL, a, 1, a, 1), SUNDER_NULL_POINTER, r);
    REFUSED(sunder_nat_mul(r, a, SIZE_MAX, a, 2), SUNDER_TOO_LARGE, r);
    REFUSED(sunder_nat_mul(r, a, SIZE_MAX / 8, a, 1), SUNDER_TOO_LARGE, r);
    REFUSED(sunder_nat_mul(r, r + 2, 1, a, 2), SUNDER_OVERLAP, r);
    REFUSED(sunder_nat_mul(r, (const uint64_t *)((const char *)a + 1), 1, a, 1), SUNDER_MISALIGNED, r);
    REFUSED(sunder_nat_divrem(r, r + 2, a, 2, zero, 1), SUNDER_DIVISION_BY_ZERO, r);
    REFUSED(sunder_nat_divrem(r, r + 2, a, 2, top_zero, 2), SUNDER_INVALID_ARGUMENT, r);
    REFUSED(sunder_nat_divrem(r, r + 2, a, 1, a, 2), SUNDER_INVALID_ARGUMENT, r);
    REFUSED(sunder_nat_divrem(r, r + 1, a, 2, a, 1), SUNDER_OVERLAP, r);
    REFUSED(sunder_nat_powmod(r, a, 2, a, 2, zero, 1), SUNDER_DIVISION_BY_ZERO, r);
    REFUSED(sunder_nat_gcd(r, r, 2, a, 2), SUNDER_OVERLAP, r);
}

void test_nat(void) {
    arithmetic();
    text();
    refusals();
}
