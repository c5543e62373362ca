#include "cli/campaign_run.hpp"

#include <unistd.h>

#include <chrono>
#include <csignal>

#include "cli/choices.hpp"
#include "io/error.hpp"
#include "suites/campaign/runner.hpp"
#include "suites/campaign/shards.hpp"
#include "suites/common/evidence.hpp"
#include "suites/common/host.hpp"

namespace trisafe::cli {
namespace {

namespace fs = std::filesystem;

/// While it lives, an interrupt prints a line before it ends the program.
class InterruptNotice {
 public:
  explicit InterruptNotice(std::string line) {
    line_ = std::move(line);
    for (std::size_t k = 0; k < kSignals.size(); ++k) {
      before_[k] = std::signal(kSignals[k], print_and_end);
      if (before_[k] == SIG_IGN) std::signal(kSignals[k], SIG_IGN);
    }
  }
  InterruptNotice(const InterruptNotice&) = delete;
  InterruptNotice& operator=(const InterruptNotice&) = delete;
  ~InterruptNotice() {
    for (std::size_t k = 0; k < kSignals.size(); ++k) std::signal(kSignals[k], before_[k]);
  }

 private:
  static void print_and_end(int signal) {
    [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, line_.data(), line_.size());
    std::signal(signal, SIG_DFL);
    std::raise(signal);
  }

  static constexpr std::array kSignals{SIGINT, SIGTERM};
  static inline std::string line_;
  std::array<void (*)(int), kSignals.size()> before_{};
};

std::string resume_command(const Options& options, const suites::RunFolder& folder) {
  return fmt::format("trisafe {} --out {} --resume{}", name(folder.campaign().command),
                     reports::path_argument(folder.path()),
                     options.update_baseline ? fmt::format(" --update-baseline --baseline {}",
                                                           reports::path_argument(options.baseline))
                                             : "");
}

suites::Reuse reuse_for(const Options& options) {
  if (options.resume) return suites::Reuse::resume;
  return options.overwrite ? suites::Reuse::overwrite : suites::Reuse::refuse;
}

}  // namespace

Destination find_destination(const Options& options, results::Command command) {
  Destination destination{.path = options.out, .shard = {}, .resumed = {}};
  if (!options.shard.empty()) destination.shard = suites::parse_shard(options.shard, options.out);
  if (options.out.empty() && (options.resume || options.shard == "auto"))
    throw Error("{} needs --out", options.resume ? "--resume" : "--shard auto");
  if (options.shard == "auto") destination.path /= suites::rank_folder(destination.shard);
  if (!options.resume || !suites::RunFolder::holds_run(destination.path)) return destination;
  destination.resumed = suites::RunFolder::open(destination.path);
  if (options.shard.empty()) destination.shard = destination.resumed->shard();
  if (const results::Command stored = destination.resumed->campaign().command; stored != command)
    throw Error("cannot resume {}: it is another campaign, of 'trisafe {}'", destination.path.string(),
                name(stored));
  return destination;
}

FinishedRun carry_out(const Options& options, const suites::Plan& plan, const Destination& destination,
                      const std::string& baseline, const results::Fold::Observer& observer) {
  const auto start = std::chrono::steady_clock::now();
  const bool wants_csv = options.csv || (destination.resumed && destination.resumed->has_csv());
  const suites::RunFolder folder = suites::RunFolder::create(
      destination.path.empty() ? suites::fresh_folder(name(plan.campaign.command)) : destination.path,
      plan.campaign, destination.shard, baseline, reuse_for(options));
  const InterruptNotice notice(fmt::format("\ntrisafe: interrupted; nothing is lost. To go on: {}\n",
                                           resume_command(options, folder)));
  std::optional<suites::CsvFile> csv;
  if (wants_csv) csv.emplace(folder);
  if (options.csv && plan.campaign.sample_every > 1)
    warn("this run began without --csv, so only its failures and a sample are measured");
  std::vector<suites::HostFacts> hosts = folder.read_hosts();
  hosts.push_back(suites::host_facts(options.command_line, options.jobs));
  folder.write_hosts(hosts);

  results::Fold fold(plan.campaign, folder.baseline(), folder.shard(),
                     [&](const std::vector<results::Record>& records) {
                       if (csv) csv->add(records);
                       if (observer) observer(records);
                     });
  suites::run_batches(plan, folder, options.jobs, fold);
  if (csv) csv->finish();

  reports::Report report{.summary = fold.summary(),
                         .findings = reports::plan_evidence(fold.summary()),
                         .folder = folder.path(),
                         .host = {},
                         .newer_corpus = plan.newer_corpus};
  suites::gather_evidence(plan, report.findings, options.jobs);
  hosts.back().emplace_back(
      "seconds",
      fmt::format("{:.1f}", std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()));
  folder.write_hosts(hosts);
  report.host = suites::flatten(hosts);
  folder.write_reports(report);
  return {fold.summary(), to_terminal(report, options.verbose)};
}

}  // namespace trisafe::cli
