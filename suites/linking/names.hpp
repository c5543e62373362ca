// The symbols whose calls `watch` and `run` stand in.
#pragma once

#include "oracle/routine.hpp"
#include "subjects/common/decorations.hpp"

namespace trisafe::linking {

/// The usual ones, and that by which MKL's routines call each other. Its other spellings all lead there.
inline constexpr auto kDecorations = [] {
  std::array<subjects::Decoration, subjects::kUsualDecorations.size() + 1> all{};
  std::copy(subjects::kUsualDecorations.begin(), subjects::kUsualDecorations.end(), all.begin());
  all.back() = {"mkl_lapack_", ""};
  return all;
}();

using SymbolText = std::array<char, 24>;

/// With a zero at its end.
constexpr SymbolText decorated(std::string_view name, const subjects::Decoration& decoration) {
  SymbolText text{};
  char* end = text.data();
  for (const std::string_view part : {decoration.prefix, name, decoration.suffix})
    end = std::copy(part.begin(), part.end(), end);
  return text;
}

/// Whether it is a routine's symbol, with one of those decorations.
constexpr bool is_routine(std::string_view symbol) {
  if (symbol.size() >= std::tuple_size_v<SymbolText> || symbol.find("lat") == std::string_view::npos)
    return false;
  for (const oracle::RoutineInfo& routine : oracle::kRoutines) {
    if (symbol.find(routine.name) == std::string_view::npos) continue;
    for (const subjects::Decoration& decoration : kDecorations) {
      if (symbol == decorated(routine.name, decoration).data()) return true;
    }
  }
  return false;
}

}  // namespace trisafe::linking
