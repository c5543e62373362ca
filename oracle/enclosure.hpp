// Where the clause `forward` lets each entry of x lie, before x is scaled.
#pragma once

#include <optional>
#include <vector>

#include "oracle/bounded_substitution.hpp"

namespace trisafe::oracle {

/// The z with |z - centre| <= radius.
struct Disc {
  WideComplex centre;
  Wide radius;
};

struct Enclosure {
  std::vector<Disc> discs;
  /// A null vector has no scale. Its discs are for the multiple that is 1 at this entry.
  std::optional<std::size_t> anchor = {};
};

/// The disc about a computed entry, with `share` of its bound and the rounding to the format.
Disc disc_about(const BoundedEntry<Wide>& entry, double share, const Format& format);

/// Whether the solution is fixed, at least up to a factor. With two zero pivots it need not be.
bool has_one_direction(const System& system);

/// For finite input with one direction. Nothing if the solution leaves the range of the multiprecision type.
std::optional<Enclosure> enclose(const Problem& problem, const System& system);

}  // namespace trisafe::oracle
