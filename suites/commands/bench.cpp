// `bench`: subjects take turns on one core, and each keeps its best time.
#include <sched.h>

#include <algorithm>

#include "io/error.hpp"
#include "io/text.hpp"
#include "reports/table.hpp"
#include "reports/terminal.hpp"
#include "suites/commands/choices.hpp"
#include "suites/runs/host.hpp"
#include "suites/runs/jobs.hpp"

namespace trisafe::suites {
namespace {

constexpr double kSecondsPerTurn = 2e-3;
constexpr std::array<std::string_view, 3> kSystemNames{"well-conditioned", "needs scaling", "extended range"};

/// One column of the tables. The first is the one that the others are compared with.
struct Contender {
  std::string name;
  Worker* worker;
  Activity activity;
};

struct Cell {
  TimeRequest request;
  std::vector<double> seconds;  ///< For each contender.
};

std::vector<std::int64_t> bench_orders(const Options& options) {
  std::vector<std::int64_t> orders{8, 30, 100, 500, 1500, 5000};
  if (const std::optional<generators::SizeRange> sizes = chosen_sizes(options)) {
    if (sizes->low < 2 || sizes->high > 20'000) throw Error("bench takes orders from 2 to 20000");
    const auto low = static_cast<std::int64_t>(sizes->low);
    std::erase_if(orders,
                  [&](std::int64_t n) { return n < low || n > static_cast<std::int64_t>(sizes->high); });
    if (orders.empty()) orders.push_back(low);
  }
  return orders;
}

std::vector<Cell> bench_grid(const Options& options, oracle::Routine routine) {
  const std::vector<BenchSystem> systems =
      options.extended ? std::vector{BenchSystem::needs_extended_range}
                       : std::vector{BenchSystem::well_conditioned, BenchSystem::needs_scaling};
  std::vector<Cell> cells;
  for (const std::int64_t n : bench_orders(options)) {
    for (const BenchSystem system : systems) {
      for (const std::string_view o :
           {"UNN", "UNY", "UTN", "UTY", "UCN", "UCY", "LNN", "LNY", "LTN", "LTY", "LCN", "LCY"}) {
        cells.push_back({{routine, o[0], o[1], o[2], n, system, Activity::protected_solve, 1}, {}});
      }
    }
  }
  return cells;
}

void time_cell(Cell& cell, const std::vector<Contender>& contenders, unsigned rounds) {
  cell.seconds.assign(contenders.size(), HUGE_VAL);
  // The first round finds how many calls fill a turn, and does not count.
  std::vector<std::int64_t> repeats(contenders.size(), 1);
  for (unsigned round = 0; round <= rounds; ++round) {
    for (std::size_t k = 0; k < contenders.size(); ++k) {
      TimeRequest request = cell.request;
      request.activity = contenders[k].activity;
      request.repeats = repeats[k];
      const Timed timed = contenders[k].worker->time(request);
      if (round == 0)
        repeats[k] = 1 + static_cast<std::int64_t>(kSecondsPerTurn / std::max(timed.seconds, 1e-8));
      if (round > 0) cell.seconds[k] = std::min(cell.seconds[k], timed.seconds);
      if (k == 0 && (timed.scale == 1) != (request.system == BenchSystem::well_conditioned)) {
        throw Error(
            "{} returned s = {} for a system of order {} that is {}", contenders[k].name, timed.scale,
            request.n,
            request.system == BenchSystem::well_conditioned ? "well-conditioned" : "meant to need scaling");
      }
    }
  }
}

template <class Wanted, class Value>
double geometric_mean(const std::vector<Cell>& cells, const Wanted& wanted, const Value& value) {
  double sum = 0;
  double count = 0;
  for (const Cell& cell : cells) {
    sum += wanted(cell.request) ? std::log(value(cell)) : 0;
    count += wanted(cell.request) ? 1 : 0;
  }
  return std::exp(sum / count);
}

/// With `every_cell` one row for each cell; else one for each order and system, as means over the options.
reports::Table time_table(const std::vector<Cell>& cells, const std::vector<Contender>& contenders,
                          bool every_cell) {
  reports::Table table{{{"system", every_cell ? "UPLO TRANS NORMIN" : "", "n"}}, 2};
  for (const Contender& contender : contenders) table.rows[0].push_back(contender.name);
  for (std::size_t first = 0; first < cells.size(); first += every_cell ? 1 : 12) {
    const TimeRequest& r = cells[first].request;
    const auto in_row = [&](const TimeRequest& other) {
      return every_cell ? &other == &r : other.n == r.n && other.system == r.system;
    };
    table.rows.push_back({std::string(kSystemNames[static_cast<std::size_t>(r.system)]),
                          every_cell ? std::string{r.uplo, r.trans, r.normin} : "", std::to_string(r.n)});
    for (std::size_t k = 0; k < contenders.size(); ++k) {
      const double microseconds =
          1e6 * geometric_mean(cells, in_row, [&](const Cell& cell) { return cell.seconds[k]; });
      table.rows.back().push_back(fmt::format("{:.{}f}", microseconds,
                                              microseconds < 1     ? 3
                                              : microseconds < 100 ? 2
                                                                   : 0));
    }
  }
  return table;
}

reports::Table ratio_table(const std::vector<Cell>& cells, const std::vector<Contender>& contenders) {
  reports::Table table{{{fmt::format("time / {}'s", contenders[0].name), "geometric mean", "for n >= 100",
                         "lowest cell", "which"}}};
  for (std::size_t k = 1; k < contenders.size(); ++k) {
    const auto ratio = [&](const Cell& cell) { return cell.seconds[k] / cell.seconds[0]; };
    const Cell& lowest = *std::min_element(cells.begin(), cells.end(),
                                           [&](const Cell& a, const Cell& b) { return ratio(a) < ratio(b); });
    const double large = geometric_mean(
        cells, [](const TimeRequest& r) { return r.n >= 100; }, ratio);
    const TimeRequest& r = lowest.request;
    table.rows.push_back({contenders[k].name,
                          fmt::format("{:.2f}", geometric_mean(
                                                    cells, [](const TimeRequest&) { return true; }, ratio)),
                          std::isnan(large) ? "-" : fmt::format("{:.2f}", large),
                          fmt::format("{:.2f}", ratio(lowest)),
                          fmt::format("n={} {}{}{} {}", r.n, r.uplo, r.trans, r.normin,
                                      kSystemNames[static_cast<std::size_t>(r.system)])});
  }
  return table;
}

void bench_routine(const Options& options, oracle::Routine routine, const std::vector<Subject>& subjects,
                   std::vector<Worker>& workers) {
  std::vector<Contender> contenders;
  for (std::size_t k = 0; k < subjects.size(); ++k) {
    if (subjects[k].info.lacks(routine)) throw Error("{} lacks {}", subjects[k].info.name, routine.name());
    contenders.push_back({subjects[k].info.name, &workers[k], Activity::protected_solve});
  }
  for (std::size_t k = 0; k < subjects.size(); ++k) {
    if (workers[k].loaded().solvers[routine.index()].name.empty()) continue;
    contenders.push_back({fmt::format("{} {}tpsv", subjects[k].info.name, routine.name()[0]), &workers[k],
                          Activity::unprotected_solve});
    break;
  }
  contenders.push_back({"one read of AP", &workers.front(), Activity::read_matrix});

  std::vector<Cell> cells = bench_grid(options, routine);
  {
    Progress progress(fmt::format("timing {}, cells", routine.name()), cells.size());
    for (Cell& cell : cells) {
      time_cell(cell, contenders, options.rounds);
      progress.advance(1);
    }
  }
  print(fmt::format("\n{}, microseconds for one call{}\n{}\n{}", routine.name(),
                    options.every_cell ? "" : ", as geometric means over UPLO, TRANS and NORMIN",
                    time_table(cells, contenders, options.every_cell).to_text(),
                    ratio_table(cells, contenders).to_text()));
}

}  // namespace

int bench_command(const Options& options) {
  const std::vector<oracle::Routine> routines = chosen_routines(options);
  for (const oracle::Routine routine : routines) {
    if (routine.storage != oracle::Storage::packed)
      throw Error("bench times the packed routines only; try --routine latps");
    if (options.extended && !routine.is_double())
      throw Error("only dlatps and zlatps have an extended-range path");
  }
  Options named = options;
  if (options.subjects.empty()) {
    named.subjects = {"trisafe"};
    for (const Vendor& vendor : {known_vendors()[1], known_vendors()[0]}) {
      if (locate(vendor)) named.subjects.emplace_back(vendor.name);
    }
  }
  // The workers inherit this, so all are timed on the same core.
  cpu_set_t one_core;
  CPU_ZERO(&one_core);
  CPU_SET(static_cast<std::size_t>(std::max(sched_getcpu(), 0)), &one_core);
  sched_setaffinity(0, sizeof one_core, &one_core);

  const std::vector<Subject> subjects = chosen_subjects(named, routines, {});
  std::vector<Worker> workers;
  print(fmt::format("trisafe bench on {}: one thread, best of {} interleaved rounds\n\n", cpu_name(),
                    options.rounds));
  for (const Subject& subject : subjects) {
    const Loaded& loaded = workers.emplace_back(subject.spec).loaded();
    print(reports::subject_lines(subject.info) +
          (loaded.target.empty() ? "" : fmt::format("      vector target {}\n", loaded.target)));
  }
  for (const oracle::Routine routine : routines) bench_routine(options, routine, subjects, workers);
  return 0;
}

}  // namespace trisafe::suites
