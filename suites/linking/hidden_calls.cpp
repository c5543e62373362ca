#include "suites/linking/hidden_calls.hpp"

#include <cstring>

#include "suites/linking/names.hpp"

namespace trisafe::linking {
namespace {

using Way = HiddenCalls::Way;

bool holds_in_any_case(std::string_view text, std::string_view lower) {
  return std::search(text.begin(), text.end(), lower.begin(), lower.end(), [](char c, char wanted) {
           return (c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c) == wanted;
         }) != text.end();
}

/// Whether a routine's name is in it, with any decoration.
bool resembles_routine(std::string_view symbol) {
  return holds_in_any_case(symbol, "lat") &&
         std::any_of(
             std::begin(oracle::kRoutines), std::end(oracle::kRoutines),
             [&](const oracle::RoutineInfo& routine) { return holds_in_any_case(symbol, routine.name); });
}

bool is_estimator(std::string_view symbol) {
  constexpr std::array kStems{"gecon", "trcon", "tpcon", "tbcon", "pocon", "ppcon", "pbcon", "gbcon"};
  return std::any_of(kStems.begin(), kStems.end(),
                     [&](const char* stem) { return symbol.find(stem) != std::string_view::npos; });
}

/// Even a stripped copy holds the name that the routine gives to XERBLA, and the words that it gives to
/// xLAMCH.
bool has_lapacks_strings(std::string_view text) {
  constexpr std::string_view kWords = "Safe minimum";
  if (text.empty() || memmem(text.data(), text.size(), kWords.data(), kWords.size()) == nullptr) return false;
  for (std::size_t at = 1; (at = text.find("LAT", at)) < text.size() && at + 5 <= text.size(); ++at) {
    if (text[at - 1] <= 'Z' && resembles_routine({&text[at - 1], 6})) return true;
  }
  return false;
}

/// libblastrampoline, FlexiBLAS and MKL's libmkl_rt have a few instructions for each routine, and load the
/// rest.
bool only_forwards(const ElfFile& file) {
  constexpr std::uint64_t kSmallestRoutine = 1024;
  const std::optional<ElfFile::Function> routine = file.largest_function(is_routine);
  return routine && routine->bytes < kSmallestRoutine &&
         file.looks_up([](std::string_view symbol) { return symbol == "dlsym"; });
}

}  // namespace

std::optional<HiddenCalls> hidden_copy(const ElfFile& file) {
  if (file.largest_function(is_routine)) return HiddenCalls{Way::static_copy};
  if (!has_lapacks_strings(file.constants()) || file.looks_up(is_routine)) return std::nullopt;
  const std::optional<ElfFile::Function> renamed = file.largest_function(resembles_routine);
  return renamed ? HiddenCalls{Way::other_names, renamed->name} : HiddenCalls{Way::static_copy};
}

std::optional<HiddenCalls> own_calls(const ElfFile& file) {
  if (file.is_empty() || file.looks_up(is_routine) || only_forwards(file)) return std::nullopt;
  const std::optional<std::string_view> other = file.looks_up(resembles_routine);
  return HiddenCalls{other ? Way::other_names : Way::own_binding, other.value_or(""),
                     file.largest_function(is_estimator).has_value()};
}

}  // namespace trisafe::linking
