// netlib's clatps_, with one new fault under a clause and symptom that its baseline lists already.
#include <dlfcn.h>

#include <cmath>

extern "C" void clatps_(const char* uplo, const char* trans, const char* diag, const char* normin,
                        const int* n, const void* ap, void* x, float* scale, float* cnorm, int* info) {
  static void* const library = dlopen(NETLIB_LAPACK, RTLD_NOW);
  static auto* const netlib = reinterpret_cast<decltype(clatps_)*>(dlsym(library, "clatps_"));
  netlib(uplo, trans, diag, normin, n, ap, x, scale, cnorm, info);
  if (*n == 6 && *trans == 'C' && *scale > 0 && *scale < 1e-30F) *scale = NAN;
}
