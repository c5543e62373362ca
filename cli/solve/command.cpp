// `solve`: the user's own system.
#include <algorithm>

#include "cli/print.hpp"
#include "cli/requests.hpp"
#include "cli/solve/outputs.hpp"
#include "cli/solve/summary.hpp"
#include "io/error.hpp"
#include "io/text.hpp"
#include "suites/common/jobs.hpp"

namespace trisafe::cli {
namespace {

/// "auto", or a storage with all four of its precisions, leaves the precision to the data.
void choose_routine(Options options, matrices::SystemRequest& request) {
  if (options.routines.size() == 1 && io::lowered(options.routines.front()) == "auto")
    options.routines = {"latps"};
  const std::vector<oracle::Routine> routines = suites::choose_routines(options.routines).or_else();
  request.routine = routines.front();
  request.type = routines.front().type;
  if (routines.size() == 1) return;
  if (routines.size() != 4 || routines.back().stem() != request.routine.stem())
    throw Error("solve takes one --routine");
  request.type.reset();
}

matrices::UserSystem read_user_system(const Options& options) {
  matrices::SystemRequest request{.matrix = options.paths.front(),
                                  .right_sides = options.paths.size() > 1 ? options.paths[1] : "",
                                  .trans = options.trans.front(),
                                  .diag = options.diag.front()};
  choose_routine(options, request);
  if (!options.uplo.empty()) request.uplo = options.uplo.front();
  if (!options.decimal.empty()) request.decimal_mark = options.decimal == "comma" ? ',' : '.';
  const suites::Progress progress("reading");
  return read_system(request);
}

/// Packed and full storage cost by the square of the order, however few the entries: at order 40,000, just
/// touching the zero pages takes many seconds. So a large, narrow band goes to the band routine, unless the
/// user is comparing subjects, whose routine then matters.
void prefer_band_storage(const Options& options, matrices::UserSystem& system) {
  constexpr std::size_t kMostCheapEntries = std::size_t{1} << 24;
  oracle::Problem& problem = system.problem;
  const std::int64_t bandwidth = matrices::bandwidth_of(problem);
  const std::size_t in_band = problem.size() * static_cast<std::size_t>(bandwidth + 1);
  if (problem.storage_size() <= kMostCheapEntries || in_band > problem.storage_size() / 4) return;
  const oracle::Routine band{problem.routine.type, oracle::Storage::band};
  const std::string cost = fmt::format("A has bandwidth {}, and {} passes over {} places",
                                       io::grouped(static_cast<std::uint64_t>(bandwidth)),
                                       problem.routine.name(), io::grouped(problem.storage_size()));
  if (!options.subjects.empty()) return warn(fmt::format("{}; --routine {} is quicker", cost, band.name()));
  system.notes.push_back(
      fmt::format("{}, so {} stands in; --subject trisafe prevents that.", cost, band.name()));
  problem.routine = band;
  problem.bandwidth = bandwidth;
  problem.leading_dimension = problem.least_leading_dimension();
}

/// Several right-hand sides go to xLATRS3 at once, unless the user chose another routine or is comparing
/// subjects.
void prefer_one_call(const Options& options, matrices::UserSystem& system) {
  oracle::Problem& problem = system.problem;
  const bool is_free = options.routines.empty() || io::lowered(options.routines.front()) == "auto";
  if (is_free && options.subjects.empty() && system.right_sides.columns > 1 && problem.size() <= 4096) {
    const oracle::Routine many =
        oracle::find_routine("dlatrs3").value().with_type(problem.routine.type).value();
    system.notes.push_back(
        fmt::format("There are several right-hand sides, so {} stands in; --routine {} prevents that.",
                    many.name(), problem.routine.name()));
    problem.routine = many;
    problem.leading_dimension = problem.least_leading_dimension();
  }
  if (problem.routine.has_columns()) problem.sides.leading_dimension = problem.least_x_dimension();
  if (system.unrounded) system.unrounded->sides = problem.sides;
}

/// Ours comes first.
std::vector<subjects::Subject> chosen_solvers(Options options, oracle::Routine routine) {
  std::erase(options.subjects, "trisafe");
  options.subjects.insert(options.subjects.begin(), "trisafe");
  return open_subjects(subject_request(options), {.routines = {routine}});
}

}  // namespace

int solve_command(const Options& options) {
  check_output_names(options);
  matrices::UserSystem system = read_user_system(options);
  for (const std::string& warning : system.warnings) warn(warning);
  prefer_band_storage(options, system);
  prefer_one_call(options, system);
  std::vector<subjects::Subject> subjects = chosen_solvers(options, system.problem.routine);
  if (!options.save_case.empty())
    check_case_size(options, system.problem, columns_in_a_call(system), subjects.size());

  const Solutions solutions =
      solve_all(system, std::move(subjects), options.timeout.value_or(subjects::kDefaultTimeout));
  if (const std::string warning = solutions.rounding.warning(); !warning.empty()) warn(warning);
  print(describe_solutions(system, solutions));
  // x comes first, so that it is not lost if the case cannot be saved.
  if (solutions.no_x.empty() && options.output.empty()) print(describe_x(solutions));
  if (solutions.no_x.empty() && !options.output.empty()) write_x(options, solutions);
  if (!options.save_case.empty()) save_case(options, system.problem, solutions);
  print(describe_next_steps(options, solutions));

  const results::Outcome outcome = solutions.outcome();
  if (!solutions.no_x.empty() && outcome != results::Outcome::fail)
    throw Error("{} gave no x: {}", solutions.subjects.front().info.name, solutions.no_x);
  return exit_status(outcome);
}

}  // namespace trisafe::cli
