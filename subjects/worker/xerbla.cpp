#include "subjects/worker/xerbla.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cctype>
#include <cstdio>
#include <optional>

#include "subjects/common/protocol.hpp"

namespace trisafe::subjects {
namespace {

thread_local oracle::Observed xerbla_call;

void* own_library = nullptr;
bool always_goes_on = false;

/// The arguments of a function whose signature is not known.
using Words = std::array<const void*, 6>;

/// No routine has an argument at a later position.
constexpr std::int32_t kLastPosition = 64;

/// Nothing unless the word is an address that can be read. One that is merely mapped may be a guard page, so
/// the kernel does the reading. The system call is direct, since a sanitizer would check the address first.
std::optional<std::int32_t> integer_at(const void* word) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) return std::nullopt;
  std::int32_t value = 0;
  const bool is_read = syscall(SYS_write, ends[1], word, sizeof value) == sizeof value &&
                       read(ends[0], &value, sizeof value) == sizeof value;
  for (const int end : ends) close(end);
  return is_read ? std::optional(value) : std::nullopt;
}

/// By value or by reference. The low half is the same in either width.
std::int32_t integer_in(const void* word) {
  return integer_at(word).value_or(static_cast<std::int32_t>(reinterpret_cast<std::uintptr_t>(word)));
}

bool could_be_position(std::int32_t value) { return value >= -kLastPosition && value <= kLastPosition; }

/// Code that f2c translated may pass no length, or only 32 bits of one, so the first six letters count
/// whatever it says, and so does the last digit of xLATRS3 if it says less.
std::string_view name_in(const Words& words) {
  const auto* name = static_cast<const char*>(words[0]);
  const auto length = static_cast<std::uint32_t>(reinterpret_cast<std::uintptr_t>(words[2]));
  const std::size_t most = std::clamp<std::size_t>(length, 6, xerbla_call.xerbla_name.size());
  std::size_t count = 0;
  while (count < most && (std::isalnum(static_cast<unsigned char>(name[count])) != 0 || name[count] == '_'))
    ++count;
  return {name, length < 6 && count == 6 && name[6] == '3' ? 7 : count};
}

/// What is printed is read as the library's own message, so the call counts even if that XERBLA stops in
/// silence. Of a function that is not LAPACK's we can tell only that it was called, and perhaps with what
/// number.
void announce(const Words& words, bool is_lapacks) {
  if (is_lapacks) {
    const std::string_view name = name_in(words);
    std::fprintf(stderr, "\nXERBLA: argument %d of %.*s\n", integer_in(words[1]),
                 static_cast<int>(name.size()), name.data());
    return;
  }
  for (const void* word : std::span(words).first(3)) {
    if (const std::int32_t value = integer_in(word); value != 0 && could_be_position(value))
      std::fprintf(stderr, "\nXERBLA: argument %d\n", std::abs(value));
  }
}

const void* take_over(const char* symbol, const Words& words) {
  const std::optional<std::int32_t> position = integer_at(words[1]);
  // Fortran's name, with its underscore, is LAPACK's XERBLA whatever number it gets.
  const bool is_lapacks = position && integer_at(words[0]) &&
                          (std::string_view(symbol).ends_with('_') || could_be_position(*position));
  if (is_lapacks && !xerbla_call.events.has(oracle::Event::xerbla_called))
    xerbla_call.note_xerbla(name_in(words), *position);
  if (is_lapacks && !always_goes_on) return nullptr;
  announce(words, is_lapacks);
  using Word = const void*;
  auto* const own = reinterpret_cast<Word (*)(Word, Word, Word, Word, Word, Word)>(
      own_library == nullptr ? nullptr : dlsym(own_library, symbol));
  Word result = own == nullptr ? nullptr : own(words[0], words[1], words[2], words[3], words[4], words[5]);
  std::fprintf(stderr, "\n%s\n", kXerblaReturned);
  return result;
}

}  // namespace

void use_own_xerbla(void* subject, bool always) {
  own_library = subject;
  always_goes_on = always;
}

void take_xerbla_call(oracle::Observed& observed) {
  if (!xerbla_call.events.has(oracle::Event::xerbla_called)) return;
  observed.note_xerbla(xerbla_call.name_given_to_xerbla(), xerbla_call.xerbla_position);
  xerbla_call = {};
}

}  // namespace trisafe::subjects

// exports.list makes these visible to the subject.
#define TRISAFE_XERBLA(symbol)                                                                             \
  extern "C" const void* symbol(const void* a, const void* b, const void* c, const void* d, const void* e, \
                                const void* f) {                                                           \
    return trisafe::subjects::take_over(#symbol, {a, b, c, d, e, f});                                      \
  }

TRISAFE_XERBLA(xerbla)
TRISAFE_XERBLA(xerbla_)
TRISAFE_XERBLA(xerbla_64)
TRISAFE_XERBLA(xerbla_64_)
TRISAFE_XERBLA(xerbla64_)
TRISAFE_XERBLA(scipy_xerbla_)
TRISAFE_XERBLA(scipy_xerbla_64_)
TRISAFE_XERBLA(scipy_xerbla64_)
