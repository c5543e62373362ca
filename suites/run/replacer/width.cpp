#include "suites/run/replacer/width.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <tuple>

#include "subjects/common/decorations.hpp"
#include "suites/run/notices.hpp"

namespace trisafe::run {
namespace {

using linking::Words;

constexpr std::size_t kOptions = 4;

bool is_an_address(const void* word) {
  const auto address = reinterpret_cast<std::uintptr_t>(word);
  const char* page = static_cast<const char*>(word) - address % static_cast<std::uintptr_t>(getpagesize());
  unsigned char resident = 0;
  return address >= 4096 && (mincore(const_cast<char*>(page), 1, &resident) == 0 || errno != ENOMEM);
}

/// The bytes of INFO that the routine clears for an empty system: 4 or 8, or 0 if it does anything else. The
/// integers lie in 8 bytes each, and on a little-endian machine they read the same in either width.
std::size_t cleared_bytes(const Binding& binding) {
  std::array<char, kOptions> options{'U', 'N', 'N', 'N'};
  std::array<std::array<std::int64_t, 2>, std::tuple_size_v<Words>> slots{};
  std::uint64_t info = linking::kUnwritten;
  const std::size_t count = binding.routine->arguments;
  Words words{};
  for (std::size_t k = 0; k < count; ++k) {
    slots[k][0] = 1;
    words[k] = k < kOptions ? static_cast<void*>(&options[k]) : &slots[k];
  }
  // N is 0, and so is the argument after it, unless that is the matrix: KD or NRHS. LWORK = -1 asks for its
  // size.
  slots[kOptions][0] = slots[kOptions + 1][0] = 0;
  if (binding.routine->name.ends_with('3')) slots[count - 2][0] = -1;
  words[count - 1] = &info;
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the options' lengths.
  std::fill_n(&words[count], kOptions, reinterpret_cast<void*>(std::size_t{1}));
  linking::forward(binding.displaced, words);
  const std::size_t bytes = linking::written_bytes(info);
  return (bytes == 8 ? info : static_cast<std::uint32_t>(info)) == 0 ? bytes : 0;
}

void leave_alone(Binding& binding, std::string_view why) {
  if (!binding.is_left_alone.exchange(true))
    say_not_taken({"the calls of ", binding.symbol}, binding.file, {why});
}

}  // namespace

void settle_width(Binding& binding, const Words& words) {
  // A C library may have the name for a function of its own, which the trial call could crash.
  if (!std::all_of(words.begin(), words.begin() + kOptions + 1, is_an_address))
    return leave_alone(binding, "its arguments are not passed by reference, as LAPACK's are");
  const std::size_t bytes = cleared_bytes(binding);
  if (bytes == 0)
    return leave_alone(binding,
                       "the width of its integers is not known, since it does not set INFO = 0 for N = 0");
  if (bytes == 4 && subjects::names_64_bits(binding.symbol))
    return leave_alone(
        binding, "the width of its integers is not known, since its name says 64 bits and its INFO has 32");
  binding.entry = bytes == 8 ? binding.routine->wide : binding.routine->narrow;
}

}  // namespace trisafe::run
