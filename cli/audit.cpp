// `audit`: compares subjects, and answers for our own.
#include "cli/campaign_run.hpp"
#include "cli/choices.hpp"
#include "cli/planning.hpp"

namespace trisafe::cli {

int audit_command(const Options& options) {
  const Destination destination = find_destination(options, results::Command::audit);
  const suites::Plan plan =
      make_plan(options, results::Command::audit, nullptr, destination.resumed_campaign());
  const FinishedRun run = carry_out(options, plan, destination, "");
  if (options.subjects.empty() && !destination.resumed && plan.subjects.back().info.promise)
    print(
        "No vendor library was found, so only our own solver is judged. 'trisafe list subjects' names the "
        "packages.\n\n");
  print(run.text);
  return exit_status(conclude(run.summary));
}

}  // namespace trisafe::cli
