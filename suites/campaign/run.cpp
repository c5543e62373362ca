#include "suites/campaign/run.hpp"

#include <chrono>

#include "io/error.hpp"
#include "io/interrupt.hpp"
#include "io/wrap.hpp"
#include "reports/commands.hpp"
#include "suites/campaign/examples.hpp"
#include "suites/campaign/planning.hpp"
#include "suites/campaign/recheck.hpp"
#include "suites/campaign/runner.hpp"
#include "suites/campaign/shards.hpp"
#include "suites/common/host.hpp"

namespace trisafe::suites {
namespace {

/// A job that may be started again gives --resume from its first start, with all of its options.
bool describes_a_run(const CampaignRequest& request) {
  const CaseRequest& cases = request.cases;
  return !request.subjects.names.empty() || !request.against.empty() || !request.shard.empty() ||
         !cases.routines.routines.empty() || !cases.families.empty() || cases.sizes || cases.count ||
         cases.seed || request.everyday;
}

RunFolder claim_folder(const CampaignRequest& request, const Plan& plan, const Destination& destination,
                       const std::string& baseline, bool wants_csv) {
  const io::Uninterrupted uninterrupted;
  RunFolder folder = RunFolder::create(
      destination.path.empty() ? fresh_folder(name(plan.campaign.command)) : destination.path, plan.campaign,
      destination.shard, baseline, request.output.reuse);
  if (wants_csv) folder.announce_csv();
  io::set_interrupt_notice(
      "the cases that were judged are kept. To go on: " +
      reports::resume_command(plan.campaign, folder.path(), request.update_baseline ? request.baseline : ""));
  return folder;
}

}  // namespace

Destination find_destination(const CampaignRequest& request) {
  const bool resumes = request.output.reuse == Reuse::resume;
  Destination destination{.path = request.output.folder, .shard = {}, .resumed = {}};
  if (!request.shard.empty()) destination.shard = parse_shard(request.shard, request.output.folder);
  if (request.output.folder.empty() && (resumes || request.shard == "auto"))
    throw Error("{} needs --out", resumes ? "--resume" : "--shard auto");
  const bool starts_here = !destination.path.empty() && (request.command == results::Command::gate ||
                                                         request.output.reuse != Reuse::refuse);
  // With --shard auto, the folder itself may hold what was merged from earlier shards.
  if (starts_here) RunFolder::set_result_aside(destination.path);
  if (request.shard == "auto") {
    destination.path /= rank_folder(destination.shard);
    if (starts_here) RunFolder::set_result_aside(destination.path);
  }
  if (!resumes) return destination;
  if (!RunFolder::holds_run(destination.path)) {
    if (!describes_a_run(request))
      throw Error("{} holds no run to resume; check --out", destination.path.string());
    if (request.shard.empty())
      warn(fmt::format("{} holds no run to resume, so a new one starts", destination.path.string()));
    return destination;
  }
  destination.resumed = RunFolder::open(destination.path);
  if (request.shard.empty()) destination.shard = destination.resumed->shard();
  if (const results::Command stored = destination.resumed->campaign().command; stored != request.command)
    throw Error("cannot resume {}: it is another campaign, of 'trisafe {}'", destination.path.string(),
                name(stored));
  return destination;
}

FinishedRun carry_out(const CampaignRequest& request, const Plan& plan, const Destination& destination,
                      const std::string& baseline, const results::Fold::Observer& observer) {
  const auto start = std::chrono::steady_clock::now();
  const bool wants_csv = request.output.csv || (destination.resumed && destination.resumed->has_csv());
  const RunFolder folder = claim_folder(request, plan, destination, baseline, wants_csv);
  std::optional<CsvFile> csv;
  if (wants_csv) csv.emplace(folder);
  if (request.output.csv && plan.campaign.sample_every > 1)
    warn("this run began without --csv, so only its failures and a sample are measured");
  std::vector<HostFacts> hosts = folder.read_hosts();
  hosts.push_back(host_facts(request.command_line, request.jobs));
  if (destination.resumed) {
    for (const std::string& notice : recheck_records(plan, destination.resumed->campaign(), folder))
      add_notice(hosts.back(), notice);
  }
  folder.write_hosts(hosts);
  if (folder.shard().count > 1) take_shards_sample(plan, folder);

  results::Fold fold(plan.campaign, folder.baseline(), folder.shard(),
                     [&](const std::vector<results::Record>& records) {
                       if (csv) csv->add(records);
                       if (observer) observer(records);
                     });
  run_batches(plan, folder, request.jobs, fold);
  if (csv) csv->finish();

  reports::Report report{.summary = fold.summary(),
                         .findings = reports::plan_evidence(fold.summary()),
                         .folder = folder.path(),
                         .host = {}};
  gather_evidence(plan, report.findings, request.output.shrinks, request.jobs);
  for (const subjects::Subject& subject : plan.subjects) {
    if (const std::optional<std::string> file = subjects::changed_file(subject.info, subject.opened_at))
      throw Error("{} changed during the run, so there is no verdict on {}; run it again with --overwrite",
                  *file, subject.info.name);
  }
  hosts.back().emplace_back(
      "seconds",
      fmt::format("{:.1f}", std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()));
  for (const subjects::Subject& subject : plan.subjects)
    add_notice(hosts.back(), subject.spec.exits->take_notice());
  folder.write_hosts(hosts);
  describe_hosts(hosts, report);
  folder.write_reports(report);
  return {fold.summary(), to_terminal(report, request.output.verbose)};
}

Finished run_audit(const CampaignRequest& request) {
  const Destination destination = find_destination(request);
  const Plan plan = make_plan(request, nullptr, destination.resumed_campaign());
  FinishedRun run = carry_out(request, plan, destination, "");
  if (request.subjects.names.empty() && !destination.resumed && plan.subjects.back().info.promise)
    run.text.insert(0, io::wrapped("",
                                   "No vendor library was found, so only our own solver is judged. 'trisafe "
                                   "list subjects' names the "
                                   "packages.") +
                           '\n');
  return {conclude(run.summary), run.text};
}

}  // namespace trisafe::suites
