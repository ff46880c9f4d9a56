/* C = A B by ScaLAPACK on a 1 x P grid of ranks. The entries are small integers, so each rank checks its own exactly. */
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

void Cblacs_get(int, int, int *), Cblacs_gridinit(int *, const char *, int, int), Cblacs_gridexit(int);
int numroc_(const int *, const int *, const int *, const int *, const int *);
void descinit_(int *, const int *, const int *, const int *, const int *, const int *, const int *, const int *,
               const int *, int *);
void pdgemm_(const char *, const char *, const int *, const int *, const int *, const double *, const double *,
             const int *, const int *, const int *, const double *, const int *, const int *, const int *,
             const double *, double *, const int *, const int *, const int *);

static const int N = 500, BLOCK = 64, ZERO = 0, ONE = 1;

static int entry_of_a(int row, int column) { return (row * 7 + column * column) % 19 - 9; }
static int entry_of_b(int row, int column) { return (row * row + column * 5) % 23 - 11; }

/* The blocks of columns are dealt to the ranks in turn. */
static int global_column(int local, int rank, int ranks) { return (local / BLOCK * ranks + rank) * BLOCK + local % BLOCK; }

int main(int argc, char **argv) {
    int rank, ranks, grid, layout[9], info, wrong = 0;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    Cblacs_get(0, 0, &grid);
    Cblacs_gridinit(&grid, "Row", 1, ranks);
    descinit_(layout, &N, &N, &BLOCK, &BLOCK, &ZERO, &ZERO, &grid, &N, &info);

    int entries = N * numroc_(&N, &BLOCK, &rank, &ZERO, &ranks);
    double *a = calloc(3 * entries, sizeof *a), *b = a + entries, *c = b + entries, alpha = 1, beta = 0;
    for (int i = 0; i < entries; i++) {
        a[i] = entry_of_a(i % N, global_column(i / N, rank, ranks));
        b[i] = entry_of_b(i % N, global_column(i / N, rank, ranks));
    }
    pdgemm_("N", "N", &N, &N, &N, &alpha, a, &ONE, &ONE, layout, b, &ONE, &ONE, layout, &beta, c, &ONE, &ONE, layout);

    for (int i = 0; i < entries; i++) {
        int expected = 0;
        for (int k = 0; k < N; k++) expected += entry_of_a(i % N, k) * (int)b[i / N * N + k];
        wrong += c[i] != expected;
    }
    printf("rank %d of %d: %d of %d entries wrong\n", rank, ranks, wrong, entries);
    free(a);
    Cblacs_gridexit(grid);
    MPI_Finalize();
    return info != 0 || wrong != 0;
}
