// The clauses on the choice of s.
#include "oracle/checks.hpp"
#include "oracle/contract.hpp"
#include "oracle/scale_limits.hpp"

namespace trisafe::oracle {
namespace {

/// How near s and x come to overflowing and to vanishing.
void measure_scale(Assessment& assessment) {
  const Format& format = assessment.format;
  const double scale = std::log2(assessment.answer.scale);
  const double norm = log2(one_norm<Wide>(assessment.answer.x));
  const double scale_bits = std::max(-1.0, scale - format.smallest_exponent());
  const double x_bits = std::max(-1.0, norm - format.smallest_exponent());
  assessment.note_margin(Clause::finite, std::max(norm, scale) - format.max_exponent);
  assessment.note_margin(Clause::nontrivial, -scale_bits - x_bits);
  if (scale < 0 && assessment.judge.input() == Input::regular && assessment.judge.normal_scale_would_do())
    assessment.note_margin(Clause::nonzero_scale, -scale_bits);
}

void check_limits(Assessment& assessment) {
  const double scale = assessment.answer.scale;
  const std::vector<Complex>& x = assessment.answer.x;
  const ScaleLimits limits = scale_limits(assessment.problem.routine, assessment.revision);
  assessment.fail_if(scale > 1, Symptom::scale_above_one);
  if (!assessment.holds(Clause::ceiling, [&]<class N>(In<N>) {
        return Inequality<N>{one_norm<N>(x),
                             N(scale == assessment.format.smallest ? limits.last_resort : limits.ceiling)};
      }))
    assessment.fail(Symptom::norm_too_large);
  if (scale == 0 || scale >= 1) return;

  int exponent = 0;
  assessment.fail_if(std::frexp(scale, &exponent) != 0.5, Symptom::scale_not_power);
  if (assessment.holds(Clause::tight, [&]<class N>(In<N>) {
        return Inequality<N>{N(std::max(limits.floor, scale * (limits.ceiling / 4))), one_norm<N>(x)};
      }))
    return;
  const bool scaling_was_needed = Wide(scale) * Wide(limits.ceiling) < one_norm<Wide>(x);
  assessment.fail(scaling_was_needed ? Symptom::excess_scaling : Symptom::needless_scaling);
}

}  // namespace

void check_scale(Assessment& assessment) {
  const Judge& judge = assessment.judge;
  const double scale = assessment.answer.scale;
  if (assessment.is_measuring()) measure_scale(assessment);
  assessment.fail_if(judge.input() == Input::singular && scale != 0, Symptom::singular_missed);
  assessment.fail_if(scale == 0 && is_zero(assessment.answer.x) && !judge.may_give_up(),
                     Symptom::zero_vector);
  assessment.fail_if(scale == 0 && judge.input() == Input::regular && judge.normal_scale_would_do(),
                     Symptom::scale_lost);
  check_limits(assessment);
}

}  // namespace trisafe::oracle
