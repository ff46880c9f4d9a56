/* The library in a process that has many threads, forks, can spawn no thread, or is short of memory. */
#include <dirent.h>
#include <pthread.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

enum { LIMBS = 60000, NOBODY = 65534 };

/* (B^n - 1)^2 = B^2n - 2 B^n + 1, at a size that runs in parallel. */
static void *large_square(void *unused) {
    uint64_t *a = malloc(LIMBS * 8), *r = malloc(2 * LIMBS * 8);
    memset(a, 0xff, LIMBS * 8);
    OK(sunder_nat_mul(r, a, LIMBS, a, LIMBS));
    for (size_t i = 0; i < 2 * LIMBS; i++) CHECK(r[i] == (i < LIMBS ? i == 0 : UINT64_MAX - (i == LIMBS)));
    free(a), free(r);
    return unused;
}

static int running_threads(void) {
    int entries = 0;
    DIR *tasks = opendir("/proc/self/task");
    while (readdir(tasks)) entries++;
    closedir(tasks);
    return entries - 2;
}

static void in_child(void (*test)(void)) {
    pid_t child = fork();
    if (child == 0) {
        alarm(120);
        test();
        _exit(0);
    }
    int status;
    CHECK(waitpid(child, &status, 0) == child && status == 0);
}

static void on_three_threads(void) {
    OK(sunder_set_threads(3));
    large_square(NULL);
    CHECK(sunder_threads() == 3 && running_threads() == 3);
}

static void where_no_thread_can_start(void) {
    /* The limit does not bind root. */
    CHECK(getuid() != 0 || setuid(NOBODY) == 0);
    CHECK(setrlimit(RLIMIT_NPROC, &(struct rlimit){0, 0}) == 0);
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, large_square, NULL) != 0);
    OK(sunder_set_threads(3));
    large_square(NULL);
}

static void under_a_memory_cap(void) {
    size_t n = 1 << 24;
    uint64_t *a = calloc(n, 8), *r = calloc(2 * n, 8);
    a[0] = a[n - 1] = r[0] = 7;
    OK(sunder_set_threads(1));
    CHECK(setrlimit(RLIMIT_AS, &(struct rlimit){3 * n * 8 + (64 << 20), RLIM_INFINITY}) == 0);
    CHECK(sunder_nat_mul(r, a, n, a, n) == SUNDER_OUT_OF_MEMORY && r[0] == 7);
    CHECK(strstr(sunder_last_error(), "cannot allocate") != NULL);
    large_square(NULL);
}

static int load_profile(const char *text) {
    char path[] = "/tmp/sunder-profile-XXXXXX";
    int file = mkstemp(path);
    CHECK(write(file, text, strlen(text)) >= 0 && close(file) == 0);
    int status = sunder_load_profile(path);
    unlink(path);
    return status;
}

static void profiles(void) {
    size_t shipped, value;
    OK(sunder_cutoff("bigint.mul_karatsuba", &shipped));
    CHECK(load_profile("[bigint]\nmul_karatsuba = 0\n") == SUNDER_CONFIG);
    CHECK(strstr(sunder_last_error(), "mul_karatsuba") != NULL);
    CHECK(sunder_load_profile("/no/such/profile.toml") == SUNDER_IO);
    OK(load_profile("[bigint]\nmul_karatsuba = 77\n"));
    OK(sunder_set_threads(2));
    OK(sunder_cutoff("bigint.mul_karatsuba", &value));
    CHECK(value == 77);
    OK(load_profile(""));
    OK(sunder_cutoff("bigint.mul_karatsuba", &value));
    CHECK(value == shipped && sunder_threads() == 2);
}

void test_process(void) {
    in_child(where_no_thread_can_start);
    in_child(under_a_memory_cap);
    in_child(profiles);
    on_three_threads();

    /* Forks while other threads are inside the library. */
    pthread_t callers[8];
    for (size_t i = 0; i < COUNT(callers); i++) CHECK(pthread_create(&callers[i], NULL, large_square, NULL) == 0);
    for (int i = 0; i < 4; i++) in_child(on_three_threads);
    for (size_t i = 0; i < COUNT(callers); i++) CHECK(pthread_join(callers[i], NULL) == 0);
    OK(sunder_release_memory());
    large_square(NULL);
}
