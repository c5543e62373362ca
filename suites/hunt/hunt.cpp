#include "suites/hunt/hunt.hpp"

#include <algorithm>

#include "generators/moves.hpp"
#include "generators/shrink.hpp"
#include "io/error.hpp"
#include "subjects/common/archive.hpp"
#include "suites/common/evidence.hpp"
#include "suites/common/jobs.hpp"

namespace trisafe::suites {
namespace {

using oracle::Clause;
using oracle::Problem;

constexpr std::uint64_t kClimbCases = 1024;
constexpr std::uint64_t kStartingCases = 128;
constexpr std::uint64_t kStepCases = 32;
constexpr std::size_t kClimbers = 6;
constexpr std::size_t kKeptExamples = 6;

/// Climbs take the clauses that have a margin in turn. The others are checked along the way.
Clause target_of(const HuntPlan& plan, std::uint64_t number) {
  std::vector<Clause> targets;
  for (const oracle::ClauseInfo& entry : oracle::all_clauses()) {
    if (entry.gauge == oracle::Gauge::margin && belongs_to(entry.clause, plan.contract))
      targets.push_back(entry.clause);
  }
  return targets[number / plan.routines.size() % targets.size()];
}

/// Routines take turns of this many cases, so few that a small budget goes round.
std::uint64_t turn_cases(const HuntPlan& plan) {
  return std::clamp<std::uint64_t>(plan.most_cases / plan.routines.size(), 1, kClimbCases);
}

/// Large cases go few at a time, since the clock is read between steps.
std::uint64_t most_at_once(const HuntPlan& plan) {
  const std::uint64_t order = plan.sizes ? plan.sizes->high + 1 : 1;
  return std::max<std::uint64_t>(1, 1'000'000 / (order * order));
}

/// Ties go by the bytes, so that the choice does not depend on which job found a problem first.
void keep_if_simple(HuntFinding& finding, const Problem& problem) {
  const auto simpler = [](const Problem& a, const Problem& b) {
    if (generators::complexity(a) != generators::complexity(b))
      return generators::complexity(a) < generators::complexity(b);
    return subjects::to_bytes(a) < subjects::to_bytes(b);
  };
  std::vector<Problem>& kept = finding.simplest;
  if (kept.size() == kKeptExamples && !simpler(problem, kept.back())) return;
  const auto place = std::lower_bound(kept.begin(), kept.end(), problem, simpler);
  if (place == kept.end() || simpler(problem, *place)) kept.insert(place, problem);
  kept.resize(std::min(kept.size(), kKeptExamples));
}

class Climb {
 public:
  Climb(const HuntPlan& plan, std::uint64_t number, subjects::Worker& worker, results::Patience& patience,
        HuntResult& result, const KeepFinding& keep)
      : plan_(plan),
        random_("hunt", plan.seed, number),
        routine_(plan.routines[number % plan.routines.size()]),
        target_(target_of(plan, number)),
        worker_(worker),
        patience_(patience),
        result_(result),
        keep_(keep) {}

  /// Tries `count` more cases: generated ones at the start and while none has a margin, then neighbours of
  /// the best.
  void step(std::uint64_t count, bool is_starting) {
    std::vector<Problem> problems;
    while (problems.size() < count) {
      if (is_starting || climbers_.empty()) {
        problems.push_back(generators::generate(
            {draw_family(), routine_, plan_.seed, random_.bits(), plan_.sizes, plan_.conditioned}));
      } else {
        const Problem& parent = climbers_[random_.below(climbers_.size())].second;
        problems.push_back(neighbour(parent, random_, plan_.sizes.value_or(generators::SizeRange{1, 64})));
      }
    }
    std::vector<oracle::Answer> answers;
    worker_.call(problems, patience_, answers);
    if (climbers_.empty()) add_further_calls(problems, answers);
    for (std::size_t k = 0; k < problems.size(); ++k) weigh(std::span(problems).first(k + 1), answers[k]);
  }

 private:
  /// To the first problem that is benign enough for them to show anything, or else to the first.
  void add_further_calls(std::span<const Problem> problems, std::span<oracle::Answer> answers) {
    std::size_t k = 0;
    const auto is_solved = [&] {
      return problems[k].size() > 1 && has_finite_values(answers[k]) && answers[k].scale == 1;
    };
    while (k < problems.size() && !is_solved()) ++k;
    if (k == problems.size()) k = 0;
    if (answers[k].ending != oracle::Ending::returned) return;
    worker_.add_further_calls(problems[k], subjects::FurtherCalls::all(plan_.contract, worker_.revision()),
                              answers[k]);
    patience_.charge(answers[k].ending);
  }

  /// A list's large orders cost a hundred small cases each, so they are drawn less often. A path costs
  /// less, and cannot be climbed to from a small case.
  const generators::Family* draw_family() {
    while (true) {
      const generators::Family* family = plan_.families[random_.below(plan_.families.size())];
      if (family->list_length == 0 || plan_.sizes ||
          random_.one_in(family->group == "paths" ? 4
                         : family->is_thorough    ? 256
                                                  : 32))
        return family;
    }
  }

