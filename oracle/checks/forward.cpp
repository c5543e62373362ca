// The clause `forward`: each entry of x is what doubles with no limit on their exponent could give, rounded
// once.
//
// A substitution with 53 digits is itself off by a share of the bound. So it accepts an entry that is well
// inside the limit and rejects one that is well outside, and only the rest needs multiprecision.
#include "oracle/checks.hpp"
#include "oracle/contract.hpp"
#include "oracle/enclosure.hpp"

namespace trisafe::oracle {
namespace {

constexpr double kInnerShare = 1 - kOwnShareOfBound;
constexpr double kOuterShare = 1 + kOwnShareOfBound;
/// Covers the rounding of a distance, and of the terms of its limit.
constexpr double kComparisonSlack = 0x1p-40;

enum class Place { inside, unsure, outside };

bool is_within(const Inequality<Wide>& test) {
  return !(test.limit * Wide(1 + kComparisonSlack) < test.value);
}

/// The input lies within 2^+-200. While each entry with its bound lies within 2^+-500 nothing overflows, and
/// what underflows is below 2^-100 of the bound.
bool doubles_accept(const Assessment& assessment) {
  const System& system = assessment.judge.system();
  const double scale = assessment.answer.scale;
  BoundedSubstitution<double> substitution(system, assessment.problem.b, false);
  return std::all_of(system.order().begin(), system.order().end(), [&](std::size_t i) {
    const BoundedEntry<double>& entry = substitution.solve_row(i);
    const double reach = entry.size + entry.bound;
    const double distance = size_of<double>(assessment.answer.x[i] - scale * Complex(entry.re, entry.im));
    const double radius = assessment.format.unit_roundoff * entry.size + kInnerShare * entry.bound;
    return (reach == 0 || (reach >= 0x1p-500 && reach <= 0x1p500)) &&
           distance <= (scale * radius + 2 * assessment.format.smallest) * (1 - kComparisonSlack);
  });
}

Inequality<Wide> entry_test(Complex entry, const Disc& disc, Wide scale, const Format& format) {
  return {magnitude(WideComplex(entry) - disc.centre * scale),
          scale * disc.radius + Wide(format.smallest, 1)};
}

/// For s > 0. It stops at the first entry that is outside, which for most libraries in single precision comes
/// early.
Place place_with_scale(Assessment& assessment) {
  const System& system = assessment.judge.system();
  const Wide scale(assessment.answer.scale);
  BoundedSubstitution<Wide> substitution(system, assessment.problem.b, false);
  Place place = Place::inside;
  for (const std::size_t i : system.order()) {
    const BoundedEntry<Wide>& entry = substitution.solve_row(i);
    const auto test = [&](double share) {
      return entry_test(assessment.answer.x[i], disc_about(entry, share, assessment.format), scale,
                        assessment.format);
    };
    if (assessment.is_measuring()) assessment.note_margin(Clause::forward, margin(test(1)));
    if (is_within(test(kInnerShare))) continue;
    if (!is_within(test(kOuterShare))) return Place::outside;
    place = Place::unsure;
  }
  return place;
}

bool fits_scale(const Assessment& assessment, std::span<const Disc> discs, Wide scale) {
  for (std::size_t i = 0; i < discs.size(); ++i) {
    if (!is_within(entry_test(assessment.answer.x[i], discs[i], scale, assessment.format))) return false;
  }
  return true;
}

/// Tries the powers of two from the least that lets every disc reach its entry. 64 binades on, x is
/// negligible beside the discs, so that no greater one can do better.
bool fits_some_power(const Assessment& assessment, std::span<const Disc> discs) {
  const Wide underflow(assessment.format.smallest, 1);
  Wide least;
  for (std::size_t i = 0; i < discs.size(); ++i) {
    const Wide excess = magnitude(assessment.answer.x[i]) - underflow;
    if (!(Wide() < excess)) continue;
    const Wide reach = magnitude(discs[i].centre) + discs[i].radius;
    if (reach.is_zero()) return false;
    least = std::max(least, excess / reach);
  }
  if (least.is_zero()) return true;
  for (std::int64_t step = -1; step <= 64; ++step) {
    if (fits_scale(assessment, discs, Wide(1, least.exponent() + step))) return true;
  }
  return false;
}

/// For s = 0 and a regular system.
Place place_without_scale(const Assessment& assessment) {
  BoundedSubstitution<Wide> substitution(assessment.judge.system(), assessment.problem.b, false);
  const std::vector<BoundedEntry<Wide>>& entries = substitution.solve_all();
  std::vector<Disc> discs(entries.size());
  const auto fits = [&](double share) {
    for (std::size_t i = 0; i < discs.size(); ++i)
      discs[i] = disc_about(entries[i], share, assessment.format);
    return fits_some_power(assessment, discs);
  };
  if (fits(kInnerShare)) return Place::inside;
  return fits(kOuterShare) ? Place::unsure : Place::outside;
}

/// The multiple is read from the anchor, which may itself have underflowed.
bool fits_null_vector(const Assessment& assessment, std::span<const Disc> discs, std::size_t anchor) {
  const WideComplex multiple(assessment.answer.x[anchor]);
  const Wide underflow(assessment.format.smallest, 2);
  for (std::size_t i = 0; i < discs.size(); ++i) {
    const auto& [centre, radius] = discs[i];
    if (!is_within({magnitude(WideComplex(assessment.answer.x[i]) - centre * multiple),
                    magnitude(multiple) * radius + underflow * (Wide(1) + magnitude(centre) + radius)}))
      return false;
  }
  return true;
}

bool fits_enclosure(const Assessment& assessment, const Enclosure& enclosure) {
  if (enclosure.anchor) return fits_null_vector(assessment, enclosure.discs, *enclosure.anchor);
  return assessment.answer.scale == 0
             ? fits_some_power(assessment, enclosure.discs)
             : fits_scale(assessment, enclosure.discs, Wide(assessment.answer.scale));
}

Place place_roughly(Assessment& assessment) {
  if (assessment.judge.input() == Input::singular || assessment.judge.arithmetic() != Arithmetic::filtered)
    return Place::unsure;
  if (assessment.answer.scale == 0) return place_without_scale(assessment);
  return assessment.may_use_doubles() && doubles_accept(assessment) ? Place::inside
                                                                    : place_with_scale(assessment);
}

}  // namespace

void check_forward(Assessment& assessment) {
  const Judge& judge = assessment.judge;
  if (!assessment.revision.has(info(Clause::forward).feature)) return;
  if (judge.input() == Input::singular && !has_one_direction(judge.system())) return;
  if (const Place place = place_roughly(assessment); place != Place::unsure)
    return assessment.fail_if(place == Place::outside, Symptom::entry_error);
  const std::optional<Enclosure> enclosure = enclose(assessment.problem, judge.system());
  if (!enclosure) return assessment.result.verdicts.leave_undecided(Clause::forward);
  assessment.fail_if(!fits_enclosure(assessment, *enclosure), Symptom::entry_error);
}

}  // namespace trisafe::oracle
