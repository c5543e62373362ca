// Drives the checked build of the solver. ci/check-solver runs it, and docs/method.md says what it shows.
#include <fmt/format.h>

#include <CLI/CLI.hpp>

#include "generators/files/case_file.hpp"
#include "suites/checked/campaign.hpp"
#include "suites/checked/enumeration.hpp"
#include "suites/checked/trial.hpp"

int main(int count, char** arguments) try {
  using namespace trisafe;
  CLI::App app(
      "Runs the solver with its invariants asserted and the oracle judging. It aborts at the first fault.");
  app.require_subcommand(1);

  checked::Campaign campaign;
  campaign.targets = checked::targets();
  CLI::App* command = app.add_subcommand("campaign", "Cases of the gate's families");
  command->add_option("--seed", campaign.seed);
  command->add_option("--seconds", campaign.seconds)
      ->excludes(command->add_option("--cases", campaign.cases));
  command->add_option("--target", campaign.targets)->check(CLI::IsMember(checked::targets()));
  command->add_flag("!--real-windows", campaign.narrow_windows, "Never narrow the windows");
  command->callback([&] { run_campaign(campaign); });

  std::uint64_t stride = 1;
  command = app.add_subcommand("enumerate", "Small systems in narrow windows");
  command->add_option("--seed", campaign.seed);
  command->add_option("--one-in", stride)->check(CLI::PositiveNumber);
  command->callback([&] { checked::enumerate(campaign.seed, stride); });

  std::string file;
  checked::Conditions conditions{checked::targets().front()};
  command = app.add_subcommand("replay", "One case file");
  command->add_option("file", file)->required();
  command->add_option("--target", conditions.target)->check(CLI::IsMember(checked::targets()));
  command->add_option("--width", conditions.window_width)->check(CLI::NonNegativeNumber);
  command->add_option("--place", conditions.window_place)->check(CLI::Range(0, 255));
  command->callback([&] {
    const oracle::Problem problem = generators::read_case(file).problem;
    const oracle::Judge judge(problem);
    if (judge.input() == oracle::Input::illegal_argument)
      throw CLI::ValidationError(file, "an argument is illegal");
    if (problem.routine.has_columns()) throw CLI::ValidationError(file, "give the case for xLATRS instead");
    try_problem(judge, conditions, true);
  });

  app.add_subcommand("targets", "The vector targets that run here")->callback([] {
    for (const std::string& name : checked::targets()) fmt::print("{}\n", name);
  });
  CLI11_PARSE(app, count, arguments);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
