#include "oracle/judge.hpp"

#include "oracle/column_norms.hpp"
#include "oracle/estimates.hpp"
#include "oracle/inequalities.hpp"

namespace trisafe::oracle {
namespace {

bool all_finite(std::span<const Complex> values) {
  return std::all_of(values.begin(), values.end(), is_finite);
}

Input classify(const Problem& problem, const System& system) {
  if (!illegal_arguments(problem).empty()) return Input::illegal_argument;
  if (!system.is_finite() || !all_finite(problem.b)) return Input::non_finite;
  if (problem.norms_given()) {
    if (!given_norms_are_legal(problem)) return Input::norms_too_small;
    if (std::count(problem.cnorm.begin(), problem.cnorm.end(), HUGE_VAL) > 0) return Input::infinite_norms;
  }
  return system.is_singular() ? Input::singular : Input::regular;
}

/// One answer's way through the clauses.
class Hearing {
 public:
  Hearing(const Judge& judge, Arithmetic arithmetic, const Answer& answer)
      : judge_(judge),
        problem_(judge.problem()),
        format_(problem_.routine.format()),
        arithmetic_(arithmetic),
        answer_(answer) {
    result_.margins.fill(-HUGE_VAL);
  }

  Judgement run() {
    if (!check_call()) return result_;
    switch (judge_.input()) {
      case Input::non_finite:
        fail_if(all_finite(answer_.x), Symptom::non_finite_hidden);
        break;
      case Input::norms_too_small:
        leave_undecided_from(Clause::finite);
        break;
      case Input::regular:
      case Input::singular:
        check_column_norms();
        if (check_finite()) {
          check_residual();
          check_scale();
        }
        break;
      case Input::infinite_norms:
      case Input::illegal_argument:
        break;
    }
    return result_;
  }

  bool residual_holds() {
    check_residual();
    return result_.verdicts.of(Clause::residual) == Verdict::pass;
  }

 private:
  void fail_if(bool broken, Symptom symptom) {
    if (broken) result_.verdicts.add(symptom);
  }

  void leave_undecided_from(Clause first) {
    for (const ClauseInfo& entry : all_clauses()) {
      if (entry.clause >= first) result_.verdicts.leave_undecided(entry.clause);
    }
  }

  void note_margin(Clause clause, double bits) {
    double& kept = result_.margins[static_cast<std::size_t>(clause)];
    kept = std::max(kept, bits);
  }

  /// `exact` builds the same inequality in rationals, and is called only if the filter cannot tell.
  template <class Exact>
  bool holds(Clause clause, const Inequality<Wide>& rough, const Exact& exact) {
    note_margin(clause, margin(rough));
    const std::optional<bool> filtered = arithmetic_ == Arithmetic::filtered ? filter(rough) : std::nullopt;
    if (filtered) return *filtered;
    const Inequality<Rational> test = exact();
    return test.value <= test.limit;
  }

  /// False if the call left no values to judge.
  bool check_call() {
    fail_if(answer_.matrix_changed, Symptom::matrix_changed);
    fail_if(answer_.touched_outside, Symptom::stray_access);
    fail_if(answer_.used_unreferenced, Symptom::unreferenced_used);
    fail_if(answer_.ending == Ending::crashed, Symptom::crash);
    fail_if(answer_.ending == Ending::hung, Symptom::hang);
    fail_if(answer_.ending == Ending::exited, Symptom::exit);
    if (answer_.ending >= Ending::lost) leave_undecided_from(Clause::returns);
    if (answer_.ending != Ending::returned) return false;
    if (judge_.input() == Input::illegal_argument) {
      // The manual does not say which of several illegal arguments is named.
      const std::vector<int> positions = illegal_arguments(problem_);
      const auto is_named = [&](int position) { return answer_.info == -position; };
      fail_if(std::none_of(positions.begin(), positions.end(), is_named), Symptom::illegal_accepted);
      return false;
    }
    fail_if(answer_.info != 0, Symptom::legal_refused);
    return answer_.info == 0;
  }

  bool check_finite() {
    if (has_finite_values(answer_)) return true;
    // One symptom only: a NaN scale and a NaN in x nearly always have one cause.
    result_.verdicts.add(!answer_.scale_written          ? Symptom::scale_unwritten
                         : !std::isfinite(answer_.scale) ? Symptom::scale_not_finite
                         : answer_.scale < 0             ? Symptom::scale_negative
                                                         : Symptom::x_not_finite);
    if (problem_.size() > 0) result_.normwise = result_.componentwise = HUGE_VAL;
    return false;
  }

