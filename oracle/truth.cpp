#include "oracle/truth.hpp"

#include "oracle/column_norms.hpp"
#include "oracle/long_sum.hpp"
#include "oracle/scale_limits.hpp"

namespace trisafe::oracle {
namespace {

std::vector<double> rounded_norms(const Problem& problem) {
  const Columns columns(problem);
  std::vector<double> norms(problem.size());
  LongSum sum;
  for (std::size_t j = 0; j < norms.size(); ++j) {
    for (const Entry& entry : columns[j]) {
      sum.add(std::abs(entry.value.real()), 1);
      sum.add(std::abs(entry.value.imag()), 1);
    }
    norms[j] = problem.routine.format().round(sum.take_abs().to_double());
  }
  return norms;
}

}  // namespace

Truth find_truth(const Judge& judge) {
  const Problem& problem = judge.problem();
  Truth truth;
  if (judge.input() == Input::singular) truth.path = Path::guarded;
  if (judge.input() != Input::regular || problem.size() == 0) return truth;

  const Wide ceiling(problem.routine.format().ceiling);
  truth.path = growth_bound(problem, judge.system()) < ceiling ? Path::unprotected : Path::guarded;
  truth.reference = Reference::solve(judge.system(), problem.b);
  truth.undecided = !truth.reference;
  if (truth.reference) {
    truth.best_scale = std::min(0.0, log2(ceiling) - log2(one_norm(truth.reference->x())));
    truth.condition = log2(condition_estimate(judge.system(), problem.b, truth.reference->x()));
  }
  return truth;
}

double forward_error(const Judge& judge, const Truth& truth, const Answer& answer) {
  if (!truth.reference || answer.ending != Ending::returned || answer.info != 0) return kNotMeasured;
  if (!has_finite_values(answer)) return HUGE_VAL;
  if (answer.scale == 0) return kNotMeasured;
  const Format& format = judge.problem().routine.format();
  return truth.reference->log2_forward_error(answer.x, Wide(answer.scale), format.smallest) + format.digits;
}

std::optional<Answer> right_answer(const Problem& problem) {
  const Judge judge(problem);
  const Format& format = problem.routine.format();
  Answer answer;
  if (judge.input() == Input::illegal_argument) {
    answer.info = -illegal_arguments(problem).front();
    return answer;
  }
  if (judge.input() == Input::no_columns) {
    answer.x = problem.b;
    return answer;
  }
  if (judge.input() == Input::non_finite) {
    answer.x.assign(problem.size(), {kNotMeasured, problem.routine.is_complex() ? kNotMeasured : 0});
    return answer;
  }
  const std::optional<Reference> reference = Reference::solve(judge.system(), problem.b);
  if (!reference) return std::nullopt;
  const Wide norm = one_norm(reference->x()) * Wide(1 + 0x1p-20);
  const ScaleLimits limits = scale_limits(problem.routine, kLatestRevision);
  const auto exponent_for = [&](double limit) {
    return norm.is_zero() ? 0 : std::min<std::int64_t>(0, std::ilogb(limit) - norm.exponent());
  };
  // The smallest scale buys room up to the last resort before s has to be 0.
  const std::int64_t least = format.smallest_exponent();
  const bool least_will_do = !judge.system().is_singular() && exponent_for(limits.last_resort) >= least;
  const Wide scale(
      1, least_will_do ? std::max(exponent_for(limits.ceiling), least) : exponent_for(limits.ceiling));
  for (const WideComplex& entry : reference->x()) {
    answer.x.emplace_back(format.round((entry.re * scale).to_double()),
                          format.round((entry.im * scale).to_double()));
  }
  answer.scale = judge.system().is_singular() ? 0 : format.round(scale.to_double());
  answer.cnorm = problem.norms_given() ? problem.cnorm : rounded_norms(problem);
  return answer;
}

}  // namespace trisafe::oracle
