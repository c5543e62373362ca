#include "oracle/judge.hpp"

#include "oracle/checks.hpp"
#include "oracle/column_norms.hpp"
#include "oracle/contract.hpp"
#include "oracle/estimates.hpp"
#include "oracle/focus.hpp"

namespace trisafe::oracle {
namespace {

Input classify(const Problem& problem, const System& system, const Columns& columns) {
  if (!illegal_arguments(problem).empty()) return Input::illegal_argument;
  if (problem.sides.count == 0) return Input::no_columns;
  if (!system.is_finite() || !all_finite(problem.b)) return Input::non_finite;
  if (problem.norms_given()) {
    if (!given_norms_are_legal(problem, columns)) return Input::norms_too_small;
    if (std::count(problem.cnorm.begin(), problem.cnorm.end(), HUGE_VAL) > 0) return Input::infinite_norms;
  }
  return system.is_singular() ? Input::singular : Input::regular;
}

/// The range within which inequalities.hpp proves its filter in doubles. Every float lies in it.
bool fits_double_filter(const Problem& problem, const Answer& answer) {
  if (!problem.routine.is_double()) return true;
  const auto part_fits = [](double part) {
    return part == 0 || (std::abs(part) >= 0x1p-200 && std::abs(part) <= 0x1p200);
  };
  const auto fits = [&](Complex value) { return part_fits(value.real()) && part_fits(value.imag()); };
  const auto all_fit = [&](const auto& values) { return std::all_of(values.begin(), values.end(), fits); };
  return fits(answer.scale) && all_fit(answer.x) && all_fit(problem.b) && all_fit(answer.cnorm) &&
         all_fit(problem.cnorm) &&
         std::all_of(problem.entries.begin(), problem.entries.end(), [&](const Entry& entry) {
           return fits(entry.value) || (entry.row == entry.column && problem.unit());
         });
}

Judgement apply_checks(const Judge& judge, const Answer& answer, Revision revision, bool measuring) {
  Assessment assessment(judge, answer, revision, measuring);
  if (!check_call(assessment)) return assessment.result;
  switch (judge.input()) {
    case Input::non_finite:
      check_propagation(assessment);
      break;
    case Input::norms_too_small:
      for (const ClauseInfo& entry : all_clauses()) {
        if (entry.scope != Scope::any) assessment.result.verdicts.leave_undecided(entry.clause);
      }
      break;
    case Input::regular:
    case Input::singular:
      check_exceptions(assessment);
      check_column_norms(assessment);
      if (check_finite(assessment)) {
        check_residual(assessment);
        check_forward(assessment);
        check_scale(assessment);
      }
      break;
    case Input::infinite_norms:
    case Input::illegal_argument:
    case Input::no_columns:
      break;
  }
  return assessment.result;
}

/// Under an earlier revision, no accusation stands that a later one has given up.
Judgement assess_focus(const Judge& judge, const Answer& answer, bool measuring) {
  const Revision revision = judge.revision();
  Judgement judgement = apply_checks(judge, answer, revision, measuring);
  Verdicts& verdicts = judgement.verdicts;
  verdicts.limit_to(revision);
  if (!revision.has(Feature::own_xerbla) && answer.saw(Event::own_xerbla) && verdicts.all_pass()) {
    verdicts.withdraw(Symptom::crash);
    verdicts.withdraw(Symptom::exit);
  }
  if (revision.has(Feature::fair_tolerances) || verdicts.symptoms().empty()) return judgement;
  const Verdicts later =
      apply_checks(judge, answer, Revision::that_added(Feature::fair_tolerances), false).verdicts;
  for (const Symptom symptom : verdicts.symptoms()) {
    const Clause clause = info(symptom).clause;
    const bool was_unfair = clause == Clause::residual || clause == Clause::cnorm;
    if (was_unfair && later.of(clause) == Verdict::pass) verdicts.withdraw(symptom);
  }
  if (verdicts.of(Clause::cnorm) == Verdict::pass && later.shows(Symptom::norm_inexact))
    verdicts.add(Symptom::norm_inexact);
  return judgement;
}

/// Calls `take(column, verdicts)` for the columns that are not in focus, but for any that repeats another.
template <class Take>
void assess_other_columns(const Judge& judge, const Answer& answer, const Take& take) {
  const Problem& problem = judge.problem();
  const std::vector<std::vector<Complex>>& sides = problem.sides.others;
  if (answer.columns.size() != sides.size() || answer.info != 0 || judge.input() == Input::illegal_argument)
    return;
  const SolvedColumn in_focus{answer.scale_written, answer.scale, answer.x};
  std::vector<std::size_t> judged;
  for (std::size_t k = 0; k < sides.size(); ++k) {
    const auto repeats = [&](std::size_t earlier) {
      return are_same(sides[earlier], sides[k]) && are_same(answer.columns[earlier], answer.columns[k]);
    };
    if ((are_same(problem.b, sides[k]) && are_same(in_focus, answer.columns[k])) ||
        std::any_of(judged.begin(), judged.end(), repeats))
      continue;
    judged.push_back(k);
    const std::size_t column = k + (k >= problem.sides.focus ? 1 : 0);
    const Problem own = focused(problem, column);
    take(column, assess_focus(Judge(own, judge.revision(), judge.arithmetic()),
                              focused(answer, problem, column), false)
                     .verdicts);
  }
}

/// The measurements are those of the column in focus.
Judgement assess_one(const Judge& judge, const Answer& answer, bool measuring) {
  Judgement judgement = assess_focus(judge, answer, measuring);
  if (!answer.columns.empty())
    assess_other_columns(judge, answer,
                         [&](std::size_t, const Verdicts& verdicts) { judgement.verdicts |= verdicts; });
  return judgement;
}

/// What `other` adds to the verdicts on the answers before it.
Verdicts verdicts_on_other(const Judge& judge, const Answer& other, const Verdicts& so_far) {
  const Verdicts own = assess_one(judge, other, false).verdicts;
  if (!other.calling.concurrent) return own;
  Verdicts verdicts;
  if (!(own.symptoms(Contract::documented) - so_far.symptoms()).empty())
    verdicts.add(Symptom::concurrent_wrong);
  if (!is_judged(other.ending)) verdicts.leave_undecided(Clause::threads);
  return verdicts;
}

Judgement assess(const Judge& judge, const Answer& answer, bool measuring) {
  Judgement judgement = assess_one(judge, answer, measuring);
  for (const Answer& other : answer.others)
    judgement.verdicts |= verdicts_on_other(judge, other, judgement.verdicts);
  return judgement;
}

}  // namespace

bool speaks_of(Clause clause, Input input) {
  switch (info(clause).scope) {
    case Scope::finite:
      return is_legal_and_finite(input);
    case Scope::singular:
      return input == Input::singular;
    case Scope::regular:
      return input == Input::regular;
    case Scope::non_finite:
      return input == Input::non_finite;
    case Scope::any:
      break;
  }
  return true;
}

Assessment::Assessment(const Judge& its_judge, const Answer& its_answer, Revision its_revision,
                       bool measuring)
    : judge(its_judge),
      problem(judge.problem()),
      format(problem.routine.format()),
      answer(its_answer),
      revision(its_revision),
      measuring_(measuring),
      may_use_doubles_(!measuring && judge.arithmetic() == Arithmetic::filtered &&
                       fits_double_filter(problem, answer)) {
  result.margins.fill(-HUGE_VAL);
}

Judge::Judge(const Problem& problem, Revision revision, Arithmetic arithmetic)
    : problem_(problem),
      system_(problem),
      columns_(problem),
      revision_(revision),
      arithmetic_(arithmetic),
      input_(classify(problem, system_, columns_)) {}

Judgement Judge::operator()(const Answer& answer) const { return assess(*this, answer, true); }

Verdicts Judge::decide(const Answer& answer) const { return assess(*this, answer, false).verdicts; }

const Answer* Judge::culprit(const Answer& answer, Symptom symptom) const {
  Verdicts verdicts = assess_one(*this, answer, false).verdicts;
  if (verdicts.shows(symptom)) return &answer;
  for (const Answer& other : answer.others) {
    if ((verdicts |= verdicts_on_other(*this, other, verdicts)).shows(symptom)) return &other;
  }
  return nullptr;
}

std::size_t Judge::column_showing(const Answer& answer, Symptom symptom) const {
  std::optional<std::size_t> found;
  if (!answer.columns.empty() && !assess_focus(*this, answer, false).verdicts.shows(symptom)) {
    assess_other_columns(*this, answer, [&](std::size_t column, const Verdicts& verdicts) {
      if (!found && verdicts.shows(symptom)) found = column;
    });
  }
  return found.value_or(problem_.sides.focus);
}

bool Judge::residual_holds(const Answer& answer) const {
  Assessment assessment(*this, answer, revision_, false);
  check_residual(assessment);
  return assessment.result.verdicts.of(Clause::residual) == Verdict::pass;
}

bool Judge::normal_scale_would_do() const {
  // The smallest normal s is 1/Omega, and `tight` lets a solver aim as low as Omega/4.
  const double omega = problem_.routine.format().ceiling;
  if (!normal_scale_would_do_)
    normal_scale_would_do_ = comparison_bound(problem_, system_) < Wide(omega) * Wide(omega / 4);
  return *normal_scale_would_do_;
}

bool Judge::may_give_up() const {
  // Nobody is held to a subnormal s, nor to an x above the u Omega at which LAPACK's own solves stop.
  const Format& format = problem_.routine.format();
  return problem_.routine.has_columns() &&
         !(comparison_bound(problem_, system_) <
           Wide(format.ceiling) * Wide(format.ceiling * format.unit_roundoff));
}

bool has_finite_values(const Answer& answer) {
  return answer.ending == Ending::returned && answer.info == 0 && answer.scale_written &&
         std::isfinite(answer.scale) && answer.scale >= 0 && all_finite(answer.x);
}

}  // namespace trisafe::oracle
