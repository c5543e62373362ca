/* Passes calls on to the LAPACK that BACKEND names, which it opens with FLAGS: with RTLD_DEEPBIND as
 * libblastrampoline does, or without as FlexiBLAS does. With SPOIL it changes dlatrs's answer on the way
 * back. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include <dlfcn.h>
#include <stddef.h>

typedef void* Word;
#define WORDS Word a, Word b, Word c, Word d, Word e, Word f, Word g, Word h, Word i, Word j, Word k, Word l
#define PASS_ON(name)                                                                                      \
  ((void (*)(WORDS, size_t, size_t, size_t, size_t))dlsym(backend, name))(a, b, c, d, e, f, g, h, i, j, k, \
                                                                          l, 1, 1, 1, 1)

static void* backend;

__attribute__((constructor)) static void open_backend(void) { backend = dlopen(BACKEND, RTLD_NOW | FLAGS); }

void zpbtrf_(WORDS) { PASS_ON("zpbtrf_"); }
void zpbcon_(WORDS) { PASS_ON("zpbcon_"); }
void zlatbs_(WORDS) { PASS_ON("zlatbs_"); }

void dlatrs_(WORDS) {
  PASS_ON("dlatrs_");
#ifdef SPOIL
  *(double*)h += 1;
#endif
}
