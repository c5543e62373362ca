#include "oracle/enclosure.hpp"

#include <algorithm>

#include "oracle/reference.hpp"

namespace trisafe::oracle {
namespace {

using Entries = std::vector<BoundedEntry<Wide>>;

/// The largest entry that is known to 30 bits, as the one at the zero pivot is.
std::size_t choose_anchor(const Entries& entries) {
  const auto standing = [](const BoundedEntry<Wide>& entry) {
    return entry.bound < entry.size * Wide(1, -30) ? entry.size : Wide();
  };
  const auto lesser = [&](const auto& a, const auto& b) { return standing(a) < standing(b); };
  return static_cast<std::size_t>(std::max_element(entries.begin(), entries.end(), lesser) - entries.begin());
}

/// An entry's ratio to the anchor has the errors of both. The factor 4 covers the error of the centres, 1.55,
/// times the sqrt(2) by which a complex multiple can change |z|, and the rounding of the ratio.
Enclosure enclose_null_vector(const Entries& entries, const Format& format) {
  Enclosure enclosure{.discs = {}, .anchor = choose_anchor(entries)};
  const Disc anchor = disc_about(entries[*enclosure.anchor], 1, format);
  const Wide factor = Wide(4) / modulus(anchor.centre);
  for (const BoundedEntry<Wide>& entry : entries) {
    const Disc own = disc_about(entry, 1, format);
    const WideComplex ratio = own.centre / anchor.centre;
    enclosure.discs.push_back({ratio, factor * (own.radius + magnitude(ratio) * anchor.radius)});
  }
  return enclosure;
}

}  // namespace

Disc disc_about(const BoundedEntry<Wide>& entry, double share, const Format& format) {
  return {{entry.re, entry.im}, Wide(format.unit_roundoff) * entry.size + Wide(share) * entry.bound};
}

bool has_one_direction(const System& system) {
  const auto is_zero_pivot = [&](std::size_t i) { return system.pivot(i) == 0.0; };
  return std::count_if(system.order().begin(), system.order().end(), is_zero_pivot) <= 1;
}

std::optional<Enclosure> enclose(const Problem& problem, const System& system) {
  const Format& format = problem.routine.format();
  BoundedSubstitution<Wide> substitution(system, problem.b, system.is_singular());
  const Entries& entries = substitution.solve_all();
  if (system.is_singular()) return enclose_null_vector(entries, format);

  const auto is_beyond = [](const BoundedEntry<Wide>& entry) {
    return std::abs(entry.bound.exponent()) > Reference::kLargestExponent;
  };
  if (std::any_of(entries.begin(), entries.end(), is_beyond)) return std::nullopt;
  // These are within 2^-60 D of the exact entries, and then rounded to 53 digits, as is their product with s.
  const WideVector centres = Reference::uncertified(system, problem.b);
  const Wide rounding(format.unit_roundoff + 0x1p-52);
  Enclosure enclosure;
  for (std::size_t i = 0; i < entries.size(); ++i)
    enclosure.discs.push_back({centres[i], rounding * magnitude(centres[i]) + entries[i].bound});
  return enclosure;
}

}  // namespace trisafe::oracle