  [[nodiscard]] oracle::Case unshrunk_case(const Problem& problem, const oracle::FindingKind& kind,
                                           const oracle::Answer& answer) const {
    oracle::Case example = case_as_seen(plan_.subject, {problem, {}}, kind, answer);
    example.origin = fmt::format("hunt, seed {}", plan_.seed);
    return example;
  }

  /// `given` ends with the answer's problem.
  void weigh(std::span<const Problem> given, const oracle::Answer& answer) {
    const Problem& problem = given.back();
    if (answer.ending == oracle::Ending::not_checked) return;
    const oracle::Judge judge(problem);
    const oracle::Judgement judgement = judge(answer);
    result_.score.add(judgement.verdicts.of(plan_.contract));
    if (judgement.verdicts.of(plan_.contract) != oracle::Verdict::undecided) result_.reached.insert(routine_);
    for (const oracle::FindingKind& kind :
         plan_.subject.diagnoser.kinds_of(judge, answer, judgement.verdicts, plan_.contract)) {
      HuntFinding& finding = result_.findings[kind];
      if (finding.count++ == 0) {
        finding.context.assign(given.begin(), given.end());
        finding.last_words = answer.last_words();
        if (keep_) keep_(kind, unshrunk_case(problem, kind, answer));
      }
      keep_if_simple(finding, problem);
    }
    // A breach has been found already, and its neighbours would only repeat it.
    const double margin = judgement.margins[static_cast<std::size_t>(target_)];
    if (margin == -HUGE_VAL || (!plan_.sizes && problem.size() > 64) || is_large(problem) ||
        judgement.verdicts.of(target_) != oracle::Verdict::pass)
      return;
    double& closest = result_.closest.try_emplace(target_, margin).first->second;
    closest = std::max(closest, margin);
    // Small systems are quicker, and a newcomer wins a tie so that the climb can cross a plateau.
    const double score = margin - 0.01 * static_cast<double>(problem.size());
    const auto place = std::find_if(climbers_.begin(), climbers_.end(),
                                    [&](const auto& climber) { return climber.first <= score; });
    if (place != climbers_.end() || climbers_.size() < kClimbers) climbers_.insert(place, {score, problem});
    climbers_.resize(std::min(climbers_.size(), kClimbers));
  }

  const HuntPlan& plan_;
  generators::Random random_;
  oracle::Routine routine_;
  Clause target_;
  subjects::Worker& worker_;
  results::Patience& patience_;
  HuntResult& result_;
  const KeepFinding& keep_;
  std::vector<std::pair<double, Problem>> climbers_;
};

void merge_into(HuntResult& total, const HuntResult& part) {
  total.score += part.score;
  total.gave_up |= part.gave_up;
  total.reached.insert(part.reached.begin(), part.reached.end());
  for (const auto& [kind, finding] : part.findings) {
    if (total.findings[kind].context.empty()) {
      total.findings[kind].context = finding.context;
      total.findings[kind].last_words = finding.last_words;
    }
    total.findings[kind].count += finding.count;
    for (const Problem& problem : finding.simplest) keep_if_simple(total.findings[kind], problem);
  }
  for (const auto& [clause, margin] : part.closest) {
    double& closest = total.closest.try_emplace(clause, margin).first->second;
    closest = std::max(closest, margin);
  }
}

}  // namespace

HuntResult hunt(const HuntPlan& plan, unsigned jobs, const KeepFinding& keep) {
  const auto start = std::chrono::steady_clock::now();
  const auto seconds = [&] {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  };
  const auto in_time = [&] { return seconds() < plan.most_seconds; };
  const std::uint64_t turn = turn_cases(plan);
  // Half of the time is enough for a turn each, even if the jobs have one processor between them.
  const double turn_seconds = plan.routines.size() == 1
                                  ? HUGE_VAL
                                  : plan.most_seconds / static_cast<double>(2 * plan.routines.size());
  HuntResult total;
  std::mutex mutex;
  Progress progress("hunting, cases tried");
  run_jobs(jobs, (plan.most_cases - 1) / turn + 1, [&](Tickets& tickets) {
    subjects::Worker worker(plan.subject.spec, plan.timeout);
    results::Patience patience(subjects::kDefaultPatience);
    HuntResult own;
    for (std::optional<std::uint64_t> number;
         !patience.is_exhausted() && in_time() && (number = tickets.take());) {
      if (!plan.shard.holds(*number)) continue;
      Climb climb(plan, *number, worker, patience, own, keep);
      const std::uint64_t budget = std::min(turn, plan.most_cases - *number * turn);
      const double end_of_turn = seconds() + turn_seconds;
      for (std::uint64_t done = 0; done < budget && !patience.is_exhausted() && in_time();) {
        const bool is_starting = done < kStartingCases;
        // Against the clock, each routine's first turn feels its way up from one case.
        const bool is_cautious = std::isfinite(turn_seconds) && *number < plan.routines.size();
        const std::uint64_t count = std::min({budget - done, is_starting ? kStartingCases - done : kStepCases,
                                              most_at_once(plan), is_cautious ? done + 1 : budget});
        climb.step(count, is_starting);
        progress.advance(count);
        done += count;
        if (seconds() > end_of_turn) break;
      }
    }
    own.gave_up = patience.is_exhausted();
    const std::lock_guard lock(mutex);
    merge_into(total, own);
  });
  return total;
}

}  // namespace trisafe::suites
