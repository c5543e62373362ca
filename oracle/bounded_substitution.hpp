// Substitution with 53 digits, and beside each entry how far from the exact one any such substitution can
// land.
//
// The bound is D = 1.5 C^-1 g (|M||x| + |b|). C is the comparison matrix, of moduli, and g = 2(n + 8) 2^-53
// the backward error of a row. The factor covers the sqrt(2) from a modulus to |z|. For n <= 2^20 the terms
// of second order, and the rounding of D itself, are below 2^-9 of it.
#pragma once

#include <vector>

#include "oracle/system.hpp"
#include "oracle/wide.hpp"

namespace trisafe::oracle {

/// A row of k terms is computed here to within (k + 2) 2^-53 in its terms and 7 2^-53 in its pivot, which is
/// less than g / 2. So an entry is within 0.48 D of the exact one. The rest is for one more rounded product.
inline constexpr double kOwnShareOfBound = 0.55;

template <class N>
struct BoundedEntry {
  N re = N(0.0);
  N im = N(0.0);
  N size = N(0.0);
  N bound = N(0.0);  ///< D.
};

/// N is Wide, or one of the processor's types while the caller sees that nothing leaves its range. More
/// digits only bring an entry nearer. With a zero pivot, b counts as zero and x is 1 there.
template <class N>
class BoundedSubstitution {
 public:
  BoundedSubstitution(const System& system, std::span<const Complex> b, bool singular)
      : system_(system),
        b_(b),
        singular_(singular),
        rounding_(3 * (static_cast<double>(system.size()) + 8) * 0x1p-53),
        entries_(system.size()) {}

  /// Rows must come in the system's order.
  const BoundedEntry<N>& solve_row(std::size_t i) {
    using std::abs;
    BoundedEntry<N>& entry = entries_[i];
    if (system_.pivot(i) == 0.0) return entry = {.re = N(1.0), .size = N(1.0)};
    const Complex start = singular_ ? Complex{} : b_[i];
    N re(start.real());
    N im(start.imag());
    N weight = abs(re) + abs(im);
    N inherited(0.0);
    for (const Term& term : system_.row(i)) {
      const BoundedEntry<N>& known = entries_[term.column];
      if (term.value.imag() == 0) {
        const N m(term.value.real());
        re = re - m * known.re;
        im = im - m * known.im;
        weight += abs(m) * known.size;
        inherited += abs(m) * known.bound;
        continue;
      }
      const Coefficient m(term.value);
      re = re - (m.re * known.re - m.im * known.im);
      im = im - (m.re * known.im + m.im * known.re);
      weight += m.size * known.size;
      inherited += m.modulus * known.bound;
    }
    const Coefficient pivot(system_.pivot(i));
    entry.re = pivot.is_real ? re / pivot.re : (re * pivot.re + im * pivot.im) / pivot.square;
    entry.im = pivot.is_real ? im / pivot.re : (im * pivot.re - re * pivot.im) / pivot.square;
    entry.size = abs(entry.re) + abs(entry.im);
    entry.bound = (inherited + rounding_ * (weight + pivot.size * entry.size)) / pivot.modulus;
    return entry;
  }

  const std::vector<BoundedEntry<N>>& solve_all() {
    for (const std::size_t i : system_.order()) solve_row(i);
    return entries_;
  }

 private:
  struct Coefficient {
    bool is_real;
    N re;
    N im = N(0.0);
    N square = N(0.0);  ///< Only if it is not real.
    N size;
    N modulus;

    [[gnu::always_inline]] explicit Coefficient(Complex value)
        : is_real(value.imag() == 0), re(value.real()), size(std::abs(value.real())), modulus(size) {
      using std::sqrt;
      if (is_real) return;
      im = N(value.imag());
      square = re * re + im * im;
      size += N(std::abs(value.imag()));
      modulus = sqrt(square);
    }
  };

  const System& system_;
  std::span<const Complex> b_;
  bool singular_;
  N rounding_;  ///< 1.5 g.
  std::vector<BoundedEntry<N>> entries_;
};

}  // namespace trisafe::oracle
