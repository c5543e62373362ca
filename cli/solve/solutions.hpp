// Has each subject solve the user's system for each right-hand side, and judges the answers.
#pragma once

#include "cli/solve/exponent_form.hpp"
#include "cli/solve/matrices/solution_file.hpp"
#include "cli/solve/rounding.hpp"
#include "results/outcome.hpp"
#include "results/record.hpp"
#include "subjects/host/subject.hpp"

namespace trisafe::cli {

/// What became of one right-hand side. The vectors hold one element for each subject.
struct SolvedColumn {
  oracle::Input input = oracle::Input::regular;
  bool reference_undecided = false;
  double best_scale = oracle::kNotMeasured;  ///< As in oracle::Truth.
  double condition = oracle::kNotMeasured;
  std::vector<results::Result> results;
  std::vector<std::optional<double>> scales;
  std::optional<ExponentForm>
      exponent_form;  ///< Where our own s underflows. Its x has moved to the solutions'.
};

struct Solutions {
  std::vector<subjects::Subject> subjects;
  std::vector<SolvedColumn> columns;
  std::optional<std::size_t> zero_pivot;
  RoundingEffect rounding;

  /// The first subject's answers. `no_x` says why, if it did not give them all.
  matrices::ScaledColumns x;
  std::string no_x;

  /// The first right-hand side on which a subject fails, or else the first, and every subject's answer to it.
  std::size_t case_column = 0;
  std::vector<oracle::Answer> case_answers;

  [[nodiscard]] bool fails(std::size_t subject, std::size_t column) const;
  [[nodiscard]] bool any_fails(std::size_t column) const;
  /// As in an audit, a vendor's breach is a result, and only our own solvers answer for the exit status.
  [[nodiscard]] results::Outcome outcome() const;
};

/// The most right-hand sides that one call takes.
std::size_t columns_in_a_call(const matrices::UserSystem& system);

/// Leaves the right-hand side `case_column` selected, among those of its call.
/// The first subject must be our own solver.
Solutions solve_all(matrices::UserSystem& system, std::vector<subjects::Subject> subjects, double timeout);

}  // namespace trisafe::cli
