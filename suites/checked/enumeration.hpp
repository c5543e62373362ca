// Every small system of two kinds, for each shape of block, in windows a few binades wide.
#pragma once

#include <cstdint>

namespace trisafe::checked {

/// Tries one system of every `stride`, which the seed chooses, and prints how many. The seed also draws what
/// is not enumerated: the triangle, the conjugation, the other unknowns, and the windows' place.
void enumerate(std::uint64_t seed, std::uint64_t stride);

}  // namespace trisafe::checked
