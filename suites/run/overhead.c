/* Prints the nanoseconds that one call of dlatrs takes, at the order that its argument gives. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

void dlatrs_(const char* uplo, const char* trans, const char* diag, const char* normin, const int* n,
             const double* a, const int* lda, double* x, double* scale, double* cnorm, int* info);

enum { LARGEST = 512 };

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return 1e9 * (double)time.tv_sec + (double)time.tv_nsec;
}

int main(int argc, char** argv) {
  static double a[LARGEST * LARGEST];
  static double x[LARGEST];
  static double norms[LARGEST];
  const int n = argc > 1 ? atoi(argv[1]) : 0;
  if (n < 1 || n > LARGEST) return 2;
  for (int k = 0; k < n * n; ++k) a[k] = k % (n + 1) == 0 ? n : 0.5;
  const int calls = 1 + 1000000 / (100 + n * n);
  double best = 1e99;
  for (int round = 0; round < 20; ++round) {
    const double start = now();
    for (int call = 0; call < calls; ++call) {
      double scale = 0;
      int info = 0;
      for (int i = 0; i < n; ++i) x[i] = 1;
      dlatrs_("U", "N", "N", "N", &n, a, &n, x, &scale, norms, &info);
    }
    const double each = (now() - start) / calls;
    best = each < best ? each : best;
  }
  printf("%.1f\n", best);
  return 0;
}
