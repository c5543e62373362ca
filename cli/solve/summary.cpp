#include "cli/solve/summary.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/output.hpp"
#include "io/text.hpp"
#include "reports/commands.hpp"
#include "reports/describe.hpp"
#include "reports/table.hpp"
#include "reports/terminal.hpp"
#include "reports/unchecked.hpp"

namespace trisafe::cli {
namespace {

using reports::from_log2;

constexpr std::size_t kShownRows = 10;
constexpr std::size_t kShownColumns = 4;

std::string describe_truth(const Solutions& solutions) {
  const auto count = [&](const auto& holds) {
    return static_cast<std::size_t>(std::count_if(solutions.columns.begin(), solutions.columns.end(), holds));
  };
  const std::size_t all = solutions.columns.size();
  const auto for_some = [&](std::size_t some) {
    return some == all
               ? ""
               : fmt::format(" for {} of the {} right-hand sides", io::grouped(some), io::grouped(all));
  };
  const std::size_t not_finite =
      count([](const SolvedColumn& column) { return column.input == oracle::Input::non_finite; });
  const std::size_t undecided = count([](const SolvedColumn& column) { return column.reference_undecided; });
  std::string text;
  if (not_finite > 0)
    text += fmt::format("The input holds a NaN or an infinity, so there is no solution{}.\n",
                        for_some(not_finite));
  if (solutions.zero_pivot && not_finite < all) {
    text += fmt::format(
        fmt::runtime(solutions.rounding.made_singular()
                         ? "A({0},{0}) was rounded to zero, so s = 0, and x is a null vector.\n"
                         : "A({0},{0}) is zero, so A is singular: s = 0, and x is a null vector.\n"),
        *solutions.zero_pivot + 1);
  }
  if (undecided > 0) {
    text += fmt::format(
        "The reference solution is undecided{}, so the best scale and the forward error are not known.\n",
        for_some(undecided));
  }
  // fmin and fmax pass over what was not measured.
  double best_scale = oracle::kNotMeasured;
  double condition = oracle::kNotMeasured;
  for (const SolvedColumn& column : solutions.columns) {
    best_scale = std::fmin(best_scale, column.best_scale);
    condition = std::fmax(condition, column.condition);
  }
  if (std::isnan(condition)) return text;
  return text + fmt::format("{} best possible s is {}, and the condition number is about {}.\n",
                            all > 1 ? "At worst, the" : "The", from_log2(best_scale), from_log2(condition));
}

std::string describe_scale(double scale) {
  int exponent = 0;
  return scale > 0 && scale < 1 && std::frexp(scale, &exponent) == 0.5 ? fmt::format("2^{}", exponent - 1)
                                                                       : fmt::format("{}", scale);
}

std::vector<std::string> verdict_row(const Solutions& solutions, std::size_t subject, std::size_t column) {
  const results::SubjectInfo& info = solutions.subjects[subject].info;
  const results::Result& result = solutions.columns[column].results[subject];
  const std::optional<double> scale = solutions.columns[column].scales[subject];
  return {info.name,
          scale ? describe_scale(*scale) : "-",
          result.was_judged() ? reports::describe_verdict(result.verdicts, info.own_contract())
                              : std::string(name(result.ending)),
          from_log2(result.normwise),
          from_log2(result.componentwise),
          from_log2(result.forward)};
}

std::vector<std::string> exponent_row(const ExponentForm& form) {
  return {"exponent form",
          fmt::format("2^{}", form.exponent),
          form.is_right ? "pass" : "FAIL residual",
          "-",
          "-",
          from_log2(form.forward)};
}

std::string describe_exponent_form(const Solutions& solutions) {
  if (solutions.x.exponents.empty()) return "";
  std::size_t underflowed = 0;
  std::int64_t least = 0;
  for (const SolvedColumn& column : solutions.columns) {
    if (!column.exponent_form) continue;
    underflowed += column.exponent_form->underflowed;
    least = std::min(least, column.exponent_form->exponent);
  }
  const oracle::Routine routine = solutions.x.routine;
  std::string text = fmt::format(
      "\nA is not singular, but s underflows to 0{}. So x is in the exponent form: op(A) x = 2^e b, with {} "
      "{}.\n"
      "The solution of op(A) x = b is x times 2^{}.\n",
      solutions.columns.size() > 1
          ? fmt::format(" for {} of the right-hand sides", io::grouped(solutions.x.exponents.size()))
          : "",
      solutions.x.exponents.size() > 1 ? "e down to" : "e =", least,
      solutions.x.exponents.size() > 1 ? "-e" : std::to_string(-least));
  if (underflowed > 0)
    text += fmt::format("Beside the largest, {} of x underflowed.\n",
                        io::counted(underflowed, "entry", "entries"));
  // x is below 2^128, and no storage scales a double below 2^940.
  const std::optional<oracle::Routine> wider =
      routine.with_type(routine.is_complex() ? oracle::Type::z : oracle::Type::d);
  if (!routine.is_double() && wider && 128 - least < 940)
    text += fmt::format("The solution is within the range of double precision: use --routine {}.\n",
                        wider->name());
  return text;
}

/// Of many right-hand sides, it shows the first few and the first few that fail.
std::string describe_verdicts(const Solutions& solutions) {
  const bool several = solutions.columns.size() > 1;
  reports::Table table{
      {{"subject", "s", "verdict", "normwise error / u", "componentwise / u", "forward / u"}},
      several ? 4U : 3U};
  if (several) table.rows.front().insert(table.rows.front().begin(), "b");
  std::size_t failing = 0;
  std::size_t hidden = 0;
  for (std::size_t j = 0; j < solutions.columns.size(); ++j) {
    const bool is_early_failure = solutions.any_fails(j) && ++failing <= kShownRows;
    if (j >= kShownRows && !is_early_failure) {
      ++hidden;
      continue;
    }
    const auto add_row = [&](std::vector<std::string> row) {
      if (several) row.insert(row.begin(), std::to_string(j + 1));
      table.rows.push_back(std::move(row));
    };
    for (std::size_t k = 0; k < solutions.subjects.size(); ++k) add_row(verdict_row(solutions, k, j));
    if (const std::optional<ExponentForm>& form = solutions.columns[j].exponent_form)
      add_row(exponent_row(*form));
  }
  if (hidden == 0) return table.to_text();
  return table.to_text() + fmt::format("... and {} more. A subject fails on {} of the {} right-hand sides.\n",
                                       io::grouped(hidden), failing == 0 ? "none" : io::grouped(failing),
                                       io::grouped(solutions.columns.size()));
}

bool has_unexplained_error(const SolvedColumn& column) {
  return std::any_of(column.results.begin(), column.results.end(), [&](const results::Result& result) {
    return std::isfinite(result.forward) && result.forward > column.condition + 10;
  });
}

std::string describe_entry(oracle::Complex value, oracle::Routine routine) {
  const auto digits = [&](double part) {
    return routine.is_double() ? fmt::format("{}", part) : fmt::format("{}", static_cast<float>(part));
  };
  if (!routine.is_complex()) return digits(value.real());
  return fmt::format("{} {} {}i", digits(value.real()), value.imag() < 0 ? '-' : '+',
                     digits(std::abs(value.imag())));
}

/// The command as it was typed, with a case file that overwrites nothing. Options cannot follow a "--".
std::string command_that_saves(const Options& options) {
  std::string name = "case.json";
  std::error_code ignored;
  for (int k = 2; std::filesystem::exists(name, ignored); ++k) name = fmt::format("case-{}.json", k);
  std::string command = options.command_line;
  const bool has_dashes =
      std::any_of(options.paths.begin(), options.paths.end(), [&](const std::string& path) {
        return command.find(" -- " + io::shell_quote(path)) != std::string::npos;
      });
  return command.insert(has_dashes ? command.find(" -- ") : command.size(), " --save-case " + name);
}

}  // namespace

std::string describe_solutions(const matrices::UserSystem& system, const Solutions& solutions) {
  std::string text = reports::describe_call(system.problem) + '\n';
  for (const std::string& note : system.notes) text += io::printable(note) + '\n';
  if (solutions.columns.size() > 1)
    text += fmt::format("b has {} columns. Each is a right-hand side with its own s.\n",
                        io::grouped(solutions.columns.size()));
  text +=
      solutions.rounding.describe(system) + describe_truth(solutions) + '\n' + describe_verdicts(solutions);
  if (std::any_of(solutions.columns.begin(), solutions.columns.end(), has_unexplained_error)) {
    text +=
        "A forward error is far larger than the condition number explains. Where the verdict is a pass, an "
        "entry of x\nunderflowed and later steps magnified the loss. A higher precision may help.\n";
  }
  text += describe_exponent_form(solutions);
  for (const subjects::Subject& subject : solutions.subjects)
    text += subject.info.promise ? "" : '\n' + reports::subject_lines(subject.info);
  for (const subjects::Subject& subject : solutions.subjects) {
    const std::string clauses = reports::unchecked_clauses(subject.info, subject.own_contract());
    if (!clauses.empty()) text += fmt::format("  {}: {}\n", io::printable(subject.info.name), clauses);
  }
  return text;
}

std::string describe_x(const Solutions& solutions) {
  const matrices::ScaledColumns& solution = solutions.x;
  const std::size_t columns = solution.scales.size();
  const std::size_t rows = solution.x.size() / columns;
  std::string text =
      fmt::format("\nx from {}, with op(A) x = {} b:\n", io::printable(solutions.subjects.front().info.name),
                  solution.exponents.empty() ? "s" : "2^e");
  std::size_t hidden = solution.x.size();
  for (std::size_t j = 0; j < std::min(columns, kShownColumns); ++j) {
    for (std::size_t i = 0; i < std::min(rows, kShownRows); ++i, --hidden) {
      text += fmt::format("  x({}{}) = {}\n", i + 1, columns > 1 ? fmt::format(",{}", j + 1) : "",
                          describe_entry(solution.x[i + j * rows], solution.routine));
    }
  }
  return hidden > 0
             ? text + fmt::format("  ... {} more; --output FILE writes them all\n", io::grouped(hidden))
             : text;
}

std::string describe_next_steps(const Options& options, const Solutions& solutions) {
  if (!solutions.any_fails(solutions.case_column)) return "";
  if (options.save_case.empty())
    return fmt::format("\nA subject fails. To shrink the case and report it, first save it:\n  {}\n",
                       command_that_saves(options));

  // A stream cannot be read again.
  if (io::is_stream(options.save_case)) return "";

  std::string text;
  for (std::size_t k = 0; k < solutions.subjects.size(); ++k) {
    if (!solutions.fails(k, solutions.case_column)) continue;
    const results::SubjectInfo& subject = solutions.subjects[k].info;
    const reports::SubjectWords words{subject.argument, options.timeout};
    text +=
        fmt::format("\n{} fails. To make the case smaller, and to write a bug report:\n  {}\n  {}\n",
                    io::printable(subject.name), reports::case_command("shrink", words, options.save_case),
                    reports::case_command("reproduce", words, options.save_case));
  }
  return text;
}

}  // namespace trisafe::cli
