// The checks behind the clauses, and the state that they share while one answer is judged.
#pragma once

#include "oracle/inequalities.hpp"
#include "oracle/judge.hpp"

namespace trisafe::oracle {

/// Stands for the number type in a call of a generic lambda.
template <class N>
struct In {};

class Assessment {
 public:
  /// `measuring` asks for margins and backward errors as well as verdicts.
  Assessment(const Judge& its_judge, const Answer& its_answer, Revision its_revision, bool measuring);

  const Judge& judge;
  const Problem& problem;
  const Format& format;
  const Answer& answer;
  Revision revision;
  Judgement result;

  [[nodiscard]] bool is_measuring() const { return measuring_; }
  /// Whether inequalities may first be tried in the processor's own numbers.
  [[nodiscard]] bool may_be_quick() const {
    return !measuring_ && judge.arithmetic() == Arithmetic::filtered;
  }
  /// Calls `work(In<N>{})` with the processor's numbers for this routine.
  template <class Work>
  auto quickly(const Work& work) const {
    return problem.routine.is_double() ? work(In<Extended>{}) : work(In<double>{});
  }

  void fail(Symptom symptom) { result.verdicts.add(symptom); }
  void fail_if(bool broken, Symptom symptom) {
    if (broken) fail(symptom);
  }

  void note_margin(Clause clause, double bits) {
    double& kept = result.margins[static_cast<std::size_t>(clause)];
    kept = std::max(kept, bits);
  }

  /// `exact` builds the same inequality in rationals, and is called only if `rough` is too close to tell.
  template <class Exact>
  bool holds(Clause clause, const Inequality<Wide>& rough, const Exact& exact) {
    if (measuring_) note_margin(clause, margin(rough));
    if (const std::optional<bool> filtered = filter(rough);
        filtered && judge.arithmetic() == Arithmetic::filtered)
      return *filtered;
    const Inequality<Rational> test = exact();
    return test.value <= test.limit;
  }

  /// Decides `build(In<N>{})` in the cheapest arithmetic N that can.
  template <class Build>
  bool holds(Clause clause, const Build& build) {
    const std::optional<bool> quick =
        may_be_quick() ? quickly([&](auto in) { return filter(build(in)); }) : std::nullopt;
    return quick ? *quick : holds(clause, build(In<Wide>{}), [&] { return build(In<Rational>{}); });
  }

 private:
  bool measuring_;
};

/// `returns`, `arguments`, `memory`, `state`, `xerbla`, `leaks` and `workspace`. False if the call left no
/// values to judge.
bool check_call(Assessment& assessment);

/// For input that is not finite. Under an earlier revision, what only the latest allows is withdrawn.
void check_propagation(Assessment& assessment);

// The rest are for legal, finite input.

void check_exceptions(Assessment& assessment);
void check_column_norms(Assessment& assessment);
/// False if the values are not finite, so that those below cannot be checked.
bool check_finite(Assessment& assessment);
/// `residual` and `componentwise`.
void check_residual(Assessment& assessment);
void check_forward(Assessment& assessment);
/// For s < 1 and a residual that is too large for s itself: whether nothing excuses that.
bool says_nothing(const Assessment& assessment);
/// `singular`, `nontrivial`, `ceiling`, `tight` and `nonzero-scale`.
void check_scale(Assessment& assessment);

}  // namespace trisafe::oracle