  void check_residual() {
    const bool x_is_zero = one_norm<Wide>(answer_.x).is_zero();
    const ResidualTests<Wide> rough = residual_tests<Wide>(problem_, judge_.system(), answer_);
    const auto exact = [&] { return residual_tests<Rational>(problem_, judge_.system(), answer_); };
    fail_if(!holds(Clause::residual, rough.normwise, [&] { return exact().normwise; }),
            answer_.scale == 0 ? Symptom::wrong_null_vector
            : x_is_zero        ? Symptom::zero_solution
                               : Symptom::wrong_solution);
    fail_if(!holds(Clause::componentwise, rough.componentwise, [&] { return exact().componentwise; }),
            Symptom::row_error);
    if (problem_.size() == 0) return;
    result_.normwise = margin(rough.normwise) + std::log2(30 * static_cast<double>(problem_.size()));
    result_.componentwise = margin(rough.componentwise) + std::log2(componentwise_constant(problem_));
  }

  void check_scale() {
    const double scale = answer_.scale;
    const Wide norm = one_norm<Wide>(answer_.x);
    const auto exact_norm = [&] { return one_norm<Rational>(answer_.x); };
    // How many bits each is above vanishing.
    const double scale_bits = std::max(-1.0, std::log2(scale) - format_.smallest_exponent());
    const double x_bits = std::max(-1.0, log2(norm) - format_.smallest_exponent());
    note_margin(Clause::finite, std::max(log2(norm), std::log2(scale)) - format_.max_exponent);
    note_margin(Clause::nontrivial, -scale_bits - x_bits);

    fail_if(judge_.input() == Input::singular && scale != 0, Symptom::singular_missed);
    fail_if(scale == 0 && norm.is_zero(), Symptom::zero_vector);

    int exponent = 0;
    fail_if(scale > 1, Symptom::scale_above_one);
    fail_if(scale > 0 && scale < 1 && std::frexp(scale, &exponent) != 0.5, Symptom::scale_not_power);
    fail_if(!holds(Clause::ceiling, {norm, Wide(format_.ceiling)},
                   [&] {
                     return Inequality<Rational>{exact_norm(), Rational(format_.ceiling)};
                   }),
            Symptom::norm_too_large);

    if (scale > 0 && scale < 1) {
      const double floor = format_.ceiling / 4;
      fail_if(
          !holds(Clause::tight, {Wide(floor), norm},
                 [&] {
                   return Inequality<Rational>{Rational(floor), exact_norm()};
                 }),
          Wide(scale) * Wide(format_.ceiling) < norm ? Symptom::excess_scaling : Symptom::needless_scaling);
    }
    if (judge_.input() == Input::regular && scale < 1) {
      // The smallest normal s is 1/Omega, and `tight` lets a solver aim as low as Omega/4.
      const Wide reach = Wide(format_.ceiling) * Wide(format_.ceiling / 4);
      if (comparison_bound(problem_, judge_.system()) < reach) {
        note_margin(Clause::nonzero_scale, -scale_bits);
        fail_if(scale == 0, Symptom::scale_lost);
      }
    }
  }

  void check_column_norms() {
    const Columns columns(problem_);
    for (std::size_t j = 0; j < problem_.size(); ++j) {
      const double returned = answer_.cnorm[j];
      if (std::isnan(returned) || returned == -HUGE_VAL)
        return result_.verdicts.add(Symptom::norm_not_finite);
      const Complex given = problem_.norms_given() ? problem_.cnorm[j] : 0;
      const std::span<const Complex> terms =
          problem_.norms_given() ? std::span<const Complex>(&given, 1) : columns[j];
      if (holds(Clause::cnorm, norm_test<Wide>(problem_, terms, returned),
                [&] { return norm_test<Rational>(problem_, terms, returned); })) {
        continue;
      }
      if (std::isinf(returned)) return result_.verdicts.add(Symptom::norm_not_finite);
      if (problem_.norms_given()) return result_.verdicts.add(Symptom::given_norm_changed);
      const Verdict by_modulus = matches_modulus_norm(problem_, terms, returned);
      if (by_modulus == Verdict::fail) return result_.verdicts.add(Symptom::wrong_norm);
      if (by_modulus == Verdict::undecided) result_.verdicts.leave_undecided(Clause::cnorm);
    }
  }

  const Judge& judge_;
  const Problem& problem_;
  const Format& format_;
  Arithmetic arithmetic_;
  const Answer& answer_;
  Judgement result_;
};

}  // namespace

Judge::Judge(const Problem& problem, Arithmetic arithmetic)
    : problem_(problem), system_(problem), arithmetic_(arithmetic), input_(classify(problem, system_)) {}

Judgement Judge::operator()(const Answer& answer) const { return Hearing(*this, arithmetic_, answer).run(); }

bool Judge::residual_holds(const Answer& answer) const {
  return Hearing(*this, arithmetic_, answer).residual_holds();
}

bool has_finite_values(const Answer& answer) {
  return answer.ending == Ending::returned && answer.info == 0 && answer.scale_written &&
         std::isfinite(answer.scale) && answer.scale >= 0 && all_finite(answer.x);
}

}  // namespace trisafe::oracle
