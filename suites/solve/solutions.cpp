#include "suites/solve/solutions.hpp"

#include <algorithm>

#include "io/error.hpp"
#include "reports/evidence_text.hpp"
#include "runs/jobs.hpp"
#include "runs/verify.hpp"

namespace trisafe::suites {
namespace {

std::optional<std::size_t> first_zero_pivot(const oracle::System& system) {
  for (std::size_t i = 0; i < system.size(); ++i) {
    if (system.pivot(i) == 0.0) return i;
  }
  return std::nullopt;
}

void keep_x(const oracle::Answer& answer, Solutions& solutions) {
  if (answer.ending == oracle::Ending::returned && answer.info == 0) {
    solutions.x.x.insert(solutions.x.x.end(), answer.x.begin(), answer.x.end());
    solutions.x.scales.push_back(answer.scale_written ? answer.scale : oracle::kNotMeasured);
  } else if (solutions.no_x.empty()) {
    solutions.no_x = reports::describe_answer(answer, {}, {});
  }
}

/// Solves for the right-hand side that `system` has selected, and gives each subject's answer.
std::vector<oracle::Answer> solve_column(const generators::UserSystem& system, std::vector<Worker>& workers,
                                         Solutions& solutions) {
  const oracle::Judge judge(system.problem);
  const oracle::Truth truth = find_truth(judge);
  solutions.zero_pivot = first_zero_pivot(judge.system());
  solutions.rounding.add(system, judge, truth);
  SolvedColumn& column = solutions.columns.emplace_back();
  column.input = judge.input();
  column.reference_undecided = truth.undecided;
  column.best_scale = truth.best_scale;
  column.condition = truth.condition;
  std::vector<oracle::Answer> answers;
  for (Worker& worker : workers) {
    const oracle::Answer& answer = answers.emplace_back(worker.call(system.problem));
    column.results.push_back(measure(judge, truth, answer));
    const bool has_scale = answer.ending == oracle::Ending::returned && answer.scale_written;
    column.scales.push_back(has_scale ? std::optional(answer.scale) : std::nullopt);
  }
  return answers;
}

}  // namespace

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

campaigns::Outcome Solutions::outcome() const {
  campaigns::Score score;
  for (const SolvedColumn& column : columns) {
    for (std::size_t k = 0; k < subjects.size(); ++k) {
      const campaigns::SubjectInfo& subject = subjects[k].info;
      if (column.results[k].ending == oracle::Ending::lacking) continue;
      score.add(subject.promise ? column.results[k].verdicts.of(subject.own_contract())
                                : oracle::Verdict::pass);
    }
  }
  return score.outcome();
}

Solutions solve_all(generators::UserSystem& system, std::vector<Subject> subjects, double timeout) {
  const oracle::Routine routine = system.problem.routine;
  const auto able = std::find_if(subjects.begin(), subjects.end(),
                                 [&](const Subject& subject) { return !subject.info.lacks(routine); });
  if (able == subjects.end()) throw Error("no subject has {}", routine.name());
  Solutions solutions;
  solutions.source_of_x = static_cast<std::size_t>(able - subjects.begin());
  solutions.subjects = std::move(subjects);
  solutions.x.routine = routine;

  const std::size_t count = system.right_sides.columns;
  Progress progress("solving and judging", count > 1 ? count : 0);
  std::vector<Worker> workers;
  workers.reserve(solutions.subjects.size());
  for (const Subject& subject : solutions.subjects) workers.emplace_back(subject.spec, timeout);
  for (std::size_t j = 0; j < count; ++j) {
    system.select_right_side(j);
    std::vector<oracle::Answer> answers = solve_column(system, workers, solutions);
    keep_x(answers[solutions.source_of_x], solutions);
    if (j == 0 || (solutions.any_fails(j) && !solutions.any_fails(solutions.case_column))) {
      solutions.case_column = j;
      solutions.case_answers = std::move(answers);
    }
    if (count > 1) progress.advance(1);
  }
  system.select_right_side(solutions.case_column);
  return solutions;
}

}  // namespace trisafe::suites
