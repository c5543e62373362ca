// The faults of ports and vectorised rewrites, and beside each kind a library that does the same thing
// rightly.
#include <unistd.h>
#include <xmmintrin.h>

#include <cfenv>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <mutex>
#include <utility>

#include "call.hpp"

namespace fake {
namespace {

bool is_aligned(const void* address, std::uintptr_t bytes, std::uintptr_t remainder = 0) {
  return reinterpret_cast<std::uintptr_t>(address) % bytes == remainder;
}

template <class T>
void write_and_restore(const T* address) {
  volatile char* byte = const_cast<char*>(reinterpret_cast<const char*>(address));
  const char kept = *byte;
  *byte = 0;
  *byte = kept;
}

void solve_in(std::vector<Complex>& workspace, Call c) {
  Complex* const x = std::exchange(c.x, workspace.data());
  std::copy_n(x, std::max(c.n, 0), c.x);
  c.solve();
  std::copy_n(c.x, std::max(c.n, 0), x);
}

std::vector<Complex>& shared_workspace() {
  static std::vector<Complex> workspace(5000);
  return workspace;
}

/// Keeps the pivots for the next call, and trusts them if that has NORMIN = 'Y' and the same array.
void cache_pivots(Call c, bool checks_them) {
  static std::vector<Complex> pivots;
  static const Complex* owner = nullptr;
  const bool is_cached = c.normin == 'Y' && owner == c.ap && static_cast<int>(pivots.size()) == c.n;
  if (!is_cached || checks_them) {
    pivots.clear();
    for (int j = 0; j < c.n; ++j) pivots.push_back(c.pivot(c.ap, j));
    owner = c.ap;
  }
  auto next = pivots.begin();
  c.solve_with_pivots([&](Complex) { return *next++; });
}

/// Uses the TRANS of the call that computed the norms, once an estimator has made three more.
void stale_after_three(Call c) {
  static char first_trans = 'N';
  static int since = 0;
  static std::vector<float> norms;
  since = c.normin == 'Y' && c.n > 1 && std::equal(norms.begin(), norms.end(), c.cnorm, c.cnorm + c.n)
              ? since + 1
              : 0;
  if (since == 0) first_trans = c.trans;
  if (since >= 3) c.trans = first_trans;
  if (c.solved()) norms.assign(c.cnorm, c.cnorm + c.n);
}

/// Forgets to reset its scale after a call that met a singular matrix.
void stale_scale(Call c) {
  static bool was_singular = false;
  if (!c.solved()) return;
  if (std::exchange(was_singular, c.scale == 0 && c.n == 3) && c.scale == 1 && c.n == 2) c.scale = 0.5;
}

void raise_in_passing(float a, float b) {
  volatile float numerator = a;
  volatile float unused = numerator / b;
  (void)unused;
}

void own_xerbla(Call c, const char* format, int shift, void (*stop)()) {
  c.solve_quietly(c.ap);
  if (c.info == 0) return;
  std::printf(format, shift - c.info);
  stop();
}

void clobber_register(Call c) {
  c.solve();
  // Unknown to the compiler, so that nothing restores it.
  if (c.n == 3) asm volatile("xor %r14, %r14");
}

}  // namespace

// clang-format off
Faults faults_of_ports() { return {
    FAULT("aligned-odd-tail", if (c.solved() && c.n % 2 == 1 && is_aligned(c.x, 16)) c.x[c.n - 1] = 0),
    FAULT("peeled-head", if (c.solved() && c.n == 8 && is_aligned(c.ap, 32, 8) && is_aligned(c.x, 32)) c.x[0] = -c.x[0]),
    FAULT("four-byte-aligned-norms", if (c.solved() && c.n > 4 && c.normin == 'N' && is_aligned(c.ap, 8, 4)) c.cnorm[2] = 0),
    FAULT("rounds-by-alignment", if (c.solved() && is_aligned(c.x, 16) && c.scale == 1 && std::abs(c.x[0]) < 1e30F) nudge(c.x[0], 1)),

    FAULT("beyond-512", if (c.n > 512 && c.trans == 'C') c.trans = 'T'; c.solve()),
    FAULT("last-block-of-256", if (c.n > 256 && c.n % 256 != 0 && c.uplo == 'L' && c.trans == 'T' && c.diag == 'U' && c.normin == 'Y') c.solve_without(c.n - 1, 1); else c.solve()),
    FAULT("buffer-of-1024", if (c.solved() && c.n > 1024) c.x[1024] = c.x[0]),
    FAULT("one-update-at-300", if (c.n == 300) c.solve_without(0, 299); else c.solve()),
    FAULT("far-update-at-1030", if (c.n == 1030) c.solve_without(0, 1029); else c.solve()),
    FAULT("large-null-vector", if (c.solved() && c.n > 64 && c.scale == 0) std::reverse(c.x, c.x + c.n)),
    FAULT("large-quotient-unguarded", if (c.scaled() && c.n > 64 && c.diag == 'N') { c.multiply_x(1 / c.scale); c.scale = 1; }),
    FAULT("large-subnormals-flushed", if (c.solved() && c.n > 500) std::replace_if(c.x, c.x + c.n, [](Complex z) { return std::abs(z) < FLT_MIN; }, 0)),
    FAULT("skips-zero-blocks", const bool skips = c.n > 128 && std::all_of(c.x + 64, c.x + 96, [](Complex z) { return z == 0.0F; }); if (c.solved() && skips) std::fill_n(c.x + 64, 32, 0)),

    FAULT("gives-up-on-scaling", if (c.scaled()) { std::fill_n(c.x, c.n, 0); c.x[0] = FLT_TRUE_MIN; c.scale = 0; }),
    FAULT("tiny-null-vector", if (c.solved() && c.scale == 0) { std::fill_n(c.x, c.n, 0); c.x[0] = FLT_TRUE_MIN; }),
    FAULT("scales-to-one", if (c.scaled() && c.scale > 0x1p-20F) { c.scale *= 0x1p-100F; c.multiply_x(0x1p-100F); }),
    FAULT("scales-up", if (c.solved() && c.scale == 1 && std::all_of(c.x, c.x + c.n, [](Complex z) { return std::abs(z) < 1; })) { c.scale = 0x1p40F; c.multiply_x(0x1p40F); }),

    FAULT("leaves-flush-to-zero", if (c.scaled()) _mm_setcsr(_mm_getcsr() | 0x8000)),
    FAULT("leaves-rounding-upward", c.solve(); std::fesetround(FE_UPWARD)),
    FAULT("leaves-a-trap", if (c.solved() && c.n == 6) feenableexcept(FE_DIVBYZERO)),
    FAULT("resets-rounding", c.solve(); std::fesetround(FE_TONEAREST)),
    FAULT("leaves-x87-value", if (c.solved() && c.n == 5) asm volatile("fld1")),
    FAULT("forgets-emms", if (c.solved() && c.n == 5) asm volatile("pxor %mm0, %mm0")),
    FAULT("clobbers-a-register", clobber_register(c)),
    FAULT("uses-x87-and-mmx", c.solve(); asm volatile("fld1; fstp %st(0); pxor %mm0, %mm0; emms")),

    FAULT("trusts-overflow-flag", if (c.solved() && std::fetestexcept(FE_OVERFLOW) != 0 && c.scale == 1) c.scale = 0.5),
    FAULT("clears-flags-first", std::feclearexcept(FE_ALL_EXCEPT); if (c.solved() && std::fetestexcept(FE_OVERFLOW) != 0) c.scale = 0),

    FAULT("static-workspace", solve_in(shared_workspace(), c)),
    FAULT("never-frees", solve_in(*new std::vector<Complex>(static_cast<std::size_t>(std::max(c.n, 1))), c)),
    FAULT("locked-workspace", static std::mutex mutex; const std::lock_guard lock(mutex); solve_in(shared_workspace(), c)),

    FAULT("inverts-zero-pivot", if (c.solved() && c.scale == 0) raise_in_passing(1, 0)),
    FAULT("unused-overflow", if (c.scaled()) raise_in_passing(FLT_MAX, 0.25)),
    FAULT("unused-nan", if (c.solved() && c.n == 7) raise_in_passing(0, 0)),
    FAULT("underflows-in-passing", c.solve(); raise_in_passing(FLT_MIN, 3)),

    FAULT("reads-eight-bytes-of-n", std::int64_t n = 0; std::memcpy(&n, c.n_address, 8); if (n < 0 || n > INT32_MAX) c.n = -1; c.solve()),
    FAULT("refuses-words", if (c.trans_length != 1) c.trans = '?'; c.solve()),
    FAULT("borrows-the-matrix", if (c.n > 2) write_and_restore(c.ap + 1); c.solve()),
    FAULT("capitalises-an-option", write_and_restore(c.trans_word); c.solve()),
    FAULT("counts-down-n", write_and_restore(c.n_address); c.solve()),
    FAULT("reads-whole-words", if (std::string_view(c.trans_word, c.trans_length) == "Transpose") c.trans = 't'; c.solve()),
    FAULT("borrows-given-norms", if (c.n > 0) write_and_restore(c.cnorm); c.solve()),

    FAULT("xerbla-other-name", c.solve_quietly(c.ap); c.report("CLATRS", -c.info)),
    FAULT("xerbla-negative", c.solve_quietly(c.ap); c.report("CLATPS", c.info)),
    FAULT("xerbla-never", c.solve_quietly(c.ap)),
    FAULT("own-xerbla-miscounts", own_xerbla(c, "Parameter %d to routine CLATPS was incorrect\n", 1, std::abort)),
    FAULT("own-xerbla-aborts", own_xerbla(c, "libacme 3.11: Parameter %d to routine CLATPS was incorrect\n", 0, std::abort)),
    FAULT("own-xerbla-traps", own_xerbla(c, "clatps: bad argument #%d", 0, [] { __builtin_trap(); })),
    FAULT("own-xerbla-returns", own_xerbla(c, "CLATPS: argument %d is invalid\n", 0, [] {})),

    FAULT("caches-pivots", cache_pivots(c, false)),
    FAULT("stale-after-three", stale_after_three(c)),
    FAULT("stale-scale", stale_scale(c)),
    FAULT("refreshes-its-cache", cache_pivots(c, true)),

    FAULT("slow-to-start", static const int started = usleep(250'000); (void)started; c.solve()),
}; }
// clang-format on

}  // namespace fake
