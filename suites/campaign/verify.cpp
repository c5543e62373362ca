#include "suites/campaign/verify.hpp"

#include "subjects/host/lapacke.hpp"

namespace trisafe::suites {
namespace {

using oracle::Answer;
using oracle::Wide;
using results::Agreement;
using results::Measure;
using results::Record;
using results::Result;

/// For two finite answers that both keep the documented contract.
Agreement compare_values(const oracle::Format& format, const Answer& ours, const Answer& theirs) {
  if ((ours.scale == 0) != (theirs.scale == 0)) return Agreement::solution_differs;
  const Wide our_size = oracle::largest_magnitude(ours.x);
  const Wide their_size = oracle::largest_magnitude(theirs.x);
  // xLATRS3 may give up with x = 0.
  if (ours.scale == 0 && their_size.is_zero())
    return our_size.is_zero() ? Agreement::same : Agreement::solution_differs;
  // Null vectors have no scale, so their sizes are matched instead.
  const Wide factor = ours.scale == 0 ? our_size / their_size : Wide(ours.scale) / Wide(theirs.scale);
  const Wide allowed =
      our_size * Wide(1, -format.digits / 2) + Wide(4 * format.smallest) * (Wide(1) + factor);
  for (std::size_t i = 0; i < ours.x.size(); ++i) {
    if (allowed < magnitude(oracle::WideComplex(ours.x[i]) - oracle::WideComplex(theirs.x[i]) * factor))
      return Agreement::solution_differs;
  }
  return ours.scale == theirs.scale ? Agreement::same : Agreement::scale_differs;
}

void compare_with_ours(const oracle::Judge& judge, std::size_t ours, std::span<const Answer* const> answers,
                       Record& record) {
  if (!record.results[ours].was_judged()) return;
  for (std::size_t k = 0; k < answers.size(); ++k) {
    Result& result = record.results[k];
    if (k == ours || !result.was_judged()) continue;
    if (result.is_breach() || record.results[ours].is_breach()) {
      result.agreement = Agreement::solution_differs;
    } else if (is_legal_and_finite(judge.input())) {
      result.agreement = compare_values(judge.problem().routine.format(), *answers[ours], *answers[k]);
    }
  }
}

Result result_of(const oracle::Judge& judge, const Answer& answer, const oracle::Verdicts& verdicts) {
  Result result{.ending = answer.ending, .verdicts = verdicts, .last_words = answer.last_words()};
  if (is_legal_and_finite(judge.input()) && answer.ending == oracle::Ending::returned && answer.info == 0)
    result.scale =
        answer.scale_written && answer.scale >= 0 ? static_cast<Measure>(std::log2(answer.scale)) : HUGE_VALF;
  return result;
}

bool is_same(const Answer& a, const Answer& b) {
  return a.others.empty() && b.others.empty() && a.note == b.note &&
         std::tie(a.ending, a.info, a.scale_written, a.scale, a.observed, a.calling, a.x, a.cnorm,
                  a.columns) == std::tie(b.ending, b.info, b.scale_written, b.scale, b.observed, b.calling,
                                         b.x, b.cnorm, b.columns);
}

void measure_case(const results::Campaign& campaign, const oracle::Judge& judge,
                  std::span<const Answer* const> answers, Record& record) {
  const oracle::Truth truth = find_truth(judge);
  record.path = truth.path;
  record.reference_undecided = truth.undecided;
  if (!campaign.unprotected.empty()) record.unprotected = subjects::solve_unprotected(judge);
  record.best_scale = static_cast<Measure>(truth.best_scale);
  record.condition = static_cast<Measure>(truth.condition);
  for (std::size_t k = 0; k < answers.size(); ++k) {
    // Vendors share much code, and often give the same answer to the last bit.
    const auto same = std::find_if(answers.begin(), answers.end(), [&](const Answer* other) {
      return other == answers[k] || is_same(*other, *answers[k]);
    });
    record.results[k] = *same == answers[k]
                            ? measure(judge, truth, *answers[k])
                            : record.results[static_cast<std::size_t>(same - answers.begin())];
  }
  if (const std::optional<std::size_t> ours = campaign.ours())
    compare_with_ours(judge, *ours, answers, record);
}

}  // namespace

void add_causes(const oracle::Diagnoser& diagnoser, const oracle::Judge& judge, const Answer& answer,
                Result& result) {
  for (const oracle::FindingKind& kind :
       diagnoser.kinds_of(judge, answer, result.verdicts, oracle::Contract::documented))
    result.causes.emplace_back(kind.symptom, kind.cause);
}

Result measure(const oracle::Judge& judge, const oracle::Truth& truth, const Answer& answer) {
  const oracle::Judgement judgement = judge(answer);
  Result result = result_of(judge, answer, judgement.verdicts);
  result.normwise = static_cast<Measure>(judgement.normwise);
  result.componentwise = static_cast<Measure>(judgement.componentwise);
  result.forward = static_cast<Measure>(forward_error(judge, truth, answer));
  return result;
}

Record verify(const Plan& plan, std::uint64_t number, const oracle::Problem& problem,
              std::span<const Answer* const> answers) {
  const results::Campaign& campaign = plan.campaign;
  const oracle::Judge judge(problem, campaign.revision);
  Record record;
  record.number = number;
  record.n = problem.n;
  record.options = problem.options();
  record.input = judge.input();
  record.results.resize(answers.size());
  const results::CaseId id = campaign.identify(number);
  const bool is_in_sample = record.is_in_sample(campaign, id);
  for (std::size_t k = 0; k < answers.size() && !is_in_sample; ++k)
    record.results[k] = result_of(judge, *answers[k], judge.decide(*answers[k]));
  if (is_in_sample || record.has_measured_failure(campaign, id))
    measure_case(campaign, judge, answers, record);
  if (!record.has_failure(campaign.contract)) return record;
  for (std::size_t k = 0; k < answers.size(); ++k)
    add_causes(plan.subjects[k].diagnoser, judge, *answers[k], record.results[k]);
  return record;
}

}  // namespace trisafe::suites
