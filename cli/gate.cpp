// `gate`: passes or fails a library against its baseline, or records that baseline.
#include <fmt/format.h>

#include "cli/campaign_run.hpp"
#include "cli/choices.hpp"
#include "cli/planning.hpp"
#include "io/files.hpp"
#include "io/json.hpp"
#include "reports/table.hpp"
#include "reports/terminal.hpp"

namespace trisafe::cli {
namespace {

namespace fs = std::filesystem;
using results::Baseline;
using results::Command;

struct StoredBaseline {
  fs::path path;
  std::string text;
  std::optional<Baseline> contents;  ///< Nothing if there is no such file.

  [[nodiscard]] const Baseline* get() const { return contents ? &*contents : nullptr; }
};

StoredBaseline read_baseline(const fs::path& path) {
  StoredBaseline stored{path, {}, {}};
  if (path.empty() || !exists(path)) return stored;
  stored.text = io::read_file(path, std::uint64_t{1} << 30);
  stored.contents = io::in_file(path, [&] { return Baseline::parse(stored.text); });
  return stored;
}

/// A folder holds a baseline for each kernel, or each version, and the library that was loaded picks its own.
StoredBaseline choose_baseline(const Options& options) {
  if (!fs::is_directory(options.baseline)) return read_baseline(options.baseline);
  if (options.subjects.size() != 1) throw Error("a folder of baselines takes one --subject");
  const std::string version = version_of_subject(options);
  std::vector<fs::path> files(fs::directory_iterator(options.baseline), {});
  std::sort(files.begin(), files.end());
  for (const fs::path& file : files) {
    if (file.extension() != ".json" || file.filename().string().starts_with('.')) continue;
    if (StoredBaseline stored = read_baseline(file);
        stored.contents && stored.contents->recorded_with() == version)
      return stored;
  }
  if (!options.update_baseline)
    throw Error("{} has no baseline for {}; make one with --update-baseline", options.baseline, version);
  // Two versions may differ only in what a file's name leaves out.
  fs::path path = fs::path(options.baseline) / (io::slug(version) + ".json");
  for (int k = 2; exists(path); ++k) path.replace_filename(fmt::format("{}-{}.json", io::slug(version), k));
  return {path, {}, {}};
}

std::string describe_update(const std::map<oracle::FindingKind, std::uint64_t>& added,
                            const std::map<oracle::FindingKind, std::uint64_t>& removed) {
  std::string text;
  for (const auto& [title, entries] : {std::pair{"Added", &added}, std::pair{"Removed", &removed}}) {
    reports::Table table{{}, 3};
    std::uint64_t total = 0;
    for (const auto& [kind, count] : *entries) {
      const std::string_view cause =
          kind.cause == oracle::Cause::unexplained ? "NEW: not in the catalogue" : name(kind.cause);
      const auto place = kind.cause == oracle::Cause::unexplained ? table.rows.begin() : table.rows.end();
      table.rows.insert(place,
                        {kind.routine.name(), label(kind.symptom), std::string(cause), io::grouped(count)});
      total += count;
    }
    text += total == 0
                ? fmt::format("\n{} nothing.\n", title)
                : fmt::format("\n{} {}:\n{}", title, io::counted(total, "entry", "entries"), table.to_text());
  }
  return text;
}

int update_baseline(Options options, const StoredBaseline& earlier, const Destination& destination) {
  // The command that resumes names no subject, so it needs the file that was chosen from a folder.
  options.baseline = earlier.path;
  if (options.subjects.size() > 1 || !options.shard.empty())
    throw Error("--update-baseline takes one subject and no --shard");
  const suites::Plan plan = make_plan(options, Command::gate, earlier.get(), destination.resumed_campaign());
  const results::Campaign& campaign = plan.campaign;
  const Baseline before = earlier.contents.value_or(Baseline());
  Baseline baseline(campaign);
  std::map<oracle::FindingKind, std::uint64_t> added;
  const FinishedRun run =
      carry_out(options, plan, destination, "", [&](const std::vector<results::Record>& records) {
        for (const results::Record& record : records) {
          const results::Result& result = record.results.front();
          const results::CaseId id = campaign.identify(record.number);
          for (const oracle::Symptom symptom : result.verdicts.symptoms(campaign.contract))
            baseline.add(id, symptom);
          for (const oracle::Symptom symptom : before.compare(id, result.verdicts, campaign.contract).fresh)
            ++added[{id.routine, symptom, result.cause_of(symptom)}];
        }
      });
  const std::vector<std::string> doubts = conclude(run.summary, 0).doubts;
  if (!doubts.empty()) throw Error("the baseline was not written. {}", doubts.front());
  io::write_file(earlier.path, baseline.to_text());

  const bool adopts = earlier.contents && before.revision() != baseline.revision();
  const bool lost_corpus =
      std::any_of(before.corpus().begin(), before.corpus().end(), [&](const std::string& name) {
        return std::count(baseline.corpus().begin(), baseline.corpus().end(), name) == 0;
      });
  results::Selection kept = before.selection();
  // Revision 1 gave n = 0 a whole share, which nobody will miss.
  if (adopts && !before.revision().has(oracle::Feature::fixed_lists) &&
      std::erase(kept.families, "empty") > 0)
    kept.cases = kept.cases * kept.families.size() / (kept.families.size() + 1);
  if (earlier.contents && (baseline.gap(kept) || lost_corpus)) {
    warn(
        "the new baseline leaves out cases that the old one had, and gates that use it will not run them; "
        "delete it and record again to go back to the default cases");
  }
  print(reports::subject_lines(plan.subjects.front().info) +
        describe_update(added, before.entries_not_in(baseline)));
  if (adopts)
    print(
        fmt::format("\nIt moves from revision {} of the contract to revision {}, whose checks and cases "
                    "account for some of that.\n",
                    before.revision().number(), baseline.revision().number()));
  print(fmt::format("\nWrote {}, which lists {} failing cases{}. Review it before you commit it.\n",
                    io::printable(earlier.path.string()), io::grouped(baseline.case_count()),
                    earlier.contents ? fmt::format(" (before: {})", io::grouped(before.case_count())) : ""));
  return 0;
}

}  // namespace

int gate_command(const Options& options) {
  if (options.update_baseline && io::is_stream(options.baseline))
    throw Error("{} is a stream, and --update-baseline reads its file and then replaces it",
                options.baseline);
  const Destination destination = find_destination(options, Command::gate);
  const bool has_own_copy = destination.resumed && !destination.resumed->campaign().baseline_sha256.empty() &&
                            (options.baseline.empty() || options.subjects.empty());
  const StoredBaseline baseline =
      has_own_copy ? read_baseline(destination.path / "baseline.json") : choose_baseline(options);
  if (options.update_baseline) return update_baseline(options, baseline, destination);
  if (!baseline.path.empty() && !baseline.contents)
    throw Error("{}: no such file; make it with --update-baseline", baseline.path.string());

  suites::Plan plan = make_plan(options, Command::gate, baseline.get(), destination.resumed_campaign());
  if (baseline.contents) {
    if (const std::optional<std::string> reason = baseline.contents->mismatch(plan.campaign))
      throw Error("{} does not cover this run: {}; drop that option, or run --update-baseline",
                  baseline.path.string(), *reason);
    plan.campaign.baseline_sha256 = subjects::sha256(baseline.text);
    for (const subjects::Subject& subject : plan.subjects) {
      if (subject.info.version_and_mode() == baseline.contents->recorded_with()) continue;
      warn(fmt::format("the baseline was recorded with {}, and {} is {}", baseline.contents->recorded_with(),
                       subject.info.name, subject.info.version_and_mode()));
    }
  }
  const FinishedRun run = carry_out(options, plan, destination, baseline.text);
  print(run.text);
  return exit_status(conclude(run.summary));
}

}  // namespace trisafe::cli
