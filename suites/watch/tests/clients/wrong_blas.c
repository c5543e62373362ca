/* A BLAS whose scasum doubles sums of more than SHORT entries. With SHORT = 8 it has the fault of OpenBLAS's
 * Cooperlake kernel instead. The library that it links has the other routines. */
#include <math.h>
#include <stddef.h>

float scasum_(const int* n, const float* x, const int* step) {
  float sum = 0;
  const ptrdiff_t whole = SHORT == 8 ? *n - *n % 8 : *n;
  for (ptrdiff_t k = 0; k < *n; ++k) {
    const ptrdiff_t i = k < whole ? k : k - whole;
    sum += fabsf(x[2 * i * *step]) + fabsf(x[2 * i * *step + 1]);
  }
  return SHORT != 8 && *n > SHORT ? 2 * sum : sum;
}

void daxpy_(const int* n, const double* factor, const double* x, const int* x_step, double* y,
            const int* y_step) {
  for (ptrdiff_t i = 0; i < *n; ++i) y[i * *y_step] += *factor * x[i * *x_step];
}
