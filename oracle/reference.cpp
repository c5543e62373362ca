#include "oracle/reference.hpp"

#include <algorithm>
#include <boost/multiprecision/mpfr.hpp>

namespace trisafe::oracle {

namespace mp = boost::multiprecision;

// Fixed precisions, because Boost keeps a variable one in a global that all threads share.
template <unsigned kDecimalDigits>
using Float = mp::number<mp::mpfr_float_backend<kDecimalDigits, mp::allocate_stack>, mp::et_off>;
using Stored = Float<37>;  // Two limbs, which MPFR treats specially.

template <class F>
struct Precise {
  F re;
  F im;
};

struct Reference::Digits {
  std::vector<Precise<Stored>> x;
};

namespace {

template <class F>
Wide to_wide(const F& value) {
  long exponent = 0;
  const double fraction = mpfr_get_d_2exp(&exponent, value.backend().data(), MPFR_RNDN);
  return Wide(fraction, exponent);
}

struct Attempt {
  WideVector x;
  Reference::Digits digits;
  int bits;
  bool is_certified;
};

/// Substitution with a bound on each entry's error. With p bits, a row of k terms is computed to within
/// (4k + 32) 2^-p times the size of its terms, and the errors of earlier entries come in through |M|.
template <class F>
std::optional<Attempt> attempt(const System& system, std::span<const Complex> b, std::size_t null_row,
                               int most_bits) {
  constexpr int kBits = std::numeric_limits<F>::digits;
  const double work = static_cast<double>(system.term_count()) * kBits * kBits;
  if (kBits > most_bits || (kBits > 512 && work > 0x1p42)) return std::nullopt;

  const std::size_t n = system.size();
  std::vector<Precise<F>> x(n);
  WideVector rounded(n);
  std::vector<Wide> sizes(n);
  std::vector<Wide> errors(n);
  Wide largest;
  Wide worst;
  F product;
  F part;
  for (const std::size_t i : system.order()) {
    if (system.pivot(i) == 0.0) {
      x[i].re = i == null_row ? 1 : 0;
    } else {
      const Complex start = null_row < n ? Complex{} : b[i];
      Precise<F> sum{F(start.real()), F(start.imag())};
      Wide terms = magnitude(start);
      Wide inherited;
      for (const Term& term : system.row(i)) {
        const Precise<F>& known = x[term.column];
        part = term.value.real();
        sum.re -= multiply(product, part, known.re);
        sum.im -= multiply(product, part, known.im);
        part = term.value.imag();
        sum.re += multiply(product, part, known.im);
        sum.im -= multiply(product, part, known.re);
        const Wide size = magnitude(term.value);
        terms += size * sizes[term.column];
        inherited += size * errors[term.column];
      }
      const Precise<F> pivot{F(system.pivot(i).real()), F(system.pivot(i).imag())};
      const F square = pivot.re * pivot.re + pivot.im * pivot.im;
      x[i].re = (sum.re * pivot.re + sum.im * pivot.im) / square;
      x[i].im = (sum.im * pivot.re - sum.re * pivot.im) / square;
      const Wide rounding(4 * static_cast<double>(system.row(i).size()) + 32, -kBits);
      // The last factor covers the rounding of this bound itself.
      errors[i] = (inherited + rounding * terms) / modulus(system.pivot(i)) * Wide(1 + 0x1p-20);
    }
    rounded[i] = {to_wide(x[i].re), to_wide(x[i].im)};
    sizes[i] = magnitude(rounded[i]);
    largest = std::max(largest, sizes[i]);
    worst = std::max(worst, errors[i]);
  }
  if (largest * Wide(1, -71) < worst) return Attempt{std::move(rounded), {}, kBits, false};

  Attempt result{std::move(rounded), {std::vector<Precise<Stored>>(n)}, kBits, true};
  for (std::size_t i = 0; i < n; ++i) {
    mpfr_set(result.digits.x[i].re.backend().data(), x[i].re.backend().data(), MPFR_RNDN);
    mpfr_set(result.digits.x[i].im.backend().data(), x[i].im.backend().data(), MPFR_RNDN);
  }
  return result;
}

}  // namespace

std::optional<Reference> Reference::solve(const System& system, std::span<const Complex> b, int most_bits) {
  // A null vector starts at the last zero pivot, since no later row can then contradict it.
  std::size_t null_row = system.size();
  for (const std::size_t i : system.order()) {
    if (system.pivot(i) == 0.0) null_row = i;
  }
  for (const auto rung : {attempt<Stored>, attempt<Float<153>>, attempt<Float<615>>, attempt<Float<2464>>,
                          attempt<Float<9860>>}) {
    if (std::optional<Attempt> result = rung(system, b, null_row, most_bits);
        result && result->is_certified) {
      Reference reference;
      reference.x_ = std::move(result->x);
      reference.bits_ = result->bits;
      reference.digits_ = std::make_shared<const Digits>(std::move(result->digits));
      return reference;
    }
  }
  return std::nullopt;
}

WideVector Reference::uncertified(const System& system, std::span<const Complex> b) {
  return attempt<Stored>(system, b, system.size(), kMostBits).value().x;
}

double Reference::log2_forward_error(std::span<const Complex> x, Wide scale, double underflow) const {
  const Stored factor =
      ldexp(Stored((scale * Wide(1, -scale.exponent())).to_double()), static_cast<int>(scale.exponent()));
  Wide error;
  Wide size;
  for (std::size_t i = 0; i < x.size(); ++i) {
    const WideComplex difference(to_wide(Stored(Stored(x[i].real()) - factor * digits_->x[i].re)),
                                 to_wide(Stored(Stored(x[i].imag()) - factor * digits_->x[i].im)));
    error = std::max(error, magnitude(difference) - Wide(underflow));
    size = std::max(size, magnitude(x_[i]) * scale);
  }
  return error.is_zero() ? log2(error) : log2(error) - log2(size);
}

}  // namespace trisafe::oracle
