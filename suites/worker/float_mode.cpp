#include "suites/worker/float_mode.hpp"

#include <limits>

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

#include "io/error.hpp"

namespace trisafe::suites {

bool is_flushing() {
  volatile float tiny = std::numeric_limits<float>::min();
  tiny = tiny / 2;
  return tiny == 0;
}

#if defined(__x86_64__)

namespace {

constexpr std::uint32_t kSseDefault = 0x1f80;
constexpr std::uint32_t kSseFlags = 0x3f;
constexpr std::uint32_t kSseFlush = 0x8040;
constexpr std::uint16_t kX87Default = 0x37f;

std::uint16_t x87_control() {
  std::uint16_t word = 0;
  asm volatile("fnstcw %0" : "=m"(word));
  return word;
}

}  // namespace

void turn_flush_to_zero_on() { _mm_setcsr(_mm_getcsr() | kSseFlush); }

FloatMode FloatMode::take_current() {
  FloatMode mode;
  mode.sse_ = _mm_getcsr() & ~kSseFlags;
  mode.x87_ = x87_control();
  mode.leave();
  return mode;
}

void FloatMode::enter() const {
  if (x87_ != kX87Default) asm volatile("fldcw %0" : : "m"(x87_));
  _mm_setcsr(sse_);
}

void FloatMode::leave() const {
  _mm_setcsr(kSseDefault);
  asm volatile("fninit");
}

#else

void turn_flush_to_zero_on() {
#if defined(__aarch64__)
  std::uint64_t control = 0;
  asm volatile("mrs %0, fpcr" : "=r"(control));
  asm volatile("msr fpcr, %0" : : "r"(control | 1U << 24));
#else
  throw Error("flush-to-zero cannot be switched on for this processor");
#endif
}

FloatMode FloatMode::take_current() {
  FloatMode mode;
  std::feclearexcept(FE_ALL_EXCEPT);
  std::fegetenv(&mode.environment_);
  mode.leave();
  return mode;
}

void FloatMode::enter() const { std::fesetenv(&environment_); }

void FloatMode::leave() const { std::fesetenv(FE_DFL_ENV); }

#endif

}  // namespace trisafe::suites
