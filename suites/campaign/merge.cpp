#include "suites/campaign/merge.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

#include "generators/files/case_file.hpp"
#include "io/error.hpp"
#include "io/files.hpp"
#include "suites/campaign/recheck.hpp"
#include "suites/common/jobs.hpp"

namespace trisafe::suites {
namespace {

namespace fs = std::filesystem;

/// The runs in a folder, as --shard auto lays them out. What was merged into the folder itself stands for
/// them until one of them starts again.
std::vector<fs::path> runs_within(const fs::path& path) {
  std::vector<fs::path> inner;
  if (is_directory(path))
    std::copy_if(fs::directory_iterator(path), {}, std::back_inserter(inner), RunFolder::holds_run);
  std::sort(inner.begin(), inner.end());
  if (!RunFolder::holds_run(path)) return inner;
  std::erase_if(inner, [](const fs::path& run) { return !run.filename().string().starts_with("shard-"); });
  const auto is_newer = [&](const fs::path& run) {
    return last_write_time(run / "campaign.json") > last_write_time(path / "campaign.json");
  };
  return std::ranges::any_of(inner, is_newer) ? inner : std::vector<fs::path>{};
}

std::vector<RunFolder> open_runs(const std::vector<std::string>& paths) {
  std::vector<RunFolder> runs;
  for (const fs::path path : paths) {
    const std::vector<fs::path> inner = runs_within(path);
    for (const fs::path& folder : inner.empty() ? std::vector{path} : inner)
      runs.push_back(RunFolder::open(folder));
  }
  return runs;
}

/// Sorts the shards, and refuses any set but one whole campaign.
void check_shards(std::vector<RunFolder>& runs) {
  std::stable_sort(runs.begin(), runs.end(),
                   [](const RunFolder& a, const RunFolder& b) { return a.shard().index < b.shard().index; });
  const RunFolder& first = runs.front();
  const std::uint64_t count = first.shard().count;
  for (std::size_t k = 1; k < runs.size(); ++k) {
    const results::Shard shard = runs[k].shard();
    const std::optional<std::string> difference =
        shard.count != count ? fmt::format("shards: {} against {}", count, shard.count)
                             : first_difference(first.campaign(), runs[k].campaign());
    if (difference) {
      throw Error("shard {}/{} in {} does not match {} ({})", shard.index, shard.count,
                  runs[k].path().string(), first.path().string(), *difference);
    }
    if (shard == runs[k - 1].shard())
      throw Error("shard {}/{} is repeated: {} and {}", shard.index, count, runs[k - 1].path().string(),
                  runs[k].path().string());
  }
  std::vector<std::string> missing;
  for (std::uint64_t index = 1, next = 0; index <= count && missing.size() < 20; ++index) {
    if (next < runs.size() && runs[next].shard().index == index) {
      ++next;
    } else {
      missing.push_back(fmt::format("{}/{}", index, count));
    }
  }
  if (!missing.empty())
    throw Error("shard {} is missing ({} of {} are here)", fmt::join(missing, ", "), runs.size(), count);
  for (const RunFolder& run : runs) {
    if (!run.is_finished())
      throw Error("shard {}/{} in {} is unfinished; {}", run.shard().index, count, run.path().string(),
                  run.advice_to_finish());
  }
}

/// The whole run's campaign. It can count on those measurements only that every shard has.
results::Campaign whole_campaign(const std::vector<RunFolder>& runs) {
  results::Campaign campaign = runs.front().campaign();
  for (const RunFolder& run : runs)
    campaign.sample_every = std::lcm(campaign.sample_every, run.campaign().sample_every);
  return campaign;
}

results::Summary fold_shards(const std::vector<RunFolder>& runs, results::Fold::Observer observer = {}) {
  results::Fold fold(whole_campaign(runs), runs.front().baseline(), {}, std::move(observer));
  Progress progress("reading batches", runs.front().campaign().batch_count());
  for (std::uint64_t batch = 0; batch < runs.front().campaign().batch_count(); ++batch) {
    fold.add(runs[batch % runs.size()].read_batch(batch));
    progress.advance(1);
  }
  return fold.summary();
}

RunFolder merge(const std::vector<RunFolder>& runs, const Output& output,
                const std::vector<std::string>& notices) {
  const RunFolder& first = runs.front();
  for (const RunFolder& run : runs) {
    if (!io::is_same_output(run.path(), output.folder)) continue;
    if (runs.size() > 1)
      throw Error("--out {} is one of the shards; choose another folder", output.folder.string());
    io::set_interrupt_notice("the run is kept, and each of its reports is whole.");
    return run;
  }

  const bool merges_again = RunFolder::holds_run(output.folder) &&
                            io::is_same_output(first.path() / "..", output.folder) &&
                            !first_difference(RunFolder::open(output.folder).campaign(), first.campaign());
  if (RunFolder::holds_run(output.folder) && output.reuse != Reuse::overwrite && !merges_again)
    throw Error("{} holds an earlier run; choose another --out, or pass --overwrite", output.folder.string());
  io::set_interrupt_notice(
      fmt::format("the runs that were read are kept. To finish {}, give the same command with --overwrite.",
                  io::printable(output.folder.string())));
  RunFolder merged =
      RunFolder::create(output.folder, whole_campaign(runs), {}, first.baseline_text(), Reuse::overwrite);
  for (std::uint64_t batch = 0; batch < first.campaign().batch_count(); ++batch) {
    const RunFolder& source = runs[batch % runs.size()];
    io::write_file(merged.batch_file(batch), io::read_file(source.batch_file(batch), UINT64_MAX));
  }
  std::vector<HostFacts> hosts;
  for (const RunFolder& run : runs) {
    for (HostFacts& facts : run.read_hosts()) hosts.push_back(std::move(facts));
  }
  if (!notices.empty()) hosts.emplace_back();
  for (const std::string& notice : notices) add_notice(hosts.back(), notice);
  merged.write_hosts(hosts);
  return merged;
}

bool is_example_of(const reports::Evidence& evidence) {
  return evidence.example.origin == evidence.origin ||
         evidence.example.origin == evidence.origin + ", shrunk";
}

std::optional<oracle::Case> case_if_there(const fs::path& file) {
  return exists(file) ? std::optional(generators::read_case(file)) : std::nullopt;
}

/// Each shard stored its own example of a finding. The whole run's example is one of them, unless a dropped
/// subject's later cases were left out, and then any will do.
void load_example(const std::vector<RunFolder>& runs, reports::Evidence& evidence) {
  const std::string& subject = runs.front().campaign().subjects[evidence.subject].name;
  const std::string_view cause = name(evidence.kind.cause);
  for (const RunFolder& run : runs) {
    // A file has its cause in its name only where that shard met another cause too.
    for (const bool with_cause : {false, true}) {
      const std::string file = reports::finding_name(subject, evidence.kind, with_cause) + ".json";
      if (!exists(run.path() / "findings" / file) || is_example_of(evidence)) continue;
      oracle::Case example = generators::read_case(run.path() / "findings" / file);
      if (example.cause != cause) continue;
      evidence.case_text = generators::case_to_text(example);
      evidence.example = std::move(example);
      evidence.shrunk = case_if_there(run.path() / "examples" / file);
      const std::optional<oracle::Case> unshown = case_if_there(run.path() / "unshrunk" / file);
      evidence.unshown_text = unshown ? generators::case_to_text(*unshown) : "";
    }
  }
  if (evidence.case_text.empty())
    throw Error("{} is missing; {}", (runs.front().path() / evidence.file).string(),
                runs.size() == 1 ? runs.front().advice_to_finish() : "run the shards again with --resume");
  if (evidence.shrunk) evidence.shrunk_text = generators::case_to_text(*evidence.shrunk);
}

}  // namespace

Finished merge_runs(const std::vector<std::string>& paths, const Output& output) {
  const auto is_the_output = [&](const std::string& path) { return io::is_same_output(path, output.folder); };
  if (output.reuse == Reuse::overwrite && std::ranges::none_of(paths, is_the_output))
    RunFolder::set_result_aside(output.folder);
  std::vector<RunFolder> runs = open_runs(paths);
  check_shards(runs);
  const std::vector<std::string> notices = compare_shards(runs);
  io::check_writable(output.folder / "trial");
  // First, so that a damaged shard is found before anything is written.
  const results::Summary summary = fold_shards(runs);
  const RunFolder folder = merge(runs, output, notices);
  reports::Report report{summary, reports::plan_evidence(summary), folder.path(), {}};
  describe_hosts(folder.read_hosts(), report);
  for (const RunFolder& run : runs) {
    if (run.is_set_aside())
      report.host_notices.push_back(
          fmt::format("A later command in {} set this run's reports aside, and then ended with no result. "
                      "The verdict is about the earlier run.",
                      run.path().string()));
  }
  for (reports::Evidence& evidence : report.findings) load_example(runs, evidence);
  choose_examples(summary.campaign, report.findings);
  // What only a shard has shown goes back to how it was found, as in a run of the whole.
  for (reports::Evidence& evidence : report.findings) {
    if (evidence.is_shown || evidence.unshown_text.empty()) continue;
    evidence.case_text = evidence.unshown_text;
    evidence.shrunk.reset();
  }
  if (output.csv) {
    if (summary.measured < summary.cases)
      warn("this run measured only its failures and a sample; run it with --csv to measure every case");
    CsvFile csv(folder);
    fold_shards(runs, [&](const std::vector<results::Record>& records) { csv.add(records); });
    csv.finish();
  }
  folder.write_reports(report);
  return {conclude(summary), to_terminal(report, output.verbose)};
}

}  // namespace trisafe::suites
