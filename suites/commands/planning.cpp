#include "suites/commands/planning.hpp"

#include <algorithm>

#include "io/error.hpp"
#include "suites/commands/choices.hpp"
#include "suites/installation.hpp"
#include "suites/runs/corpus.hpp"
#include "suites/subjects/lapacke.hpp"

namespace trisafe::suites {
namespace {

using campaigns::Command;
using campaigns::Selection;
using generators::Family;

/// As many cases of each routine and family as the baseline covers.
std::uint64_t covered_cases(const Selection& covered, const Selection& wanted) {
  if (covered.routines == wanted.routines && covered.families == wanted.families) return covered.cases;
  const std::uint64_t each =
      covered.cases / std::max<std::size_t>(1, covered.routines.size() * covered.families.size());
  return std::max<std::uint64_t>(each, 1) * wanted.routines.size() * wanted.families.size();
}

/// Exactly those listed. A name that is also a group's must not bring in that group's later members.
std::vector<const Family*> families_of(const Selection& selection,
                                       const std::optional<generators::SizeRange>& sizes) {
  std::vector<const Family*> families;
  for (const std::string& name : selection.families) {
    const Family* family = generators::find_family(name);
    if (family == nullptr)
      throw Error("the baseline has a family '{}', which this version does not know", name);
    if (has_cases(*family, sizes)) families.push_back(family);
  }
  return families;
}

/// Small enough to share out and to lose, large enough that a file for each costs little.
std::uint64_t batch_size(const Selection& selection, const std::vector<const Family*>& families) {
  const auto is_huge = [](const Family* family) { return family->use == generators::Use::very_large; };
  if (std::any_of(families.begin(), families.end(), is_huge)) return 1;
  const std::uint64_t order = selection.sizes ? selection.sizes->second + 1 : 1;
  return std::clamp<std::uint64_t>(std::min(selection.cases / 64, 4'000'000 / (order * order)), 1, 2000);
}

void select_cases(const Options& options, const campaigns::Baseline* baseline, Plan& plan) {
  campaigns::Campaign& campaign = plan.campaign;
  Selection& selection = campaign.selection;
  const Selection usual{
      1, campaign.command == Command::audit ? kAuditCases : kGateCases, {}, {oracle::Routine{}}, {}};
  const Selection& earlier = baseline != nullptr ? baseline->selection() : usual;

  std::optional<generators::SizeRange> sizes = chosen_sizes(options);
  if (!sizes && earlier.sizes) sizes = {earlier.sizes->first, earlier.sizes->second};
  if (sizes) selection.sizes = {sizes->low, sizes->high};
  std::vector<const Family*> families = chosen_families(options.families, sizes);
  if (baseline != nullptr && options.families.empty()) families = families_of(earlier, sizes);
  for (const Family* family : families) {
    selection.families.emplace_back(family->name);
    campaign.groups.emplace_back(family->group);
  }
  const std::vector<const Family*> by_default = chosen_families({}, sizes);
  campaign.all_families = std::all_of(by_default.begin(), by_default.end(), [&](const Family* family) {
    return std::count(families.begin(), families.end(), family) > 0;
  });
  selection.seed = options.seed.value_or(earlier.seed);
  selection.routines = chosen_routines(options, earlier.routines);
  const bool only_huge = families.size() == 1 && families.front()->use == generators::Use::very_large;
  const std::uint64_t usual_count = baseline != nullptr ? covered_cases(earlier, selection)
                                    : only_huge         ? 2
                                                        : usual.cases;
  selection.cases = families.empty() ? 0 : options.cases.value_or(usual_count);
  campaign.batch_size = batch_size(selection, families);
  plan.conditioned = matrices_for(families);
  plan.families = std::move(families);
}

void select_corpus(const Options& options, const campaigns::Baseline* baseline, Plan& plan) {
  const auto is_listed = [&](std::string_view name) {
    return std::count(options.families.begin(), options.families.end(), name) > 0;
  };
  const bool by_default = options.families.empty() && (baseline == nullptr || !baseline->corpus().empty());
  if (options.no_corpus || !(by_default || is_listed(campaigns::kCorpus) || is_listed("all"))) return;
  const Selection& selection = plan.campaign.selection;
  std::string digests;
  std::vector<std::string> unseen = baseline != nullptr ? baseline->corpus() : std::vector<std::string>{};
  for (StoredCase& stored : read_corpus()) {
    const bool in_baseline = std::erase(unseen, stored.name()) > 0;
    oracle::Problem& problem = stored.contents.problem;
    const bool in_range = !selection.sizes || (problem.size() >= selection.sizes->first &&
                                               problem.size() <= selection.sizes->second);
    const bool of_routine =
        std::count(selection.routines.begin(), selection.routines.end(), problem.routine) > 0;
    if (!in_range || !of_routine || (is_large(problem) && !options.large && !in_baseline)) continue;
    plan.campaign.corpus.push_back({stored.name(), problem.routine});
    digests += sha256(to_bytes(problem));
    plan.corpus.push_back(std::move(problem));
  }
  if (!unseen.empty() && !options.update_baseline) {
    throw Error(
        "the baseline has the corpus case '{}', and this corpus does not; check TRISAFE_CORPUS, or run "
        "--update-baseline",
        unseen.front());
  }
  plan.campaign.corpus_sha256 = sha256(digests);
}

}  // namespace

Plan make_plan(const Options& options, Command command, const campaigns::Baseline* baseline) {
  Plan plan;
  campaigns::Campaign& campaign = plan.campaign;
  campaign.command = command;
  const oracle::Contract usual = baseline != nullptr ? baseline->contract() : oracle::Contract::documented;
  campaign.contract = command == Command::audit ? oracle::Contract::strict
                                                : oracle::find_contract(options.contract).value_or(usual);
  select_cases(options, baseline, plan);
  select_corpus(options, baseline, plan);
  // Only a run that asks for the corpus alone may go without generated cases.
  const bool corpus_alone = options.families == std::vector{std::string(campaigns::kCorpus)} ||
                            (baseline != nullptr && baseline->selection().families.empty());
  if (campaign.case_count() == 0 || (campaign.selection.cases == 0 && !corpus_alone)) {
    throw Error("these options leave no case to run; check --cases, --family and --size");
  }
  if (campaign.selection.cases == 0 && options.cases > 0U)
    throw Error("--cases has no effect on a run of the corpus alone; choose a --family");
  campaign.patience =
      options.patience.value_or(baseline != nullptr ? baseline->patience() : kDefaultPatience);
  campaign.timeout_ms =
      static_cast<std::uint64_t>(std::ceil(options.timeout.value_or(kDefaultTimeout) * 1000));
  campaign.sample_every = command == Command::gate && !options.csv ? kGateSample : 1;
  campaign.fail_fast = options.fail_fast;
  campaign.allow_fixed = options.allow_fixed;
  campaign.trisafe_version = program_version();
  plan.subjects = chosen_subjects(options, campaign.selection.routines, {"trisafe", "trisafe-classic"});
  for (const Subject& subject : plan.subjects) campaign.subjects.push_back(subject.info);
  if (command == Command::audit && has_lapacke())
    campaign.unprotected = "LAPACKE on netlib's LAPACK and BLAS";
  return plan;
}

}  // namespace trisafe::suites
