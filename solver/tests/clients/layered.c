/* A LAPACK in MKL's manner. Its public names take 32-bit integers and pass every call on to an inner name,
 * which takes 64-bit ones. Without LIBRARY, this is a program that calls it by every spelling. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>

typedef const char* Option;
typedef void Narrow(Option, Option, Option, Option, const int*, const double*, double*, double*, double*,
                    int*);
typedef void Wide(Option, Option, Option, Option, const int64_t*, const double*, double*, double*, double*,
                  int64_t*);

#ifdef LIBRARY
/* Its answer is always 7, so it can be told from the right one. */
void mkl_lapack_dlatps(Option uplo, Option trans, Option diag, Option normin, const int64_t* n,
                       const double* a, double* x, double* scale, double* cnorm, int64_t* info) {
  (void)uplo, (void)trans, (void)diag, (void)normin, (void)a, (void)cnorm;
  if (*n > 0) *x = 7;
  *scale = 1;
  *info = 0;
}

void dlatps_(Option uplo, Option trans, Option diag, Option normin, const int* n, const double* a, double* x,
             double* scale, double* cnorm, int* info) {
  const int64_t wide_n = *n;
  int64_t wide_info = -1;
  mkl_lapack_dlatps(uplo, trans, diag, normin, &wide_n, a, x, scale, cnorm, &wide_info);
  *info = (int)wide_info;
}

Narrow DLATPS __attribute__((alias("dlatps_")));
Wide dlatps_64 __attribute__((alias("mkl_lapack_dlatps")));

/* Another library's habit: the undecorated name takes values. */
void dlatps(char uplo, int n, double* x) { *x = uplo + n; }
#else
Narrow dlatps_, DLATPS;
Wide mkl_lapack_dlatps, dlatps_64;
void dlatps(char uplo, int n, double* x);

int main(void) {
  for (int turn = 0; turn < 2; ++turn) {
    const double a = turn == 0 ? 2 : NAN;
    double x[] = {6, 6, 6, 6};
    double scale = 0;
    double norm = 0;
    const int n[] = {1, -1};
    int info[] = {-1, -1};
    const int64_t wide_n = 1;
    int64_t wide_info = -1;
    dlatps_("U", "N", "N", "N", n, &a, x, &scale, &norm, info);
    DLATPS("U", "N", "N", "N", n, &a, x + 1, &scale, &norm, info);
    mkl_lapack_dlatps("U", "N", "N", "N", &wide_n, &a, x + 2, &scale, &norm, &wide_info);
    if (turn == 0) dlatps_64("U", "N", "N", "N", &wide_n, &a, x + 3, &scale, &norm, &wide_info);
    printf("x %g %g %g %g, info %d %d %d; ", x[0], x[1], x[2], x[3], info[0], info[1], wide_info != 0);
  }
  double sum = 0;
  dlatps('U', 1, &sum);
  printf("%g\n", sum);
}
#endif
