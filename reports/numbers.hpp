// Numbers as a person reads them.
#pragma once

#include <string>

#include "oracle/wide.hpp"

namespace trisafe::reports {

/// Such as "3", "2^-1025", "0.75" or "1.701e+38". Trailing zeros, as in "1.000", mean that it was rounded.
std::string short_number(oracle::Wide value);
/// Such as "1 - 2^127*i". It may be a NaN or infinite.
std::string short_number(oracle::Complex value);
std::string short_number(const oracle::WideComplex& value);

/// short_number() where that is exact, and otherwise decimal_and_hex().
std::string exact_number(oracle::Complex value, oracle::Routine routine);

/// Such as "0.75 - 2i (0x1.8p-1 - 0x1p+1i)". The decimal is the shortest that names the number in its
/// precision.
std::string decimal_and_hex(oracle::Complex value, oracle::Routine routine);

}  // namespace trisafe::reports
