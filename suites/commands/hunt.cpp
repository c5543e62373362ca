#include "suites/runs/hunt.hpp"

#include <algorithm>

#include "generators/files/case_file.hpp"
#include "generators/shrink.hpp"
#include "io/error.hpp"
#include "io/files.hpp"
#include "io/text.hpp"
#include "reports/terminal.hpp"
#include "suites/commands/choices.hpp"
#include "suites/runs/evidence.hpp"
#include "suites/runs/host.hpp"
#include "suites/runs/jobs.hpp"

namespace trisafe::suites {
namespace {

namespace fs = std::filesystem;

HuntPlan plan_hunt(const Options& options) {
  HuntPlan plan;
  plan.sizes = chosen_sizes(options);
  plan.families = chosen_families(options.families, plan.sizes);
  if (plan.families.empty() || options.cases == 0U)
    throw Error("these options leave no case to run; check --cases, --family and --size");
  plan.conditioned = matrices_for(plan.families);
  plan.routines = chosen_routines(options);
  if (options.subjects.size() != 1) throw Error("hunt takes one --subject");
  plan.subject = chosen_subjects(options, plan.routines, {}).front();
  std::erase_if(plan.routines, [&](oracle::Routine routine) { return plan.subject.info.lacks(routine); });
  if (plan.routines.empty()) throw Error("{} has none of these routines", plan.subject.info.name);
  plan.contract = oracle::find_contract(options.contract).value_or(plan.subject.own_contract());
  plan.seed = options.seed.value_or(1);
  plan.most_cases = options.cases.value_or(UINT64_MAX);
  plan.most_seconds = options.seconds.value_or(options.cases ? HUGE_VAL : 30);
  plan.timeout = options.timeout.value_or(kDefaultTimeout);
  if (!options.shard.empty()) plan.shard = parse_shard(options.shard);
  return plan;
}

fs::path findings_folder(const Options& options, campaigns::Shard shard) {
  if (options.out.empty()) return {};
  fs::path folder = options.out;
  if (options.shard == "auto") folder /= rank_folder(shard);
  if (exists(folder) && !is_empty(folder) && !options.overwrite)
    throw Error("{} is not empty; choose another --out, or pass --overwrite", folder.string());
  create_directories(folder);
  return folder;
}

/// Shrinks each finding's examples and keeps the simplest.
std::vector<oracle::Case> shrink_findings(const HuntPlan& plan, const HuntResult& result, unsigned jobs) {
  std::vector<oracle::Case> cases(result.findings.size());
  Progress progress("shrinking findings", cases.size());
  run_jobs(jobs, cases.size(), [&](Tickets& tickets) {
    Worker worker(plan.subject.spec, plan.timeout);
    while (const std::optional<std::uint64_t> ticket = tickets.take()) {
      const auto& [kind, finding] = *std::next(result.findings.begin(), static_cast<std::ptrdiff_t>(*ticket));
      std::optional<oracle::Problem> best;
      for (const oracle::Problem& problem : finding.simplest) {
        oracle::Problem shrunk = shrink_on(worker, problem, kind.second);
        if (!best || generators::complexity(shrunk) < generators::complexity(*best)) best = std::move(shrunk);
        if (kind.second == oracle::Symptom::hang) break;
      }
      cases[*ticket] = make_case(worker, plan.subject.info, *best, kind.second,
                                 fmt::format("hunt, seed {}, shrunk", plan.seed));
      progress.advance(1);
    }
  });
  return cases;
}

}  // namespace

int hunt_command(const Options& options) {
  const HuntPlan plan = plan_hunt(options);
  const campaigns::SubjectInfo& subject = plan.subject.info;
  fs::path folder = findings_folder(options, plan.shard);
  const HuntResult result = hunt(plan, options.jobs);
  print(fmt::format("trisafe hunt: {} cases against the {} contract, seed {}\n\n{}",
                    io::grouped(result.score.judged), name(plan.contract), plan.seed,
                    reports::subject_lines(subject)));
  for (const oracle::Routine routine : subject.lacking)
    print(fmt::format("      It lacks {}.\n", routine.name()));

  if (folder.empty() && !result.findings.empty()) folder = fresh_folder("hunt");
  auto found = result.findings.begin();
  for (const oracle::Case& example : shrink_findings(plan, result, options.jobs)) {
    const auto& [kind, finding] = *found++;
    const fs::path file = folder / (reports::finding_name(subject.name, kind) + ".json");
    io::write_file(file, generators::case_to_text(example));
    print(fmt::format("\n{} ({}), {} cases: {}\n{}      replay {}\n", label(kind.second),
                      name(info(info(kind.second).clause).contract), io::grouped(finding.count),
                      info(kind.second).sentence, reports::case_lines(example),
                      reports::replay_command(subject, file, kind.second)));
  }
  if (result.gave_up) print("\nThe hunt ended early, because the subject crashed or hung too often.\n");
  if (result.score.doubts > 0)
    print(fmt::format("\n{} cases got no verdict.\n", io::grouped(result.score.doubts)));
  if (!result.findings.empty()) {
    print(
        fmt::format("\n{} findings. 'trisafe corpus add FILE' keeps one, and 'trisafe reproduce FILE' writes "
                    "its bug report.\n",
                    result.findings.size()));
    return exit_status(result.score.outcome());
  }
  print("\nNo breach found.\n");
  for (const oracle::Clause clause :
       {oracle::Clause::residual, oracle::Clause::cnorm, oracle::Clause::componentwise}) {
    if (result.closest.contains(clause))
      print(fmt::format("  {} came to {:.3g} of its limit.\n", info(clause).name,
                        std::exp2(result.closest.at(clause))));
  }
  return exit_status(result.score.outcome());
}

}  // namespace trisafe::suites
