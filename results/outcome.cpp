#include "results/outcome.hpp"

#include <array>

namespace trisafe::results {

std::string_view name(Outcome outcome) {
  constexpr std::array<std::string_view, 3> kNames{"pass", "fail", "inconclusive"};
  return kNames[static_cast<std::size_t>(outcome)];
}

void Score::add(oracle::Verdict verdict) {
  ++(verdict == oracle::Verdict::undecided ? doubts : judged);
  if (verdict == oracle::Verdict::fail) ++faults;
}

Score& Score::operator+=(const Score& other) {
  judged += other.judged;
  faults += other.faults;
  doubts += other.doubts;
  return *this;
}

Outcome Score::outcome() const {
  if (faults > 0) return Outcome::fail;
  return doubts > 0 || judged == 0 ? Outcome::inconclusive : Outcome::pass;
}

}  // namespace trisafe::results
