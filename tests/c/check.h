/* What the C tests share. */
#ifndef CHECK_H
#define CHECK_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sunder.h>

#define CHECK(condition)                                                                                 \
    do {                                                                                                 \
        if (!(condition)) {                                                                              \
            fprintf(stderr, "%s:%d: %s; last error: %s\n", __FILE__, __LINE__, #condition, sunder_last_error()); \
            exit(1);                                                                                     \
        }                                                                                                \
    } while (0)

#define OK(call) CHECK((call) == SUNDER_OK)

/* The call must give the status and leave the array `output` as it was. */
#define REFUSED(call, status, output)                            \
    do {                                                         \
        unsigned char before[sizeof(output)];                    \
        memcpy(before, output, sizeof(output));                  \
        CHECK((call) == (status));                               \
        CHECK(memcmp(before, output, sizeof(output)) == 0);      \
    } while (0)

#define COUNT(array) (sizeof(array) / sizeof(*(array)))

/* A linear congruential generator, with its weak low bits folded away. */
static inline uint64_t next_word(uint64_t *state) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return *state ^ *state >> 29;
}

void test_nat(void), test_gemm(void), test_fft(void), test_selection(void), test_poly(void), test_process(void);

#endif
