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

/// For s > 0, in the processor's numbers; unsure if an entry leaves their range. The input and its squares
/// lie well within half of that range. While each entry with its bound does too nothing overflows, and what
/// underflows is below 2^-100 of the bound.
template <class N>
Place place_quickly(const Assessment& assessment) {
  if constexpr (std::is_floating_point_v<N>) {
    const System& system = assessment.judge.system();
    const N scale = assessment.answer.scale;
    const N most = std::sqrt(std::numeric_limits<N>::max());
    BoundedSubstitution<N> substitution(system, assessment.problem.b, false);
    bool is_inside = true;
    for (const std::size_t i : system.order()) {
      const BoundedEntry<N>& entry = substitution.solve_row(i);
      const N reach = entry.size + entry.bound;
      if (reach != 0 && (reach * most < 1 || reach > most)) return Place::unsure;
      const Complex x = assessment.answer.x[i];
      const N distance = std::abs(x.real() - scale * entry.re) + std::abs(x.imag() - scale * entry.im);
      const auto limit = [&](double share) {
        return scale * (assessment.format.unit_roundoff * entry.size + share * entry.bound) +
               2 * N(assessment.format.smallest);
      };
      if (distance > limit(kOuterShare) * (1 + 2 * kComparisonSlack)) return Place::outside;
      is_inside &= distance <= limit(kInnerShare) * (1 - kComparisonSlack);
    }
    if (is_inside) return Place::inside;
  }
  return Place::unsure;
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

/// The first entry that lies outside its disc, if any.
std::optional<std::size_t> first_misfit(const Assessment& assessment, std::span<const Disc> discs,
                                        Wide scale) {
  for (std::size_t i = 0; i < discs.size(); ++i) {
    if (!is_within(entry_test(assessment.answer.x[i], discs[i], scale, assessment.format))) return i;
  }
  return std::nullopt;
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
    const Wide scale(1, least.exponent() + step);
    const std::optional<std::size_t> i = first_misfit(assessment, discs, scale);
    if (!i) return true;
    // A disc that has moved past its entry, and away from zero, does not come back.
    const Wide nearest = scale * (magnitude(discs[*i].centre) * Wide(1 - 0x1p-20) - discs[*i].radius);
    if (magnitude(assessment.answer.x[*i]) + Wide(2) * underflow < nearest) return false;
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
             : !first_misfit(assessment, enclosure.discs, Wide(assessment.answer.scale));
}

Place place_roughly(Assessment& assessment) {
  if (assessment.judge.input() == Input::singular || assessment.judge.arithmetic() != Arithmetic::filtered)
    return Place::unsure;
  if (assessment.answer.scale == 0) return place_without_scale(assessment);
  if (!assessment.may_be_quick()) return place_with_scale(assessment);
  const bool doubles_will_do = assessment.judge.system().is_moderate() &&
                               is_moderate(assessment.answer.scale) &&
                               std::ranges::all_of(assessment.problem.b, is_moderate);
  Place quick = doubles_will_do ? place_quickly<double>(assessment) : Place::unsure;
  if (quick == Place::unsure) quick = place_quickly<Extended>(assessment);
  return quick != Place::unsure ? quick : place_with_scale(assessment);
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
