/* A right clatps and dlatrs3 in C, with the conventions that macros choose. The tests compile it.
 *   OPTION, INTEGER   how the scalars are passed: BY_VALUE, or by reference
 *   LENGTHS           each option is followed by its length
 *   XERBLA            the head of its own error handler, and REPORT, the call of that, which gives INFO
 *   HANDLER           that function's body */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <trisafe/trisafe.h>

#define BY_VALUE 1
#if OPTION
#define LETTER(name) char name
#define OPTION_OF(name) name
#elif LENGTHS
#define LETTER(name) const char *name, size_t name##_length
#define OPTION_OF(name) *name
#else
#define LETTER(name) const char* name
#define OPTION_OF(name) *name
#endif
#if INTEGER
#define BY
#else
#define BY *
#endif

#ifdef XERBLA
XERBLA { HANDLER; }
#else
#define REPORT (-position)
#endif

void clatps_(LETTER(uplo), LETTER(trans), LETTER(diag), LETTER(normin), const int BY n, const void* ap,
             void* x, float* scale, float* cnorm, int* info) {
  const int position = -trisafe_clatps(OPTION_OF(uplo), OPTION_OF(trans), OPTION_OF(diag), OPTION_OF(normin),
                                       BY n, ap, x, scale, cnorm);
  *info = position == 0 ? 0 : (REPORT);
}

void dlatrs3_(LETTER(uplo), LETTER(trans), LETTER(diag), LETTER(normin), const int BY n, const int BY nrhs,
              const double* a, const int BY lda, double* x, const int BY ldx, double* scale, double* cnorm,
              double* work, const int BY lwork, int* info) {
  *work = 1;
  *info = BY lwork == -1
              ? 0
              : trisafe_dlatrs3(OPTION_OF(uplo), OPTION_OF(trans), OPTION_OF(diag), OPTION_OF(normin), BY n,
                                BY nrhs, a, BY lda, x, BY ldx, scale, cnorm);
}
