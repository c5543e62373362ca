// Runs a scope in IEEE default arithmetic, whatever mode the caller has set.
#pragma once

#if defined(__x86_64__)
#include <xmmintrin.h>
#else
#include <cfenv>
#endif

namespace trisafe::detail {

/// While it lives: round to nearest, gradual underflow and no traps. The caller's mode and flags come back at
/// the end.
///
/// Compilers move arithmetic across a change of mode, so the work must sit in a function that is not inlined.
class DefaultArithmetic {
 public:
  DefaultArithmetic(const DefaultArithmetic&) = delete;
  DefaultArithmetic& operator=(const DefaultArithmetic&) = delete;

#if defined(__x86_64__)
  // <cfenv> also saves the x87 unit, which takes longer than a small solve.
  DefaultArithmetic() : saved_(_mm_getcsr()) {
    if ((saved_ & ~kFlags) != kDefault) _mm_setcsr(kDefault);
  }
  ~DefaultArithmetic() { _mm_setcsr(saved_); }

 private:
  static constexpr unsigned kDefault = 0x1f80;
  static constexpr unsigned kFlags = 0x3f;
  unsigned saved_;
#else
  DefaultArithmetic() {
    std::fegetenv(&saved_);
    std::fesetenv(FE_DFL_ENV);
  }
  ~DefaultArithmetic() { std::fesetenv(&saved_); }

 private:
  std::fenv_t saved_{};
#endif
};

/// Calls through a pointer that the compiler cannot follow, so that no arithmetic moves out of the mode.
template <class Function, class... Arguments>
auto in_default_arithmetic(Function* function, const Arguments&... arguments) {
  Function* volatile const hidden = function;
  const DefaultArithmetic arithmetic;
  return hidden(arguments...);
}

}  // namespace trisafe::detail
