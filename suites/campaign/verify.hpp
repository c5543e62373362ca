// From the subjects' answers to a record: verdicts for every case, and measurements for those that get them.
#pragma once

#include "results/record.hpp"

namespace trisafe::suites {

/// `answers` has one for each of the campaign's subjects.
results::Record verify(const results::Campaign& campaign, std::uint64_t number,
                       const oracle::Problem& problem, std::span<const oracle::Answer* const> answers);

/// The verdicts on an answer, and its measurements.
results::Result measure(const oracle::Judge& judge, const oracle::Truth& truth, const oracle::Answer& answer);

}  // namespace trisafe::suites
