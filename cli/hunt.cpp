#include "suites/hunt/hunt.hpp"

#include <algorithm>

#include "cli/print.hpp"
#include "cli/requests.hpp"
#include "io/error.hpp"
#include "io/text.hpp"
#include "oracle/contract.hpp"
#include "reports/commands.hpp"
#include "reports/faults.hpp"
#include "reports/terminal.hpp"
#include "reports/unchecked.hpp"
#include "suites/campaign/shards.hpp"
#include "suites/hunt/folder.hpp"

namespace trisafe::cli {
namespace {

namespace fs = std::filesystem;

fs::path findings_folder(const Options& options, results::Shard shard) {
  const fs::path folder = options.out;
  return options.shard == "auto" && !folder.empty() ? folder / suites::rank_folder(shard) : folder;
}

/// The routines that it has and the hunt says nothing about.
std::string unjudged_lines(const suites::HuntPlan& plan, const suites::HuntResult& result) {
  std::vector<oracle::Routine> missed = plan.routines;
  std::erase_if(missed, [&](oracle::Routine routine) { return result.reached.contains(routine); });
  std::string text;
  if (!missed.empty())
    text = io::wrapped(
        "", fmt::format(
                "The hunt did not reach {}; give it more --seconds or --cases, or name them with --routine.",
                reports::routine_list(missed)));
  if (const std::string left_out = reports::left_out_sentence(plan.subject.info, plan.routines);
      !left_out.empty())
    text += io::wrapped("", left_out);
  return text.empty() ? text : '\n' + text;
}

}  // namespace

int hunt_command(const Options& options) {
  const suites::HuntPlan plan = suites::plan_hunt({.subject = single_subject_request(options),
                                                   .cases = case_request(options),
                                                   .contract = oracle::find_contract(options.contract),
                                                   .seconds = options.seconds,
                                                   .shard = options.shard});
  const results::SubjectInfo& subject = plan.subject.info;
  suites::HuntFolder folder(plan, findings_folder(options, plan.shard), options.overwrite);
  const suites::HuntResult result =
      suites::hunt(plan, options.jobs, std::bind_front(&suites::HuntFolder::save_unshrunk, &folder));
  print(fmt::format("trisafe hunt: {} cases against the {} contract, seed {}\n\n{}",
                    io::grouped(result.score.judged), name(plan.contract), plan.seed,
                    reports::subject_lines(subject)));
  for (const oracle::Routine routine : subject.lacking)
    print(fmt::format("      It lacks {}.\n", routine.name()));
  if (const std::string unchecked = reports::unchecked_clauses(subject, plan.contract); !unchecked.empty())
    print(io::wrapped("      ", unchecked));

  const std::vector<oracle::Case> cases = shrink_findings(
      plan, result, options.jobs, [&](const oracle::FindingKind& kind, const oracle::Case& example) {
        folder.save_shrunk(kind, example, result);
      });
  const reports::SubjectWords words{subject.argument, options.timeout};
  std::map<std::pair<int, int>, std::string> texts;
  std::map<std::pair<int, int>, fs::path> reproducible;
  auto example = cases.begin();
  for (const auto& [kind, finding] : result.findings) {
    std::string& text = texts[reports::urgency(kind)];
    text += '\n' +
            reports::fault_heading(
                kind, "",
                fmt::format("{} ({}), {} cases", label(kind.symptom),
                            name(info(info(kind.symptom).clause).contract), io::grouped(finding.count))) +
            reports::case_lines(*example);
    if (const std::optional<fs::path> file = folder.file_of(kind)) {
      text += reports::line_to_copy("replay", reports::replay_command(words, *file, kind.symptom));
      if (example->has_wrong_answer()) reproducible.emplace(reports::urgency(kind), *file);
    }
    text += reports::manual_line(kind);
    ++example;
  }
  for (const auto& [urgency, text] : texts) print(text);
  if (result.gave_up) print("\nThe hunt ended early, because the subject crashed or hung too often.\n");
  if (result.score.doubts > 0)
    print(fmt::format("\n{} cases got no verdict.\n", io::grouped(result.score.doubts)));
  if (!result.findings.empty()) {
    print(fmt::format("\n{}. To keep one for good, give its file to 'trisafe corpus add'.\n",
                      io::counted(result.findings.size(), "finding", "findings")));
    if (!reproducible.empty())
      print(fmt::format("For a bug report: {}\n",
                        reports::case_command("reproduce", words, reproducible.begin()->second)));
    print(unjudged_lines(plan, result));
    if (!folder.failure().empty()) throw Error("not every finding was saved: {}", folder.failure());
    return exit_status(result.score.outcome());
  }
  print("\nNo breach found.\n");
  for (const oracle::Clause clause :
       {oracle::Clause::residual, oracle::Clause::cnorm, oracle::Clause::componentwise,
        oracle::Clause::forward, oracle::Clause::cnorm_digits}) {
    if (result.closest.contains(clause))
      print(fmt::format("  {} came to {:.3g} of its limit.\n", info(clause).name,
                        std::exp2(result.closest.at(clause))));
  }
  print(unjudged_lines(plan, result));
  return exit_status(result.score.outcome());
}

}  // namespace trisafe::cli
