/* Prints zpbcon's estimate for the 1-D Laplacian of order 1000, from its lower Cholesky factor.
 * INTEGER picks the width. */
#include <complex.h>
#include <stdio.h>

void zpbtrf_();
void zpbcon_();

enum { N = 1000 };

int main(void) {
  static double complex band[N][2];
  static double complex work[2 * N];
  static double real_work[N];
  for (int j = 0; j < N; ++j) {
    band[j][0] = 2;
    band[j][1] = -1;
  }
  const INTEGER n = N;
  const INTEGER bandwidth = 1;
  const INTEGER leading = 2;
  const double norm = 4;
  INTEGER info = 0;
  double rcond = -1;
  zpbtrf_("L", &n, &bandwidth, band, &leading, &info, (size_t)1);
  if (info == 0)
    zpbcon_("L", &n, &bandwidth, band, &leading, &norm, &rcond, work, real_work, &info, (size_t)1);
  printf("%.4g\n", rcond);
  return info != 0;
}
