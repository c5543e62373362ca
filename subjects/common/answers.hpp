// How the answers of a problem's several calls become one.
#pragma once

#include "oracle/answer.hpp"
#include "oracle/revisions.hpp"

namespace trisafe::subjects {

/// A library whose rounding varies from call to call must not be accused of reading unreferenced entries, so
/// the difference that they make has to repeat this many times.
inline constexpr int kFillerRepeats = 12;

/// Whether INFO, s, x and CNORM are equal, with any NaN equal to any other.
bool has_same_values(const oracle::Answer& a, const oracle::Answer& b);
void take_values(const oracle::Answer& from, oracle::Answer& into);

/// Keeps the answer of a later step among the first one's others, if judging it could show anything new.
void keep_if_different(const oracle::Answer& later, std::size_t step, oracle::Revision revision,
                       oracle::Answer& first);

}  // namespace trisafe::subjects
