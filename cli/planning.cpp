#include "cli/planning.hpp"

#include <algorithm>
#include <set>

#include "cli/choices.hpp"
#include "cli/selection.hpp"
#include "io/error.hpp"
#include "io/installation.hpp"
#include "io/text.hpp"
#include "subjects/common/archive.hpp"
#include "subjects/host/lapacke.hpp"
#include "suites/common/corpus.hpp"

namespace trisafe::cli {
namespace {

using generators::Family;
using results::Campaign;
using results::Command;
using results::Selection;

/// What a stored run or a baseline says about the options.
struct Earlier {
  EarlierSelection cases;
  oracle::Contract contract;
  std::vector<std::string> corpus;
  std::uint64_t patience;
  bool pins;  ///< Whether it also fixes the revision and the corpus.
};

std::optional<Earlier> earlier_options(const Options& options, const results::Baseline* baseline,
                                       const Campaign* resumed) {
  if (resumed != nullptr) {
    Earlier earlier{{resumed->selection, resumed->revision}, resumed->contract, {}, resumed->patience, true};
    for (const results::CorpusItem& item : resumed->corpus) earlier.corpus.push_back(item.name);
    return earlier;
  }
  if (baseline == nullptr) return std::nullopt;
  return Earlier{{baseline->selection(), baseline->revision()},
                 baseline->contract(),
                 baseline->corpus(),
                 baseline->patience(),
                 !options.update_baseline};
}

/// Small enough to share out and to lose, large enough that a file for each costs little.
std::uint64_t batch_size(const Selection& selection, const std::vector<const Family*>& families) {
  const auto is_huge = [](const Family* family) { return family->use == generators::Use::very_large; };
  if (std::any_of(families.begin(), families.end(), is_huge)) return 1;
  const std::uint64_t order = selection.sizes ? selection.sizes->second + 1 : 1;
  return std::clamp<std::uint64_t>(std::min(selection.shared_cases() / 64, 4'000'000 / (order * order)), 1,
                                   8000);
}

void select_corpus(const Options& options, const std::optional<Earlier>& earlier, suites::Plan& plan) {
  const auto is_listed = [&](std::string_view name) {
    return std::count(options.families.begin(), options.families.end(), name) > 0;
  };
  const bool by_default = options.families.empty() && (!earlier || !earlier->corpus.empty());
  if (options.no_corpus || !(by_default || is_listed(results::kCorpus) || is_listed("all"))) return;
  const Selection& selection = plan.campaign.selection;
  const bool is_pinned = earlier && earlier->pins && !earlier->corpus.empty();
  std::string digests;
  std::vector<std::string> unseen = earlier ? earlier->corpus : std::vector<std::string>{};
  for (suites::StoredCase& stored : suites::read_corpus()) {
    const bool ran_before = std::erase(unseen, stored.name()) > 0;
    const oracle::Problem& problem = stored.contents.problem;
    const bool in_range = !selection.sizes || (problem.size() >= selection.sizes->first &&
                                               problem.size() <= selection.sizes->second);
    const bool of_routine =
        std::count(selection.routines.begin(), selection.routines.end(), problem.routine) > 0;
    if (!in_range || !of_routine || (is_slow(problem) && !options.large && !ran_before)) continue;
    // A case that was asked for by --large is no newcomer, but one that the baseline chose to leave out.
    if (is_pinned && !ran_before && !is_slow(problem)) {
      plan.newer_corpus.push_back(stored.name());
      continue;
    }
    plan.campaign.corpus.push_back({stored.name(), problem.routine});
    digests += subjects::sha256(subjects::to_bytes(problem));
    plan.corpus.push_back(std::move(stored.contents));
  }
  if (!unseen.empty() && earlier->pins) {
    throw Error(
        "the stored options have the corpus case '{}', and this corpus does not; check TRISAFE_CORPUS, or "
        "run --update-baseline",
        unseen.front());
  }
  plan.campaign.corpus_sha256 = subjects::sha256(digests);
}

void plan_cases(const Options& options, const std::optional<Earlier>& earlier, suites::Plan& plan) {
  Campaign& campaign = plan.campaign;
  campaign.selection =
      select_cases(options, campaign.revision, campaign.command == Command::audit ? kAuditCases : kGateCases,
                   earlier ? std::optional(earlier->cases) : std::nullopt);
  plan.families = families_of(campaign.selection);
  for (const Family* family : plan.families) campaign.groups.emplace_back(family->group);
  campaign.all_families = has_all_families(campaign.selection, campaign.revision);
  campaign.batch_size = batch_size(campaign.selection, plan.families);
  plan.conditioned = matrices_for(plan.families);
  select_corpus(options, earlier, plan);
  // Only a run that asks for the corpus alone may go without generated cases.
  const bool corpus_alone = options.families == std::vector{std::string(results::kCorpus)} ||
                            (earlier && earlier->cases.selection.families.empty());
  if (campaign.case_count() == 0 || (campaign.selection.cases == 0 && !corpus_alone)) {
    throw Error("these options leave no case to run; check --cases, --family and --size");
  }
  if (campaign.selection.cases == 0 && options.cases > 0U)
    throw Error("--cases has no effect on a run of the corpus alone; choose a --family");
}

/// Each routine has an allowance of its own. Before revision 3 they shared one, and an update adopts theirs.
std::uint64_t usual_patience(const Campaign& campaign, const std::optional<Earlier>& earlier) {
  const bool adopts = earlier && !earlier->pins &&
                      !earlier->cases.revision.has(oracle::Feature::share_for_each_routine) &&
                      earlier->patience == subjects::kDefaultPatience;
  return earlier && !adopts ? earlier->patience
                            : subjects::kDefaultPatience * campaign.selection.routines.size();
}

/// Plans the cases again without those routines, if there are any.
void drop_optional_routines(Options options, const std::optional<Earlier>& earlier,
                            const std::function<bool(oracle::Routine)>& goes, suites::Plan& plan) {
  std::vector<std::string> kept;
  for (const oracle::Routine routine : plan.campaign.selection.routines) {
    if (!is_optional(routine, options) || !goes(routine)) kept.push_back(routine.name());
  }
  if (kept.size() == plan.campaign.selection.routines.size()) return;
  options.routines = kept;
  plan.campaign.groups.clear();
  plan.campaign.corpus.clear();
  plan.corpus.clear();
  plan.newer_corpus.clear();
  plan_cases(options, earlier, plan);
}

void plan_subjects(Options options, const Campaign* resumed, suites::Plan& plan) {
  const bool from_folder = resumed != nullptr && options.subjects.empty();
  for (std::size_t k = 0; from_folder && k < resumed->subjects.size(); ++k) {
    const std::string& argument = options.subjects.emplace_back(resumed->subjects[k].argument);
    if (oracle::names_program(argument))
      throw Error(
          "a command is not run on a file's word; if you trust it, give the run's subjects again, with "
          "--subject {}",
          io::shell_quote(argument));
  }
  if (from_folder)
    options.blas.clear(), options.environment.clear(), options.symbol.clear(), options.integer_bits.clear(),
        options.flush_to_zero = false;
  if (options.subjects.empty() && plan.campaign.command == Command::gate)
    throw Error("--subject is required; see --help");
  options.timeout = plan.timeout();
  plan.subjects = chosen_subjects(options, plan.campaign.selection.routines, {"trisafe", "trisafe-classic"},
                                  plan.campaign.revision);
  for (std::size_t k = 0; k < plan.subjects.size(); ++k) {
    const bool was_named = resumed != nullptr && k < resumed->subjects.size() &&
                           (from_folder || resumed->subjects[k].argument == plan.subjects[k].info.argument);
    if (was_named) plan.subjects[k].spec.name = plan.subjects[k].info.name = resumed->subjects[k].name;
    plan.campaign.subjects.push_back(plan.subjects[k].info);
  }
}

/// Those that some subject has. One symbol that was given by name stands for no routine but the chosen one.
void add_everyday_routines(suites::Plan& plan) {
  Campaign& campaign = plan.campaign;
  std::set<oracle::Routine> routines;
  for (const subjects::Subject& subject : plan.subjects)
    routines.insert(subject.info.left_out.begin(), subject.info.left_out.end());
  campaign.everyday_routines.assign(routines.begin(), routines.end());
  const auto has_one_symbol = [](const subjects::Subject& subject) {
    return subject.spec.load.names_one_symbol();
  };
  if (campaign.everyday_cases() == 0 ||
      std::any_of(plan.subjects.begin(), plan.subjects.end(), has_one_symbol))
    campaign.everyday_routines.clear();
}

}  // namespace

suites::Plan make_plan(const Options& options, Command command, const results::Baseline* baseline,
                       const Campaign* resumed) {
  const std::optional<Earlier> earlier = earlier_options(options, baseline, resumed);
  suites::Plan plan;
  Campaign& campaign = plan.campaign;
  campaign.command = command;
  if (earlier && earlier->pins) campaign.revision = earlier->cases.revision;
  const oracle::Contract usual = earlier ? earlier->contract : oracle::Contract::documented;
  campaign.contract = command == Command::audit ? oracle::Contract::strict
                                                : oracle::find_contract(options.contract).value_or(usual);
  plan_cases(options, earlier, plan);
  // "all" must mean what it meant when a baseline was recorded.
  if (!campaign.revision.has(oracle::Feature::xlatrs3))
    drop_optional_routines(
        options, earlier, [](oracle::Routine) { return true; }, plan);
  campaign.timeout_ms =
      static_cast<std::uint64_t>(std::ceil(options.timeout.value_or(subjects::kDefaultTimeout) * 1000));
  campaign.sample_every = command == Command::gate && !options.csv ? kGateSample : 1;
  campaign.fail_fast = options.fail_fast;
  campaign.allow_fixed = options.allow_fixed;
  campaign.trisafe_version = io::program_version();
  if (resumed != nullptr) {
    if (!options.timeout) campaign.timeout_ms = resumed->timeout_ms;
    campaign.fail_fast |= resumed->fail_fast;
    campaign.allow_fixed |= resumed->allow_fixed;
    campaign.sample_every = resumed->sample_every;
  }
  plan_subjects(options, resumed, plan);
  const auto nobody_has = [&](oracle::Routine routine) {
    return std::none_of(plan.subjects.begin(), plan.subjects.end(),
                        [&](const subjects::Subject& subject) { return subject.has(routine); });
  };
  drop_optional_routines(options, earlier, nobody_has, plan);
  campaign.patience = options.patience.value_or(usual_patience(campaign, earlier));
  if (resumed != nullptr) campaign.batch_size = resumed->batch_size;
  if (resumed != nullptr) {
    campaign.everyday_routines = resumed->everyday_routines;
  } else if (options.everyday) {
    add_everyday_routines(plan);
  }
  if (command == Command::audit && subjects::has_lapacke())
    campaign.unprotected = "LAPACKE on netlib's LAPACK and BLAS";
  return plan;
}

}  // namespace trisafe::cli
