// When to give up on a subject that keeps crashing or hanging.
#pragma once

#include <algorithm>
#include <cstdint>

#include "oracle/answer.hpp"

namespace trisafe::results {

/// The seconds after which a small call has hung.
inline constexpr double kDefaultTimeout = 2;

/// The strikes that a subject may still use up.
class Patience {
 public:
  explicit Patience(std::uint64_t strikes) : left_(strikes) {}

  /// A dead worker costs 1. A hang costs 50, since it takes so much longer.
  void charge(oracle::Ending ending) {
    using enum oracle::Ending;
    if (ending == crashed || ending == exited || ending == lost) spend(1);
    if (ending == hung) spend(50);
  }
  void exhaust() { left_ = 0; }
  [[nodiscard]] bool is_exhausted() const { return left_ == 0; }

 private:
  void spend(std::uint64_t strikes) { left_ -= std::min(left_, strikes); }

  std::uint64_t left_;
};

}  // namespace trisafe::results
