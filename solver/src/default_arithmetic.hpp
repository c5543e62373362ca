// Runs a scope in IEEE default arithmetic, whatever mode the caller has set.
#pragma once

#if defined(__x86_64__)
#include <xmmintrin.h>
#else
#include <cfenv>
#endif

namespace trisafe::detail {

/// While it lives: round to nearest, gradual underflow, no traps, and an underflow flag that starts clear.
/// The caller's mode and flags come back at the end.
///
/// Compilers move arithmetic across a change of mode, so the work must sit in a function that is not inlined.
class DefaultArithmetic {
 public:
  DefaultArithmetic(const DefaultArithmetic&) = delete;
  DefaultArithmetic& operator=(const DefaultArithmetic&) = delete;

#if defined(__x86_64__)
  // <cfenv> also saves the x87 unit, which takes longer than a small solve.
  DefaultArithmetic() : saved_(_mm_getcsr()) {
    if ((saved_ & ~kInexactFlag) != kDefault) _mm_setcsr(kDefault);
  }
  ~DefaultArithmetic() { _mm_setcsr(saved_); }
  static bool underflowed() { return (_mm_getcsr() & kUnderflowFlag) != 0; }

 private:
  static constexpr unsigned kDefault = 0x1f80;
  static constexpr unsigned kUnderflowFlag = 0x10;
  static constexpr unsigned kInexactFlag = 0x20;
  unsigned saved_;
#else
  DefaultArithmetic() {
    std::fegetenv(&saved_);
    std::fesetenv(FE_DFL_ENV);
  }
  ~DefaultArithmetic() { std::fesetenv(&saved_); }
  static bool underflowed() { return std::fetestexcept(FE_UNDERFLOW) != 0; }

 private:
  std::fenv_t saved_{};
#endif
};

}  // namespace trisafe::detail
