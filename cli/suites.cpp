// The commands that only hand a request to suites/, and print what comes back.
#include "cli/print.hpp"
#include "cli/requests.hpp"
#include "suites/bench/benchmark.hpp"
#include "suites/campaign/gate.hpp"
#include "suites/campaign/merge.hpp"
#include "suites/run/command.hpp"
#include "suites/watch/command.hpp"

namespace trisafe::cli {
namespace {

int show(const suites::Finished& finished) {
  print(finished.text);
  return exit_status(finished.outcome);
}

}  // namespace

int audit_command(const Options& options) {
  return show(run_audit(campaign_request(options, results::Command::audit)));
}

int gate_command(const Options& options) {
  return show(run_gate(campaign_request(options, results::Command::gate)));
}

int report_command(const Options& options) {
  return show(merge_runs(options.paths, output_request(options)));
}

int bench_command(const Options& options) {
  const suites::CaseRequest cases = case_request(options);
  bench::run_benchmark({.subjects = subject_request(options),
                        .routines = cases.routines,
                        .grid = {.sizes = cases.sizes,
                                 .systems = options.systems,
                                 .extended = options.extended,
                                 .bandwidth = options.bandwidth,
                                 .columns = options.columns},
                        .callers = options.callers,
                        .every_cell = options.every_cell,
                        .rounds = options.rounds,
                        .print = print});
  return 0;
}

int run_command(const Options& options) { run::become(options.program); }

int watch_command(const Options& options) {
  return watch::run_command({.program = options.program,
                             .command_line = options.command_line,
                             .out = options.out,
                             .overwrite = options.overwrite,
                             .every_call = options.every_call,
                             .verbose = options.verbose});
}

}  // namespace trisafe::cli
