#include "suites/hunt/hunt.hpp"

#include <algorithm>

#include "cli/print.hpp"
#include "cli/requests.hpp"
#include "generators/files/case_file.hpp"
#include "io/error.hpp"
#include "io/files.hpp"
#include "io/text.hpp"
#include "oracle/contract.hpp"
#include "reports/commands.hpp"
#include "reports/faults.hpp"
#include "reports/terminal.hpp"
#include "reports/unchecked.hpp"
#include "suites/campaign/shards.hpp"
#include "suites/common/host.hpp"

namespace trisafe::cli {
namespace {

namespace fs = std::filesystem;

fs::path findings_folder(const Options& options, results::Shard shard) {
  if (options.out.empty()) return {};
  fs::path folder = options.out;
  if (options.shard == "auto") folder /= suites::rank_folder(shard);
  if (exists(folder) && !is_empty(folder) && !options.overwrite)
    throw Error("{} is not empty; choose another --out, or pass --overwrite", folder.string());
  create_directories(folder);
  return folder;
}

/// The routines that it has and the hunt says nothing about.
std::string unjudged_lines(const suites::HuntPlan& plan, const suites::HuntResult& result) {
  std::vector<oracle::Routine> missed = plan.routines;
  std::erase_if(missed, [&](oracle::Routine routine) { return result.reached.contains(routine); });
  std::string text;
  if (!missed.empty())
    text = fmt::format(
        "The hunt did not reach {}; give it more --seconds or --cases, or name them with --routine.\n",
        reports::routine_list(missed));
  if (const std::string left_out = reports::left_out_sentence(plan.subject.info, plan.routines);
      !left_out.empty())
    text += left_out + '\n';
  return text.empty() ? text : '\n' + text;
}

}  // namespace

int hunt_command(const Options& options) {
  const suites::HuntPlan plan = suites::plan_hunt({.subject = subject_request(options),
                                                   .cases = case_request(options),
                                                   .contract = oracle::find_contract(options.contract),
                                                   .seconds = options.seconds,
                                                   .shard = options.shard});
  const results::SubjectInfo& subject = plan.subject.info;
  fs::path folder = findings_folder(options, plan.shard);
  const suites::HuntResult result = suites::hunt(plan, options.jobs);
  print(fmt::format("trisafe hunt: {} cases against the {} contract, seed {}\n\n{}",
                    io::grouped(result.score.judged), name(plan.contract), plan.seed,
                    reports::subject_lines(subject)));
  for (const oracle::Routine routine : subject.lacking)
    print(fmt::format("      It lacks {}.\n", routine.name()));
  if (const std::string unchecked = reports::unchecked_clauses(subject, plan.contract); !unchecked.empty())
    print(fmt::format("      {}\n", unchecked));

  if (folder.empty() && !result.findings.empty()) folder = suites::fresh_folder("hunt");
  const std::vector<oracle::Case> cases = shrink_findings(plan, result, options.jobs);
  std::map<std::pair<int, int>, std::string> texts;
  auto example = cases.begin();
  for (const auto& [kind, finding] : result.findings) {
    const fs::path file = folder / (reports::finding_name(subject.name, kind, result.findings) + ".json");
    io::write_file(file, generators::case_to_text(*example));
    texts[reports::urgency(kind)] +=
        fmt::format("\n{}: {} ({}), {} cases: {}\n{}      replay {}\n", reports::fault_title(kind),
                    label(kind.symptom), name(info(info(kind.symptom).clause).contract),
                    io::grouped(finding.count), sentence(kind), reports::case_lines(*example),
                    reports::replay_command({subject.argument, options.timeout}, file, kind.symptom));
    ++example;
  }
  for (const auto& [urgency, text] : texts) print(text);
  if (result.gave_up) print("\nThe hunt ended early, because the subject crashed or hung too often.\n");
  if (result.score.doubts > 0)
    print(fmt::format("\n{} cases got no verdict.\n", io::grouped(result.score.doubts)));
  if (!result.findings.empty()) {
    print(
        fmt::format("\n{} findings. 'trisafe corpus add FILE' keeps one, and 'trisafe reproduce FILE' writes "
                    "its bug report.\n",
                    result.findings.size()) +
        unjudged_lines(plan, result));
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
