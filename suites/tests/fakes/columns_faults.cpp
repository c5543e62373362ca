// A library that exports dlatrs3_ and nothing else: our solver, with the one fault between its columns, or in
// its workspace, that FAULT names.
#include <trisafe/trisafe.h>

#include <algorithm>
#include <cfenv>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <ctime>
#include <map>
#include <span>
#include <string>

extern "C" [[gnu::weak]] void xerbla_(const char* name, const int* position, std::size_t length);

namespace {

struct Call {
  char uplo, trans, diag, normin;
  int n, count;
  const double* a;
  int lda;
  double* x;
  int ldx;
  std::span<double> scales;
  double* cnorm;
  double* work;
  int length;
  int& info;
  int* callers_length;
  const char* name = "DLATRS3";
  int asked = n + 3;
  int least = asked;

  [[nodiscard]] std::span<double> column(int k) const {
    return {x + std::ptrdiff_t{k} * ldx, static_cast<std::size_t>(n)};
  }

  /// Says whether there is an answer to spoil.
  bool solve() {
    double nothing = 0;
    info = trisafe_dlatrs3(uplo, trans, diag, normin == 'N' || normin == 'n' ? 'Y' : normin, n,
                           std::min(count, 0), a, lda, x, ldx, &nothing, cnorm);
    if (info == 0 && length != -1 && length < least) info = -14;
    const int position = -info;
    if (info < 0 && xerbla_ != nullptr) xerbla_(name, &position, std::char_traits<char>::length(name));
    if (info == 0) work[0] = asked;
    if (info < 0 || length == -1) return false;
    trisafe_dlatrs3(uplo, trans, diag, normin, n, count, a, lda, x, ldx, scales.data(), cnorm);
    return n > 0 && count > 0;
  }

  /// Zeros for each column with a scale below `least`, if the diagonal is a unit one.
  void give_up_below(double least) {
    for (int k = solve() && diag == 'U' ? 0 : count; k < count; ++k) {
      if (scales[k] < least) std::ranges::fill(column(k), scales[k] = 0);
    }
  }
};

/// Only the first call takes that long.
void work_for_a_second() {
  static const std::clock_t start = std::clock();
  while (std::clock() - start < CLOCKS_PER_SEC) {
  }
}

#define FAULT(name, body)      \
  {                            \
    name, [](Call c) { body; } \
  }

// clang-format off
const std::map<std::string, void (*)(Call)> faults{
    FAULT("none", c.solve()),
    FAULT("one-scale-for-all", if (c.solve()) std::ranges::fill(c.scales, std::ranges::min(c.scales))),
    FAULT("nan-spreads", if (c.solve() && c.count > 1 && std::isnan(c.x[0])) c.column(1)[0] = NAN),
    FAULT("columns-32-and-33-swapped", if (c.solve() && c.count > 32) std::ranges::swap_ranges(c.column(31), c.column(32))),
    FAULT("last-of-65-unsolved", if (c.count == 65) { c.count = 64; c.scales[64] = 1; } c.solve()),
    FAULT("odd-scale-unwritten", const double before = c.count > 2 ? c.scales.back() : 0; if (c.solve() && c.count % 4 == 3) c.scales.back() = before),
    FAULT("scales-between-columns", if (c.solve() && c.ldx > c.n) c.x[c.n] *= c.scales[0]),
    FAULT("scale-for-no-column", c.solve(); if (c.info == 0 && c.count == 0 && c.length != -1) *c.scales.data() = 1),
    FAULT("ldx-in-32-bits", if (c.count > 2 && std::int64_t{c.ldx} * (c.count - 1) > INT32_MAX) c.ldx /= 2; c.solve()),
    FAULT("workspace-one-short", if (c.solve() && c.count > 4) c.work[c.asked] = 0),
    FAULT("asks-too-little", c.solve(); if (c.length == -1 && c.n > 32) c.work[0] -= 1),
    FAULT("query-solves", if (c.length == -1) c.length = c.asked; c.solve()),
    FAULT("query-unanswered", const double before = c.work[0]; c.solve(); if (c.length == -1 && c.count == 0) c.work[0] = before),
    FAULT("query-answered-in-lwork", c.solve(); if (c.info == 0 && c.length == -1) *c.callers_length = c.asked),
    FAULT("query-changes-rounding", c.solve(); if (c.length == -1) std::fesetround(FE_UPWARD)),
    FAULT("ldx-named-as-lda", c.solve(); if (c.info == -10) c.info = -8),
    FAULT("lwork-unchecked", if (c.length == 0) c.least = 0; c.solve()),
    FAULT("six-letter-name", c.name = "DLATRS"; c.solve()),
    FAULT("gives-up-early", c.give_up_below(0x1p-900)),
    FAULT("size-not-left", if (c.solve() && c.count > 1) c.work[0] = c.scales[0]),
    FAULT("least-workspace-overruns", c.least = c.n / 2 + 2; if (c.solve() && c.count > 1) c.work[std::max(c.length - 1, c.least)] = 0),
    FAULT("short-workspace-drops-a-column", c.least = 1; if (c.length > 1 && c.length < c.asked - 1 && c.count > 2) c.scales[--c.count] = 1; c.solve()),
    FAULT("column-in-eight-bits", if (c.solve() && c.count > 256) std::ranges::swap_ranges(c.column(0), c.column(256))),
    FAULT("scales-for-1024-columns", if (c.solve() && c.count > 1024) c.scales[1024] /= 2),
    FAULT("products-from-256-by-64", if (c.solve() && c.n >= 256 && c.count >= 64 && c.trans == 'T') std::ranges::reverse(c.column(63))),
    // Unusual, but right.
    FAULT("takes-any-workspace", c.least = 1; c.solve()),
    FAULT("gives-up-at-the-edge", c.give_up_below(0x1p-1074)),
    FAULT("slow-at-order-500", if (c.solve() && c.n == 500) work_for_a_second()),
};
// clang-format on

}  // namespace

extern "C" void dlatrs3_(const char* uplo, const char* trans, const char* diag, const char* normin,
                         const int* n, const int* count, const double* a, const int* lda, double* x,
                         const int* ldx, double* scales, double* cnorm, double* work, const int* length,
                         int* info) {
  static const auto fault = faults.at(std::getenv("FAULT") != nullptr ? std::getenv("FAULT") : "none");
  fault({*uplo,
         *trans,
         *diag,
         *normin,
         *n,
         *count,
         a,
         *lda,
         x,
         *ldx,
         {scales, static_cast<std::size_t>(std::max(*count, 0))},
         cnorm,
         work,
         *length,
         *info,
         const_cast<int*>(length)});
}
