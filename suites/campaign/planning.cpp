#include "suites/campaign/planning.hpp"

#include <algorithm>
#include <set>

#include "io/error.hpp"
#include "io/installation.hpp"
#include "io/text.hpp"
#include "subjects/common/archive.hpp"
#include "subjects/host/lapacke.hpp"
#include "suites/campaign/selection.hpp"
#include "suites/common/corpus.hpp"

namespace trisafe::suites {
namespace {

using generators::Family;
using oracle::Feature;
using results::Campaign;
using results::Command;
using results::Selection;

/// What a stored run or a baseline says, where the request is silent.
struct Earlier {
  EarlierSelection cases;
  oracle::Contract contract;
  std::vector<std::string> corpus;
  std::uint64_t patience;
  bool pins;  ///< Whether it also fixes the revision and the corpus.
};

Earlier earlier_run(const Campaign& resumed) {
  Earlier earlier{{resumed.selection, resumed.revision}, resumed.contract, {}, resumed.patience, true};
  for (const results::CorpusItem& item : resumed.corpus) earlier.corpus.push_back(item.name);
  return earlier;
}

Earlier earlier_baseline(const results::Baseline& baseline, bool is_updated) {
  return {{baseline.selection(), baseline.revision()},
          baseline.contract(),
          baseline.corpus(),
          baseline.patience(),
          !is_updated};
}

/// Small enough to share out and to lose, large enough that a file for each costs little.
std::uint64_t batch_size(const Selection& selection, const std::vector<const Family*>& families) {
  const auto is_huge = [](const Family* family) { return family->use == generators::Use::very_large; };
  if (std::any_of(families.begin(), families.end(), is_huge)) return 1;
  const std::uint64_t order = selection.sizes ? selection.sizes->second + 1 : 1;
  return std::clamp<std::uint64_t>(std::min(selection.shared_cases() / 64, 4'000'000 / (order * order)), 1,
                                   8000);
}

bool wants_corpus(const CampaignRequest& request, const std::optional<Earlier>& earlier) {
  if (request.no_corpus) return false;
  if (request.cases.families.empty()) return !earlier || !earlier->corpus.empty();
  return request.cases.names(results::kCorpus) || request.cases.names("all");
}

bool is_within(const Selection& selection, const oracle::Problem& problem) {
  const auto& sizes = selection.sizes;
  return (!sizes || (problem.size() >= sizes->first && problem.size() <= sizes->second)) &&
         std::count(selection.routines.begin(), selection.routines.end(), problem.routine) > 0;
}

void add_corpus(bool with_large_cases, const std::optional<Earlier>& earlier, Plan& plan) {
  const bool is_pinned = earlier && earlier->pins && !earlier->corpus.empty();
  std::string digests;
  std::vector<std::string> unseen = earlier ? earlier->corpus : std::vector<std::string>{};
  for (StoredCase& stored : read_corpus()) {
    const bool ran_before = std::erase(unseen, stored.name()) > 0;
    const oracle::Problem& problem = stored.contents.problem;
    if (!is_within(plan.campaign.selection, problem) ||
        (is_slow(problem) && !with_large_cases && !ran_before))
      continue;
    // A case that was asked for by --large is no newcomer, but one that the baseline chose to leave out.
    if (is_pinned && !ran_before && !is_slow(problem)) {
      plan.campaign.newer_corpus.push_back(stored.name());
      continue;
    }
    plan.campaign.corpus.push_back({stored.name(), problem.routine});
    digests += subjects::sha256(subjects::to_bytes(problem));
    plan.corpus.push_back(std::move(stored.contents));
  }
  if (is_pinned && !unseen.empty()) {
    throw Error(
        "the stored options have the corpus case '{}', and this corpus does not; check TRISAFE_CORPUS, or "
        "run --update-baseline",
        unseen.front());
  }
  plan.campaign.corpus_sha256 = subjects::sha256(digests);
}

void refuse_an_empty_run(const CaseRequest& request, const std::optional<Earlier>& earlier,
                         const Campaign& campaign) {
  // Only a run that asks for the corpus alone may go without generated cases.
  const bool corpus_alone = request.families == std::vector{std::string(results::kCorpus)} ||
                            (earlier && earlier->cases.selection.families.empty());
  if (campaign.case_count() == 0 || (campaign.selection.cases == 0 && !corpus_alone))
    throw Error("these options leave no case to run; check --cases, --family and --size");
  if (campaign.selection.cases == 0 && request.count > 0U)
    throw Error("--cases has no effect on a run of the corpus alone; choose a --family");
}

/// A plan that has its cases, and nothing else yet.
Plan plan_cases(const CampaignRequest& request, const std::optional<Earlier>& earlier,
                oracle::Revision revision) {
  Plan plan;
  Campaign& campaign = plan.campaign;
  campaign.revision = revision;
  const bool is_lean = !earlier || earlier->cases.revision.has(oracle::Feature::lean_lists);
  const std::uint64_t usual_share = request.command == Command::audit ? kAuditCases
                                    : is_lean                         ? kGateCases
                                                                      : kEarlierGateCases;
  campaign.selection = earlier ? select_again(request.cases, usual_share, earlier->cases, revision)
                               : select_afresh(request.cases, usual_share);
  plan.families = families_of(campaign.selection);
  for (const Family* family : plan.families) campaign.groups.emplace_back(family->group);
  campaign.all_families = has_all_families(campaign.selection, revision);
  campaign.batch_size = batch_size(campaign.selection, plan.families);
  plan.conditioned = matrices_for(plan.families);
  if (wants_corpus(request, earlier)) {
    add_corpus(request.large, earlier, plan);
  } else if (request.large) {
    throw Error(
        "--large has no effect on a run without the corpus; leave it out, or use --family huge-order");
  }
  refuse_an_empty_run(request.cases, earlier, campaign);
  return plan;
}

/// The routines that a stored run asked for by "all" alone. No subject is said to lack one of those.
std::vector<oracle::Routine> optional_routines(const Campaign& resumed) {
  std::vector<oracle::Routine> routines = resumed.selection.routines;
  std::erase_if(routines, [&](oracle::Routine routine) {
    return !routine.has_columns() ||
           std::ranges::any_of(resumed.subjects,
                               [&](const results::SubjectInfo& subject) { return subject.lacks(routine); });
  });
  return routines;
}

/// Whether any went.
bool drop_optional_routines(RoutineChoice& choice, const std::function<bool(oracle::Routine)>& goes) {
  return std::erase_if(choice.routines, [&](oracle::Routine routine) {
           return choice.is_optional(routine) && goes(routine);
         }) > 0;
}

std::uint64_t timeout_ms(const CampaignRequest& request, const Campaign* resumed) {
  if (resumed != nullptr && !request.subjects.timeout) return resumed->timeout_ms;
  return static_cast<std::uint64_t>(std::ceil(request.subjects.seconds_for_a_call() * 1000));
}

/// Two builds of one library have the same file name, and often lie in folders of the same name too.
void name_builds(const std::vector<subjects::SubjectSpec>& as_given, std::vector<subjects::Subject>& opened) {
  if (opened.size() != 2 || as_given[0].name != as_given[1].name) return;
  opened[0].spec.name = opened[0].info.name = "new/" + as_given[0].name;
  opened[1].spec.name = opened[1].info.name = "old/" + as_given[1].name;
}

/// "all" excuses a library that has no xLATRS3, but not one that has lost it.
void add_lost_routines(std::span<const oracle::Routine> routines, std::vector<subjects::Subject>& opened) {
  for (subjects::Subject& subject : std::span(opened).first(opened.size() - 1)) {
    for (const oracle::Routine routine : routines) {
      if (opened.back().has(routine) && !subject.has(routine) && !subject.info.lacks(routine))
        subject.info.lacking.push_back(routine);
    }
  }
}

std::vector<subjects::Subject> plan_subjects(const CampaignRequest& request, const Campaign& planned,
                                             const Campaign* resumed) {
  const bool from_folder =
      resumed != nullptr && request.subjects.names.empty() && request.subjects.modifiers.empty();
  SubjectRequest wanted = subjects_to_open(request, resumed);
  wanted.timeout = static_cast<double>(timeout_ms(request, resumed)) / 1000;
  std::vector<subjects::Subject> opened =
      open_subjects(wanted, {planned.selection.routines, request.cases.routines.optional}, planned.revision);
  if (planned.against) {
    name_builds(parse_subjects(wanted), opened);
    add_lost_routines(planned.selection.routines, opened);
  }
  // A subject that is resumed keeps its name.
  for (std::size_t k = 0; resumed != nullptr && k < std::min(opened.size(), resumed->subjects.size()); ++k) {
    if (from_folder || resumed->subjects[k].argument == opened[k].info.argument)
      opened[k].spec.name = opened[k].info.name = resumed->subjects[k].name;
    // Up to release 1.2, a run stored the helpers' version as the library's, and worded some otherwise.
    if (resumed->subjects[k].version == opened[k].info.version_with_helpers ||
        opened[k].info.had_key(resumed->subjects[k].version_and_mode()))
      opened[k].info.version = resumed->subjects[k].version;
  }
  return opened;
}

/// Each routine has an allowance of its own. An earlier default that they all shared gives way to that.
std::uint64_t usual_patience(const Campaign& campaign, const std::optional<Earlier>& earlier) {
  const bool adopts = earlier && earlier->patience == subjects::kDefaultPatience &&
                      campaign.revision.adds(Feature::share_for_each_routine, earlier->cases.revision);
  return earlier && !adopts ? earlier->patience
                            : subjects::kDefaultPatience * campaign.selection.routines.size();
}

/// How the cases are judged.
void set_terms(const CampaignRequest& request, const std::optional<Earlier>& earlier, Campaign& campaign) {
  const bool is_audit = request.command == Command::audit;
  campaign.command = request.command;
  campaign.contract =
      is_audit ? oracle::Contract::strict
               : request.contract.value_or(earlier ? earlier->contract : oracle::Contract::documented);
  campaign.patience = request.patience.value_or(usual_patience(campaign, earlier));
  campaign.sample_every = is_audit || request.output.csv ? 1
                          : campaign.against             ? kAgainstSample
                                                         : kGateSample;
  campaign.fail_fast = request.fail_fast;
  campaign.allow_fixed = request.allow_fixed;
  campaign.trisafe_version = io::program_version();
  if (is_audit && subjects::has_lapacke()) campaign.unprotected = "LAPACKE on netlib's LAPACK and BLAS";
}

/// What the stored records depend on, or what a flag cannot switch off again.
void keep_from_resumed(const Campaign& resumed, Campaign& campaign) {
  campaign.batch_size = resumed.batch_size;
  // A run that asked for the corpus may have found none of it within its sizes.
  if (campaign.corpus.empty() && resumed.corpus.empty()) campaign.corpus_sha256 = resumed.corpus_sha256;
  campaign.sample_every = resumed.sample_every;
  if (!resumed.everyday_routines.empty()) campaign.everyday_routines = resumed.everyday_routines;
  campaign.fail_fast |= resumed.fail_fast;
  campaign.allow_fixed |= resumed.allow_fixed;
}

/// Those that some subject has. One symbol that was given by name stands for no routine but the chosen one.
void add_everyday_routines(Plan& plan) {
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

SubjectRequest subjects_to_open(const CampaignRequest& request, const Campaign* resumed) {
  SubjectRequest wanted = request.subjects;
  const auto add_stored = [&](const results::SubjectInfo& subject, const char* option) {
    // A stored argument holds all of its subject's modifiers.
    if (!wanted.modifiers.empty())
      throw Error("{} is required with an option that sets one up; see --help", option);
    if (oracle::names_program(subject.argument))
      throw Error(
          "a command is not run on a file's word; if you trust it, give the run's subjects again, with {} {}",
          option, io::shell_quote(subject.argument));
    wanted.names.push_back(subject.argument);
  };
  if (wanted.names.empty()) {
    if (request.command != Command::gate && (resumed == nullptr || !wanted.modifiers.empty())) return wanted;
    if (resumed == nullptr) throw Error("--subject is required; see --help");
    for (std::size_t k = 0; k < resumed->judged_subjects(); ++k)
      add_stored(resumed->subjects[k], "--subject");
  }
  if (!request.against.empty()) {
    wanted.names.push_back(request.against);
  } else if (resumed != nullptr && resumed->against) {
    add_stored(resumed->subjects.back(), "--against");
  }
  return wanted;
}

Plan make_plan(const CampaignRequest& request, const results::Baseline* baseline, const Campaign* resumed) {
  std::optional<Earlier> earlier;
  if (baseline != nullptr) earlier = earlier_baseline(*baseline, request.update_baseline);
  if (resumed != nullptr) earlier = earlier_run(*resumed);
  const oracle::Revision revision =
      earlier && earlier->pins ? earlier->cases.revision : oracle::kLatestRevision;

  // "all" must mean what it meant when a baseline was recorded, and asks for no routine that nobody has. The
  // cases are planned first, so that a mistake in them is refused before a library is loaded.
  CampaignRequest narrowed = request;
  RoutineChoice& routines = narrowed.cases.routines;
  if (resumed != nullptr && routines.routines.empty()) routines.optional = optional_routines(*resumed);
  drop_optional_routines(routines, [&](oracle::Routine) { return !revision.has(Feature::xlatrs3); });
  Plan plan = plan_cases(narrowed, earlier, revision);
  const bool against = !request.against.empty() || (resumed != nullptr && resumed->against);
  if (against && baseline != nullptr)
    throw Error("a gate is against an old build or a baseline, and not both");
  plan.campaign.against = against;
  std::vector<subjects::Subject> opened = plan_subjects(narrowed, plan.campaign, resumed);
  const auto nobody_has = [&](oracle::Routine routine) {
    return std::none_of(opened.begin(), opened.end(),
                        [&](const subjects::Subject& subject) { return subject.has(routine); });
  };
  if (drop_optional_routines(routines, nobody_has)) plan = plan_cases(narrowed, earlier, revision);

  plan.campaign.against = against;
  plan.subjects = std::move(opened);
  for (const subjects::Subject& subject : plan.subjects) plan.campaign.subjects.push_back(subject.info);
  plan.campaign.timeout_ms = timeout_ms(request, resumed);
  set_terms(request, earlier, plan.campaign);
  if (baseline == nullptr) plan.campaign.newer_corpus.clear();
  if (request.everyday) add_everyday_routines(plan);
  if (resumed != nullptr) keep_from_resumed(*resumed, plan.campaign);
  return plan;
}

}  // namespace trisafe::suites
