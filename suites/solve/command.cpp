// `solve`: the user's own system.
#include <algorithm>

#include "io/error.hpp"
#include "io/text.hpp"
#include "suites/commands/choices.hpp"
#include "suites/runs/jobs.hpp"
#include "suites/solve/outputs.hpp"
#include "suites/solve/summary.hpp"

namespace trisafe::suites {
namespace {

/// "auto", or a storage with all four of its precisions, leaves the precision to the data.
void choose_routine(Options options, generators::SystemRequest& request) {
  if (options.routines.size() == 1 && io::lowered(options.routines.front()) == "auto")
    options.routines = {"latps"};
  const std::vector<oracle::Routine> routines = chosen_routines(options);
  request.storage = routines.front().storage;
  request.type = routines.front().type;
  if (routines.size() == 1) return;
  if (routines.size() != 4 || routines.back().storage != request.storage)
    throw Error("solve takes one --routine");
  request.type.reset();
}

generators::UserSystem read_user_system(const Options& options) {
  generators::SystemRequest request{.matrix = options.paths.front(),
                                    .right_sides = options.paths.size() > 1 ? options.paths[1] : "",
                                    .trans = options.trans.front(),
                                    .diag = options.diag.front()};
  choose_routine(options, request);
  if (!options.uplo.empty()) request.uplo = options.uplo.front();
  if (!options.decimal.empty()) request.decimal_mark = options.decimal == "comma" ? ',' : '.';
  const Progress progress("reading");
  return read_system(request);
}

/// Ours comes first.
std::vector<Subject> chosen_solvers(Options options, oracle::Routine routine) {
  std::erase(options.subjects, "trisafe");
  options.subjects.insert(options.subjects.begin(), "trisafe");
  return chosen_subjects(options, {&routine, 1}, {});
}

}  // namespace

int solve_command(const Options& options) {
  check_output_names(options);
  generators::UserSystem system = read_user_system(options);
  for (const std::string& warning : system.warnings) warn(warning);
  std::vector<Subject> subjects = chosen_solvers(options, system.problem.routine);
  if (!options.save_case.empty()) check_case_size(options, system.problem, subjects.size());

  const Solutions solutions =
      solve_all(system, std::move(subjects), options.timeout.value_or(kDefaultTimeout));
  if (const std::string warning = solutions.rounding.warning(); !warning.empty()) warn(warning);
  print(describe_solutions(system, solutions));
  // x comes first, so that it is not lost if the case cannot be saved.
  if (solutions.no_x.empty() && options.output.empty()) print(describe_x(solutions));
  if (solutions.no_x.empty() && !options.output.empty()) write_x(options, solutions);
  if (!options.save_case.empty()) save_case(options, system.problem, solutions);
  print(describe_next_steps(options, solutions));

  const campaigns::Outcome outcome = solutions.outcome();
  if (!solutions.no_x.empty() && outcome != campaigns::Outcome::fail)
    throw Error("{} gave no x: {}", solutions.subjects[solutions.source_of_x].info.name, solutions.no_x);
  return exit_status(outcome);
}

}  // namespace trisafe::suites
