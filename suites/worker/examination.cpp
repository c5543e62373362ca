#include "suites/worker/examination.hpp"

#include <algorithm>

#include "oracle/case.hpp"

namespace trisafe::suites {
namespace {

using oracle::Answer;
using oracle::Complex;
using oracle::Problem;

bool same_number(double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); }

bool same_values(const Answer& a, const Answer& b) {
  const auto same_entry = [](Complex p, Complex q) {
    return same_number(p.real(), q.real()) && same_number(p.imag(), q.imag());
  };
  return a.info == b.info && same_number(a.scale, b.scale) &&
         std::equal(a.x.begin(), a.x.end(), b.x.begin(), same_entry) &&
         std::equal(a.cnorm.begin(), a.cnorm.end(), b.cnorm.begin(),
                    [](double p, double q) { return same_number(p, q); });
}

}  // namespace

void Examination::run(const Problem& problem, Answer& answer) {
  caller_.call(problem, GuardedArray::kAtEnd, Caller::Filler::own, answer);
  if (is_large(problem)) return;
  caller_.call(problem, 0, Caller::Filler::own, other_);
  answer.observed.events |= other_.observed.events;
  if (!answer.observed.overrun) answer.observed.overrun = other_.observed.overrun;
  if (answer.info == 0 && (problem.unit() || problem.routine.storage != oracle::Storage::packed))
    answer.observed.events.add_if(uses_unreferenced(problem, answer), oracle::Event::used_unreferenced);
}

bool Examination::uses_unreferenced(const Problem& problem, const Answer& answer) {
  const auto gives = [&](Caller::Filler filler, const Answer& expected) {
    caller_.call(problem, GuardedArray::kAtEnd, filler, other_);
    return same_values(expected, other_);
  };
  if (gives(Caller::Filler::other, answer)) return false;
  // A library whose rounding varies from call to call must not be accused, so the difference has to repeat.
  const Answer changed = other_;
  for (int again = 0; again < 12; ++again) {
    if (!gives(Caller::Filler::own, answer) || !gives(Caller::Filler::other, changed)) return false;
  }
  return true;
}

}  // namespace trisafe::suites
