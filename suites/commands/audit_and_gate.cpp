// `audit` and `gate` run a campaign in the same way, and differ in who is held to what.
#include <chrono>

#include "io/files.hpp"
#include "io/json.hpp"
#include "io/text.hpp"
#include "reports/terminal.hpp"
#include "suites/commands/choices.hpp"
#include "suites/commands/planning.hpp"
#include "suites/runs/evidence.hpp"
#include "suites/runs/host.hpp"
#include "suites/runs/runner.hpp"

namespace trisafe::suites {
namespace {

namespace fs = std::filesystem;
using campaigns::Baseline;
using campaigns::Command;

RunFolder make_folder(const Options& options, const Plan& plan, const std::string& baseline) {
  const campaigns::Shard shard = options.shard.empty() ? campaigns::Shard{} : parse_shard(options.shard);
  if (options.out.empty() && (options.resume || options.shard == "auto")) {
    throw Error("{} needs --out", options.resume ? "--resume" : "--shard auto");
  }
  fs::path path = options.out.empty()
                      ? fresh_folder(plan.campaign.command == Command::gate ? "gate" : "audit")
                      : fs::path(options.out);
  if (options.shard == "auto") path /= rank_folder(shard);
  return RunFolder::create(path, plan.campaign, shard, baseline,
                           options.resume      ? Reuse::resume
                           : options.overwrite ? Reuse::overwrite
                                               : Reuse::refuse);
}

/// Runs what is left of the campaign, writes its reports, and returns its summary and its text for the
/// terminal.
std::pair<campaigns::Summary, std::string> carry_out(const Options& options, const Plan& plan,
                                                     const RunFolder& folder,
                                                     const campaigns::Fold::Observer& observer = {}) {
  const auto start = std::chrono::steady_clock::now();
  std::vector<HostFacts> hosts = folder.read_hosts();
  hosts.push_back(host_facts(options.command_line, options.jobs));
  folder.write_hosts(hosts);

  std::optional<CsvFile> csv;
  if (options.csv) csv.emplace(folder);
  campaigns::Fold fold(plan.campaign, folder.baseline(), folder.shard(),
                       [&](const std::vector<campaigns::Record>& records) {
                         if (csv) csv->add(records);
                         if (observer) observer(records);
                       });
  run_batches(plan, folder, options.jobs, fold);
  if (csv) csv->finish();
  const campaigns::Summary& summary = fold.summary();
  reports::Report report{summary, reports::plan_evidence(summary), folder.path(), {}};
  gather_evidence(plan, report.findings, options.jobs);
  hosts.back().emplace_back(
      "seconds",
      fmt::format("{:.1f}", std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()));
  folder.write_hosts(hosts);
  report.host = flatten(hosts);

  folder.write_reports(report);
  return {summary, to_terminal(report)};
}

int update_baseline(const Options& options, const Baseline* earlier) {
  if (options.subjects.size() != 1 || !options.shard.empty())
    throw Error("--update-baseline takes one subject and no --shard");
  const Plan plan = make_plan(options, Command::gate, earlier);
  const RunFolder folder = make_folder(options, plan, "");
  Baseline baseline(plan.campaign);
  const auto list_faults = [&](const std::vector<campaigns::Record>& records) {
    for (const campaigns::Record& record : records) {
      for (const oracle::Symptom symptom : record.results.front().verdicts.symptoms(plan.campaign.contract))
        baseline.add(plan.campaign.identify(record.number), symptom);
    }
  };
  const campaigns::Summary summary = carry_out(options, plan, folder, list_faults).first;
  const std::vector<std::string> doubts = conclude(summary, 0).doubts;
  if (!doubts.empty()) throw Error("the baseline was not written. {}", doubts.front());
  io::write_file(options.baseline, baseline.to_text());
  if (earlier != nullptr &&
      (baseline.gap(earlier->selection()) || baseline.corpus().size() < earlier->corpus().size())) {
    warn(
        "the new baseline leaves out cases that the old one had, and gates that use it will not run them; "
        "delete it and record again to go back to the default cases");
  }
  std::string text = reports::subject_lines(plan.subjects.front().info);
  for (const auto& [kind, finding] : summary.subjects.front().findings) {
    text +=
        fmt::format("  {} {}: {} cases\n", kind.first.name(), label(kind.second), io::grouped(finding.count));
  }
  print(fmt::format(
      "{}\nWrote {}, which lists {} failing cases{}. Review it before you commit it.\n", text,
      io::printable(options.baseline), io::grouped(baseline.case_count()),
      earlier != nullptr ? fmt::format(" (before: {})", io::grouped(earlier->case_count())) : ""));
  return 0;
}

}  // namespace

int audit_command(const Options& options) {
  const Plan plan = make_plan(options, Command::audit, nullptr);
  const auto [summary, text] = carry_out(options, plan, make_folder(options, plan, ""));
  const bool alone = options.subjects.empty() && plan.subjects.back().info.promise;
  print(alone ? "No vendor library was found, so only our own solver is judged. 'trisafe list subjects' "
                "names the packages.\n\n"
              : "");
  print(text);
  return exit_status(conclude(summary));
}

int gate_command(const Options& options) {
  std::string stored;
  std::optional<Baseline> baseline;
  if (!options.baseline.empty() && fs::exists(options.baseline)) {
    stored = io::read_file(options.baseline, std::uint64_t{1} << 30);
    baseline = io::in_file(options.baseline, [&] { return Baseline::parse(stored); });
  }
  if (options.update_baseline) return update_baseline(options, baseline ? &*baseline : nullptr);
  if (!options.baseline.empty() && !baseline)
    throw Error("{}: no such file; make it with --update-baseline", options.baseline);

  Plan plan = make_plan(options, Command::gate, baseline ? &*baseline : nullptr);
  if (baseline) {
    if (const std::optional<std::string> reason = baseline->mismatch(plan.campaign)) {
      throw Error("{} does not cover this run: {}; drop that option, or run --update-baseline",
                  options.baseline, *reason);
    }
    plan.campaign.baseline_sha256 = sha256(stored);
    for (const Subject& subject : plan.subjects) {
      if (subject.info.version_and_mode() == baseline->recorded_with()) continue;
      warn(fmt::format("the baseline was recorded with {}, and {} is {}", baseline->recorded_with(),
                       subject.info.name, subject.info.version_and_mode()));
    }
  }
  const auto [summary, text] = carry_out(options, plan, make_folder(options, plan, stored));
  print(text);
  return exit_status(conclude(summary));
}

}  // namespace trisafe::suites
