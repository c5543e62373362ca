// netlib's routines with all their known faults, and the new one that FAULT names. Each new fault shows on
// the input of a known one, with one of its symptoms.
#include <dlfcn.h>

#include <algorithm>
#include <cfloat>
#include <climits>
#include <complex>
#include <csignal>
#include <cstdlib>
#include <string_view>
#include <vector>

namespace {

using Single = std::complex<float>;
using Double = std::complex<double>;
using Option = const char*;
using Integer = const int*;

bool has(std::string_view fault) {
  static const std::string_view chosen = std::getenv("FAULT") != nullptr ? std::getenv("FAULT") : "";
  return fault == chosen;
}

bool is(Option option, char letter) { return std::toupper(*option) == letter; }

template <class Function>
Function* netlib(Function& /*ours*/, const char* name) {
  static void* const library = dlopen(NETLIB_LAPACK, RTLD_NOW);
  return reinterpret_cast<Function*>(dlsym(library, name));
}

template <class Test>
bool any_pivot(Option uplo, Option diag, int n, const Single* ap, const Test& test) {
  for (int j = 0; j < n && is(diag, 'N'); ++j) {
    if (test(Double(ap[is(uplo, 'U') ? j * (j + 3) / 2 : j * (2 * n - j + 1) / 2]))) return true;
  }
  return false;
}

}  // namespace

extern "C" {

void clatps_(Option uplo, Option trans, Option diag, Option normin, Integer n, const Single* ap, Single* x,
             float* scale, float* cnorm, int* info) {
  static auto* const solve = netlib(clatps_, "clatps_");
  if (has("crashes-at-least-n") && *n == INT_MIN) std::raise(SIGSEGV);
  if (*n > 46'340 && has("crashes-at-huge-n")) std::raise(SIGSEGV);
  if (*n > 46'340 && has("aborts-at-huge-n")) std::abort();
  solve(uplo, trans, diag, normin, n, ap, x, scale, cnorm, info);
  if (*info != 0 || *n == 0) return;
  const auto is_tiny = [](Double pivot) { return pivot != 0.0 && std::abs(pivot) < 0x1p-100; };
  const auto is_huge = [](Double pivot) { return std::abs(pivot.real()) + std::abs(pivot.imag()) > FLT_MAX; };
  if (has("gives-up-at-tiny-pivots") && *scale == 1 && any_pivot(uplo, diag, *n, ap, is_tiny)) {
    std::fill_n(x, *n, 0);
    *scale = 0;
  }
  if (has("huge-pivot-wipes-x") && *n > 1 && any_pivot(uplo, diag, *n, ap, is_huge)) std::fill_n(x, *n, 0);
  if (has("infinite-scale") && std::isnan(*scale)) *scale = HUGE_VALF;
  if (has("nan-becomes-zero") && std::isnan(*scale)) {
    std::fill_n(x, *n, 0);
    *scale = 0;
  }
  if (has("empty-under-huge-norms") && *scale > 0 && *std::max_element(cnorm, cnorm + *n) > 0x1p104F) {
    std::fill_n(x, *n, 0);
    x[0] = FLT_TRUE_MIN;
    *scale = 0;
  }
  if (has("long-norms-too-small") && *n > 9 && is(normin, 'N')) cnorm[is(uplo, 'U') ? *n - 1 : 0] *= 0.9F;
}

void clatrs_(Option uplo, Option trans, Option diag, Option normin, Integer n, const Single* a, Integer lda,
             Single* x, float* scale, float* cnorm, int* info) {
  static auto* const solve = netlib(clatrs_, "clatrs_");
  solve(uplo, trans, diag, normin, n, a, lda, x, scale, cnorm, info);
  if (*info != 0 || *n <= 64) return;
  if (has("writes-past-x")) x[*n] = 0;
  if (has("reads-past-x-when-scaling") && *scale < 1) (void)*reinterpret_cast<volatile float*>(x + *n);
}

void clatrs3_(Option uplo, Option trans, Option diag, Option normin, Integer n, Integer count,
              const Single* a, Integer lda, Single* x, Integer ldx, float* scales, float* cnorm, float* work,
              Integer length, int* info) {
  static auto* const solve = netlib(clatrs3_, "clatrs3_");
  solve(uplo, trans, diag, normin, n, count, a, lda, x, ldx, scales, cnorm, work, length, info);
  if (has("scratch-norms-doubled") && *info == 0 && *length != -1 && *count > 1 && *n > 32) cnorm[16] *= 2;
}

void dlatbs_(Option uplo, Option trans, Option diag, Option normin, Integer n, Integer kd, const double* ab,
             Integer ldab, double* x, double* scale, double* cnorm, int* info) {
  static auto* const solve = netlib(dlatbs_, "dlatbs_");
  solve(uplo, trans, diag, normin, n, kd, ab, ldab, x, scale, cnorm, info);
  if (*info != 0 || *n == 0) return;
  const double largest = *std::max_element(cnorm, cnorm + *n);
  if (has("keeps-the-matrix-scale") && is(trans, 'N') && largest > 0x1p970) *scale *= 0x1p970 / largest;
  // A scale that underflows in passing is the known fault itself, whether it rounds to zero or not.
  if (has("zero-scale-under-huge-norms") && largest > 0x1p970 && *scale * (0x1p970 / largest) > 0x1p-1000)
    *scale = 0;
}

void zlatbs_(Option uplo, Option trans, Option diag, Option normin, Integer n, Integer kd, const Double* ab,
             Integer ldab, Double* x, double* scale, double* cnorm, int* info) {
  static auto* const solve = netlib(zlatbs_, "zlatbs_");
  const std::vector<Double> b(x, x + std::max(*n, 0));
  solve(uplo, trans, diag, normin, n, kd, ab, ldab, x, scale, cnorm, info);
  if (has("overflows-early") && *info == 0 && *n > 2 &&
      !(std::isfinite(std::abs(x[0])) && std::isfinite(std::abs(x[*n - 1])))) {
    std::fill_n(x, *n, HUGE_VAL);
  }
  if (*info != 0 || *n < 2 || *kd == 0 || !is(uplo, 'L') || is(trans, 'N')) return;
  if (has("last-entry-negated")) x[*n - 1] *= -1;
  if (has("drops-when-unguarded") && *kd == 1) {
    const int diagonal = 0;
    std::copy(b.begin(), b.end(), x);
    solve(uplo, trans, diag, "Y", n, &diagonal, ab, ldab, x, scale, cnorm, info);
  }
}

}  // extern "C"
