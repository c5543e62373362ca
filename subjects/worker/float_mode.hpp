// The floating-point state in which the subject is called.
#pragma once

#include <cfenv>
#include <cstdint>

#include "oracle/answer.hpp"

namespace trisafe::subjects {

/// Denormals-are-zero too, as -ffast-math sets them. Throws an Error on a processor that has no such mode.
void turn_flush_to_zero_on();
bool is_flushing();

/// The subject's mode. Between calls the worker is in the default one.
class FloatMode {
 public:
  /// Takes the thread's mode as the subject's, and puts the thread in the default one.
  static FloatMode take_current();

  void enter(const oracle::Calling& calling) const;
  /// Returns to the default mode, and says what the subject did to its own and which flags it raised.
  [[nodiscard]] oracle::EnumSet<oracle::Event> leave(const oracle::Calling& calling) const;

 private:
#if defined(__x86_64__)
  // fesetenv() would take longer than a small solve.
  [[nodiscard]] FloatMode as_entered(const oracle::Calling& calling) const;

  std::uint32_t sse_ = 0;
  std::uint16_t x87_ = 0;
#else
  std::fenv_t environment_{};
#endif
};

}  // namespace trisafe::subjects
