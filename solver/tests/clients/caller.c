/* Solves a system on which netlib's clatps returns NaN, and makes an illegal call.
 * LENGTHS is ",1,1,1,1" or empty; INTEGER and ROUTINE pick the width. */
#include <float.h>
#include <stdio.h>
#include <string.h>

void ROUTINE();

static long reported = 0;

#ifdef OWN_XERBLA
void xerbla_(const char* name, const INTEGER* position, size_t length) {
  if (length == 6 && strncmp(name, "CLATPS", 6) == 0) reported = *position;
}
#endif

int main(void) {
  const float ap[] = {FLT_MAX, 0, FLT_MAX, 0, FLT_MAX, 0, FLT_MAX, 0, FLT_MAX, 0, FLT_MAX, 0};
  float x[] = {FLT_MAX, 0, 0, 0, FLT_MAX, 0};
  float scale = 0;
  float cnorm[3];
  INTEGER n = 3;
  INTEGER info[2] = {-77, -77};
  ROUTINE("Upper", "No transpose", "Non-unit", "N", &n, ap, x, &scale, cnorm, info LENGTHS);
  printf("info %ld %ld, s %g, x %g %g %g; ", (long)info[0], (long)info[1], scale, x[0], x[2], x[4]);
  ROUTINE("U", "N", "?", "N", &n, ap, x, &scale, cnorm, info LENGTHS);
  printf("info %ld, xerbla %ld\n", (long)info[0], reported);
  return 0;
}
