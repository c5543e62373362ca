/* Solves a system whose solution, 2^2000, fits in no floating-point type. */
#include <stdio.h>
#include <trisafe/trisafe.h>

int main(void) {
  const double ap[] = {0x1p-1000};
  double x[] = {0x1p1000};
  double cnorm[1];
  int64_t exponent = 0;
  const int status = trisafe_dlatps_exponent('U', 'N', 'N', 'N', 1, ap, x, &exponent, cnorm);
  printf("C: x = %a, exponent = %ld\n", x[0], (long)exponent);
  return status == TRISAFE_OK && x[0] == 0x1p1021 && exponent == -979 ? 0 : 1;
}
