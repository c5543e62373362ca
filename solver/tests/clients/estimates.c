/* Prints the condition estimates of LAPACKE_ctpcon and LAPACKE_cppcon, which call clatps. */
#include <complex.h>
#include <lapacke.h>
#include <math.h>
#include <stdio.h>

enum { N = 40 };

static void ordinary(char uplo) {
  static lapack_complex_float triangle[N * (N + 1) / 2];
  static lapack_complex_float hermitian[N * (N + 1) / 2];
  int k = 0;
  for (int j = 0; j < N; ++j) {
    for (int i = uplo == 'U' ? 0 : j; i < (uplo == 'U' ? j + 1 : N); ++i, ++k) {
      const float re = (float)((i * 7 + j * 3) % 11 - 5) / 9;
      triangle[k] = i == j ? 1.5F + re * I : re + (float)((i + 2 * j) % 5 - 2) / 7 * I;
      hermitian[k] = i == j ? 30 : triangle[k];
    }
  }
  float rcond = -1;
  for (const char* norm = "1I"; *norm; ++norm) {
    LAPACKE_ctpcon(LAPACK_COL_MAJOR, *norm, uplo, 'N', N, triangle, &rcond);
    printf("ordinary %.9g\n", rcond);
  }
  LAPACKE_cpptrf(LAPACK_COL_MAJOR, uplo, N, hermitian);
  LAPACKE_cppcon(LAPACK_COL_MAJOR, uplo, N, hermitian, 50, &rcond);
  printf("ordinary %.9g\n", rcond);
}

/* Each line gives the estimate, then the least and the most that is sane. */
static void near_the_limit(void) {
  float rcond = -1;
  /* 2^126 (1 1; 0 1) has the condition number 4. The estimate of the inverse's norm may be up to 3 times low.
   */
  const lapack_complex_float huge[] = {0x1p126F, 0x1p126F, 0x1p126F};
  LAPACKE_ctpcon(LAPACK_COL_MAJOR, '1', 'U', 'N', 2, huge, &rcond);
  printf("limit %.9g 0.249 0.75\n", rcond);
  /* The inverse has an entry of 2^120. */
  const lapack_complex_float graded[] = {1, 1, 0x1p-120F};
  LAPACKE_ctpcon(LAPACK_COL_MAJOR, '1', 'U', 'N', 2, graded, &rcond);
  printf("limit %.9g %.9g %.9g\n", rcond, 0x1p-121 * 0.99, 0x1p-121 * 3);
  /* The inverse has an entry of 2^200, so the estimate must be 0. */
  const lapack_complex_float beyond[] = {0x1p-100F, 1, 0x1p-100F};
  LAPACKE_ctpcon(LAPACK_COL_MAJOR, '1', 'U', 'N', 2, beyond, &rcond);
  printf("limit %.9g 0 0\n", rcond);
  /* The Cholesky factor of diag(1, 2^-124). */
  const lapack_complex_float factor[] = {1, 0, 0x1p-62F};
  LAPACKE_cppcon(LAPACK_COL_MAJOR, 'U', 2, factor, 1, &rcond);
  printf("limit %.9g %.9g %.9g\n", rcond, 0x1p-124 * 0.99, 0x1p-124 * 3);
}

int main(void) {
  ordinary('U');
  ordinary('L');
  near_the_limit();
  return 0;
}
