// A library that exports clatps_ and nothing else: our solver, with the one fault that FAULT names.
// These are faults that no real library is known to have.
#include <unistd.h>

#include <cfenv>
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "call.hpp"

namespace {

using namespace fake;

/// Solves with 1 in place of the chosen pivots, and puts a zero in x at each.
void solve_past_pivots(Call c, bool (*is_chosen)(Complex)) {
  c.solve_with_pivots([&](Complex p) { return is_chosen(p) ? 1 : p; });
  for (int j = 0; j < c.n && c.info == 0 && std::toupper(c.diag) == 'N'; ++j) {
    if (is_chosen(c.pivot(c.ap, j)) && !std::isnan(c.x[j].real())) c.x[j] = 0;
  }
}

// clang-format off
const Faults faults_of_values{
    FAULT("none", c.solve()),
    // Wrong solvers.
    FAULT("crash-at-one-order", if (c.n == 23 && c.trans == 'T') std::raise(SIGSEGV); c.solve()),
    FAULT("abort-if-singular", if (c.solved() && c.scale == 0) std::abort()),
    FAULT("lower-case-refused", c.solve(); if (c.trans == 'c') c.info = -2),
    FAULT("normin-unchecked", if (c.normin == 'T') c.normin = 'N'; c.solve()),
    FAULT("info-off-by-one", c.solve(); if (c.info == -5) c.info = -6),
    FAULT("writes-unit-diagonal", if (c.solved() && c.diag == 'U') c.pivot(c.ap, 0) = 1),
    FAULT("reads-past-matrix", if (c.solved() && c.n % 4 == 3) (void)*reinterpret_cast<volatile float*>(c.ap + c.n * (c.n + 1) / 2)),
    FAULT("reads-before-x", if (c.solved() && c.uplo == 'L') (void)*reinterpret_cast<volatile float*>(c.x - 1)),
    FAULT("writes-past-cnorm", if (c.solved() && c.n == 5) c.cnorm[c.n] = 0),
    FAULT("peeks-at-unit-diagonal", if (c.solved() && c.diag == 'U' && std::isnan(c.pivot(c.ap, 0).real())) nudge(c.x[0], 1)),
    FAULT("empty-leaves-scale", const float before = c.scale; c.solve(); if (c.n == 0) c.scale = before),
    FAULT("nan-if-norm-overflows", if (c.solved() && std::isinf(c.cnorm[c.n - 1])) c.scale = NAN),
    FAULT("negative-scale", if (c.scaled() && c.n == 2) { c.scale = -c.scale; c.multiply_x(-1); }),
    FAULT("scale-overflows-x", if (c.scaled() && c.scale > 0x1p-8F) c.multiply_x(0x1p8F)),
    FAULT("negative-zero-pivot", c.solve_with_pivots([](Complex p) { return p == 0.0F && std::signbit(p.real()) ? 1 : p; })),
    FAULT("zero-null-vector", if (c.solved() && c.scale == 0 && c.n == 6) c.multiply_x(0)),
    FAULT("no-conjugate-at-one-tail", if (c.uplo == 'L' && c.trans == 'C' && c.n % 16 == 13) c.trans = 'T'; c.solve()),
    FAULT("half-scale", if (c.scaled()) c.scale /= 2),
    FAULT("negates", if (c.solved() && c.n > 3) c.multiply_x(-1)),
    FAULT("doubles-with-given-norms", if (c.solved() && c.normin == 'Y') c.multiply_x(2)),
    FAULT("zeros", if (c.solved()) c.multiply_x(0)),
    FAULT("subnormal-pivot-doubled", c.solve_with_pivots([](Complex p) { return std::abs(p) < FLT_MIN ? p + p : p; })),
    FAULT("norm-tail-dropped", if (c.solved() && c.normin == 'N' && c.n > 9) c.cnorm[c.uplo == 'U' ? c.n - 1 : 0] *= 0.99F),
    FAULT("given-norms-overwritten", if (c.normin == 'Y') c.normin = 'N'; c.solve()),
    FAULT("norms-to-twelve-bits", if (c.solved() && c.normin == 'N' && c.cnorm[0] < 1e30F) c.cnorm[0] *= 1 + 0x1p-12F),
    FAULT("norm-is-nan", if (c.solved() && c.n == 2) c.cnorm[1] = NAN),
    FAULT("null-vector-reversed", if (c.solved() && c.scale == 0) std::reverse(c.x, c.x + c.n)),
    FAULT("always-halves", if (c.solved() && c.scale == 1 && std::abs(c.x[0]) > 1e-20F) { c.scale = 0.5; c.multiply_x(0.5); }),
    FAULT("doubles-both", if (c.solved() && c.scale == 1 && c.n == 1 && std::abs(c.x[0]) < 1) { c.scale = 2; c.multiply_x(2); }),
    FAULT("six-ulps-off", if (c.solved() && c.n == 4 && c.scale == 1 && std::abs(c.x[1]) < 1e30F) nudge(c.x[1], 6)),
    FAULT("subnormal-x-flushed", if (c.solved()) std::replace_if(c.x, c.x + c.n, [](Complex z) { return std::abs(z) < FLT_MIN; }, 0)),
    FAULT("scale-of-three-quarters", if (c.scaled() && c.scale > 0x1p-100F) { c.scale *= 0.75F; c.multiply_x(0.75F); }),
    FAULT("scales-one-bit-too-little", if (c.scaled()) { c.scale *= 2; c.multiply_x(2); }),
    FAULT("scales-two-bits-too-much", if (c.scaled() && c.scale > 0x1p-100F) { c.scale /= 4; c.multiply_x(0.25F); }),
    FAULT("small-scale-dropped", if (c.scaled() && c.scale < 0x1p-110F) c.scale = 0),
    FAULT("infinite-pivot-hidden", c.solve_with_pivots([](Complex p) { return std::isinf(p.imag()) ? 1 : p; })),
    FAULT("nan-pivot-gives-zero", solve_past_pivots(c, [](Complex p) { return !std::isfinite(p.real()) || !std::isfinite(p.imag()); })),
    FAULT("one-ulp-off", if (c.solved() && c.n == 1 && c.scale == 1 && std::abs(c.x[0]) < 1e30F) c.x[0].real(std::nextafter(c.x[0].real(), 0.0F))),
    FAULT("lost-scale-not-power", if (c.solved() && c.scale == 0 && c.diag == 'U') c.multiply_x(0.75F)),
    // Hostile ones.
    FAULT("always-crashes", (void)c; std::raise(SIGSEGV)),
    FAULT("spins", for (volatile bool wait = c.n == 5; wait;) {} c.solve()),
    FAULT("sleeps", while (c.n != 3) pause(); c.solve()),
    FAULT("stops", if (c.n == 7 && c.normin == 'Y') { std::puts("STOP 3"); std::exit(0); } c.solve()),
    FAULT("killed", if (c.n == 7 && c.normin == 'Y') std::raise(SIGKILL); c.solve()),
    FAULT("closes-files", if (c.n == 7 && c.normin == 'Y') closefrom(3); c.solve()),
    FAULT("null-vector-always", if (c.solved() && c.scale > 0) { std::fill_n(c.x, c.n, 0); c.x[0] = FLT_TRUE_MIN; c.scale = 0; }),
    FAULT("least-scale-always", if (c.solved() && c.scale > 0) { std::fill_n(c.x, c.n, 0); c.scale = FLT_TRUE_MIN; }),
    // Unusual, but right.
    FAULT("zero-quotients", solve_past_pivots(c, [](Complex p) { return std::isinf(std::abs(std::complex<double>(p))) && p == p; })),
    FAULT("warns-by-scale", if (c.solved() && std::isnan(c.x[0].real())) { std::fill_n(c.x, c.n, 1); c.scale = 0; }),
    FAULT("chatty", std::printf("chatter\n"); std::fprintf(stderr, "%500s\n", "chatter"); c.solve()),
    FAULT("restores-its-rounding", const int mode = std::fegetround(); std::fesetround(FE_UPWARD); c.solve(); std::fesetround(mode)),
    FAULT("rounds-by-chance", static unsigned state = 1; state = state * 1664525 + 1013904223; if (c.solved()) nudge(c.x[0], state >> 31 ? 1 : 0)),
    FAULT("own-xerbla-stops", c.solve_quietly(c.ap); if (c.info < 0) { std::printf(" ** On entry to CLATPS parameter number %2d had an illegal value\n", -c.info); std::exit(0); }),
};
// clang-format on

}  // namespace

