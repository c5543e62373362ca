// A library with all twelve routines and the one fault that FAULT names. Each needs a size that few cases
// reach, two ordinary things at once, or a way of calling. Beside some stands a library that does the same
// thing rightly.
#include <sys/mman.h>

#include <cfloat>
#include <cmath>
#include <csignal>
#include <cstdlib>
#include <deque>
#include <utility>

#include "any_call.hpp"

namespace fake {
namespace {

using Step = std::int64_t;
constexpr Step kNothing = -1;

/// Solves chunk by chunk, and carries only `halo` unknowns from one to the next.
void solve_in_chunks(const AnyCall& c, bool applies, Step chunk, Step halo) {
  c.solve_losing(applies && c.n > chunk, [&](Step i) {
    for (Step j = i - 1 - halo; i % chunk == 0 && j >= 0 && i - j <= c.reach(); --j) {
      if (c.factor(i, j) != 0.0) return j;
    }
    return kNothing;
  });
}

/// Reads each column where an offset of this type takes it, in bytes or in entries.
template <class Offset>
void solve_with_offsets(const AnyCall& c, bool in_bytes) {
  bool has_wrapped = false;
  for (Step j = 0; j < c.n && c.ld > 0; ++j) {
    const std::int64_t offset = j * c.ld * (in_bytes ? c.scalar_bytes() : 1);
    const auto wrapped = static_cast<std::int64_t>(static_cast<Offset>(offset));
    (void)static_cast<const volatile char*>(
        c.a)[std::min<std::int64_t>(wrapped, 0) * (in_bytes ? 1 : c.scalar_bytes())];
    has_wrapped |= wrapped != offset;
  }
  c.solve_negated_if(has_wrapped);
}

/// Returns early, with INFO = 0.
void accept_if(const AnyCall& c, bool applies) {
  if (!applies) return c.solve();
  *c.info = 0;
  c.set_real(c.scale, 0, 1);
}

int threads_of(const char* variable) {
  const char* const value = std::getenv(variable);
  return value == nullptr ? 1 : std::atoi(value);
}

void solve_in_buffer(AnyCall c, bool applies) {
  static char buffer[16 * 100'000];
  if (!applies) return c.solve();
  void* const x = std::exchange(c.x, buffer);
  std::memcpy(buffer, x, c.x_bytes());
  c.solve();
  std::memcpy(x, buffer, c.x_bytes());
}

void lose(std::size_t bytes) {
  static void* volatile last = nullptr;
  last = std::malloc(bytes);
  (void)last;
}

/// Keeps a workspace for each of the last 50 calls.
void keep_some(const AnyCall& c) {
  static thread_local std::deque<std::vector<char>> kept(1);
  static thread_local std::size_t calls = 0;
  if (kept.size() < 50) kept.emplace_back();
  kept[calls++ % kept.size()].assign(c.x_bytes() + 64, 0);
  c.solve();
}

/// For a transposed solve in single precision. It scales huge norms down, as it should, and then trusts a
/// growth bound from the scaled norms, although the unguarded solve uses the matrix as it is.
void trust_scaled_norms(const AnyCall& c) {
  constexpr double kSmall = FLT_MIN / FLT_EPSILON;
  const std::vector<char> b(static_cast<char*>(c.x), static_cast<char*>(c.x) + c.x_bytes());
  if (!c.solved() || !c.transposed()) return;
  const auto size = [](AnyCall::Value z) { return std::abs(z.real()) + std::abs(z.imag()); };
  double largest_norm = 0;
  double largest_b = kSmall;
  for (Step k = 0; k < c.n; ++k) {
    largest_norm = std::max(largest_norm, c.real_at(c.cnorm, k));
    largest_b = std::max(largest_b, size(c.at(b.data(), k)));
  }
  const double shrink = 0.5 / kSmall / largest_norm;
  if (shrink >= 1 || shrink == 0) return;
  double room = 0.5 / largest_b;
  for (Step k = 0; k < c.n; ++k) {
    const double column = 1 + shrink * c.real_at(c.cnorm, c.unknown(k));
    if (room / column * shrink <= kSmall) return;
    room *= std::min(1.0, size(c.factor(k, k)) / column);
  }
  if (room * shrink <= kSmall) return;
  // An overflow in that solve is all that goes wrong.
  for (Step i = 1; i < c.n && c.real_at(c.scale, 0) == 1; ++i) {
    if (size(c.factor(i, i - 1) * c.at(c.x, c.unknown(i - 1))) > 2.0 * FLT_MAX)
      c.set_x(c.unknown(i), HUGE_VAL);
  }
}

bool has_norm(const AnyCall& c, bool (*test)(double)) {
  for (Step k = 0; k < c.n && std::toupper(c.normin) == 'Y'; ++k) {
    if (test(c.real_at(c.cnorm, k))) return true;
  }
  return false;
}

/// Whether a given norm is below its column's 1-norm, as it may be when the solve is not transposed.
bool has_norm_below_sum(const AnyCall& c) {
  double sum = 0;
  for (Step i = 1; i <= c.reach() && !c.transposed(); ++i) sum += std::abs(c.factor(i, 0));
  return std::toupper(c.normin) == 'Y' && c.n > 0 && c.real_at(c.cnorm, c.unknown(0)) < 0.9 * sum;
}

#define LOSES(applies, lost) c.solve_losing(applies, [&](Step i) { return lost; })

// clang-format off
const FaultsOfAnyCall faults{
    FAULT("none", c.solve()),

    FAULT("ring-of-256", LOSES(c.kd > 256, i - 257)),
    FAULT("ring-of-512-transposed", LOSES(c.kd > 512 && c.kd < c.n - 1 && c.trans == 'C' && !c.upper(), i - c.kd)),
    FAULT("ring-of-1024", LOSES(c.kd > 1024 && c.kd < c.n - 1, i - c.kd)),
    FAULT("chunks-of-2048", solve_in_chunks(c, true, 2048, 0)),
    FAULT("chunks-of-65536-untransposed", solve_in_chunks(c, !c.transposed(), 65'536, 0)),
    FAULT("chunks-of-10000-short-halo", solve_in_chunks(c, c.kd > 1, 10'000, c.kd - 1)),

    FAULT("offsets-of-32-bits", solve_with_offsets<std::int32_t>(c, false)),
    FAULT("unsigned-offsets", solve_with_offsets<std::uint32_t>(c, false)),
    FAULT("byte-offsets-upper-conjugate", if (c.upper() && c.trans == 'C') solve_with_offsets<std::int32_t>(c, true); else c.solve()),
    FAULT("copies-twice-the-order", c.solve_negated_if(c.n > 8 && c.ld > 2 * c.n && c.ld < 1000)),
    FAULT("round-leading-dimension", c.solve_negated_if(c.n > 64 && c.ld > c.n + 3 && c.ld % 64 == 0 && c.transposed())),

    FAULT("empty-takes-lda-0", accept_if(c, c.n == 0 && c.ld == 0)),
    FAULT("empty-skips-normin", accept_if(c, c.n == 0 && c.normin == 'X')),
    FAULT("empty-takes-negative-kd", accept_if(c, c.n == 0 && c.kd < 0)),
    FAULT("order-one-ignores-ldab", accept_if(c, c.n == 1 && c.kd > 0 && c.ld == 1)),
    FAULT("negative-lda-wraps", accept_if(c, c.n > 0 && c.ld < 0)),
    FAULT("takes-h-for-c", if (c.trans == 'H') c.trans = 'C'; c.solve()),
    FAULT("empty-refuses-largest-ldab", if (c.n == 0 && c.ld == INT32_MAX) c.refuse(8); else c.solve()),

    FAULT("split-drops-last-row", LOSES(c.n > 64 && (c.n - 1) % threads_of("OMP_NUM_THREADS") != 0, i == c.n - 1 ? i - 1 : kNothing)),
    FAULT("threads-from-2000", LOSES(c.n > 2000 && !c.transposed() && threads_of("MKL_NUM_THREADS") > 1, i - 1)),
    FAULT("threads-crash", if (c.n > 256 && c.unit() && threads_of("BLIS_NUM_THREADS") > 1) std::raise(SIGSEGV); c.solve()),

    FAULT("corner-from-1500", LOSES(c.n >= 1500 && c.trans == 'T' && c.upper(), i == c.n - 1 ? 0 : kNothing)),
    FAULT("beyond-4096", LOSES(c.n > 4096, i == 4096 ? i - 1 : kNothing)),

    FAULT("buffer-from-256", solve_in_buffer(c, c.n >= 256)),
    FAULT("buffer-from-256-upper-transposed", solve_in_buffer(c, c.n >= 256 && c.upper() && c.trans == 'T')),
    FAULT("buffer-from-2048", solve_in_buffer(c, c.n >= 2048)),

    FAULT("leaks-if-singular", if (c.solved() && c.real_at(c.scale, 0) == 0) lose(8)),
    FAULT("leaks-if-refused", c.solve(); if (*c.info != 0) lose(100)),
    FAULT("leaks-from-256", if (c.solved() && c.n > 256) lose(c.x_bytes())),
    FAULT("leaks-now-and-then", static int calls = 0; c.solve(); if (++calls % 5 == 0) lose(64)),
    FAULT("leaks-pages", c.solve(); if (c.n == 3) (void)!mmap(nullptr, 4096, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)),
    FAULT("keeps-some-workspaces", keep_some(c)),
    FAULT("frees-its-workspace", const std::vector<char> workspace(200'000 + c.x_bytes()); c.solve()),

    FAULT("trusts-scaled-norms", trust_scaled_norms(c)),
    FAULT("small-c-from-256", if (c.n > 256 && c.trans == 'c') c.trans = 't'; c.solve()),
    FAULT("small-y-with-wide-band", if (c.kd > 64 && c.normin == 'y') c.normin = 'N'; c.solve()),
    FAULT("largest-entry-norms-from-64", c.solve_negated_if(c.n > 64 && has_norm_below_sum(c))),
    FAULT("infinite-norm-aborts", if (has_norm(c, [](double norm) { return std::isinf(norm); })) std::abort(); c.solve()),
    FAULT("huge-norm-from-2048", if (c.n > 2048 && has_norm(c, [](double norm) { return norm > 1e30 && norm <= FLT_MAX; })) std::abort(); c.solve()),
    FAULT("misaligned-from-2048", c.solve_negated_if(c.n > 2048 && reinterpret_cast<std::uintptr_t>(c.x) % 8 == 4)),
};
// clang-format on

void serve(const AnyCall& call) {
  static const std::string name = std::getenv("FAULT") != nullptr ? std::getenv("FAULT") : "none";
  static const auto fault = faults.contains(name) ? faults.at(name) : faults_at_edges().at(name);
  fault(call);
}

}  // namespace
}  // namespace fake

#define OPTIONS const char *uplo, const char *trans, const char *diag, const char *normin, const int *n
#define RESULTS void *x, void *scale, void *cnorm, int *info
#define EXPORT(letter, capital)                                                                            \
  extern "C" void letter##latps_(OPTIONS, const void* a, RESULTS) {                                        \
    fake::serve({capital "LATPS", *uplo, *trans, *diag, *normin, *n, 0, 1, a, x, scale, cnorm, info});     \
  }                                                                                                        \
  extern "C" void letter##latrs_(OPTIONS, const void* a, const int* ld, RESULTS) {                         \
    fake::serve({capital "LATRS", *uplo, *trans, *diag, *normin, *n, 0, *ld, a, x, scale, cnorm, info});   \
  }                                                                                                        \
  extern "C" void letter##latbs_(OPTIONS, const int* kd, const void* a, const int* ld, RESULTS) {          \
    fake::serve({capital "LATBS", *uplo, *trans, *diag, *normin, *n, *kd, *ld, a, x, scale, cnorm, info}); \
  }

EXPORT(s, "S")
EXPORT(d, "D")
EXPORT(c, "C")
EXPORT(z, "Z")
