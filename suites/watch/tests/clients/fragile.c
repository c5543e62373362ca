/* A dlatrs for upper triangles, with faults that no real library has. The first entry of b picks one. */
#include <math.h>
#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>
#include <sys/single_threaded.h>
#include <unistd.h>

enum { CRASH = 13, NOT_FINITE = 17, CRASH_AFTER_OTHERS = 19, WRONG_BESIDE_ANOTHER = 23 };

static atomic_int calls;
static atomic_int inside;
static atomic_int meetings;

/* Waits for another thread to come in: for the first meeting, as long as a busy machine may take. */
static int meets_another(void) {
  ++inside;
  for (int turn = 0; turn < (meetings == 0 && !__libc_single_threaded ? 20000 : 100) && inside < 2; ++turn)
    usleep(1000);
  const int met = inside > 1;
  meetings += met;
  usleep(2000);
  --inside;
  return met;
}

void dlatrs_(const char* uplo, const char* trans, const char* diag, const char* normin, const int* n,
             const double* a, const int* lda, double* x, double* scale, double* cnorm, int* info) {
  (void)uplo, (void)trans, (void)diag;
  const double fault = x[0];
  const int earlier_calls = calls++;
  if (fault == CRASH || (fault == CRASH_AFTER_OTHERS && earlier_calls > 0)) raise(SIGSEGV);
  for (int j = *n - 1; j >= 0; --j) {
    const double* column = a + (ptrdiff_t)j * *lda;
    double sum = 0;
    x[j] /= column[j];
    for (int i = 0; i < j; ++i) {
      x[i] -= x[j] * column[i];
      sum += fabs(column[i]);
    }
    if (*normin == 'N') cnorm[j] = sum;
  }
  if (fault == NOT_FINITE) x[0] = NAN;
  if (fault == WRONG_BESIDE_ANOTHER && meets_another()) x[0] = -1;
  *scale = 1;
  *info = 0;
}
