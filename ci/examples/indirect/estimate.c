/* dtrcon calls dlatrs. The matrix diag(1, 4) has the condition number 4. */
#include <lapacke.h>
#include <stdio.h>

int main(void) {
  const double a[] = {1, 0, 0, 4};
  double rcond = 0;
  LAPACKE_dtrcon(LAPACK_COL_MAJOR, '1', 'U', 'N', 2, a, 2, &rcond);
  printf("C, through LAPACK: rcond = %g\n", rcond);
  return rcond != 0.25;
}
