// What rounding the user's values to the routine's precision did to the solution.
#pragma once

#include "cli/solve/matrices/user_system.hpp"
#include "oracle/truth.hpp"

namespace trisafe::cli {

/// Compares the exact solutions of the system as it was read and as it was rounded.
class RoundingEffect {
 public:
  /// Takes in the right-hand side that `system` has selected. `judge` and `truth` are its rounded problem's.
  void add(const matrices::UserSystem& system, const oracle::Judge& judge, const oracle::Truth& truth);

  /// Whether a pivot that is not zero in the file became zero, and none was before.
  [[nodiscard]] bool made_singular() const { return made_singular_; }
  /// Whole lines; empty if nothing was rounded.
  [[nodiscard]] std::string describe(const matrices::UserSystem& system) const;
  /// One sentence if x kept fewer than about three digits, and else empty.
  [[nodiscard]] std::string warning() const;

 private:
  [[nodiscard]] std::string describe_move() const;

  bool made_singular_ = false;
  bool is_measured_ = true;
  /// log2 of the largest change in an entry of x over x's largest entry, for the worst right-hand side.
  double move_ = -HUGE_VAL;
};

}  // namespace trisafe::cli
