#include "subjects/worker/float_mode.hpp"

#include <limits>
#include <tuple>

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

#include "io/error.hpp"

namespace trisafe::subjects {

using oracle::Event;

namespace {

oracle::EnumSet<Event> events_for(int flags) {
  oracle::EnumSet<Event> events;
  events.add_if((flags & FE_INVALID) != 0, Event::raised_invalid);
  events.add_if((flags & FE_DIVBYZERO) != 0, Event::raised_division);
  events.add_if((flags & FE_OVERFLOW) != 0, Event::raised_overflow);
  return events;
}

}  // namespace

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
constexpr std::uint32_t kSseTowardZero = 0x6000;
constexpr std::uint16_t kX87Default = 0x37f;
constexpr std::uint16_t kX87Modes = 0xf3f;   ///< Traps, precision and rounding.
constexpr std::uint16_t kX87Class = 0x4500;  ///< What fxam says of the top register.
constexpr std::uint16_t kX87Empty = 0x4100;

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
  std::fesetenv(FE_DFL_ENV);
  return mode;
}

FloatMode FloatMode::as_entered(const oracle::Calling& calling) const {
  FloatMode mode = *this;
  if (calling.other_rounding) {
    mode.sse_ |= kSseTowardZero;
    mode.x87_ |= FE_TOWARDZERO;
  }
  return mode;
}

void FloatMode::enter(const oracle::Calling& calling) const {
  const FloatMode mode = as_entered(calling);
  if (mode.x87_ != kX87Default) asm volatile("fldcw %0" : : "m"(mode.x87_));
  // A flag that is up in either unit is up for fetestexcept().
  _mm_setcsr(mode.sse_ | (calling.flags_raised ? kSseFlags : 0));
}

oracle::EnumSet<Event> FloatMode::leave(const oracle::Calling& calling) const {
  const std::uint32_t sse = _mm_getcsr();
  const std::uint16_t x87 = x87_control();
  std::uint16_t status = 0;
  asm volatile("fnstsw %0" : "=a"(status));
  const std::uint32_t x87_flags = status & kSseFlags;
  // With a flag up and its trap unmasked, fxam would raise it.
  if (x87_flags != 0) asm volatile("fnclex");
  asm volatile("fxam; fnstsw %0" : "=a"(status));
  const bool x87_in_use = (status & kX87Class) != kX87Empty;
  if (sse != kSseDefault) _mm_setcsr(kSseDefault);
  if (x87_in_use || x87 != kX87Default) asm volatile("fninit");

  const FloatMode entered = as_entered(calling);
  oracle::EnumSet<Event> events = events_for(calling.flags_raised ? 0 : static_cast<int>(sse | x87_flags));
  events.add_if((sse & ~kSseFlags) != entered.sse_ || ((x87 ^ entered.x87_) & kX87Modes) != 0,
                Event::mode_changed);
  events.add_if((sse & ~kSseFlags) == entered.sse_ && x87 == kX87Default && x87 != entered.x87_,
                Event::x87_was_reset);
  events.add_if(x87_in_use, Event::x87_in_use);
  return events;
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
  std::fesetenv(FE_DFL_ENV);
  return mode;
}

void FloatMode::enter(const oracle::Calling& calling) const {
  std::fesetenv(&environment_);
  if (calling.other_rounding) std::fesetround(FE_TOWARDZERO);
  if (calling.flags_raised) std::feraiseexcept(FE_ALL_EXCEPT);
}

oracle::EnumSet<Event> FloatMode::leave(const oracle::Calling& calling) const {
  oracle::EnumSet<Event> events = events_for(calling.flags_raised ? 0 : std::fetestexcept(FE_ALL_EXCEPT));
  const auto modes = [] { return std::tuple(std::fegetround(), fegetexcept(), is_flushing()); };
  const auto left = modes();
  enter(calling);
  events.add_if(left != modes(), Event::mode_changed);
  std::fesetenv(FE_DFL_ENV);
  return events;
}

#endif

}  // namespace trisafe::subjects