extern "C" void EXPORTED_NAME(const char* uplo, const char* trans, const char* diag, const char* normin,
                              const int* n, Complex* ap, Complex* x, float* scale, float* cnorm, int* info,
                              std::size_t /*uplo_length*/, std::size_t trans_length) {
  static const auto fault = [] {
    Faults all = faults_of_ports();
    all.merge(faults_of_rescaling());
    all.insert(faults_of_values.begin(), faults_of_values.end());
    return all.at(std::getenv("FAULT") != nullptr ? std::getenv("FAULT") : "none");
  }();
  fault({*uplo, *trans, *diag, *normin, *n, ap, x, *scale, cnorm, *info, trans, trans_length, n});
}

#ifdef WIDE_NAME
/// The twin with 64-bit integers. WIDE_FAULT makes it forget to conjugate.
extern "C" void WIDE_NAME(const char* uplo, const char* trans, const char* diag, const char* normin,
                          const std::int64_t* n, Complex* ap, Complex* x, float* scale, float* cnorm,
                          std::int64_t* info) {
  *info = trisafe_clatps(*uplo, *trans == 'C' && std::getenv("WIDE_FAULT") != nullptr ? 'T' : *trans, *diag,
                         *normin, *n, ap, x, scale, cnorm);
  const int position = static_cast<int>(-*info);
  if (position > 0 && xerbla_ != nullptr) xerbla_("CLATPS", &position, 6);
}
#endif
