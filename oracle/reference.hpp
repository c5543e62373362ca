// The true solution, computed in multiprecision and certified by a running error bound.
#pragma once

#include <memory>
#include <optional>

#include "oracle/estimates.hpp"

namespace trisafe::oracle {

class Reference {
 public:
  static constexpr int kMostBits = 32768;
  /// Half of MPFR's range of exponents.
  static constexpr std::int64_t kLargestExponent = std::int64_t{1} << 29;

  /// Solves M x = b for finite input, or finds a null vector if M is singular. Raises the precision until the
  /// error is proved to be below 2^-70 ||x||; gives nothing if `most_bits` or the work limit comes first.
  static std::optional<Reference> solve(const System& system, std::span<const Complex> b,
                                        int most_bits = kMostBits);

  /// For a regular system: substitution with 124 bits, whatever its error, rounded to 53.
  static WideVector uncertified(const System& system, std::span<const Complex> b);

  /// The solution to 53 digits.
  [[nodiscard]] const WideVector& x() const { return x_; }
  /// The precision that certified it.
  [[nodiscard]] int bits() const { return bits_; }

  /// ||x - s x*|| / ||s x*|| for a finite x, where each entry is first forgiven `underflow`. log2 of it.
  [[nodiscard]] double log2_forward_error(std::span<const Complex> x, Wide scale, double underflow) const;

  struct Digits;

 private:
  WideVector x_;
  int bits_ = 0;
  std::shared_ptr<const Digits> digits_;
};

}  // namespace trisafe::oracle
