#include "suites/campaign/gate.hpp"

#include <fmt/format.h>

#include "io/files.hpp"
#include "io/json.hpp"
#include "reports/table.hpp"
#include "reports/terminal.hpp"
#include "suites/campaign/planning.hpp"

namespace trisafe::suites {
namespace {

namespace fs = std::filesystem;
using results::Baseline;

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

/// The version and mode of the one subject, as a baseline records them.
results::SubjectInfo version_of_subject(const SubjectRequest& request) {
  const subjects::SubjectSpec spec = parse_subjects(request).front();
  const subjects::Loaded loaded = subjects::Worker(spec).loaded();
  results::SubjectInfo info;
  info.version = loaded.version;
  info.version_with_helpers = loaded.version_with_helpers;
  info.flush_to_zero = spec.load.flush_to_zero || loaded.flushes_on_load;
  return info;
}

/// A folder holds a baseline for each kernel, or each version, and the library that was loaded picks its own.
StoredBaseline choose_baseline(const CampaignRequest& request, const Destination& destination) {
  const bool is_folder = fs::is_directory(request.baseline) || request.baseline.native().ends_with('/');
  if (!is_folder) return read_baseline(request.baseline);
  const SubjectRequest subjects = subjects_to_open(request, destination.resumed_campaign());
  if (subjects.names.size() != 1) throw Error("a folder of baselines takes one --subject");
  const results::SubjectInfo info = version_of_subject(subjects);
  const std::string version = info.baseline_key();
  std::vector<fs::path> files;
  if (exists(request.baseline)) files.assign(fs::directory_iterator(request.baseline), {});
  std::sort(files.begin(), files.end());
  std::optional<StoredBaseline> earlier;
  for (const fs::path& file : files) {
    if (file.extension() != ".json" || file.filename().string().starts_with('.')) continue;
    StoredBaseline stored = read_baseline(file);
    if (stored.contents && stored.contents->recorded_with() == version) return stored;
    if (stored.contents && !earlier && info.had_key(stored.contents->recorded_with()))
      earlier = std::move(stored);
  }
  if (earlier) return *earlier;
  if (!request.update_baseline)
    throw Error("{} has no baseline for {}; make one with --update-baseline", request.baseline.string(),
                version);
  // Two versions may differ only in what a file's name leaves out.
  fs::path path = request.baseline / (io::slug(version) + ".json");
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
    text += total == 0 ? fmt::format("\n{} nothing.\n", title)
                       : fmt::format("\n{} {}:\n{}", title, io::counted(total, "entry", "entries"),
                                     table.to_text(io::line_width()));
  }
  return text;
}

bool leaves_out_cases(const Baseline& before, const Baseline& now) {
  const bool lost_corpus =
      std::any_of(before.corpus().begin(), before.corpus().end(), [&](const std::string& name) {
        return std::count(now.corpus().begin(), now.corpus().end(), name) == 0;
      });
  results::Selection kept = before.selection();
  // Without fixed lists, n = 0 had a whole share, which nobody will miss.
  if (now.revision().adds(oracle::Feature::fixed_lists, before.revision()) &&
      std::erase(kept.families, "empty") > 0)
    kept.cases = kept.cases * kept.families.size() / (kept.families.size() + 1);
  // Nor is it the user's doing that a later revision runs less of a list.
  for (std::size_t k = 0;
       k < kept.lists.size() && now.revision().adds(oracle::Feature::lean_lists, before.revision()); ++k) {
    const std::string& name = kept.families[kept.shared_families() + k];
    if (generators::find_family(name)->lean_length == 0) continue;
    const std::uint64_t length = std::min(
        kept.lists[k], std::max<std::uint64_t>(1, now.selection().count(kept.routines.front(), name)));
    kept.cases -= (kept.lists[k] - length) * kept.routines.size();
    kept.lists[k] = length;
  }
  return lost_corpus || now.gap(kept);
}

Finished update_baseline(CampaignRequest request, const StoredBaseline& earlier,
                         const Destination& destination) {
  // The command that resumes names no subject, so it needs the file that was chosen from a folder.
  request.baseline = earlier.path;
  if (request.subjects.names.size() > 1 || !request.shard.empty())
    throw Error("--update-baseline takes one subject and no --shard");
  io::check_writable(earlier.path);
  const Plan plan = make_plan(request, earlier.get(), destination.resumed_campaign());
  const results::Campaign& campaign = plan.campaign;
  const Baseline before = earlier.contents.value_or(Baseline());
  Baseline baseline(campaign);
  std::map<oracle::FindingKind, std::uint64_t> added;
  const FinishedRun run =
      carry_out(request, plan, destination, "", [&](const std::vector<results::Record>& records) {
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
  {
    const io::Uninterrupted uninterrupted;
    io::write_file(earlier.path, baseline.to_text());
    io::set_interrupt_notice(fmt::format("{} was written whole.", io::printable(earlier.path.string())));
  }

  if (earlier.contents && leaves_out_cases(before, baseline)) {
    warn(
        "the new baseline leaves out cases that the old one had, and gates that use it will not run them; "
        "delete it and record again to go back to the default cases");
  }
  std::string text =
      (request.output.verbose ? run.text : reports::subject_lines(plan.subjects.front().info)) +
      describe_update(added, before.entries_not_in(baseline));
  if (earlier.contents && before.revision() != baseline.revision())
    text +=
        '\n' +
        io::wrapped("", fmt::format("It moves from revision {} of the contract to revision {}, whose checks "
                                    "and cases account for some of that.",
                                    before.revision().number(), baseline.revision().number()));
  text += '\n' + io::wrapped(
                     "", fmt::format(
                             "Wrote {}, which lists {} failing cases{}. Review it before you commit it.",
                             io::printable(earlier.path.string()), io::grouped(baseline.case_count()),
                             earlier.contents ? fmt::format(" (before: {})", io::grouped(before.case_count()))
                                              : ""));
  return {results::Outcome::pass, text};
}

}  // namespace

Finished run_gate(const CampaignRequest& request) {
  if (request.update_baseline && io::is_stream(request.baseline))
    throw Error("{} is a stream, and --update-baseline reads its file and then replaces it",
                request.baseline.string());
  const Destination destination = find_destination(request);
  const bool has_own_copy = destination.resumed && !destination.resumed->campaign().baseline_sha256.empty() &&
                            request.baseline.empty();
  const StoredBaseline baseline = has_own_copy ? read_baseline(destination.resumed->baseline_copy())
                                               : choose_baseline(request, destination);
  if (!has_own_copy) RunFolder::leave_to_user(destination.path, baseline.path);
  if (request.update_baseline) return update_baseline(request, baseline, destination);
  if (!baseline.path.empty() && !baseline.contents)
    throw Error("{}: no such file; make it with --update-baseline", baseline.path.string());

  Plan plan = make_plan(request, baseline.get(), destination.resumed_campaign());
  if (baseline.contents) {
    if (const std::optional<std::string> reason = baseline.contents->mismatch(plan.campaign))
      throw Error("{} does not cover this run: {}; drop that option, or run --update-baseline",
                  baseline.path.string(), *reason);
    plan.campaign.baseline_sha256 = subjects::sha256(baseline.text);
    for (const subjects::Subject& subject : plan.subjects) {
      const std::string& recorded = baseline.contents->recorded_with();
      if (subject.info.baseline_key() == recorded || subject.info.had_key(recorded)) continue;
      warn(fmt::format("the baseline was recorded with {}, and {} is {}", recorded, subject.info.name,
                       subject.info.baseline_key()));
    }
  }
  const FinishedRun run = carry_out(request, plan, destination, baseline.text);
  return {conclude(run.summary), run.text};
}

}  // namespace trisafe::suites
