#include "cli/solve/solutions.hpp"

#include <algorithm>
#include <utility>

#include "io/error.hpp"
#include "oracle/focus.hpp"
#include "reports/evidence_text.hpp"
#include "suites/campaign/verify.hpp"
#include "suites/common/jobs.hpp"

namespace trisafe::cli {
namespace {

std::optional<std::size_t> first_zero_pivot(const oracle::System& system) {
  for (std::size_t i = 0; i < system.size(); ++i) {
    if (system.pivot(i) == 0.0) return i;
  }
  return std::nullopt;
}

void keep_x(const oracle::Answer& answer, Solutions& solutions) {
  if (answer.ending == oracle::Ending::returned && answer.info == 0) {
    std::optional<ExponentForm>& form = solutions.columns.back().exponent_form;
    const std::vector<oracle::Complex> x = form ? std::exchange(form->x, {}) : answer.x;
    if (form) solutions.x.exponents[solutions.x.scales.size()] = form->exponent;
    solutions.x.x.insert(solutions.x.x.end(), x.begin(), x.end());
    solutions.x.scales.push_back(answer.scale_written ? answer.scale : oracle::kNotMeasured);
  } else if (solutions.no_x.empty()) {
    solutions.no_x = reports::describe_answer(answer, {}, {});
  }
}

/// So that the oracle judges the column in focus alone.
oracle::Answer without_other_columns(oracle::Answer answer) {
  answer.columns.clear();
  for (oracle::Answer& other : answer.others) other.columns.clear();
  return answer;
}

/// For the right-hand side that `system` has selected, which is in focus in the call and its answers.
void judge_column(const matrices::UserSystem& system, const oracle::Problem& call,
                  std::span<const oracle::Answer> answers, Solutions& solutions) {
  const oracle::Judge judge(call);
  const oracle::Truth truth = find_truth(judge);
  solutions.zero_pivot = first_zero_pivot(judge.system());
  solutions.rounding.add(system, judge, truth);
  SolvedColumn& column = solutions.columns.emplace_back();
  column.input = judge.input();
  column.reference_undecided = truth.undecided;
  column.best_scale = truth.best_scale;
  column.condition = truth.condition;
  for (const oracle::Answer& answer : answers) {
    column.results.push_back(suites::measure(judge, truth, without_other_columns(answer)));
    const bool has_scale = answer.ending == oracle::Ending::returned && answer.scale_written;
    column.scales.push_back(has_scale ? std::optional(answer.scale) : std::nullopt);
  }
  if (column.input == oracle::Input::regular && column.scales.front() == 0.0)
    column.exponent_form = solve_in_exponent_form(system.problem, truth);
}

/// The right-hand sides from `first` on that one call takes.
oracle::Problem call_from(std::size_t first, matrices::UserSystem& system) {
  const std::size_t most = columns_in_a_call(system);
  std::vector<std::vector<oracle::Complex>> columns;
  for (std::size_t j = first; j < std::min(first + most, system.right_sides.columns); ++j) {
    system.select_right_side(j);
    columns.push_back(system.problem.b);
  }
  oracle::Problem call = system.problem;
  oracle::set_columns(call, std::move(columns));
  return call;
}

}  // namespace

std::size_t columns_in_a_call(const matrices::UserSystem& system) {
  constexpr std::size_t kMostColumns = 129;
  return system.problem.routine.has_columns() ? std::min(kMostColumns, system.right_sides.columns) : 1;
}

bool Solutions::fails(std::size_t subject, std::size_t column) const {
  return columns[column].results[subject].verdicts.of(subjects[subject].info.own_contract()) ==
         oracle::Verdict::fail;
}

bool Solutions::any_fails(std::size_t column) const {
  for (std::size_t k = 0; k < subjects.size(); ++k) {
    if (fails(k, column)) return true;
  }
  return false;
}

results::Outcome Solutions::outcome() const {
  results::Score score;
  for (const SolvedColumn& column : columns) {
    if (column.exponent_form && !column.exponent_form->is_right) score.add(oracle::Verdict::fail);
    for (std::size_t k = 0; k < subjects.size(); ++k) {
      const results::SubjectInfo& subject = subjects[k].info;
      if (column.results[k].ending == oracle::Ending::lacking) continue;
      score.add(subject.promise ? column.results[k].verdicts.of(subject.own_contract())
                                : oracle::Verdict::pass);
    }
  }
  return score.outcome();
}

Solutions solve_all(matrices::UserSystem& system, std::vector<subjects::Subject> subjects, double timeout) {
  const oracle::Routine routine = system.problem.routine;
  Solutions solutions;
  solutions.subjects = std::move(subjects);
  solutions.x.routine = routine;

  const std::size_t count = system.right_sides.columns;
  suites::Progress progress("solving and judging", count > 1 ? count : 0);
  std::vector<subjects::Worker> workers;
  workers.reserve(solutions.subjects.size());
  for (const subjects::Subject& subject : solutions.subjects) workers.emplace_back(subject.spec, timeout);
  oracle::Problem call;
  std::vector<oracle::Answer> answers;
  oracle::RightSides case_sides = system.problem.sides;
  for (std::size_t j = 0; j < count; ++j) {
    if (const std::size_t next = call.sides.focus + 1; next < call.sides.columns()) {
      for (oracle::Answer& answer : answers) answer = focused(std::move(answer), call, next);
      call = focused(std::move(call), next);
    } else {
      call = call_from(j, system);
      answers.clear();
      for (subjects::Worker& worker : workers) answers.push_back(worker.call(call));
    }
    system.select_right_side(j);
    judge_column(system, call, answers, solutions);
    keep_x(answers.front(), solutions);
    if (j == 0 || (solutions.any_fails(j) && !solutions.any_fails(solutions.case_column))) {
      solutions.case_column = j;
      solutions.case_answers = answers;
      case_sides = call.sides;
    }
    if (count > 1) progress.advance(1);
  }
  system.select_right_side(solutions.case_column);
  system.problem.sides = std::move(case_sides);
  return solutions;
}

}  // namespace trisafe::cli
