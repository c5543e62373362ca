#include "results/quality.hpp"
#include "oracle/contract.hpp"

namespace trisafe::results {

namespace {

/// The scale of a wrong answer says nothing. Wrong norms do not make the answer wrong.
bool has_right_scale(const Result& result) {
  for (const oracle::Symptom symptom : result.verdicts.symptoms(oracle::Contract::documented)) {
    if (info(symptom).clause != oracle::Clause::cnorm) return false;
  }
  return result.scale < HUGE_VALF;
}

}  // namespace

void PairedMeasure::add(Measure old_value, Measure new_value, std::uint64_t case_number) {
  if (!(old_value < HUGE_VALF) || !(new_value < HUGE_VALF)) return;
  before.add(old_value, case_number);
  after.add(new_value, case_number);
  const Measure growth = std::max(new_value, 0.0F) - std::max(old_value, 0.0F);
  better += growth < -1 ? 1 : 0;
  if (growth > 1) worse.add(growth, case_number);
}

void Quality::add(const Record& record, const Result& old, const Result& now, bool is_in_sample) {
  const bool has_scales = has_right_scale(old) && has_right_scale(now);
  if (has_scales && record.input == oracle::Input::regular) {
    gave_up_before += old.scale == -HUGE_VALF ? 1 : 0;
    gave_up_after += now.scale == -HUGE_VALF ? 1 : 0;
  }
  if (!is_in_sample) return;
  if (has_scales && (old.scale < 0 || now.scale < 0))
    bits_lost.add(results::bits_lost(record, old), results::bits_lost(record, now), record.number);
  normwise.add(old.normwise, now.normwise, record.number);
  componentwise.add(old.componentwise, now.componentwise, record.number);
}

}  // namespace trisafe::results
