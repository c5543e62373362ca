/* xLATRS3 with one column that is not finite, which must reach neither CNORM nor another column. */
#include <math.h>
#include <stdio.h>

#define ARGUMENTS(Real)                                                                                \
  const char*, const char*, const char*, const char*, const int*, const int*, const Real*, const int*, \
      Real*, const int*, Real*, Real*, Real*, const int*, int*
void dlatrs3_(ARGUMENTS(double));
void clatrs3_(ARGUMENTS(float));

static void show_norms(const char* normin) {
  const double a[] = {1, 1e308, 0, 0, 1, 1e-308, 0, 0, 1};
  double x[] = {0, 0, 1, 0, 0, NAN}, norms[] = {1e308, 1e-308, 0}, scales[2], work[64];
  int n = 3, count = 2, room = 64, info = 0;
  dlatrs3_("L", "N", "N", normin, &n, &count, a, &n, x, &n, scales, norms, work, &room, &info);
  printf("%s: %g %g %g, x %g %g; ", normin, norms[0], norms[1], norms[2], x[2], fabs(x[5]));
}

/* Vector kernels differ by where x starts. */
static int spoils_neighbour(int offset, const char* trans) {
  _Alignas(64) float memory[32] = {0};
  const float a[] = {1, 0, 1, 0, 0, 0, 1, 0};
  float *x = memory + offset, norms[2], scales[2], work[64];
  int n = 2, room = 64, info = 0;
  for (int k = 0; k < 4; ++k) x[k] = NAN;
  x[4] = x[6] = 1;
  clatrs3_("L", trans, "N", "N", &n, &n, a, &n, x, &n, scales, norms, work, &room, &info);
  return !(scales[1] == 1 && x[4] + x[6] == 1 && x[5] == 0 && x[7] == 0);
}

int main(void) {
  show_norms("N");
  show_norms("Y");
  int spoilt = 0;
  for (int offset = 0; offset < 16; ++offset)
    spoilt += spoils_neighbour(offset, "N") + spoils_neighbour(offset, "C");
  printf("spoilt %d\n", spoilt);
  return 0;
}
