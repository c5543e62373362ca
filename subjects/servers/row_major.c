/* A C function that takes its scalars by value and its matrix by rows, served to trisafe:
 *
 *   cc -DNO_ARGUMENT_CHECKS server.c row_major.c -o server
 *   trisafe gate --subject exec:./server --routine dlatrs
 */
#include <stddef.h>
#include <stdlib.h>

/* Stands for your port, and returns s. It never scales, so its gate is red. */
static double solve_triangular(int upper, int transpose, int unit, int has_norms, int n, const double* rows,
                               double* x, double* norms) {
  const ptrdiff_t down = transpose ? 1 : n, across = transpose ? n : 1;
  for (int j = 0; j < n && !has_norms; ++j) {
    norms[j] = 0;
    for (int i = upper ? 0 : j + 1; i < (upper ? j : n); ++i) {
      const double entry = rows[(ptrdiff_t)i * n + j];
      norms[j] += entry < 0 ? -entry : entry;
    }
  }
  for (int k = 0, backward = upper != transpose; k < n; ++k) {
    const int i = backward ? n - 1 - k : k;
    for (int j = backward ? i + 1 : 0; j < (backward ? n : i); ++j)
      x[i] -= rows[i * down + j * across] * x[j];
    if (!unit) x[i] /= rows[i * down + i * across];
  }
  return 1;
}

/* The part to write: from LAPACK's arguments to yours. Passing the array as it is, with UPLO and TRANS
 * swapped, would solve the same system, but CNORM would then hold the norms of the rows. */
void dlatrs_(const char* uplo, const char* trans, const char* diag, const char* normin, const int* n,
             const double* a, const int* lda, double* x, double* scale, double* cnorm, int* info) {
  double* rows = malloc((size_t)*n * (size_t)*n * sizeof *rows + 1);
  for (ptrdiff_t i = 0; i < *n; ++i)
    for (ptrdiff_t j = 0; j < *n; ++j) rows[i * *n + j] = a[i + j * *lda];
  *scale = solve_triangular((*uplo | 32) == 'u', (*trans | 32) != 'n', (*diag | 32) == 'u',
                            (*normin | 32) == 'y', *n, rows, x, cnorm);
  *info = 0;
  free(rows);
}
