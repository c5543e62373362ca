// `bench`: the grids of the solves and of their callers, and who is timed on them.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sched.h>
#include <sys/mman.h>

#include <algorithm>
#include <filesystem>
#include <functional>

#include "cli/choices.hpp"
#include "io/error.hpp"
#include "io/installation.hpp"
#include "io/text.hpp"
#include "reports/terminal.hpp"
#include "subjects/host/child.hpp"
#include "subjects/host/vendors.hpp"
#include "suites/bench/cells.hpp"
#include "suites/common/host.hpp"
#include "suites/common/jobs.hpp"

namespace trisafe::cli {
namespace {

std::vector<std::int64_t> bench_orders(const Options& options, std::vector<std::int64_t> orders) {
  if (const std::optional<generators::SizeRange> sizes = chosen_sizes(options)) {
    if (sizes->low < 2 || sizes->high > 20'000) throw Error("bench takes orders from 2 to 20000");
    const auto low = static_cast<std::int64_t>(sizes->low);
    std::erase_if(orders,
                  [&](std::int64_t n) { return n < low || n > static_cast<std::int64_t>(sizes->high); });
    if (orders.empty()) orders.push_back(low);
  }
  return orders;
}

std::vector<std::int64_t> bench_bandwidths(const Options& options, oracle::Routine routine, std::int64_t n,
                                           std::vector<std::int64_t> bandwidths) {
  if (routine.storage != oracle::Storage::band) return {n - 1};
  if (options.bandwidth) return {std::min<std::int64_t>(*options.bandwidth, n - 1)};
  std::erase_if(bandwidths, [&](std::int64_t bandwidth) { return bandwidth >= n; });
  return bandwidths;
}

/// A name may have hyphens for its spaces, or be the start of several.
std::vector<bench::BenchSystem> bench_systems(const Options& options, oracle::Routine routine) {
  std::vector<bench::BenchSystem> systems;
  for (std::string wanted : options.systems) {
    if (!wanted.starts_with("well")) std::replace(wanted.begin(), wanted.end(), '-', ' ');
    const std::size_t before = systems.size();
    for (std::size_t k = 0; k < bench::kBenchSystemNames.size(); ++k) {
      if (bench::kBenchSystemNames[k].starts_with(wanted))
        systems.push_back(static_cast<bench::BenchSystem>(k));
    }
    if (systems.size() == before)
      throw Error("no system '{}'; there are: {}", wanted, fmt::join(bench::kBenchSystemNames, ", "));
  }
  if (options.extended) systems.push_back(bench::BenchSystem::overflowing);
  if (!systems.empty()) return systems;
  if (routine.has_columns()) return {bench::BenchSystem::well_conditioned, bench::BenchSystem::needs_scaling};
  for (std::size_t k = 0; k < bench::kBenchSystemNames.size(); ++k)
    systems.push_back(static_cast<bench::BenchSystem>(k));
  std::erase_if(systems, std::not_fn(bench::is_in_grid));
  return systems;
}

/// Requests with their sizes alone.
std::vector<bench::TimeRequest> bench_sizes(const Options& options, oracle::Routine routine) {
  using Counts = std::vector<std::int64_t>;
  const bool has_columns = routine.has_columns();
  const Counts counts = !has_columns      ? Counts{1}
                        : options.columns ? Counts{*options.columns}
                                          : Counts{2, 8, 64, 500};
  std::vector<bench::TimeRequest> sizes;
  for (const std::int64_t n : bench_orders(
           options, has_columns ? Counts{30, 100, 500, 1500} : Counts{8, 30, 100, 500, 1500, 5000})) {
    for (const std::int64_t bandwidth : bench_bandwidths(options, routine, n, {1, 4, 16, 128})) {
      for (const std::int64_t count : counts)
        sizes.push_back({.routine = routine, .n = n, .bandwidth = bandwidth, .columns = count});
    }
  }
  return sizes;
}

std::vector<bench::Cell> solve_grid(const Options& options, oracle::Routine routine) {
  std::vector<bench::Cell> cells;
  for (bench::TimeRequest request : bench_sizes(options, routine)) {
    for (const bench::BenchSystem system : bench_systems(options, routine)) {
      const std::string kind(bench::kBenchSystemNames[static_cast<std::size_t>(system)]);
      if (!is_in_grid(system) && !routine.is_double())
        throw Error("only the double-precision routines have the system '{}'", kind);
      for (const std::string_view o :
           {"UNN", "UNY", "UTN", "UTY", "UCN", "UCY", "LNN", "LNY", "LTN", "LTY", "LCN", "LCY"}) {
        // LAPACK's xLATRS3 takes long, and does not read given norms.
        if (routine.has_columns() && (o[1] == 'T' || o[2] == 'Y')) continue;
        request.uplo = o[0];
        request.trans = o[1];
        request.normin = o[2];
        request.system = system;
        cells.push_back({.request = request, .kind = kind, .options = std::string(o)});
      }
    }
  }
  return cells;
}

std::vector<bench::Cell> caller_grid(const Options& options, const std::vector<oracle::Routine>& routines) {
  std::vector<bench::Cell> cells;
  for (const oracle::Routine routine : routines) {
    for (const bench::BenchCallerInfo& info : bench::kBenchCallers) {
      if (info.storage != routine.storage || routine.has_columns() ||
          (info.complex_only && !routine.is_complex()))
        continue;
      for (const std::int64_t n : bench_orders(options, {30, 100, 500, 1500})) {
        for (const std::int64_t bandwidth : bench_bandwidths(options, routine, n, {1, 16})) {
          cells.push_back(
              {.request = {.routine = routine, .n = n, .bandwidth = bandwidth, .caller = info.caller},
               .kind = fmt::format("{}{}", routine.name()[0], info.name),
               .options = ""});
        }
      }
    }
  }
  return cells;
}

/// A time means nothing if the system is not what its name says.
void check_scale(const bench::Cell& cell, const std::string& subject) {
  const double scale = cell.best[0].result;
  const bench::BenchSystem system = cell.request.system;
  if ((system == bench::BenchSystem::well_conditioned && scale != 1) ||
      (system == bench::BenchSystem::needs_scaling && scale == 1) ||
      (system == bench::BenchSystem::singular && scale != 0)) {
    throw Error("{} returned s = {} for the system '{}' of order {}", subject, scale, cell.kind,
                cell.request.n);
  }
}

void time_cells(std::vector<bench::Cell>& cells, const std::vector<bench::Contender>& contenders,
                const std::string& what, unsigned rounds) {
  suites::Progress progress(fmt::format("timing {}, cells", what), cells.size());
  for (bench::Cell& cell : cells) {
    bench::time_cell(cell, contenders, rounds);
    if (contenders[0].activity == bench::Activity::protected_solve) check_scale(cell, contenders[0].name);
    progress.advance(1);
  }
}

void bench_routine(const Options& options, oracle::Routine routine,
                   const std::vector<subjects::Subject>& subjects, std::vector<subjects::Worker>& workers,
                   int matrix_file) {
  std::vector<bench::Contender> contenders;
  for (std::size_t k = 0; k < subjects.size(); ++k) {
    if (!subjects[k].has(routine)) {
      if (!routine.has_columns()) throw Error("{} lacks {}", subjects[k].info.name, routine.name());
      print(fmt::format("\n{} has no {}.\n", subjects[k].info.name, routine.name()));
      if (k == 0) return;
      continue;
    }
    contenders.push_back({subjects[k].info.name, &workers[k], bench::Activity::protected_solve});
  }
  for (std::size_t k = 0; k < subjects.size(); ++k) {
    if (workers[k].loaded().solvers[routine.index()].name.empty()) continue;
    contenders.push_back({fmt::format("{} {}", subjects[k].info.name, routine.info().unprotected),
                          &workers[k], bench::Activity::unprotected_solve});
    if (!routine.has_columns()) break;
  }
  constexpr std::array<std::string_view, 3> kArrayNames{"AP", "A", "AB"};
  if (routine.has_columns()) {
    const oracle::Routine single(routine.type, routine.storage);
    if (!subjects.front().has(single)) throw Error("{} lacks {}", subjects.front().info.name, single.name());
    contenders.push_back({"loop of " + single.name(), &workers.front(), bench::Activity::column_loop});
  } else {
    contenders.push_back(
        {fmt::format("one read of {}", kArrayNames[static_cast<std::size_t>(routine.storage)]),
         &workers.front(), bench::Activity::read_matrix});
  }

  std::vector<bench::Cell> cells = solve_grid(options, routine);
  for (bench::Cell& cell : cells) cell.request.matrix_file = matrix_file;
  time_cells(cells, contenders, routine.name(), options.rounds);
  print(fmt::format("\n{}, microseconds for one call{}\n{}\n{}\n{}", routine.name(),
                    options.every_cell ? "" : ", as geometric means over UPLO, TRANS and NORMIN",
                    bench::time_table(cells, contenders, "system", options.every_cell).to_text(),
                    bench::kind_table(cells, contenders).to_text(),
                    bench::ratio_table(cells, contenders).to_text()));
}

/// The same library in a second worker, with the drop-in that lies beside our own solver preloaded.
subjects::Worker with_drop_in(const subjects::Subject& subject) {
  const std::filesystem::path drop_in = io::drop_in_library(subject.spec.load.integer_bits);
  if (!exists(drop_in)) throw Error("the drop-in {} is missing; build or install it", drop_in.string());
  subjects::SubjectSpec spec = subject.spec;
  spec.environment.insert(spec.environment.begin(), "LD_PRELOAD=" + drop_in.string());
  subjects::Worker worker(spec);
  // For b = 2^1022 our dlatrs gives the scale that puts x at 2^511, which is no vendor's choice.
  const bench::TimeRequest probe{.routine = {oracle::Type::d, oracle::Storage::full},
                                 .activity = bench::Activity::inner_solve};
  const double scale = bench::time_once(worker, probe).result;
  if (scale != 0x1p-511) throw Error("the calls inside {} do not reach the drop-in", subject.info.name);
  return worker;
}

void bench_callers(const Options& options, const std::vector<oracle::Routine>& routines,
                   const subjects::Subject& subject, subjects::Worker& vendor) {
  subjects::Worker preloaded = with_drop_in(subject);
  const std::vector<bench::Contender> contenders{{"with trisafe", &preloaded, bench::Activity::caller},
                                                 {subject.info.name, &vendor, bench::Activity::caller}};
  std::vector<bench::Cell> cells = caller_grid(options, routines);
  if (cells.empty()) throw Error("no routine of LAPACK calls xLATRS3; choose another --routine");
  time_cells(cells, contenders, "callers", options.rounds);
  print(fmt::format("\nLAPACK's callers, microseconds for one call\n{}\n{}\n{}",
                    bench::time_table(cells, contenders, "caller", false).to_text(),
                    bench::kind_table(cells, contenders).to_text(),
                    bench::ratio_table(cells, contenders).to_text()));
  for (const bench::Cell& cell : cells) {
    const double ours = cell.best[0].result;
    const double theirs = cell.best[1].result;
    if (std::abs(ours - theirs) <= 0.01 * theirs) continue;
    print(fmt::format("{} at n = {} gives {:.3g} with trisafe and {:.3g} without.\n", cell.kind,
                      cell.request.n, ours, theirs));
  }
}

}  // namespace

int bench_command(const Options& options) {
  const std::array<oracle::Routine, oracle::kRoutineCount> all = oracle::all_routines();
  const std::vector<oracle::Routine> routines =
      options.callers ? chosen_routines(options, {all.begin(), all.end()}) : chosen_routines(options);
  for (const oracle::Routine routine : routines)
    solve_grid(options, routine);  // Refusals come before any timing.
  Options named = options;
  if (options.subjects.empty() && options.callers) {
    named.subjects = {"openblas"};
  } else if (options.subjects.empty()) {
    named.subjects = {"trisafe"};
    for (const subjects::Vendor& vendor : {subjects::known_vendors()[1], subjects::known_vendors()[0]}) {
      if (subjects::locate(vendor)) named.subjects.emplace_back(vendor.name);
    }
  }
  // The workers inherit this, so all are timed on the same core.
  cpu_set_t one_core;
  CPU_ZERO(&one_core);
  CPU_SET(static_cast<std::size_t>(std::max(sched_getcpu(), 0)), &one_core);
  sched_setaffinity(0, sizeof one_core, &one_core);

  const std::vector<subjects::Subject> subjects = chosen_subjects(named, routines, {});
  for (const subjects::Subject& subject : subjects) {
    if (subject.spec.load.source == subjects::Source::program)
      throw Error("{} is a program, and only a library can be timed", subject.info.name);
    if (options.callers && subject.spec.load.source != subjects::Source::shared_library)
      throw Error("--callers takes a LAPACK as its subject, and {} is none", subject.info.name);
  }
  const subjects::Descriptor matrix_file(memfd_create("trisafe-bench", 0));
  std::vector<subjects::Worker> workers;
  print(fmt::format("trisafe bench on {}: one thread, best of {} interleaved rounds\n\n", suites::cpu_name(),
                    options.rounds));
  for (const subjects::Subject& subject : subjects) {
    const subjects::Loaded& loaded = workers.emplace_back(subject.spec).loaded();
    print(reports::subject_lines(subject.info) +
          (loaded.target.empty() ? "" : fmt::format("      vector target {}\n", loaded.target)));
  }
  if (options.callers) {
    for (std::size_t k = 0; k < subjects.size(); ++k)
      bench_callers(options, routines, subjects[k], workers[k]);
  } else {
    for (const oracle::Routine routine : routines)
      bench_routine(options, routine, subjects, workers, matrix_file);
  }
  return 0;
}

}  // namespace trisafe::cli
