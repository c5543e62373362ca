/* Finite input that overflows on its way to xLATRS, and input that is not finite to begin with. */
#include <complex.h>
#include <math.h>
#include <stdio.h>

#ifdef WITH_LAPACK
#include <lapack.h>

static int drive(int n, double* a) {
  double b[] = {1, 1, 1}, factor[9], x[3], rows[3], columns[3], work[12], rcond, errors[2];
  int one = 1, pivots[3], integers[3], info = 0;
  char equed = 'N';
  LAPACK_dgesvx("N", "N", &n, &one, a, &n, factor, &n, pivots, &equed, rows, columns, b, &n, x, &n, &rcond,
                errors, errors + 1, work, integers, &info);
  return rcond == 0 ? info : -1;
}

int main(void) {
  double complex t[] = {1e308, 0, 1, -1e308}, vectors[4], work[4];
  double norms[2];
  int n = 2, room = 4, found = 0, info = 0;
  ztrevc3_("R", "A", NULL, &n, t, &n, vectors, &n, vectors, &n, &n, &found, work, &room, norms, &n, &info, 1,
           1);
  /* From LAPACK 3.12 on, only a matrix whose norm is finite gets as far as dlatrs. */
  const double c = 5e307;
  double growing[] = {c, -c, -c, 0, c, -c, c, c, c}, huge[] = {1, 0.5, 1e308, -1.7e308},
         bad[] = {2, NAN, 1, 3};
  printf("vector %g %g, INFO %d %d %d\n", cabs(vectors[2]), cabs(vectors[3]), drive(3, growing),
         drive(2, huge), drive(2, bad));
  return 0;
}
#else
void dlatrs_(const char*, const char*, const char*, const char*, const int*, const double*, const int*,
             double*, double*, double*, int*);

static void solve(double a11, double a12, double a22, double b2) {
  const double a[] = {a11, 0, a12, a22};
  double x[] = {6, b2}, norms[2], scale = -1;
  int n = 2, info = -1;
  dlatrs_("U", "N", "N", "N", &n, a, &n, x, &scale, norms, &info);
  printf("%d %g %g %g; ", info, scale, fabs(x[0]), fabs(x[1]));
}

int main(void) {
  solve(2, 1, -INFINITY, 5);
  solve(0, 1, INFINITY, 5);
  solve(2, INFINITY, 1, 0);
  solve(2, 1, NAN, 5);
  solve(2, 1, INFINITY, INFINITY);
  solve(2, 1, 3, INFINITY);
  return 0;
}
#endif
