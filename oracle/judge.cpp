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
  if (!system.is_finite()) return Input::non_finite;
  if (problem.norms_given()) {
    if (!given_norms_are_legal(problem, columns)) return Input::norms_too_small;
    if (std::count(problem.cnorm.begin(), problem.cnorm.end(), HUGE_VAL) > 0) return Input::infinite_norms;
  }
  return system.is_singular() ? Input::singular : Input::regular;
}

Input with_b(Input of_matrix, std::span<const Complex> b) {
  const bool reads_b = of_matrix != Input::illegal_argument && of_matrix != Input::no_columns;
  return reads_b && !all_finite(b) ? Input::non_finite : of_matrix;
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

Problem with_one_column(Problem problem) {
  problem.sides = {.leading_dimension = problem.sides.leading_dimension};
  return problem;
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
  // Each is judged as a call with that one column. What was seen of the whole call counts in the focus.
  std::optional<Problem> own;
  Answer alone;
  alone.ending = answer.ending;
  alone.calling = answer.calling;
  for (std::size_t k = 0; k < sides.size(); ++k) {
    const auto repeats = [&](std::size_t earlier) {
      return are_same(sides[earlier], sides[k]) && are_same(answer.columns[earlier], answer.columns[k]);
    };
    if ((are_same(problem.b, sides[k]) && are_same(in_focus, answer.columns[k])) ||
        std::any_of(judged.begin(), judged.end(), repeats))
      continue;
    judged.push_back(k);
    if (!own) {
      own = with_one_column(problem);
      alone.cnorm = answer.cnorm;
    }
    own->b = sides[k];
    alone.scale_written = answer.columns[k].scale_written;
    alone.scale = answer.columns[k].scale;
    alone.x = answer.columns[k].x;
    take(k + (k >= problem.sides.focus ? 1 : 0), assess_focus(Judge(*own, judge), alone, false).verdicts);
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
      measuring_(measuring) {
  result.margins.fill(-HUGE_VAL);
}

Judge::Matrix::Matrix(const Problem& problem)
    : system(problem), columns(problem), input(classify(problem, system, columns)) {}

Judge::Judge(const Problem& problem, Revision revision, Arithmetic arithmetic)
    : problem_(problem),
      matrix_(std::make_shared<const Matrix>(problem)),
      revision_(revision),
      arithmetic_(arithmetic),
      input_(with_b(matrix_->input, problem.b)) {}

Judge::Judge(const Problem& problem, const Judge& other)
    : problem_(problem),
      matrix_(other.matrix_),
      revision_(other.revision_),
      arithmetic_(other.arithmetic_),
      input_(with_b(matrix_->input, problem.b)) {}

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
    normal_scale_would_do_ = comparison_bound(problem_, system()) < Wide(omega) * Wide(omega / 4);
  return *normal_scale_would_do_;
}

bool Judge::may_give_up() const {
  // Nobody is held to a subnormal s, nor to an x above the u Omega at which LAPACK's own solves stop.
  const Format& format = problem_.routine.format();
  return problem_.routine.has_columns() &&
         !(comparison_bound(problem_, system()) <
           Wide(format.ceiling) * Wide(format.ceiling * format.unit_roundoff));
}

bool has_finite_values(const Answer& answer) {
  return answer.ending == Ending::returned && answer.info == 0 && answer.scale_written &&
         std::isfinite(answer.scale) && answer.scale >= 0 && all_finite(answer.x);
}

}  // namespace trisafe::oracle
