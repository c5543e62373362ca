// An answer must say something: underflow excuses only what a larger s could not have avoided.
//
// With y = M x, the test is that f(sigma) = ||sigma b - y|| - t (||M|| ||x|| + sigma ||b||) - p is at most 0
// for some sigma >= 0 within 4 eta of s. docs/maintainers/tolerances.md derives t and p.
#include "oracle/checks.hpp"

namespace trisafe::oracle {
namespace {

/// f, exactly. It is convex and piecewise linear.
class Excess {
 public:
  struct Tangent {
    Rational at;
    Rational value;
    Rational slope;
  };

  Excess(const Problem& problem, const System& system, const Answer& answer)
      : b_(problem.b), y_(system.size()), norms_(residual_norms<Rational>(problem, system, answer.x, 0)) {
    for (std::size_t i = 0; i < system.size(); ++i) {
      const auto add = [&](Complex m, Complex x) {
        y_[i][0] += Rational(m.real()) * Rational(x.real()) - Rational(m.imag()) * Rational(x.imag());
        y_[i][1] += Rational(m.real()) * Rational(x.imag()) + Rational(m.imag()) * Rational(x.real());
      };
      add(system.pivot(i), answer.x[i]);
      for (const Term& term : system.row(i)) add(term.value, answer.x[term.column]);
    }
    limit_at_zero_ = informative_limit(problem, norms_, Rational(0));
    limit_slope_ = informative_limit(problem, norms_, Rational(1)) - limit_at_zero_;
  }

  [[nodiscard]] Tangent tangent(const Rational& sigma) const {
    Tangent worst{sigma, Rational(-1), Rational(0)};
    for (std::size_t i = 0; i < y_.size(); ++i) {
      Tangent row{sigma, Rational(0), Rational(0)};
      for (std::size_t part = 0; part < 2; ++part) {
        const Rational b(part == 0 ? b_[i].real() : b_[i].imag());
        const Rational r = sigma * b - y_[i][part];
        row.value += abs(r);
        row.slope += r < 0 ? -b : b;
      }
      if (row.value > worst.value) worst = row;
    }
    return {sigma, worst.value - limit_at_zero_ - sigma * limit_slope_, worst.slope - limit_slope_};
  }

 private:
  std::span<const Complex> b_;
  std::vector<std::array<Rational, 2>> y_;
  ResidualNorms<Rational> norms_;
  Rational limit_at_zero_;
  Rational limit_slope_;
};

/// f lies above its tangents, so where two of them meet bounds it from below. Each round finds a new piece of
/// f, and there are finitely many.
bool some_scale_fits(const Assessment& assessment) {
  const Excess excess(assessment.problem, assessment.judge.system(), assessment.answer);
  const Rational scale(assessment.answer.scale);
  const Rational reach(4 * assessment.format.smallest);
  Excess::Tangent low = excess.tangent(std::max(Rational(0), scale - reach));
  Excess::Tangent high = excess.tangent(scale + reach);
  while (low.value > 0 && high.value > 0) {
    if (low.slope >= 0 || high.slope <= 0) return false;
    const Rational meet =
        (high.value - low.value + low.slope * low.at - high.slope * high.at) / (low.slope - high.slope);
    if (low.value + low.slope * (meet - low.at) > 0) return false;
    const Excess::Tangent middle = excess.tangent(meet);
    (middle.slope < 0 ? low : high) = middle;
  }
  return true;
}

}  // namespace

bool says_nothing(const Assessment& assessment) {
  const Answer& answer = assessment.answer;
  if (assessment.judge.input() == Input::regular) {
    Answer unscaled;
    unscaled.x = answer.x;
    if (assessment.judge.residual_holds(unscaled)) return false;
  }
  return is_zero(answer.x) || !some_scale_fits(assessment);
}

}  // namespace trisafe::oracle
