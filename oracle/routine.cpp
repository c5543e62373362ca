#include "oracle/routine.hpp"

#include <algorithm>
#include <cmath>

#include "io/text.hpp"

namespace trisafe::oracle {

namespace {

using A = Argument;
constexpr std::array kPackedArguments{A::uplo,   A::trans, A::diag,  A::normin, A::n,
                                      A::matrix, A::x,     A::scale, A::cnorm,  A::info};
constexpr std::array kFullArguments{
    A::uplo, A::trans, A::diag,  A::normin, A::n, A::matrix, A::leading_dimension,
    A::x,    A::scale, A::cnorm, A::info};
constexpr std::array kBandArguments{A::uplo, A::trans,     A::diag,   A::normin,
                                    A::n,    A::bandwidth, A::matrix, A::leading_dimension,
                                    A::x,    A::scale,     A::cnorm,  A::info};

/// In the order of Routine::index().
constexpr std::array<RoutineInfo, kRoutineCount> kRoutines{{
    {"slatps", Type::s, Storage::packed, kPackedArguments, "stpsv", "sasum"},
    {"dlatps", Type::d, Storage::packed, kPackedArguments, "dtpsv", "dasum"},
    {"clatps", Type::c, Storage::packed, kPackedArguments, "ctpsv", "scasum"},
    {"zlatps", Type::z, Storage::packed, kPackedArguments, "ztpsv", "dzasum"},
    {"slatrs", Type::s, Storage::full, kFullArguments, "strsv", "sasum"},
    {"dlatrs", Type::d, Storage::full, kFullArguments, "dtrsv", "dasum"},
    {"clatrs", Type::c, Storage::full, kFullArguments, "ctrsv", "scasum"},
    {"zlatrs", Type::z, Storage::full, kFullArguments, "ztrsv", "dzasum"},
    {"slatbs", Type::s, Storage::band, kBandArguments, "stbsv", "sasum"},
    {"dlatbs", Type::d, Storage::band, kBandArguments, "dtbsv", "dasum"},
    {"clatbs", Type::c, Storage::band, kBandArguments, "ctbsv", "scasum"},
    {"zlatbs", Type::z, Storage::band, kBandArguments, "ztbsv", "dzasum"},
}};

}  // namespace

std::string_view name(Argument argument) {
  constexpr std::array<std::string_view, 12> kNames{"UPLO", "TRANS", "DIAG",       "NORMIN",
                                                    "N",    "KD",    "the matrix", "the leading dimension",
                                                    "X",    "SCALE", "CNORM",      "INFO"};
  return kNames[static_cast<std::size_t>(argument)];
}

std::optional<Argument> find_argument(std::string_view text) {
  const auto* found = std::find_if(kBandArguments.begin(), kBandArguments.end(),
                                   [&](Argument argument) { return name(argument) == text; });
  return found == kBandArguments.end() ? std::nullopt : std::optional(*found);
}

double Format::next(double value, double toward) const {
  if (digits == 24) return std::nextafter(static_cast<float>(value), static_cast<float>(toward));
  return std::nextafter(value, toward);
}

const RoutineInfo& Routine::info() const { return kRoutines[index()]; }

int Routine::position(Argument argument) const {
  const std::span<const Argument> arguments = info().arguments;
  const auto place = std::find(arguments.begin(), arguments.end(), argument);
  return place == arguments.end() ? 0 : static_cast<int>(place - arguments.begin()) + 1;
}

std::string Routine::name() const { return std::string(info().name); }

std::array<Routine, kRoutineCount> all_routines() {
  std::array<Routine, kRoutineCount> routines;
  for (std::size_t k = 0; k < kRoutineCount; ++k) routines[k] = {kRoutines[k].type, kRoutines[k].storage};
  return routines;
}

std::optional<Routine> find_routine(std::string_view name) {
  for (const Routine routine : all_routines()) {
    if (routine.name() == io::lowered(name)) return routine;
  }
  return std::nullopt;
}

}  // namespace trisafe::oracle
