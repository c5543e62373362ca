#include "oracle/routine.hpp"

#include <cmath>

#include "io/text.hpp"

namespace trisafe::oracle {

double Format::next(double value, double toward) const {
  if (digits == 24) return std::nextafter(static_cast<float>(value), static_cast<float>(toward));
  return std::nextafter(value, toward);
}

std::string Routine::name() const {
  return std::string{"sdcz"[static_cast<int>(type)], 'l', 'a', 't', "prb"[static_cast<int>(storage)], 's'};
}

std::array<Routine, kRoutineCount> all_routines() {
  std::array<Routine, kRoutineCount> routines;
  for (std::size_t k = 0; k < kRoutineCount; ++k) {
    routines[k] = {static_cast<Type>(k % 4), static_cast<Storage>(k / 4)};
  }
  return routines;
}

std::optional<Routine> find_routine(std::string_view name) {
  for (const Routine routine : all_routines()) {
    if (routine.name() == io::lowered(name)) return routine;
  }
  return std::nullopt;
}

}  // namespace trisafe::oracle
