#include "oracle/routine.hpp"

#include <algorithm>
#include <cmath>

namespace trisafe::oracle {

namespace {

constexpr std::array<std::string_view, static_cast<std::size_t>(Argument::info) + 1> kArgumentNames{
    "UPLO", "TRANS", "DIAG",  "NORMIN", "N",   "KD",   "the matrix", "the leading dimension",
    "X",    "SCALE", "CNORM", "NRHS",   "LDX", "WORK", "LWORK",      "INFO"};

}  // namespace

std::string_view name(Argument argument) { return kArgumentNames[static_cast<std::size_t>(argument)]; }

std::optional<Argument> find_argument(std::string_view text) {
  const auto* found = std::find(kArgumentNames.begin(), kArgumentNames.end(), text);
  if (found == kArgumentNames.end()) return std::nullopt;
  return static_cast<Argument>(found - kArgumentNames.begin());
}

double Format::next(double value, double toward) const {
  if (digits == 24) return std::nextafter(static_cast<float>(value), static_cast<float>(toward));
  return std::nextafter(value, toward);
}

}  // namespace trisafe::oracle
