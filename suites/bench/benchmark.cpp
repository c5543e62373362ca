#include "suites/bench/benchmark.hpp"

#include <sched.h>
#include <sys/mman.h>

#include <algorithm>
#include <filesystem>

#include "io/error.hpp"
#include "io/installation.hpp"
#include "reports/terminal.hpp"
#include "subjects/host/child.hpp"
#include "subjects/host/vendors.hpp"
#include "suites/common/host.hpp"
#include "suites/common/jobs.hpp"

namespace trisafe::bench {
namespace {

/// A time means nothing if the system is not what its name says.
void check_scale(const Cell& cell, const std::string& subject) {
  const double scale = cell.best[0].result;
  const BenchSystem system = cell.request.system;
  if ((system == BenchSystem::well_conditioned && scale != 1) ||
      (system == BenchSystem::needs_scaling && scale == 1) ||
      (system == BenchSystem::singular && scale != 0)) {
    throw Error("{} returned s = {} for the system '{}' of order {}", subject, scale, cell.kind,
                cell.request.n);
  }
}

void time_cells(std::vector<Cell>& cells, const std::vector<Contender>& contenders, const std::string& what,
                unsigned rounds) {
  suites::Progress progress(fmt::format("timing {}, cells", what), cells.size());
  for (Cell& cell : cells) {
    time_cell(cell, contenders, rounds);
    if (contenders[0].activity == Activity::protected_solve) check_scale(cell, contenders[0].name);
    progress.advance(1);
  }
}

void bench_routine(const Benchmark& benchmark, oracle::Routine routine,
                   const std::vector<subjects::Subject>& subjects, std::vector<subjects::Worker>& workers,
                   int matrix_file) {
  std::vector<Contender> contenders;
  for (std::size_t k = 0; k < subjects.size(); ++k) {
    if (!subjects[k].has(routine)) {
      if (!routine.has_columns()) throw Error("{} lacks {}", subjects[k].info.name, routine.name());
      benchmark.print(fmt::format("\n{} has no {}.\n", subjects[k].info.name, routine.name()));
      if (k == 0) return;
      continue;
    }
    contenders.push_back({subjects[k].info.name, &workers[k], Activity::protected_solve});
  }
  for (std::size_t k = 0; k < subjects.size(); ++k) {
    if (workers[k].loaded().solvers[routine.index()].name.empty()) continue;
    contenders.push_back({fmt::format("{} {}", subjects[k].info.name, routine.info().unprotected),
                          &workers[k], Activity::unprotected_solve});
    if (!routine.has_columns()) break;
  }
  constexpr std::array<std::string_view, 3> kArrayNames{"AP", "A", "AB"};
  if (routine.has_columns()) {
    const oracle::Routine single(routine.type, routine.storage);
    if (!subjects.front().has(single)) throw Error("{} lacks {}", subjects.front().info.name, single.name());
    contenders.push_back({"loop of " + single.name(), &workers.front(), Activity::column_loop});
  } else {
    contenders.push_back(
        {fmt::format("one read of {}", kArrayNames[static_cast<std::size_t>(routine.storage)]),
         &workers.front(), Activity::read_matrix});
  }

  std::vector<Cell> cells = solve_grid(benchmark.grid, routine);
  for (Cell& cell : cells) cell.request.matrix_file = matrix_file;
  time_cells(cells, contenders, routine.name(), benchmark.rounds);
  benchmark.print(fmt::format("\n{}, microseconds for one call{}\n{}\n{}\n{}", routine.name(),
                              benchmark.every_cell ? "" : ", as geometric means over UPLO, TRANS and NORMIN",
                              time_table(cells, contenders, "system", benchmark.every_cell).to_text(),
                              kind_table(cells, contenders).to_text(),
                              ratio_table(cells, contenders).to_text()));
}

/// The same library in a second worker, with the drop-in that lies beside our own solver preloaded.
subjects::Worker with_drop_in(const subjects::Subject& subject) {
  const std::filesystem::path drop_in = io::drop_in_library(subject.spec.load.integer_bits);
  if (!exists(drop_in)) throw Error("the drop-in {} is missing; build or install it", drop_in.string());
  subjects::SubjectSpec spec = subject.spec;
  spec.environment.insert(spec.environment.begin(), "LD_PRELOAD=" + drop_in.string());
  subjects::Worker worker(spec);
  // For b = 2^1022 our dlatrs gives the scale that puts x at 2^511, which is no vendor's choice.
  const TimeRequest probe{.routine = {oracle::Type::d, oracle::Storage::full},
                          .activity = Activity::inner_solve};
  const double scale = time_once(worker, probe).result;
  if (scale != 0x1p-511) throw Error("the calls inside {} do not reach the drop-in", subject.info.name);
  return worker;
}

void bench_callers(const Benchmark& benchmark, const std::vector<oracle::Routine>& routines,
                   const subjects::Subject& subject, subjects::Worker& vendor) {
  subjects::Worker preloaded = with_drop_in(subject);
  const std::vector<Contender> contenders{{"with trisafe", &preloaded, Activity::caller},
                                          {subject.info.name, &vendor, Activity::caller}};
  std::vector<Cell> cells = caller_grid(benchmark.grid, routines);
  if (cells.empty()) throw Error("no routine of LAPACK calls xLATRS3; choose another --routine");
  time_cells(cells, contenders, "callers", benchmark.rounds);
  benchmark.print(fmt::format("\nLAPACK's callers, microseconds for one call\n{}\n{}\n{}",
                              time_table(cells, contenders, "caller", false).to_text(),
                              kind_table(cells, contenders).to_text(),
                              ratio_table(cells, contenders).to_text()));
  for (const Cell& cell : cells) {
    const double ours = cell.best[0].result;
    const double theirs = cell.best[1].result;
    if (std::abs(ours - theirs) <= 0.01 * theirs) continue;
    benchmark.print(fmt::format("{} at n = {} gives {:.3g} with trisafe and {:.3g} without.\n", cell.kind,
                                cell.request.n, ours, theirs));
  }
}

}  // namespace

void run_benchmark(const Benchmark& benchmark) {
  const std::array<oracle::Routine, oracle::kRoutineCount> all = oracle::all_routines();
  const std::vector<oracle::Routine> routines =
      benchmark.callers ? benchmark.routines.or_else({all.begin(), all.end()}) : benchmark.routines.or_else();
  for (const oracle::Routine routine : routines)
    solve_grid(benchmark.grid, routine);  // Refusals come before any timing.
  suites::SubjectRequest named = benchmark.subjects;
  if (benchmark.subjects.names.empty() && benchmark.callers) {
    named.names = {"openblas"};
  } else if (benchmark.subjects.names.empty()) {
    named.names = {"trisafe"};
    for (const subjects::Vendor& vendor : {subjects::known_vendors()[1], subjects::known_vendors()[0]}) {
      if (subjects::locate(vendor)) named.names.emplace_back(vendor.name);
    }
  }
  // The workers inherit this, so all are timed on the same core.
  cpu_set_t one_core;
  CPU_ZERO(&one_core);
  CPU_SET(static_cast<std::size_t>(std::max(sched_getcpu(), 0)), &one_core);
  sched_setaffinity(0, sizeof one_core, &one_core);

  const std::vector<subjects::Subject> subjects =
      suites::open_subjects(named, {routines, benchmark.routines.optional});
  for (const subjects::Subject& subject : subjects) {
    if (subject.spec.load.source == subjects::Source::program)
      throw Error("{} is a program, and only a library can be timed", subject.info.name);
    if (benchmark.callers && subject.spec.load.source != subjects::Source::shared_library)
      throw Error("--callers takes a LAPACK as its subject, and {} is none", subject.info.name);
  }
  const subjects::Descriptor matrix_file(memfd_create("trisafe-bench", 0));
  std::vector<subjects::Worker> workers;
  benchmark.print(fmt::format("trisafe bench on {}: one thread, best of {} interleaved rounds\n\n",
                              suites::cpu_name(), benchmark.rounds));
  for (const subjects::Subject& subject : subjects) {
    const subjects::Loaded& loaded = workers.emplace_back(subject.spec).loaded();
    benchmark.print(reports::subject_lines(subject.info) +
                    (loaded.target.empty() ? "" : fmt::format("      vector target {}\n", loaded.target)));
  }
  if (benchmark.callers) {
    for (std::size_t k = 0; k < subjects.size(); ++k)
      bench_callers(benchmark, routines, subjects[k], workers[k]);
  } else {
    for (const oracle::Routine routine : routines)
      bench_routine(benchmark, routine, subjects, workers, matrix_file);
  }
}

}  // namespace trisafe::bench
