/* Tests of the installed C library. */
#include "check.h"

static void test_messages(void) {
    CHECK(strchr(sunder_version(), '.') != NULL);
    for (int status = SUNDER_OK; status <= SUNDER_INTERNAL_ERROR; status++)
        for (int other = -1; other < status; other++)
            CHECK(strcmp(sunder_status_message(status), sunder_status_message(other)) != 0);
}

#define RUN(test) (test(), printf("test %s ... ok\n", #test), fflush(stdout))

int main(void) {
    /* First, since it needs children of a process that has no threads yet. */
    RUN(test_process);
    RUN(test_messages);
    RUN(test_nat);
    RUN(test_gemm);
    RUN(test_fft);
    RUN(test_selection);
    RUN(test_poly);
    return 0;
}
